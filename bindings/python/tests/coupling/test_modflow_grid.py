"""Placing nodes in MODFLOW's cells, and its units. These need no library."""

from dataclasses import replace
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from coupling_support import refusal
from scipy.spatial import Delaunay

from estavelle.coupling import Nodes, Walls
from estavelle.coupling.modflow.conductance import wall_conductances
from estavelle.coupling.modflow.grid import Grid
from estavelle.coupling.modflow.links import link_nodes
from estavelle.coupling.modflow.plan import Polygons, Rectangles
from estavelle.coupling.modflow.sinkholes import catchments
from estavelle.coupling.modflow.start_date import check_start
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
    return Grid(plan, origin, rotation, stacks, top, top - 10, np.ones_like(top))


def place(grid, nodes):
    return link_nodes(grid, nodes, {})[0]


def polygons(vertices, rings):
    closed = [[*ring, ring[0]] for ring in rings]
    return Polygons(
        np.array(vertices, dtype=float), np.cumsum([0, *map(len, closed)]), np.concatenate(closed)
    )


@pytest.mark.parametrize(
    ("point", "where"),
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
def test_rows_layers_and_removed_cells(point, where):
    grid = layered(RECTANGLES, 6, removed=[(1, 4), (slice(None), 2)])
    placement = place(grid, nodes_at(point, (5, 44, 25)))
    assert placement.places[0] == where
    assert (placement.cells[0] >= 0) == where.startswith("layer")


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
    placement = place(grid, nodes_at(*zip(world.real, world.imag, 30 - 10 * (layer + deep), strict=True)))
    assert placement.cells.tolist() == (35 * layer + 7 * row + column).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_triangles_against_scipy(seed):
    random = np.random.default_rng(seed)
    mesh = Delaunay(random.uniform(0, 1e4, (60, 2)))
    points = random.uniform(-500, 10500, (400, 2))
    grid = layered(polygons(mesh.points, mesh.simplices), len(mesh.simplices))
    cells = place(grid, nodes_at(*np.column_stack([points, np.full(400, 25)]))).cells
    assert cells.tolist() == mesh.find_simplex(points).tolist()
    assert (place(grid, nodes_at(*np.column_stack([mesh.points, np.full(60, 25)]))).cells >= 0).all()


def test_a_concave_cell():
    corners = [(0, 0), (0, 20), (10, 20), (10, 10), (20, 10), (20, 0), (20, 20)]
    grid = layered(polygons(corners, [range(6), (3, 2, 6, 4)]), 2)
    placement = place(grid, nodes_at((11, 11, 5), (9, 10, 5), (19, 9, 15)))
    assert placement.places == ["layer 3, cell 2", "layer 3, cell 1", "layer 2, cell 1"]


def test_a_cave_in_other_coordinates_is_refused_with_both_extents():
    with refusal("invalid_model", r"nodes span x 5\.0 to 5\.0.*grid spans x 955\.0 to 1000\.0, y 0\.0 to 60"):
        place(layered(RECTANGLES, 6, origin=(1000, 0), rotation=90), nodes_at((5, 5, 5)))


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


def with_walls(nodes, spread=True):
    """A chain of conduits of their straight lengths."""
    count = len(nodes.ids)
    lengths = np.linalg.norm(np.diff([nodes.x, nodes.y, nodes.z]), axis=0)
    ends = np.array([range(count - 1), range(1, count)])
    return replace(nodes, walls=Walls(ends, lengths, 0 * lengths + 0.5, nodes.z, np.full(count, spread)))


@pytest.mark.parametrize("seed", range(5))
def test_the_length_in_each_cell_is_that_of_points_scattered_along_the_conduits(seed):
    random = np.random.default_rng(seed)
    corners = random.uniform((-10, -10, -5), (70, 55, 35), (6, 3))
    grid, nodes = layered(RECTANGLES, 6, removed=[(1, 4)]), with_walls(nodes_at(*corners))
    pieces = link_nodes(grid, nodes, {})[1]
    along = (np.arange(4000) + 0.5) / 4000
    points = corners[:-1, None] + along[:, None] * np.diff(corners, axis=0)[:, None]
    scattered = np.bincount(grid.locate(points.reshape(-1, 3)) + 1, np.repeat(nodes.walls.length, 4000), 18)
    assert np.bincount(pieces.cells, pieces.length, 17) == pytest.approx(scattered[1:] / 4000, abs=0.1)


def test_named_cells_are_checked():
    grid, nodes = layered(RECTANGLES, 6, removed=[(1, 4)]), nodes_at((5, 5, 5))
    for named, reason in (
        ({"0": (1, 3, 1)}, r'"0" is 1,3,1. Give its layer \(1 to 3\), row \(1 to 2\), column \(1 to 3\)'),
        ({"0": (0, 1, 1)}, "Give its layer"),
        ({"0": (4,)}, "Give its layer"),
        ({"0": (2, 2, 2)}, "IDOMAIN removes it"),
        ({"7": (1, 1, 1)}, '"7" is not a node'),
    ):
        with refusal("invalid_value", reason):
            link_nodes(grid, nodes, named)


def test_a_shaft_has_the_conductance_of_a_well_and_a_conduit_that_fills_its_cell_is_noted():
    squares = Rectangles(np.array([100.0]), np.array([100.0]))
    grid = replace(layered(squares, 1), area=np.full(3, 1e4))
    pieces = link_nodes(grid, with_walls(nodes_at((50, 50, 30), (50, 50, 0))), {})[1]
    conductance, notes = wall_conductances(grid, np.tile([1e-5, 1e-5, 1e-7], (3, 1)), pieces, 0)
    assert (conductance.sum(), notes) == (pytest.approx(2 * np.pi * 1e-5 * 30 / np.log(19.8 / 0.5), 1e-3), [])
    conductance, notes = wall_conductances(grid, np.full((3, 3), 1e-5), pieces, -4)
    assert (conductance > 0).all() and "In 3 cells" in notes[0]


def test_start_dates_must_agree():
    start = datetime(2020, 3, 2, tzinfo=ZoneInfo("Europe/Paris"))
    for same in (
        None,
        "2020-03-02",
        "2020-03-01t23:00:00z",
        "2020-03-02T00:00+01:00",
        "3/2/2020",
        "2/3/2020",
    ):
        assert check_start(same, start) == []
    assert check_start("1999-01-01", None) == [] and "no date" in check_start("spring", start)[0]
    for other in ("2020-03-01", "2020-03-02T00:00:00Z", "2020"):
        with refusal("invalid_model", "Both must start together.*Set time.start to 2020-0"):
            check_start(other, start)
