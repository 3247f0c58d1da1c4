"""Which cell of a MODFLOW grid each conduit node lies in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import EstavelleError
from ..matrix import Floats, Ints, Nodes, Placement
from .plan import Polygons, Rectangles

MARGINS = (1e-6, 0.01)
"""How far a node may lie outside its cell, m: for round-off, and failing that for rounded coordinates."""


@dataclass(frozen=True)
class Grid:
    """In metres. Cells have MODFLOW's reduced numbers, from 0."""

    plan: Rectangles | Polygons
    origin: tuple[float, float]
    rotation: float
    """Degrees, counter-clockwise about the origin."""
    stacks: Ints
    """The cell in each layer and column; −1 where IDOMAIN has removed it."""
    top: Floats
    bottom: Floats

    @cached_property
    def layers(self) -> Ints:
        return np.nonzero(self.stacks >= 0)[0]

    @cached_property
    def columns(self) -> Ints:
        return np.nonzero(self.stacks >= 0)[1]

    def name(self, cell: int) -> str:
        return f"layer {self.layers[cell] + 1}, {self.plan.name(int(self.columns[cell]))}"

    def to_local(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return _turn(x - self.origin[0], y - self.origin[1], -self.rotation)

    def place(self, nodes: Nodes) -> Placement:
        """A node belongs to the cell that holds its floor. On a shared face it takes the lowest number."""
        x, y = self.to_local(nodes.x, nodes.y)
        cells = np.full(len(x), -1)
        places = ["beside the grid"] * len(x)
        for margin in MARGINS:
            points, columns = self.plan.touching(x, y, margin)
            unplaced = cells[points] < 0
            points, stacks = points[unplaced], self.stacks[:, columns[unplaced]]
            z = nodes.z[points]
            below_top = (stacks >= 0) & (z <= self.top[stacks] + margin)
            above_bottom = (stacks >= 0) & (z >= self.bottom[stacks] - margin)
            for point, under, over in zip(points, below_top.sum(0) > 0, above_bottom.sum(0) > 0, strict=True):
                side = "below" if under else "above"
                places[point] = "in a removed cell" if under == over else f"{side} the active cells"
            layer, pair = np.nonzero(below_top & above_bottom)
            first = np.full(len(x), len(self.top))
            np.minimum.at(first, points[pair], stacks[layer, pair])
            cells = np.where(first < len(self.top), first, cells)
        if (cells < 0).all():
            raise self._no_overlap(nodes)
        return Placement(
            cells, [self.name(c) if c >= 0 else why for c, why in zip(cells, places, strict=True)]
        )

    def _no_overlap(self, nodes: Nodes) -> EstavelleError:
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
