!> A confined strip of aquifer, S dh/dt = a d2h/dx2 + sources, by implicit finite differences.
!> No water crosses its first end, and the head of its last cell is held.
module strip_matrix
  implicit none
  private
  public :: new_strip

  type, public :: strip
    double precision, allocatable :: head(:) ! m
    double precision, allocatable :: storage(:) ! m2, of each cell
    double precision, allocatable :: conductance(:) ! m2/s, from each cell to the next
    !> m3 that have left through the held cell.
    double precision :: outflow_volume = 0
  contains
    procedure :: solve, advance
  end type

contains

  !> One cell around each x (m). The transmissivity (m3/s) and the storativity (m) are times the strip's width.
  type(strip) function new_strip(x, transmissivity, storativity, head) result(this)
    double precision, intent(in) :: x(:), transmissivity, storativity, head
    associate (gap => x(2:) - x(:size(x) - 1))
      allocate (this%head(size(x)), source=head)
      allocate (this%storage, source=storativity*([0d0, gap] + [gap, 0d0])/2)
      allocate (this%conductance, source=transmissivity/gap)
    end associate
  end function

  !> The heads after `step` seconds in which each cell gains `source - leakance*head`, m3/s. Changes nothing.
  pure function solve(this, step, source, leakance) result(head)
    class(strip), intent(in) :: this
    double precision, intent(in) :: step, source(:), leakance(:)
    double precision :: head(size(source)), diagonal(size(source)), right(size(source))
    integer :: cell, last
    last = size(head)
    diagonal = this%storage/step + leakance + [0d0, this%conductance] + [this%conductance, 0d0]
    right = this%storage/step*this%head + source
    do cell = 2, last - 1
      associate (factor => this%conductance(cell - 1)/diagonal(cell - 1))
        diagonal(cell) = diagonal(cell) - factor*this%conductance(cell - 1)
        right(cell) = right(cell) + factor*right(cell - 1)
      end associate
    end do
    head(last) = this%head(last)
    do cell = last - 1, 1, -1
      head(cell) = (right(cell) + this%conductance(cell)*head(cell + 1))/diagonal(cell)
    end do
  end function

  !> Takes a step in which each cell gains exactly `volume`, m3.
  subroutine advance(this, step, volume)
    class(strip), intent(inout) :: this
    double precision, intent(in) :: step, volume(:)
    integer :: last
    last = size(volume)
    this%head = this%solve(step, volume/step, leakance=0*volume)
    this%outflow_volume = this%outflow_volume + volume(last) &
                          + step*this%conductance(last - 1)*(this%head(last - 1) - this%head(last))
  end subroutine
end module
