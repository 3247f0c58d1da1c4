! Drives the example cave through BMI, as a coupler would: set an input, step, read an output.
! It needs `estavelle serve --root examples`; ESTAVELLE_ENDPOINT names a server other than the default.
program storm
  use estavelle
  implicit none
  type(estavelle_bmi) :: cave
  character(len=32), allocatable :: ids(:)
  double precision :: outflow(1)
  integer :: hour, sink, spring

  call check(cave%initialize('cave-storm.yaml'))
  call check(cave%get_node_ids(ids))
  sink = findloc(ids == 'sink-1', .true., dim=1)
  spring = findloc(ids == 'spring', .true., dim=1)
  do hour = 1, 6
    call check(cave%set_value_at_indices('recharge', [sink], [merge(0.2d0, 0d0, hour == 4)]))
    call check(cave%update_until(3600d0*hour))
    call check(cave%get_value_at_indices('outflow', outflow, [spring]))
    print '(a, i0, a, f5.3, a)', 'hour ', hour, ': the spring gives ', outflow, ' m3/s'
  end do
  call check(cave%finalize())

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= BMI_SUCCESS) error stop cave%last_error()
  end subroutine
end program
