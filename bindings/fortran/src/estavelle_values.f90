!> BMI's getters and setters. Indices count from 1. Every variable is double precision, and is converted
!> from integers and to and from single precision.
module estavelle_values
  use bmif_2_0, only: BMI_SUCCESS, BMI_FAILURE
  use estavelle_grid, only: grid_layer
  use estavelle_pack, only: entry, map_of
  use estavelle_session, only: ask, fetch, fail, named
  implicit none
  private

  type, abstract, extends(grid_layer), public :: values_layer
  contains
    procedure :: get_value_int, get_value_float, get_value_double
    procedure :: get_value_ptr_int, get_value_ptr_float, get_value_ptr_double
    procedure :: get_value_at_indices_int, get_value_at_indices_float, get_value_at_indices_double
    procedure :: set_value_int, set_value_float, set_value_double
    procedure :: set_value_at_indices_int, set_value_at_indices_float, set_value_at_indices_double
    generic :: get_value => get_value_int, get_value_float, get_value_double
    generic :: get_value_ptr => get_value_ptr_int, get_value_ptr_float, get_value_ptr_double
    generic :: get_value_at_indices => get_value_at_indices_int, get_value_at_indices_float, get_value_at_indices_double
    generic :: set_value => set_value_int, set_value_float, set_value_double
    generic :: set_value_at_indices => set_value_at_indices_int, set_value_at_indices_float, set_value_at_indices_double
  end type

contains

  integer function get_value_double(this, name, dest) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    double precision, intent(inout) :: dest(:)
    status = this%send_edits()
    if (status == BMI_SUCCESS) status = fetch(this%link, 'get_value', named(name), dest)
  end function

  integer function get_value_at_indices_double(this, name, dest, inds) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    double precision, intent(inout) :: dest(:)
    integer, intent(in) :: inds(:)
    status = this%send_edits()
    if (status == BMI_SUCCESS) &
      status = fetch(this%link, 'get_value_at_indices', map_of(2)//entry('name', name)//entry('indices', inds - 1), dest)
  end function

  !> Live until `finalize`. Writing to an input's array sets it; an output's array is only for reading.
  integer function get_value_ptr_double(this, name, dest_ptr) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    double precision, pointer, intent(inout) :: dest_ptr(:)
    status = BMI_FAILURE
    if (associated(this%lent)) status = this%lent%mirrors%point(this%link, name, dest_ptr)
  end function

  !> Edits are not sent first, so that this can replace one that the model refuses.
  integer function set_value_double(this, name, src) result(status)
    class(values_layer), intent(inout) :: this
    character(len=*), intent(in) :: name
    double precision, intent(in) :: src(:)
    status = ask(this%link, 'set_value', map_of(2)//entry('name', name)//entry('values', src))
    if (status /= BMI_SUCCESS) return
    call this%lent%mirrors%discard_edits(name)
    status = this%lent%mirrors%pull(this%link)
  end function

  integer function set_value_at_indices_double(this, name, inds, src) result(status)
    class(values_layer), intent(inout) :: this
    character(len=*), intent(in) :: name
    integer, intent(in) :: inds(:)
    double precision, intent(in) :: src(:)
    status = this%change('set_value_at_indices', &
                         map_of(3)//entry('name', name)//entry('indices', inds - 1)//entry('values', src))
  end function

  integer function get_value_float(this, name, dest) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    real, intent(inout) :: dest(:)
    double precision, allocatable :: exact(:)
    allocate (exact(size(dest)))
    status = this%get_value_double(name, exact)
    if (status == BMI_SUCCESS) dest = real(exact)
  end function

  integer function get_value_at_indices_float(this, name, dest, inds) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    real, intent(inout) :: dest(:)
    integer, intent(in) :: inds(:)
    double precision, allocatable :: exact(:)
    allocate (exact(size(dest)))
    status = this%get_value_at_indices_double(name, exact, inds)
    if (status == BMI_SUCCESS) dest = real(exact)
  end function

  integer function set_value_float(this, name, src) result(status)
    class(values_layer), intent(inout) :: this
    character(len=*), intent(in) :: name
    real, intent(in) :: src(:)
    status = this%set_value_double(name, dble(src))
  end function

  integer function set_value_at_indices_float(this, name, inds, src) result(status)
    class(values_layer), intent(inout) :: this
    character(len=*), intent(in) :: name
    integer, intent(in) :: inds(:)
    real, intent(in) :: src(:)
    status = this%set_value_at_indices_double(name, inds, dble(src))
  end function

  integer function set_value_int(this, name, src) result(status)
    class(values_layer), intent(inout) :: this
    character(len=*), intent(in) :: name
    integer, intent(in) :: src(:)
    status = this%set_value_double(name, dble(src))
  end function

  integer function set_value_at_indices_int(this, name, inds, src) result(status)
    class(values_layer), intent(inout) :: this
    character(len=*), intent(in) :: name
    integer, intent(in) :: inds(:), src(:)
    status = this%set_value_at_indices_double(name, inds, dble(src))
  end function

  integer function get_value_int(this, name, dest) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    integer, intent(inout) :: dest(:)
    dest = 0
    status = refuse_type(this, name)
  end function

  integer function get_value_at_indices_int(this, name, dest, inds) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    integer, intent(inout) :: dest(:)
    integer, intent(in) :: inds(:)
    status = this%get_value_int(name, dest(:min(size(dest), size(inds))))
  end function

  integer function get_value_ptr_int(this, name, dest_ptr) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    integer, pointer, intent(inout) :: dest_ptr(:)
    nullify (dest_ptr)
    status = refuse_type(this, name)
  end function

  integer function get_value_ptr_float(this, name, dest_ptr) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    real, pointer, intent(inout) :: dest_ptr(:)
    nullify (dest_ptr)
    status = refuse_type(this, name)
  end function

  integer function refuse_type(this, name) result(status)
    class(values_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    status = fail(this%link, 'invalid_value', 'Every variable is double precision. Use such an array for '//trim(name)//'.')
  end function
end module
