"""Follows the conduits through the grid, to find the cells with which each node exchanges."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..matrix import Floats, Ints, Links, Nodes, Placement, Walls
from .grid import Grid

CUTS, ROUNDS = 16, 4
"""A stretch whose ends are in different cells is cut into so many, so many times over."""
SLIVER = 1e-3
"""Of half a conduit. A cell that holds less gets no link."""


@dataclass(frozen=True)
class Pieces:
    """The conduits, cut at their middles and at the faces of cells."""

    links: Ints
    cells: Ints
    length: Floats
    direction: Floats
    """A unit vector in the grid's own axes, in each row."""
    radius: Floats
    link_count: int

    def by_link(self, values: Floats) -> Floats:
        return np.bincount(self.links, values, self.link_count).astype(np.float64)

    def mean_radius(self) -> Floats:
        return self.by_link(self.length * self.radius) / np.maximum(self.by_link(self.length), 1e-30)


def link_nodes(grid: Grid, nodes: Nodes, named: Mapping[str, Sequence[int]]) -> tuple[Placement, Pieces]:
    """A node whose cell is `named`, or whose conductance is not spread, has one link: to its own cell."""
    count = len(nodes.ids)
    walls = nodes.walls or Walls(
        np.empty((2, 0), np.int64), np.empty(0), np.empty(0), nodes.z, np.zeros(count, bool)
    )
    points = np.column_stack([*grid.to_local(nodes.x, nodes.y), walls.given_z])
    own, places = grid.locate(points), grid.places(points)
    is_spread = walls.is_spread.copy()
    for node, numbers in named.items():
        row = nodes.row_of(node, "node with a named cell,")
        own[row], is_spread[row] = grid.cell_named(numbers, node), False

    near, far = walls.ends.ravel(), walls.ends[::-1].ravel()
    reach = (points[far] - points[near]) / 2
    followed, kept = np.flatnonzero(is_spread[near]), np.flatnonzero(~is_spread[near])
    halves, cells, parts = _cut(grid, points[near[followed]], reach[followed])
    halves, cells = np.r_[followed[halves], kept], np.r_[cells, own[near[kept]]]
    length = np.r_[parts, np.ones(len(kept))] * np.tile(walls.length, 2)[halves] / 2
    of_node = np.bincount(near, np.tile(walls.length, 2) / 2, count)
    halves, cells, length = halves[cells >= 0], cells[cells >= 0], length[cells >= 0]

    at_nodes = np.flatnonzero(~is_spread & (own >= 0))
    keys = np.r_[near[halves], at_nodes] * len(grid.top) + np.r_[cells, own[at_nodes]]
    if len(keys) == 0 and (own < 0).all():
        raise grid.no_overlap(nodes)
    keys, of_piece = np.unique(keys, return_inverse=True)
    link_nodes, link_cells = np.divmod(keys, len(grid.top))
    size = np.linalg.norm(reach[halves], axis=1, keepdims=True)
    direction = np.where(size > 0, reach[halves] / np.maximum(size, 1e-30), [1, 0, 0])
    radius = np.tile(walls.radius, 2)[halves]
    pieces = Pieces(of_piece[: len(halves)], cells, length, direction, radius, len(keys))
    share = np.where(
        is_spread[link_nodes], pieces.by_link(length) / np.maximum(of_node, 1e-30)[link_nodes], 1
    )

    for link in np.argsort(share)[::-1]:  # A node outside is shown in the cell that holds most of its walls.
        if own[link_nodes[link]] < 0:
            own[link_nodes[link]] = link_cells[link]
    names = [grid.name(cell) if cell >= 0 else why for cell, why in zip(own, places, strict=True)]
    return Placement(own, names, Links(link_nodes, link_cells, share)), pieces


def _cut(grid: Grid, starts: Floats, reach: Floats) -> tuple[Ints, Ints, Floats]:
    """Triples of a line's row, a cell or −1, and the share of the line that is in it."""
    lines, low, span = np.arange(len(starts)), np.zeros(len(starts)), 1.0
    found = []
    for turn in range(ROUNDS):
        span /= CUTS
        # Just short of its ends, so that a line which ends on a face does not count beyond it.
        along = low[:, None] + span * np.arange(CUTS + 1)
        points = starts[lines, None] + along.clip(1e-6, 1 - 1e-6)[..., None] * reach[lines, None]
        cells = grid.locate(points.reshape(-1, 3)).reshape(along.shape)
        is_whole = (cells[:, :-1] == cells[:, 1:]) | (turn == ROUNDS - 1)
        row, cut = np.nonzero(is_whole)
        found.append((lines[row], cells[row, cut], np.full(len(row), span)))
        row, cut = np.nonzero(~is_whole)
        lines, low = lines[row], along[row, cut]
    lines, cells, spans = (np.concatenate(column) for column in zip(*found, strict=True))
    keys, rows = np.unique(lines * (len(grid.top) + 1) + cells + 1, return_inverse=True)
    shares = np.bincount(rows, spans)
    lines, cells = np.divmod(keys[shares >= SLIVER], len(grid.top) + 1)
    shares = shares[shares >= SLIVER]
    return lines, cells - 1, shares / np.bincount(lines, shares)[lines]
