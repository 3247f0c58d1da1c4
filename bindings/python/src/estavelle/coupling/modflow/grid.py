"""Which cell of a MODFLOW grid each conduit node lies in."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import EstavelleError
from ..matrix import Flags, Floats, Ints, Nodes
from .plan import Polygons, Rectangles

MARGINS = (1e-6, 0.01)
"""How far a node may lie outside its cell, m: for round-off, and failing that for rounded coordinates."""


@dataclass(frozen=True)
class Grid:
    """In metres. Cells have MODFLOW's reduced numbers, from 0."""

    plan: Rectangles | Polygons | None
    """None for a DISU grid without vertices."""
    origin: tuple[float, float]
    rotation: float
    """Degrees, counter-clockwise about the origin."""
    stacks: Ints
    """The cell in each layer and column; −1 where IDOMAIN has removed it."""
    top: Floats
    bottom: Floats
    area: Floats
    has_layers: bool = True
    """A DISU grid has none, and each of its cells counts as a column."""

    @cached_property
    def layers(self) -> Ints:
        return np.nonzero(self.stacks >= 0)[0]

    @cached_property
    def columns(self) -> Ints:
        return np.nonzero(self.stacks >= 0)[1]

    def name(self, cell: int) -> str:
        if not self.has_layers or self.plan is None:
            return f"cell {self.columns[cell] + 1}"
        return f"layer {self.layers[cell] + 1}, {self.plan.name(int(self.columns[cell]))}"

    def to_local(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return _turn(x - self.origin[0], y - self.origin[1], -self.rotation)

    def cell_named(self, numbers: Sequence[int], node: str) -> int:
        """From its numbers in MODFLOW's files, which start at 1."""
        layers, columns = self.stacks.shape
        shape = {"layer": layers, "cell": columns} if self.has_layers else {"cell": columns}
        if isinstance(self.plan, Rectangles):
            shape = {
                "layer": layers,
                "row": len(self.plan.row_widths),
                "column": len(self.plan.column_widths),
            }
        sizes = tuple(shape.values())
        if len(numbers) != len(sizes) or not all(
            1 <= n <= size for n, size in zip(numbers, sizes, strict=True)
        ):
            problem = "Give its " + ", ".join(f"{name} (1 to {size})" for name, size in shape.items())
        elif (cell := int(self.stacks.reshape(sizes)[tuple(n - 1 for n in numbers)])) < 0:
            problem = "IDOMAIN removes it. Give an active one"
        else:
            return cell
        given = ",".join(map(str, numbers))
        raise EstavelleError("invalid_value", f'The cell of node "{node}" is {given}. {problem}.')

    def locate(self, points: Floats) -> Ints:
        """The cell of each row of local x, y and z, or −1. On a shared face it is the lowest number."""
        cells = np.full(len(points), -1)
        for margin in MARGINS:
            left = np.flatnonzero(cells < 0)
            rows, stacks, below_top, above_bottom = self._around(points[left], margin)
            layer, pair = np.nonzero(below_top & above_bottom)
            first = np.full(len(left), len(self.top))
            np.minimum.at(first, rows[pair], stacks[layer, pair])
            cells[left] = np.where(first < len(self.top), first, -1)
        return cells

    def places(self, points: Floats) -> list[str]:
        """For each point, why it would have no cell."""
        if self.plan is None:
            return ["no cell named"] * len(points)
        rows, _, below_top, above_bottom = self._around(points, MARGINS[-1])
        within, under, over = (
            np.bincount(rows, weights, len(points)) > 0
            for weights in (None, below_top.any(0), above_bottom.any(0))
        )
        choices = ["beside the grid", "in a removed cell", "below the active cells"]
        return list(map(str, np.select([~within, under == over, under], choices, "above the active cells")))

    def sizes(self, cells: Ints) -> Floats:
        """A row of Δx, Δy and Δz for each: those of a box with the cell's area and proportions."""
        extents = self.plan.extents()[self.columns[cells]] if self.plan else np.ones((len(cells), 2))
        scale = np.sqrt(self.area[cells] / extents.prod(axis=1))
        return np.column_stack([extents * scale[:, None], (self.top - self.bottom)[cells]])

    def stacks_from(self, cells: Ints) -> Ints:
        """A column for each cell: itself, and those below it from the top down, filled up with −1."""
        rows = np.empty(0, np.int64)
        below = rows
        if self.has_layers:
            stacks = self.stacks[:, self.columns[cells]]
            layer, rows = np.nonzero(stacks > cells)
            below = stacks[layer, rows]
        elif self.plan:
            x, y = self.plan.centres()[self.columns[cells]].T
            rows, columns = self.plan.touching(x, y, MARGINS[0])
            below = self.stacks[0, columns]
            is_below = (below >= 0) & (self.top[below] <= self.bottom[cells[rows]] + MARGINS[-1])
            rows, below = rows[is_below], below[is_below]
        order = np.lexsort((-self.top[below], rows))
        rows, below = rows[order], below[order]
        depth = 1 + np.arange(len(rows)) - np.searchsorted(rows, rows)
        found = np.full((1 + depth.max(initial=0), len(cells)), -1)
        found[0], found[depth, rows] = cells, below
        return found

    def _around(self, points: Floats, margin: float) -> tuple[Ints, Ints, Flags, Flags]:
        """For each pair of a point and a column: its row, and by layer the cell and where the point lies."""
        rows = columns = np.empty(0, np.int64)
        if self.plan and len(points):
            rows, columns = self.plan.touching(points[:, 0], points[:, 1], margin)
        stacks, z = self.stacks[:, columns], points[rows, 2]
        below_top = (stacks >= 0) & (z <= self.top[stacks] + margin)
        return rows, stacks, below_top, (stacks >= 0) & (z >= self.bottom[stacks] - margin)

    def no_overlap(self, nodes: Nodes) -> EstavelleError:
        if self.plan is None:
            return EstavelleError(
                "invalid_model",
                "The DISU grid has no vertices, so nodes cannot be placed in it. Add its VERTICES and CELL2D "
                "blocks, or name the cell of each node that exchanges water, as cells (--cell NODE=CELL).",
            )
        corners = self.plan.corners()
        x, y = _turn(corners[:, 0], corners[:, 1], self.rotation)
        grid = _extent(x + self.origin[0], y + self.origin[1], np.concatenate([self.bottom, self.top]))
        return EstavelleError(
            "invalid_model",
            f"No conduit node lies in an active MODFLOW cell. In metres, the nodes span "
            f"{_extent(nodes.x, nodes.y, nodes.z)}, and the grid spans {grid}. Both must use the same "
            "coordinates: check XORIGIN, YORIGIN, ANGROT and the length units.",
        )


def _turn(x: Floats, y: Floats, degrees: float) -> tuple[Floats, Floats]:
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return cos * x - sin * y, sin * x + cos * y


def _extent(*axes: Floats) -> str:
    return ", ".join(f"{name} {a.min():.1f} to {a.max():.1f}" for name, a in zip("xyz", axes, strict=True))
