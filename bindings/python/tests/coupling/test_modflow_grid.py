"""Placing nodes in MODFLOW's cells, and its units. These need no library."""

import numpy as np
import pytest
from coupling_support import refusal
from scipy.spatial import Delaunay

from estavelle.coupling import Nodes
from estavelle.coupling.modflow.grid import Grid
from estavelle.coupling.modflow.plan import Polygons, Rectangles
from estavelle.coupling.modflow.sinkholes import catchments
from estavelle.coupling.modflow.units import resolve_units

# Two rows of three columns. Row 1 spans y = 40 to 45, and row 2 y = 0 to 40.
RECTANGLES = Rectangles(column_widths=np.array([10.0, 20, 30]), row_widths=np.array([5.0, 40]))


def nodes_at(*points):
    return Nodes([str(k) for k in range(len(points))], *np.array(points, dtype=float).T)


def layered(plan, columns, removed=(), origin=(0, 0), rotation=0):
    """Three layers, between z = 30, 20, 10 and 0."""
    is_kept = np.ones((3, columns), dtype=bool)
    for place in removed:
        is_kept[place] = False
    stacks = np.where(is_kept, is_kept.cumsum().reshape(3, -1) - 1, -1)
    top = 30.0 - 10 * np.nonzero(is_kept)[0]
    return Grid(plan, origin, rotation, stacks, top, top - 10)


def polygons(vertices, rings):
    closed = [[*ring, ring[0]] for ring in rings]
    return Polygons(
        np.array(vertices, dtype=float), np.cumsum([0, *map(len, closed)]), np.concatenate(closed)
    )


@pytest.mark.parametrize(
    ("point", "place"),
    [
        ((5, 44, 25), "layer 1, row 1, column 1"),
        ((45, 5, 5), "layer 3, row 2, column 3"),
        ((5, 5, 20), "layer 1, row 2, column 1"),  # A floor on a layer's bottom is in that layer.
        ((60, 0, 0), "layer 3, row 2, column 3"),
        ((-0.004, 45.004, 30.004), "layer 1, row 1, column 1"),  # Rounded coordinates.
        ((10.004, 44, 25), "layer 1, row 1, column 2"),
        ((30, 5, 15), "layer 2, row 2, column 3"),  # On the face of a removed cell.
        ((20, 5, 15), "in a removed cell"),
        ((45, 44, 15), "in a removed cell"),
        ((60.1, 5, 5), "beside the grid"),
        ((5, 5, 31), "above the active cells"),
        ((5, 5, -1), "below the active cells"),
    ],
)
def test_rows_layers_and_removed_cells(point, place):
    grid = layered(RECTANGLES, 6, removed=[(1, 4), (slice(None), 2)])
    placement = grid.place(nodes_at(point, (5, 44, 25)))
    assert placement.places[0] == place
    assert (placement.cells[0] >= 0) == place.startswith("layer")


@pytest.mark.parametrize("seed", range(5))
def test_turned_and_shifted_grids(seed):
    random = np.random.default_rng(seed)
    widths, heights = random.uniform(1, 50, 7), random.uniform(1, 50, 5)
    rotation, origin = random.uniform(-180, 180), (6e5, 5e6)
    layer, row, column = (random.integers(count, size=200) for count in (3, 5, 7))
    across, down, deep = random.uniform(0.001, 0.999, (3, 200))
    x = widths.cumsum()[column] - across * widths[column]
    y = heights.sum() - heights.cumsum()[row] + down * heights[row]
    world = (x + 1j * y) * np.exp(1j * np.radians(rotation)) + complex(*origin)
    grid = layered(Rectangles(widths, heights), 35, origin=origin, rotation=rotation)
    placement = grid.place(nodes_at(*zip(world.real, world.imag, 30 - 10 * (layer + deep), strict=True)))
    assert placement.cells.tolist() == (35 * layer + 7 * row + column).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_triangles_against_scipy(seed):
    random = np.random.default_rng(seed)
    mesh = Delaunay(random.uniform(0, 1e4, (60, 2)))
    points = random.uniform(-500, 10500, (400, 2))
    grid = layered(polygons(mesh.points, mesh.simplices), len(mesh.simplices))
    cells = grid.place(nodes_at(*np.column_stack([points, np.full(400, 25)]))).cells
    assert cells.tolist() == mesh.find_simplex(points).tolist()
    assert (grid.place(nodes_at(*np.column_stack([mesh.points, np.full(60, 25)]))).cells >= 0).all()


def test_a_concave_cell():
    corners = [(0, 0), (0, 20), (10, 20), (10, 10), (20, 10), (20, 0), (20, 20)]
    grid = layered(polygons(corners, [range(6), (3, 2, 6, 4)]), 2)
    placement = grid.place(nodes_at((11, 11, 5), (9, 10, 5), (19, 9, 15)))
    assert placement.places == ["layer 3, cell 2", "layer 3, cell 1", "layer 2, cell 1"]


def test_a_cave_in_other_coordinates_is_refused_with_both_extents():
    with refusal("invalid_model", r"nodes span x 5\.0 to 5\.0.*grid spans x 955\.0 to 1000\.0, y 0\.0 to 60"):
        layered(RECTANGLES, 6, origin=(1000, 0), rotation=90).place(nodes_at((5, 5, 5)))


def test_columns_drain_to_the_nearest_sinkhole_within_the_radius():
    grid, nodes = layered(RECTANGLES, 6), nodes_at((0, 0, 0), (1, 44, 99), (59, 1, 99))
    shares = {"1": 0.2, "2": 0.5}
    sinks, taken = catchments(grid, nodes, shares, np.inf)
    assert (sinks.tolist(), taken.tolist()) == ([1, 1, 2, 1, 1, 2], [0.2, 0.2, 0.5, 0.2, 0.2, 0.5])
    assert catchments(grid, nodes, shares, 20)[1].tolist() == [0.2, 0.2, 0, 0, 0, 0.5]
    assert catchments(grid, nodes, shares, 0)[1].tolist() == [0.2, 0, 0, 0, 0, 0.5]
    with refusal("invalid_value", 'sinkhole "9" is not a node'):
        catchments(grid, nodes, {"9": 1}, 0)


def units(time_code, length_code, time=None, length=None):
    codes = {"time_units": time_code, "length_units": length_code}
    return resolve_units(codes, {"time_units": time, "length_units": length})


def test_units_from_codes_and_names():
    assert [units(code, 2).time for code in range(1, 6)] == [1, 60, 3600, 86400, 31557600]
    assert [units(1, code).length for code in range(1, 4)] == [0.3048, 1, 0.01]
    assert units(4, 1).flow == pytest.approx(0.028316846592 / 86400)
    assert units(4, 1).conductance == pytest.approx(0.09290304 / 86400)
    assert units(0, 0, "Day", "metres") == units(4, 2) == units(4, 2, "days")


def test_units_are_asked_for_and_never_guessed():
    with refusal("units_needed", "does not state its length units. Which are they: feet, meters or"):
        units(4, 0)
    with refusal("invalid_value", "time_units is hours, but the TDIS file says days"):
        units(4, 2, "hours")
    with refusal("invalid_value", 'length_units is "yards"'):
        units(4, 0, length="yards")
