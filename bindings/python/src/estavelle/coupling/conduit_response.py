"""A rough linear picture of the conduits, which steers the iteration and has no say in its answer."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..component import Estavelle
from .matrix import Floats, Nodes
from .spill_levels import spill_levels

GRAVITY = 9.81
VISCOSITY = 1e-6
"""Kinematic, m²/s."""
SHORTEST = 0.1
"""m, for conduits whose ends coincide."""
FRICTION_SLOPE = 0.8
"""d ln(flow) / d ln(head loss), which is ½ in turbulent flow and 1 in laminar."""
DEPTH_SLOPE = 2.0
"""d ln(flow) / d ln(depth) in a part-full conduit."""
VOLUME_SLOPE = 1.5
"""d ln(volume) / d ln(depth), likewise."""
HELD = 1e6
"""m²/s: a node with an outflow stays at its level."""
ROUND_OFF = 1e-11
"""m"""
OVER_THE_LIP = 0.1
"""m"""


@dataclass(frozen=True)
class Linearization:
    stiffness: sparse.csc_array
    """The inflow to each node (m³/s) that raises each head by 1 m."""
    headroom: Floats
    """How far each head can rise before its pool spills and the stiffness is another, m."""


class ConduitResponse:
    def __init__(self, model: Estavelle, nodes: Nodes) -> None:
        self._model = model
        self._count = len(nodes.ids)
        self.ends = model.get_grid_edge_nodes(0).reshape(-1, 2).T
        self._floor = nodes.z
        self._is_outlet = np.zeros(self._count, dtype=bool)
        self._spill_levels = np.full(self._count, np.inf)
        self._sill = nodes.z[self.ends].max(axis=0)
        start, end = np.column_stack([nodes.x, nodes.y, nodes.z])[self.ends]
        self._length = np.maximum(np.linalg.norm(end - start, axis=1), SHORTEST)
        self._node_length = np.maximum(self._at_nodes(self._length / 2), SHORTEST)

    def linearize(self, duration: float) -> Linearization:
        """About the present flow, over a step of this length."""
        head, depth, volume, flow, is_full, outflow = (
            self._model.get_value(name)
            for name in ("head", "depth", "volume", "discharge", "pressurized", "outflow")
        )
        start, end = self.ends
        upper, lower = np.where(head[start] >= head[end], self.ends, self.ends[::-1])
        loss = head[upper] - head[lower]
        area = (volume / self._node_length)[upper]
        # Friction is read from the flow. Still water shows none, but viscosity and inertia set a limit.
        limit = GRAVITY * area * np.minimum(area / (8 * np.pi * VISCOSITY), duration) / self._length
        observed = FRICTION_SLOPE * np.abs(flow) / np.maximum(loss, ROUND_OFF)
        link = np.where(loss > ROUND_OFF, np.minimum(observed, limit), limit)
        spill = (1 - is_full) * DEPTH_SLOPE * np.abs(flow) / np.maximum(head[upper] - self._sill, ROUND_OFF)
        has_surface = self._at_nodes(1 - is_full) > 0
        own = has_surface * VOLUME_SLOPE * volume / np.maximum(depth, ROUND_OFF) / duration + HELD * (
            outflow != 0
        )

        rows, columns = np.r_[upper, lower, upper, lower], np.r_[upper, upper, lower, lower]
        values = np.r_[link + spill, -link - spill, -link, link]
        between = sparse.csc_array((values, (rows, columns)), shape=(self._count, self._count))
        return Linearization(between + sparse.diags_array(own), self._headroom(head, outflow))

    def _headroom(self, head: Floats, outflow: Floats) -> Floats:
        if outflow[~self._is_outlet].any():
            self._is_outlet |= outflow != 0
            self._spill_levels = spill_levels(self._floor, self.ends, np.flatnonzero(self._is_outlet))
        return np.where(head <= self._spill_levels, self._spill_levels + OVER_THE_LIP - head, np.inf)

    def _at_nodes(self, values: Floats) -> Floats:
        return np.bincount(self.ends.ravel(), np.tile(values, 2), self._count).astype(np.float64)
