!> The names and signatures of BMI 2.0 for Fortran, for builds that have no `bmif` from CSDMS.
module bmif_2_0
  implicit none
  private

  integer, parameter, public :: BMI_SUCCESS = 0, BMI_FAILURE = 1
  integer, parameter, public :: BMI_MAX_COMPONENT_NAME = 2048, BMI_MAX_VAR_NAME = 2048
  integer, parameter, public :: BMI_MAX_TYPE_NAME = 2048, BMI_MAX_UNITS_NAME = 2048

  type, abstract, public :: bmi
  contains
    procedure(starter), deferred :: initialize
    procedure(action), deferred :: update, finalize
    procedure(stepper), deferred :: update_until
    procedure(own_name), deferred :: get_component_name
    procedure(item_count), deferred :: get_input_item_count, get_output_item_count
    procedure(item_names), deferred :: get_input_var_names, get_output_var_names
    procedure(var_grid), deferred :: get_var_grid
    procedure(var_type), deferred :: get_var_type
    procedure(var_units), deferred :: get_var_units
    procedure(var_itemsize), deferred :: get_var_itemsize
    procedure(var_nbytes), deferred :: get_var_nbytes
    procedure(var_location), deferred :: get_var_location
    procedure(moment), deferred :: get_current_time, get_start_time, get_end_time
    procedure(clock_units), deferred :: get_time_units
    procedure(clock_step), deferred :: get_time_step
    procedure(int_getter), deferred :: get_value_int
    procedure(int_pointer), deferred :: get_value_ptr_int
    procedure(int_picker), deferred :: get_value_at_indices_int
    procedure(int_setter), deferred :: set_value_int
    procedure(int_placer), deferred :: set_value_at_indices_int
    procedure(float_getter), deferred :: get_value_float
    procedure(float_pointer), deferred :: get_value_ptr_float
    procedure(float_picker), deferred :: get_value_at_indices_float
    procedure(float_setter), deferred :: set_value_float
    procedure(float_placer), deferred :: set_value_at_indices_float
    procedure(double_getter), deferred :: get_value_double
    procedure(double_pointer), deferred :: get_value_ptr_double
    procedure(double_picker), deferred :: get_value_at_indices_double
    procedure(double_setter), deferred :: set_value_double
    procedure(double_placer), deferred :: set_value_at_indices_double
    procedure(grid_rank), deferred :: get_grid_rank
    procedure(grid_size), deferred :: get_grid_size
    procedure(grid_type), deferred :: get_grid_type
    procedure(grid_count), deferred :: get_grid_node_count, get_grid_edge_count, get_grid_face_count
    procedure(grid_spacing), deferred :: get_grid_spacing
    procedure(grid_origin), deferred :: get_grid_origin
    procedure(grid_x), deferred :: get_grid_x
    procedure(grid_y), deferred :: get_grid_y
    procedure(grid_z), deferred :: get_grid_z
    procedure(grid_shape), deferred :: get_grid_shape
    procedure(grid_edge_nodes), deferred :: get_grid_edge_nodes
    procedure(grid_face_edges), deferred :: get_grid_face_edges
    procedure(grid_face_nodes), deferred :: get_grid_face_nodes
    procedure(grid_nodes_per_face), deferred :: get_grid_nodes_per_face
  end type

  abstract interface
    integer function starter(this, config_file)
      import :: bmi
      class(bmi), intent(out) :: this
      character(len=*), intent(in) :: config_file
    end function

    integer function action(this)
      import :: bmi
      class(bmi), intent(inout) :: this
    end function

    integer function stepper(this, time)
      import :: bmi
      class(bmi), intent(inout) :: this
      double precision, intent(in) :: time
    end function

    integer function own_name(this, name)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), pointer, intent(out) :: name
    end function

    integer function item_count(this, count)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(out) :: count
    end function

    integer function item_names(this, names)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), pointer, intent(out) :: names(:)
    end function

    integer function var_grid(this, name, grid)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      integer, intent(out) :: grid
    end function

    integer function var_type(this, name, type)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      character(len=*), intent(out) :: type
    end function

    integer function var_units(this, name, units)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      character(len=*), intent(out) :: units
    end function

    integer function var_itemsize(this, name, size)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      integer, intent(out) :: size
    end function

    integer function var_nbytes(this, name, nbytes)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      integer, intent(out) :: nbytes
    end function

    integer function var_location(this, name, location)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      character(len=*), intent(out) :: location
    end function

    integer function moment(this, time)
      import :: bmi
      class(bmi), intent(in) :: this
      double precision, intent(out) :: time
    end function

    integer function clock_units(this, units)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(out) :: units
    end function

    integer function clock_step(this, time_step)
      import :: bmi
      class(bmi), intent(in) :: this
      double precision, intent(out) :: time_step
    end function

    integer function int_getter(this, name, dest)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      integer, intent(inout) :: dest(:)
    end function

    integer function int_pointer(this, name, dest_ptr)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      integer, pointer, intent(inout) :: dest_ptr(:)
    end function

    integer function int_picker(this, name, dest, inds)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      integer, intent(inout) :: dest(:)
      integer, intent(in) :: inds(:)
    end function

    integer function int_setter(this, name, src)
      import :: bmi
      class(bmi), intent(inout) :: this
      character(len=*), intent(in) :: name
      integer, intent(in) :: src(:)
    end function

    integer function int_placer(this, name, inds, src)
      import :: bmi
      class(bmi), intent(inout) :: this
      character(len=*), intent(in) :: name
      integer, intent(in) :: inds(:)
      integer, intent(in) :: src(:)
    end function

    integer function float_getter(this, name, dest)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      real, intent(inout) :: dest(:)
    end function

    integer function float_pointer(this, name, dest_ptr)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      real, pointer, intent(inout) :: dest_ptr(:)
    end function

    integer function float_picker(this, name, dest, inds)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      real, intent(inout) :: dest(:)
      integer, intent(in) :: inds(:)
    end function

    integer function float_setter(this, name, src)
      import :: bmi
      class(bmi), intent(inout) :: this
      character(len=*), intent(in) :: name
      real, intent(in) :: src(:)
    end function

    integer function float_placer(this, name, inds, src)
      import :: bmi
      class(bmi), intent(inout) :: this
      character(len=*), intent(in) :: name
      integer, intent(in) :: inds(:)
      real, intent(in) :: src(:)
    end function

    integer function double_getter(this, name, dest)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      double precision, intent(inout) :: dest(:)
    end function

    integer function double_pointer(this, name, dest_ptr)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      double precision, pointer, intent(inout) :: dest_ptr(:)
    end function

    integer function double_picker(this, name, dest, inds)
      import :: bmi
      class(bmi), intent(in) :: this
      character(len=*), intent(in) :: name
      double precision, intent(inout) :: dest(:)
      integer, intent(in) :: inds(:)
    end function

    integer function double_setter(this, name, src)
      import :: bmi
      class(bmi), intent(inout) :: this
      character(len=*), intent(in) :: name
      double precision, intent(in) :: src(:)
    end function

    integer function double_placer(this, name, inds, src)
      import :: bmi
      class(bmi), intent(inout) :: this
      character(len=*), intent(in) :: name
      integer, intent(in) :: inds(:)
      double precision, intent(in) :: src(:)
    end function

    integer function grid_rank(this, grid, rank)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      integer, intent(out) :: rank
    end function

    integer function grid_size(this, grid, size)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      integer, intent(out) :: size
    end function

    integer function grid_type(this, grid, type)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      character(len=*), intent(out) :: type
    end function

    integer function grid_count(this, grid, count)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      integer, intent(out) :: count
    end function

    integer function grid_spacing(this, grid, spacing)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      double precision, intent(out) :: spacing(:)
    end function

    integer function grid_origin(this, grid, origin)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      double precision, intent(out) :: origin(:)
    end function

    integer function grid_x(this, grid, x)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      double precision, intent(out) :: x(:)
    end function

    integer function grid_y(this, grid, y)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      double precision, intent(out) :: y(:)
    end function

    integer function grid_z(this, grid, z)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      double precision, intent(out) :: z(:)
    end function

    integer function grid_shape(this, grid, shape)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      integer, intent(out) :: shape(:)
    end function

    integer function grid_edge_nodes(this, grid, edge_nodes)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      integer, intent(out) :: edge_nodes(:)
    end function

    integer function grid_face_edges(this, grid, face_edges)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      integer, intent(out) :: face_edges(:)
    end function

    integer function grid_face_nodes(this, grid, face_nodes)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      integer, intent(out) :: face_nodes(:)
    end function

    integer function grid_nodes_per_face(this, grid, nodes_per_face)
      import :: bmi
      class(bmi), intent(in) :: this
      integer, intent(in) :: grid
      integer, intent(out) :: nodes_per_face(:)
    end function
  end interface
end module
