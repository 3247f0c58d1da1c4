"""The matrix model, solved under the conduits' law of exchange."""

from dataclasses import dataclass

import numpy as np

from .matrix import Floats, MatrixModel

MOST_PASSES = 10
"""Nodes still crossing their floor after this many are left to the next iteration of the coupling."""


@dataclass(frozen=True)
class Contact:
    """A point on the law of exchange: at these matrix heads, this flows into the matrix, m³/s."""

    heads: Floats
    inflow: Floats


def felt_change(before: Floats, after: Floats, floor: Floats) -> Floats:
    """A change of matrix heads as the conduits feel it: a head below the floor counts as the floor."""
    change: Floats = np.nan_to_num(np.maximum(after, floor) - np.maximum(before, floor))
    return change


class MatrixSide:
    def __init__(self, model: MatrixModel, floor: Floats, conductance: Floats) -> None:
        self.model = model
        self._floor = floor
        self._conductance = conductance

    def heads(self) -> Floats:
        return np.where(self._conductance > 0, self.model.heads(), np.nan)

    def solve_near(self, known: Contact, steady: bool) -> Contact:
        """Solves the step with the conduits' heads held as they were in `known`."""
        is_known = ~np.isnan(known.heads)
        conductance = np.where(is_known, self._conductance, 0)
        level = np.where(is_known, np.maximum(known.heads, self._floor), 0)
        at_floor = known.inflow + conductance * (level - self._floor)
        is_linked = is_known & (self.heads() >= self._floor)
        if steady and not is_linked.any():  # The conduits may be the aquifer's only outlet.
            is_linked = is_known
        for _ in range(MOST_PASSES):
            self.model.solve(conductance * is_linked, level, np.where(is_linked, known.inflow, at_floor))
            heads = self.heads()
            was_linked, is_linked = is_linked, is_known & (heads >= self._floor)
            if (is_linked == was_linked)[~np.isnan(heads)].all():
                break
        inflow = np.where(was_linked, known.inflow + conductance * (level - heads), at_floor)
        return Contact(heads, np.where(np.isnan(heads), 0, inflow))

    def solve_with(self, inflow: Floats) -> Floats:
        """Solves the step with a fixed source, and returns the heads."""
        self.model.solve(np.zeros_like(inflow), np.zeros_like(inflow), inflow)
        return self.heads()
