!> A conduit network in an estavelle server, behind the Basic Model Interface.
!> This last layer adds what the model tells and writes beyond BMI.
module estavelle
  use bmif_2_0, only: BMI_SUCCESS, BMI_FAILURE, BMI_MAX_COMPONENT_NAME, BMI_MAX_VAR_NAME
  use estavelle_pack, only: entry, map_of
  use estavelle_session, only: ask, fetch, fail, take_number, take_texts, NO_PARAMS
  use estavelle_unpack, only: member
  use estavelle_values, only: values_layer
  implicit none
  private
  public :: BMI_SUCCESS, BMI_FAILURE, BMI_MAX_COMPONENT_NAME, BMI_MAX_VAR_NAME

  type, extends(values_layer), public :: estavelle_bmi
  contains
    procedure :: get_node_ids, get_conduit_ids, get_notes, get_water_balance, get_solute_balance, get_diagnostics
    procedure :: start_recording, record, stop_recording
  end type

contains

  integer function get_node_ids(this, ids) result(status)
    class(estavelle_bmi), intent(in) :: this
    character(len=*), allocatable, intent(out) :: ids(:)
    status = ask(this%link, 'get_node_ids', NO_PARAMS)
    if (status == BMI_SUCCESS) status = take_texts(this%link, ids)
  end function

  integer function get_conduit_ids(this, ids) result(status)
    class(estavelle_bmi), intent(in) :: this
    character(len=*), allocatable, intent(out) :: ids(:)
    status = ask(this%link, 'get_conduit_ids', NO_PARAMS)
    if (status == BMI_SUCCESS) status = take_texts(this%link, ids)
  end function

  integer function get_notes(this, notes) result(status)
    class(estavelle_bmi), intent(in) :: this
    character(len=*), allocatable, intent(out) :: notes(:)
    status = ask(this%link, 'get_notes', NO_PARAMS)
    if (status == BMI_SUCCESS) status = take_texts(this%link, notes)
  end function

  !> One term of the balance, such as 'inflow' or 'relative_error'.
  integer function get_water_balance(this, term, value) result(status)
    class(estavelle_bmi), intent(in) :: this
    character(len=*), intent(in) :: term
    double precision, intent(out) :: value
    value = 0
    status = ask(this%link, 'get_water_balance', NO_PARAMS)
    if (status == BMI_SUCCESS) status = take_term(this, this%link%result, term, 'the water balance', value)
  end function

  integer function get_solute_balance(this, solute, term, value) result(status)
    class(estavelle_bmi), intent(in) :: this
    character(len=*), intent(in) :: solute, term
    double precision, intent(out) :: value
    value = 0
    status = ask(this%link, 'get_solute_balance', NO_PARAMS)
    if (status == BMI_SUCCESS) status = take_term(this, member(this%link%reply, this%link%result, solute), term, &
                                                  'the balance of a solute "'//trim(solute)//'"', value)
  end function

  !> One of the diagnostics, such as 'pressurized_share'.
  integer function get_diagnostics(this, term, value, percentile) result(status)
    class(estavelle_bmi), intent(in) :: this
    character(len=*), intent(in) :: term
    double precision, intent(out) :: value
    double precision, intent(in), optional :: percentile
    value = 0
    if (present(percentile)) then
      status = ask(this%link, 'get_diagnostics', map_of(1)//entry('percentile', percentile))
    else
      status = ask(this%link, 'get_diagnostics', NO_PARAMS)
    end if
    if (status == BMI_SUCCESS) status = take_term(this, this%link%result, term, 'the diagnostics', value)
  end function

  !> Begins the results that `estavelle run` writes, in a folder under the server's root.
  integer function start_recording(this, folder, force) result(status)
    class(estavelle_bmi), intent(inout) :: this
    character(len=*), intent(in) :: folder
    logical, intent(in), optional :: force
    logical :: replaces
    replaces = .false.
    if (present(force)) replaces = force
    status = this%change('start_recording', map_of(2)//entry('folder', folder)//entry('force', replaces))
  end function

  !> Call after each step. Writes whatever has come due, and tells when the next is due, s.
  integer function record(this, next_time) result(status)
    class(estavelle_bmi), intent(inout) :: this
    double precision, intent(out), optional :: next_time
    double precision :: due
    status = fetch(this%link, 'record', NO_PARAMS, due)
    if (present(next_time)) next_time = due
  end function

  integer function stop_recording(this) result(status)
    class(estavelle_bmi), intent(inout) :: this
    status = ask(this%link, 'stop_recording', NO_PARAMS)
  end function

  integer function take_term(this, at, term, whole, value) result(status)
    class(estavelle_bmi), intent(in) :: this
    integer, intent(in) :: at
    character(len=*), intent(in) :: term, whole
    double precision, intent(inout) :: value
    status = take_number(this%link, member(this%link%reply, at, term), value)
    if (status /= BMI_SUCCESS) status = fail(this%link, 'invalid_value', 'There is no "'//trim(term)//'" in '//whole//'.')
  end function
end module
