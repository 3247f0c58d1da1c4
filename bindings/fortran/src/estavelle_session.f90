!> One client of one model in a server: requests, their results and the last error.
!> Each function gives a BMI status, and fails unless the session is associated and open.
module estavelle_session
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use bmif_2_0, only: BMI_SUCCESS, BMI_FAILURE
  use estavelle_connection, only: connection
  use estavelle_pack, only: entry, map_of, packed_text
  use estavelle_unpack
  implicit none
  private
  public :: ask, fetch, fail, take_number, take_texts, copy_text, named, on_grid

  !> The params of a method that has none.
  character, parameter, public :: NO_PARAMS = char(int(z'80'))

  type, public :: session
    type(connection) :: line
    character(len=:), allocatable :: client, model
    !> False once initializing or finalizing has failed. That error is then kept.
    logical :: is_open = .false.
    integer(int64) :: last_id = 0
    !> The last reply, and the position of its result.
    character(len=:), allocatable :: reply
    integer :: result = 0
    character(len=:), allocatable :: error_code, error_message
  end type

  !> Asks, and puts the result in a variable of the caller's.
  interface fetch
    module procedure fetch_real, fetch_integer, fetch_text, fetch_reals, fetch_integers
  end interface

contains

  integer function ask(link, method, params) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: method, params
    character(len=:), allocatable :: problem
    integer :: error
    status = BMI_FAILURE
    if (.not. associated(link)) return
    if (.not. link%is_open) return
    link%last_id = link%last_id + 1
    call link%line%exchange(map_of(5)//entry('method', method)//entry('model', link%model)// &
                            entry('client', link%client)//entry('id', link%last_id)//packed_text('params')//params, &
                            link%last_id, link%reply, problem)
    if (problem /= '') then
      status = fail(link, 'unreachable', problem)
      return
    end if
    link%result = member(link%reply, 1, 'result')
    error = member(link%reply, 1, 'error')
    if (link%result > 0) then
      status = BMI_SUCCESS
    else if (error > 0) then
      problem = bytes_at(link%reply, member(link%reply, error, 'message'))
      if (index(problem, 'ndex ') > 0) problem = problem//' (These indices count from 0, and Fortran''s from 1.)'
      status = fail(link, bytes_at(link%reply, member(link%reply, error, 'code')), problem)
    else
      status = unexpected(link, 'a result')
    end if
  end function

  integer function fail(link, code, message) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: code, message
    status = BMI_FAILURE
    if (.not. associated(link)) return
    link%error_code = code
    link%error_message = message
  end function

  !> The number at a position of the last reply.
  integer function take_number(link, at, value) result(status)
    type(session), pointer, intent(in) :: link
    integer, intent(in) :: at
    real(real64), intent(inout) :: value
    status = BMI_SUCCESS
    if (kind_of(link%reply, at) /= NUMBER) status = unexpected(link, 'a number')
    if (status == BMI_SUCCESS) value = number_at(link%reply, at)
  end function

  !> The list of strings that is the last result.
  integer function take_texts(link, texts) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), allocatable, intent(out) :: texts(:)
    integer :: k, at
    allocate (texts(item_count(link%reply, link%result)))
    at = first_item(link%reply, link%result)
    status = BMI_SUCCESS
    do k = 1, size(texts)
      if (copy_text(link, bytes_at(link%reply, at), texts(k)) /= BMI_SUCCESS) status = BMI_FAILURE
      at = next_value(link%reply, at)
    end do
  end function

  integer function fetch_real(link, method, params, value) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: method, params
    real(real64), intent(out) :: value
    value = 0
    status = ask(link, method, params)
    if (status == BMI_SUCCESS) status = take_number(link, link%result, value)
  end function

  integer function fetch_integer(link, method, params, value) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: method, params
    integer, intent(out) :: value
    real(real64) :: exact
    status = fetch_real(link, method, params, exact)
    value = nint(exact)
  end function

  integer function fetch_text(link, method, params, text) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: method, params
    character(len=*), intent(out) :: text
    text = ''
    status = ask(link, method, params)
    if (status == BMI_SUCCESS) status = copy_text(link, bytes_at(link%reply, link%result), text)
  end function

  integer function copy_text(link, source, text) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: source
    character(len=*), intent(out) :: text
    text = source
    status = BMI_SUCCESS
    if (len(source) > len(text)) &
      status = fail(link, 'invalid_value', '"'//source//'" does not fit in '//decimal(len(text))//' characters.')
  end function

  integer function fetch_reals(link, method, params, values) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: method, params
    real(real64), intent(inout) :: values(:)
    character(len=:), allocatable :: content
    status = fetch_array(link, method, params, 8, size(values), content)
    if (status == BMI_SUCCESS) values = transfer(content, 0.0_real64, size(values))
  end function

  integer function fetch_integers(link, method, params, values) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: method, params
    integer, intent(out) :: values(:)
    character(len=:), allocatable :: content
    values = 0
    status = fetch_array(link, method, params, 4, size(values), content)
    if (status == BMI_SUCCESS) values = transfer(content, 0_int32, size(values))
  end function

  integer function fetch_array(link, method, params, item_size, wanted, content) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: method, params
    integer, intent(in) :: item_size, wanted
    character(len=:), allocatable, intent(out) :: content
    content = ''
    status = ask(link, method, params)
    if (status /= BMI_SUCCESS) return
    content = bytes_at(link%reply, member(link%reply, link%result, 'data'))
    if (len(content) /= item_size*wanted) status = fail(link, 'invalid_value', 'The destination of '//method// &
      ' has size '//decimal(wanted)//'; it must have size '//decimal(len(content)/item_size)//'.')
  end function

  integer function unexpected(link, what) result(status)
    type(session), pointer, intent(in) :: link
    character(len=*), intent(in) :: what
    status = fail(link, 'unreachable', link%line%endpoint//' did not send '//what//'. Check the endpoint.')
  end function

  !> The params of a method that takes only a variable's name.
  pure function named(name) result(params)
    character(len=*), intent(in) :: name
    character(len=:), allocatable :: params
    params = map_of(1)//entry('name', name)
  end function

  pure function on_grid(grid) result(params)
    integer, intent(in) :: grid
    character(len=:), allocatable :: params
    params = map_of(1)//entry('grid', grid)
  end function

  pure function decimal(whole) result(text)
    integer, intent(in) :: whole
    character(len=:), allocatable :: text
    character(len=12) :: digits
    write (digits, '(i0)') whole
    text = trim(digits)
  end function
end module
