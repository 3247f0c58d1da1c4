!> Steps the conduits and the matrix together, with one cell at each node.
module strip_coupling
  use, intrinsic :: iso_fortran_env, only: int8
  use estavelle
  use strip_matrix, only: strip
  implicit none
  private
  public :: step_together, check

  double precision, parameter :: TOLERANCE = 1d-7 ! m
  integer, parameter :: MOST_ITERATIONS = 50

contains

  !> Repeats the step from a saved state until the matrix heads that the conduits see are those that result.
  subroutine step_together(pipe, matrix, step, iterations)
    type(estavelle_bmi), intent(inout) :: pipe
    type(strip), intent(inout) :: matrix
    double precision, intent(in) :: step
    integer, intent(out) :: iterations
    double precision, dimension(size(matrix%head)) :: guess, conductance, before, after, residual, last_residual
    double precision :: time, relaxation
    integer(int8), allocatable :: state(:)

    call check(pipe, pipe%get_current_time(time))
    call check(pipe, pipe%get_value('conductance', conductance))
    call check(pipe, pipe%get_value('exchange_volume', before))
    call check(pipe, pipe%save_state(state))
    guess = matrix%head
    relaxation = 1
    do iterations = 1, MOST_ITERATIONS
      if (iterations > 1) call check(pipe, pipe%load_state(state))
      call check(pipe, pipe%set_value('matrix_head', matrix%head))
      call check(pipe, pipe%set_value('matrix_head_rate', (guess - matrix%head)/step))
      call check(pipe, pipe%update_until(time + step))
      call check(pipe, pipe%get_value('exchange_volume', after))
      ! The wall's conductance acts on the change of head, which keeps the iteration stable and vanishes at its end.
      ! It is halved, because the step's mean head moves half as far as its last.
      residual = matrix%solve(step, (before - after)/step + conductance/2*guess, conductance/2) - guess
      if (maxval(abs(residual)) < TOLERANCE) then
        ! The matrix takes the very volumes that the conduits gave, so no water is lost to the tolerance.
        call matrix%advance(step, before - after)
        return
      end if
      if (iterations > 1) relaxation = aitken(relaxation, last_residual, residual)
      guess = guess + relaxation*residual
      last_residual = residual
    end do
    print '(a, g0, a, i0)', 'The step from ', time, ' s is furthest from converging at node ', maxloc(abs(residual))
    error stop 'The coupling did not converge. Take shorter steps.'
  end subroutine

  !> The relaxation that would cancel the residual if it kept changing as it just has.
  pure double precision function aitken(relaxation, last_residual, residual)
    double precision, intent(in) :: relaxation, last_residual(:), residual(:)
    associate (change => residual - last_residual)
      aitken = -relaxation*dot_product(last_residual, change)/max(dot_product(change, change), tiny(1d0))
    end associate
  end function

  subroutine check(pipe, status)
    type(estavelle_bmi), intent(in) :: pipe
    integer, intent(in) :: status
    if (status /= BMI_SUCCESS) error stop pipe%last_error()
  end subroutine
end module
