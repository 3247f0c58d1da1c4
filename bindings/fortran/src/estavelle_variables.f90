!> What BMI tells of the variables and of time.
module estavelle_variables
  use bmif_2_0, only: BMI_SUCCESS, BMI_MAX_COMPONENT_NAME, BMI_MAX_VAR_NAME
  use estavelle_control, only: control_layer
  use estavelle_session, only: ask, fetch, fail, copy_text, take_texts, named, NO_PARAMS
  implicit none
  private

  character(len=BMI_MAX_COMPONENT_NAME), target :: component_name = 'estavelle'

  type, abstract, extends(control_layer), public :: variables_layer
  contains
    procedure :: get_component_name, get_input_item_count, get_output_item_count
    procedure :: get_input_var_names, get_output_var_names
    procedure :: get_var_grid, get_var_type, get_var_units, get_var_itemsize, get_var_nbytes, get_var_location
    procedure :: get_current_time, get_start_time, get_end_time, get_time_units, get_time_step
  end type

contains

  integer function get_component_name(this, name) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), pointer, intent(out) :: name
    nullify (name)
    status = BMI_SUCCESS
    if (len(name) /= len(component_name)) &
      status = fail(this%link, 'invalid_value', 'Declare the name with len=BMI_MAX_COMPONENT_NAME.')
    if (status == BMI_SUCCESS) name => component_name
  end function

  integer function get_input_var_names(this, names) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), pointer, intent(out) :: names(:)
    nullify (names)
    status = ask(this%link, 'get_input_var_names', NO_PARAMS)
    if (status == BMI_SUCCESS) status = lend_names(this, this%lent%input_names, names)
  end function

  integer function get_output_var_names(this, names) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), pointer, intent(out) :: names(:)
    nullify (names)
    status = ask(this%link, 'get_output_var_names', NO_PARAMS)
    if (status == BMI_SUCCESS) status = lend_names(this, this%lent%output_names, names)
  end function

  !> A list is stored once, so that pointers given earlier stay valid.
  integer function lend_names(this, store, names) result(status)
    class(variables_layer), intent(in) :: this
    character(len=BMI_MAX_VAR_NAME), allocatable, target, intent(inout) :: store(:)
    character(len=*), pointer, intent(inout) :: names(:)
    status = BMI_SUCCESS
    if (.not. allocated(store)) status = take_texts(this%link, store)
    if (len(names) /= len(store)) status = fail(this%link, 'invalid_value', 'Declare the names with len=BMI_MAX_VAR_NAME.')
    if (status == BMI_SUCCESS) names => store
  end function

  integer function get_var_type(this, name, type) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    character(len=*), intent(out) :: type
    type = ''
    status = ask(this%link, 'get_var_type', named(name))
    if (status == BMI_SUCCESS) status = copy_text(this%link, 'double precision', type)
  end function

  integer function get_var_grid(this, name, grid) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    integer, intent(out) :: grid
    status = fetch(this%link, 'get_var_grid', named(name), grid)
  end function

  integer function get_var_units(this, name, units) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    character(len=*), intent(out) :: units
    status = fetch(this%link, 'get_var_units', named(name), units)
  end function

  integer function get_var_itemsize(this, name, size) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    integer, intent(out) :: size
    status = fetch(this%link, 'get_var_itemsize', named(name), size)
  end function

  integer function get_var_nbytes(this, name, nbytes) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    integer, intent(out) :: nbytes
    status = fetch(this%link, 'get_var_nbytes', named(name), nbytes)
  end function

  integer function get_var_location(this, name, location) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), intent(in) :: name
    character(len=*), intent(out) :: location
    status = fetch(this%link, 'get_var_location', named(name), location)
  end function

  integer function get_input_item_count(this, count) result(status)
    class(variables_layer), intent(in) :: this
    integer, intent(out) :: count
    status = fetch(this%link, 'get_input_item_count', NO_PARAMS, count)
  end function

  integer function get_output_item_count(this, count) result(status)
    class(variables_layer), intent(in) :: this
    integer, intent(out) :: count
    status = fetch(this%link, 'get_output_item_count', NO_PARAMS, count)
  end function

  integer function get_current_time(this, time) result(status)
    class(variables_layer), intent(in) :: this
    double precision, intent(out) :: time
    status = fetch(this%link, 'get_current_time', NO_PARAMS, time)
  end function

  integer function get_start_time(this, time) result(status)
    class(variables_layer), intent(in) :: this
    double precision, intent(out) :: time
    status = fetch(this%link, 'get_start_time', NO_PARAMS, time)
  end function

  integer function get_end_time(this, time) result(status)
    class(variables_layer), intent(in) :: this
    double precision, intent(out) :: time
    status = fetch(this%link, 'get_end_time', NO_PARAMS, time)
  end function

  integer function get_time_units(this, units) result(status)
    class(variables_layer), intent(in) :: this
    character(len=*), intent(out) :: units
    status = fetch(this%link, 'get_time_units', NO_PARAMS, units)
  end function

  integer function get_time_step(this, time_step) result(status)
    class(variables_layer), intent(in) :: this
    double precision, intent(out) :: time_step
    status = fetch(this%link, 'get_time_step', NO_PARAMS, time_step)
  end function
end module
