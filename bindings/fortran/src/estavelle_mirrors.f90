!> The arrays behind `get_value_ptr`: local copies, kept in step with the model in the server.
module estavelle_mirrors
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use bmif_2_0, only: BMI_SUCCESS
  use estavelle_pack, only: entry, map_of
  use estavelle_session, only: session, ask, fetch, named, NO_PARAMS
  use estavelle_unpack, only: bytes_at, first_item, item_count, member, next_value
  implicit none
  private

  type :: mirror
    character(len=:), allocatable :: short, long
    logical :: is_input = .false.
    real(real64), pointer :: values(:) => null()
    !> The values as the server last had them.
    real(real64), allocatable :: known(:)
  end type

  type, public :: mirror_set
    type(mirror), allocatable, private :: each(:)
    integer, private :: count = 0
  contains
    procedure :: point, push, pull, discard_edits, release
  end type

contains

  integer function point(this, link, name, values) result(status)
    class(mirror_set), intent(inout) :: this
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: name
    real(real64), pointer, intent(inout) :: values(:)
    type(mirror) :: added
    type(mirror), allocatable :: longer(:)
    integer :: k, nbytes
    status = BMI_SUCCESS
    do k = 1, this%count
      values => this%each(k)%values
      if (is_named(this%each(k), name)) return
    end do
    nullify (values)
    status = fetch(link, 'get_var_nbytes', named(name), nbytes)
    if (status /= BMI_SUCCESS) return
    allocate (added%known(nbytes/8))
    status = fetch(link, 'get_value', named(name), added%known)
    if (status == BMI_SUCCESS) status = describe(link, name, added)
    if (status /= BMI_SUCCESS) return
    allocate (added%values, source=added%known)
    values => added%values
    allocate (longer(this%count + 1))
    if (this%count > 0) longer(:this%count) = this%each
    this%count = this%count + 1
    longer(this%count) = added
    call move_alloc(longer, this%each)
  end function

  !> Sends the inputs that were written to.
  integer function push(this, link) result(status)
    class(mirror_set), intent(inout) :: this
    type(session), pointer, intent(in) :: link
    integer :: k
    status = BMI_SUCCESS
    do k = 1, this%count
      associate (it => this%each(k))
        if (.not. is_edited(it)) cycle
        status = ask(link, 'set_value', map_of(2)//entry('name', it%long)//entry('values', it%values))
        if (status /= BMI_SUCCESS) return
        it%known = it%values
      end associate
    end do
  end function

  !> Refreshes all but the inputs whose edits are still to be sent.
  integer function pull(this, link) result(status)
    class(mirror_set), intent(inout) :: this
    type(session), pointer, intent(in) :: link
    integer :: k
    status = BMI_SUCCESS
    do k = 1, this%count
      associate (it => this%each(k))
        if (is_edited(it)) cycle
        status = fetch(link, 'get_value', named(it%long), it%known)
        if (status /= BMI_SUCCESS) return
        it%values = it%known
      end associate
    end do
  end function

  !> For one variable, or else for all.
  subroutine discard_edits(this, name)
    class(mirror_set), intent(inout) :: this
    character(len=*), intent(in), optional :: name
    integer :: k
    do k = 1, this%count
      if (present(name)) then
        if (.not. is_named(this%each(k), name)) cycle
      end if
      this%each(k)%known = this%each(k)%values
    end do
  end subroutine

  subroutine release(this)
    class(mirror_set), intent(inout) :: this
    integer :: k
    do k = 1, this%count
      deallocate (this%each(k)%values)
    end do
    this%count = 0
  end subroutine

  integer function describe(link, name, it) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: name
    type(mirror), intent(inout) :: it
    integer :: k, at
    status = ask(link, 'get_variables', NO_PARAMS)
    if (status /= BMI_SUCCESS) return
    at = first_item(link%reply, link%result)
    do k = 1, item_count(link%reply, link%result)
      it%short = bytes_at(link%reply, member(link%reply, at, 'short'))
      it%long = bytes_at(link%reply, member(link%reply, at, 'long'))
      it%is_input = bytes_at(link%reply, member(link%reply, at, 'role')) == 'input'
      if (is_named(it, name)) return
      at = next_value(link%reply, at)
    end do
  end function

  pure logical function is_named(it, name)
    type(mirror), intent(in) :: it
    character(len=*), intent(in) :: name
    is_named = name == it%short .or. name == it%long
  end function

  !> By the bits, because some inputs hold NaN.
  pure logical function is_edited(it)
    type(mirror), intent(in) :: it
    is_edited = it%is_input
    if (is_edited) is_edited = any(transfer(it%values, [0_int64]) /= transfer(it%known, [0_int64]))
  end function
end module
