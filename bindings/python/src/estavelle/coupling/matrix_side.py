"""The matrix model, solved under the conduits' law of exchange."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import EstavelleError
from .matrix import Closure, Floats, MatrixModel, MatrixStep
from .wall import Source, Wall

MOST_CROSSINGS = 10
"""Heads that still cross their floor after so many converged solutions are left to the next coupled pass."""
PROBE = 0.01
"""m, by which the conduits are raised to find the stiffness of a model that does not tell it."""


class MatrixSide:
    def __init__(self, model: MatrixModel, wall: Wall) -> None:
        self.model = model
        self._wall = wall
        self.has_iterations = hasattr(model, "iterate")
        self._probed: tuple[float, Floats] | None = None
        """The length of a step, and the stiffness in it."""

    def extra(self, name: str) -> Any:
        """The result of a member of `MatrixExtras`; None if the model lacks it."""
        member: Callable[[], Any] | None = getattr(self.model, name, None)
        return member() if member else None

    def heads(self) -> Floats:
        return np.where(self._wall.conductance > 0, self.model.heads(), np.nan)

    def sinkhole_inflow(self, step: MatrixStep) -> Floats | None:
        latest: Floats | None = self.extra("sinkhole_inflow")
        return step.sinkhole_inflow if latest is None else latest

    def storage(self) -> Floats:
        """m², or 0 if the model does not tell it."""
        told: Floats | None = self.extra("storage")
        return np.zeros_like(self._wall.floor) if told is None else told

    def solve(self, source: Source, closure: Closure, steady: bool = False) -> Floats:
        """Returns the heads. As in a river's bed, the flow stops growing once a head is below the floor."""
        floor = source.floor
        is_open, at_floor = source.conductance > 0, source.at(floor)
        is_linked = is_open & (self.heads() >= floor)
        if steady and not is_linked.any():  # The conduits may be the aquifer's only outlet.
            is_linked = is_open
        first: Closure | None = closure
        solutions = 0
        while True:
            terms = source.conductance * is_linked, source.level, np.where(is_linked, source.inflow, at_floor)
            has_converged = self._iterate(terms, first)
            heads, first = self.heads(), None
            was_linked, is_linked = is_linked, is_open & (heads >= floor)
            solutions += has_converged
            has_crossed = (is_linked != was_linked)[~np.isnan(heads)].any()
            if has_converged and (not has_crossed or solutions == MOST_CROSSINGS):
                return heads
            if steady and not is_linked.any() and not has_converged:
                is_linked = was_linked

    def solve_with(self, inflow: Floats, closure: Closure) -> Floats:
        """Solves the step with a fixed source, and returns the heads."""
        return self.solve(
            Source(np.zeros_like(inflow), np.zeros_like(inflow), inflow, self._wall.floor), closure
        )

    def stiffness(self, duration: float) -> Floats:
        """That of each link's cell, m²/s. Call after a solution of the step, and solve again afterwards."""
        told: Floats | None = self.extra("stiffness")
        if told is not None:
            return told
        if self._probed is None or not np.isclose(self._probed[0], duration, rtol=0.1):
            self._probed = duration, self._probe()
        return self._probed[1]

    def _iterate(self, terms: tuple[Floats, Floats, Floats], closure: Closure | None) -> bool:
        if self.has_iterations:
            return bool(self.model.iterate(*terms, closure))  # type: ignore[attr-defined]
        self.model.solve(*terms)
        return True

    def _probe(self) -> Floats:
        """Infinite where it cannot be found."""
        heads = self.heads()
        conductance, level = np.where(np.isnan(heads), 0, self._wall.conductance), np.nan_to_num(heads)
        answers = []
        try:
            for lift in (0, PROBE):
                self.model.solve(conductance, level + lift, np.zeros_like(level))
                answers.append(self.heads())
        except EstavelleError:
            return np.full_like(level, np.inf)
        rise = np.nan_to_num(answers[1] - answers[0])
        gain, has_risen = self._wall.by_cell(conductance * (PROBE - rise)), rise > 0
        found = gain[has_risen] / rise[has_risen]
        stiffness = np.full_like(level, np.inf)
        if found.sum() > 0:  # A cell between others needs next to nothing, but only while they rise with it.
            stiffness[has_risen] = np.maximum(found, found.mean())
        return stiffness
