! A pipe in a confined strip of aquifer, run to its steady state. Prints the joint water budget and the heads.
! It needs `estavelle serve --root bindings/fortran/example`.
program confined_strip
  use estavelle
  use strip_coupling, only: step_together, check
  use strip_matrix, only: strip, new_strip
  implicit none
  double precision, parameter :: FIRST_HEAD = 10 ! m
  type(estavelle_bmi) :: pipe
  type(strip) :: matrix
  double precision, allocatable :: x(:), head(:), exchanged(:)
  double precision :: end_time, step
  integer, allocatable :: iterations(:)
  integer :: nodes, k

  call check(pipe, pipe%initialize('confined-strip.yaml'))
  call check(pipe, pipe%get_grid_node_count(0, nodes))
  call check(pipe, pipe%get_end_time(end_time))
  call check(pipe, pipe%get_time_step(step))
  allocate (x(nodes), head(nodes), exchanged(nodes), iterations(nint(end_time/step)))
  call check(pipe, pipe%get_grid_x(0, x))
  matrix = new_strip(x, transmissivity=1d0, storativity=0.1d0, head=FIRST_HEAD)

  do k = 1, size(iterations)
    call step_together(pipe, matrix, step, iterations(k))
  end do

  call check(pipe, pipe%get_value('head', head))
  call check(pipe, pipe%get_value('exchange_volume', exchanged))
  call check(pipe, pipe%finalize())
  print '(a, f0.1)', '# iterations per step: ', real(sum(iterations))/real(size(iterations))
  print '(a, i0)', '# most iterations: ', maxval(iterations)
  print '(a, f0.12)', '# m3 that left the pipe: ', -sum(exchanged)
  print '(a, f0.12)', '# m3 that the matrix stored or passed on: ', &
    sum(matrix%storage*(matrix%head - FIRST_HEAD)) + matrix%outflow_volume
  print '(a)', '# x, head in the pipe, head in the matrix (m)'
  print '(f6.1, 2f13.8)', (x(k), head(k), matrix%head(k), k=1, nodes)
end program
