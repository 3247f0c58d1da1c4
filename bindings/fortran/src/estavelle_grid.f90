!> What BMI tells of the grid. Nodes count from 1.
module estavelle_grid
  use bmif_2_0, only: BMI_SUCCESS
  use estavelle_session, only: ask, fetch, on_grid
  use estavelle_variables, only: variables_layer
  implicit none
  private

  type, abstract, extends(variables_layer), public :: grid_layer
  contains
    procedure :: get_grid_rank, get_grid_size, get_grid_type, get_grid_shape, get_grid_spacing, get_grid_origin
    procedure :: get_grid_x, get_grid_y, get_grid_z, get_grid_node_count, get_grid_edge_count, get_grid_face_count
    procedure :: get_grid_edge_nodes, get_grid_face_edges, get_grid_face_nodes, get_grid_nodes_per_face
  end type

contains

  integer function get_grid_rank(this, grid, rank) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: rank
    status = fetch(this%link, 'get_grid_rank', on_grid(grid), rank)
  end function

  integer function get_grid_size(this, grid, size) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: size
    status = fetch(this%link, 'get_grid_size', on_grid(grid), size)
  end function

  integer function get_grid_type(this, grid, type) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    character(len=*), intent(out) :: type
    status = fetch(this%link, 'get_grid_type', on_grid(grid), type)
  end function

  integer function get_grid_shape(this, grid, shape) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: shape(:)
    status = fetch(this%link, 'get_grid_shape', on_grid(grid), shape)
  end function

  integer function get_grid_spacing(this, grid, spacing) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    double precision, intent(out) :: spacing(:)
    status = fetch(this%link, 'get_grid_spacing', on_grid(grid), spacing)
  end function

  integer function get_grid_origin(this, grid, origin) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    double precision, intent(out) :: origin(:)
    status = fetch(this%link, 'get_grid_origin', on_grid(grid), origin)
  end function

  integer function get_grid_x(this, grid, x) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    double precision, intent(out) :: x(:)
    status = fetch(this%link, 'get_grid_x', on_grid(grid), x)
  end function

  integer function get_grid_y(this, grid, y) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    double precision, intent(out) :: y(:)
    status = fetch(this%link, 'get_grid_y', on_grid(grid), y)
  end function

  integer function get_grid_z(this, grid, z) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    double precision, intent(out) :: z(:)
    status = fetch(this%link, 'get_grid_z', on_grid(grid), z)
  end function

  integer function get_grid_node_count(this, grid, count) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: count
    status = fetch(this%link, 'get_grid_node_count', on_grid(grid), count)
  end function

  integer function get_grid_edge_count(this, grid, count) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: count
    status = fetch(this%link, 'get_grid_edge_count', on_grid(grid), count)
  end function

  integer function get_grid_face_count(this, grid, count) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: count
    status = fetch(this%link, 'get_grid_face_count', on_grid(grid), count)
  end function

  integer function get_grid_edge_nodes(this, grid, edge_nodes) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: edge_nodes(:)
    status = fetch(this%link, 'get_grid_edge_nodes', on_grid(grid), edge_nodes)
    if (status == BMI_SUCCESS) edge_nodes = edge_nodes + 1
  end function

  integer function get_grid_face_edges(this, grid, face_edges) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: face_edges(:)
    face_edges = 0
    status = ask(this%link, 'get_grid_face_edges', on_grid(grid))
  end function

  integer function get_grid_face_nodes(this, grid, face_nodes) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: face_nodes(:)
    face_nodes = 0
    status = ask(this%link, 'get_grid_face_nodes', on_grid(grid))
  end function

  integer function get_grid_nodes_per_face(this, grid, nodes_per_face) result(status)
    class(grid_layer), intent(in) :: this
    integer, intent(in) :: grid
    integer, intent(out) :: nodes_per_face(:)
    nodes_per_face = 0
    status = ask(this%link, 'get_grid_nodes_per_face', on_grid(grid))
  end function
end module
