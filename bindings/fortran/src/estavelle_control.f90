!> A model's life: connecting, stepping, saved states and errors. Each later module adds one group of functions.
module estavelle_control
  use, intrinsic :: iso_fortran_env, only: int8, int64
  use bmif_2_0, only: bmi, BMI_SUCCESS, BMI_FAILURE, BMI_MAX_VAR_NAME
  use estavelle_mirrors, only: mirror_set
  use estavelle_pack, only: entry, map_of, packed_bin, packed_text
  use estavelle_session, only: session, ask, NO_PARAMS
  use estavelle_settings, only: configure
  use estavelle_unpack, only: bytes_at
  implicit none
  private

  !> What the caller's pointers point to.
  type :: lent_arrays
    type(mirror_set) :: mirrors
    character(len=BMI_MAX_VAR_NAME), allocatable :: input_names(:), output_names(:)
  end type

  type, abstract, extends(bmi), public :: control_layer
    !> Pointers, because BMI's getters may not change the object itself. Not for users of the binding.
    type(session), pointer :: link => null()
    type(lent_arrays), pointer :: lent => null()
  contains
    procedure :: initialize, initialize_at, update, update_until, solve_steady_state, finalize
    procedure :: save_state, load_state, last_error, last_error_code
    procedure, non_overridable :: send_edits, change
  end type

contains

  !> BMI wipes the object here, so the server can be named only by the environment.
  integer function initialize(this, config_file) result(status)
    class(control_layer), intent(out) :: this
    character(len=*), intent(in) :: config_file
    status = this%initialize_at(config_file=config_file)
  end function

  !> Without `config_file`, it joins a `model` that another client has initialized.
  integer function initialize_at(this, endpoint, config_file, model, timeout, key, server_key) result(status)
    class(control_layer), intent(inout) :: this
    character(len=*), intent(in), optional :: endpoint, config_file, model, key, server_key
    double precision, intent(in), optional :: timeout
    status = this%finalize()
    if (associated(this%link)) deallocate (this%link)
    allocate (this%link)
    status = configure(this%link, endpoint, model, timeout, key, server_key)
    if (status /= BMI_SUCCESS) return
    if (present(config_file)) then
      status = ask(this%link, 'initialize', map_of(1)//entry('config_file', config_file))
    else
      status = ask(this%link, 'get_current_time', NO_PARAMS)
    end if
    if (status == BMI_SUCCESS) allocate (this%lent)
    if (status /= BMI_SUCCESS) call this%link%line%disconnect()
    this%link%is_open = status == BMI_SUCCESS
  end function

  integer function update(this) result(status)
    class(control_layer), intent(inout) :: this
    status = this%change('update', NO_PARAMS)
  end function

  integer function update_until(this, time) result(status)
    class(control_layer), intent(inout) :: this
    double precision, intent(in) :: time
    status = this%change('update_until', map_of(1)//entry('time', time))
  end function

  integer function solve_steady_state(this) result(status)
    class(control_layer), intent(inout) :: this
    status = this%change('solve_steady_state', NO_PARAMS)
  end function

  !> Frees the model in the server, and everything here. After a failure only its error is kept.
  integer function finalize(this) result(status)
    class(control_layer), intent(inout) :: this
    status = BMI_SUCCESS
    if (associated(this%lent)) then
      status = ask(this%link, 'finalize', NO_PARAMS)
      call this%link%line%disconnect()
      this%link%is_open = .false.
      call this%lent%mirrors%release()
      deallocate (this%lent)
    end if
    if (status == BMI_SUCCESS .and. associated(this%link)) deallocate (this%link)
  end function

  integer function save_state(this, state) result(status)
    class(control_layer), intent(in) :: this
    integer(int8), allocatable, intent(out) :: state(:)
    status = this%send_edits()
    if (status == BMI_SUCCESS) status = ask(this%link, 'save_state', NO_PARAMS)
    if (status == BMI_SUCCESS) state = transfer(bytes_at(this%link%reply, this%link%result), [0_int8])
  end function

  integer function load_state(this, state) result(status)
    class(control_layer), intent(inout) :: this
    integer(int8), intent(in) :: state(:)
    status = ask(this%link, 'load_state', &
                 map_of(1)//packed_text('state')//packed_bin(transfer(state, repeat(' ', size(state, kind=int64)))))
    if (status /= BMI_SUCCESS) return
    call this%lent%mirrors%discard_edits()
    status = this%lent%mirrors%pull(this%link)
  end function

  !> The message of the latest call that failed.
  function last_error(this) result(message)
    class(control_layer), intent(in) :: this
    character(len=:), allocatable :: message
    message = 'There is no model yet, or it was finalized. Call initialize first.'
    if (associated(this%link)) message = this%link%error_message
  end function

  function last_error_code(this) result(code)
    class(control_layer), intent(in) :: this
    character(len=:), allocatable :: code
    code = 'not_initialized'
    if (associated(this%link)) code = this%link%error_code
  end function

  !> Sends what was written through pointers.
  integer function send_edits(this) result(status)
    class(control_layer), intent(in) :: this
    status = BMI_FAILURE
    if (associated(this%lent)) status = this%lent%mirrors%push(this%link)
  end function

  !> Calls a method that changes the model, and keeps the pointers' arrays in step.
  integer function change(this, method, params) result(status)
    class(control_layer), intent(in) :: this
    character(len=*), intent(in) :: method, params
    status = this%send_edits()
    if (status == BMI_SUCCESS) status = ask(this%link, method, params)
    if (status == BMI_SUCCESS) status = this%lent%mirrors%pull(this%link)
  end function
end module
