"""When the conduits and the matrix agree over a step, and where they do not."""

import logging

import numpy as np

from ..errors import EstavelleError
from .matrix import Floats, Nodes, Placement
from .matrix_side import Contact, felt_change
from .settings import Settings

LOG = logging.getLogger(__package__)
STEADY_TIGHTENING = 1e-3
"""A steady matrix has no storage to take up a mismatch, which stays in its budget as an error."""
NEGLIGIBLE_HEAD = 1e-11
"""m. Exchange driven by less is round-off."""
PATIENCE = 4
"""Iterations. When this many have not halved the mismatch, what is left is the roughness of the conduits'
answer: each run chooses its own time steps."""
ROUGH_MARGIN, STEADY_ROUGH_MARGIN = 10, 100
"""How far over its tolerance the mismatch may then stay."""


class Agreement:
    """Compares what the conduits were `given` and gave with the matrix's `answer`, over one step."""

    def __init__(self, nodes: Nodes, conductance: Floats, settings: Settings, steady: bool) -> None:
        self._nodes = nodes
        self._conductance = conductance
        self._settings = settings
        self._tolerance = settings.tolerance * (STEADY_TIGHTENING if steady else 1)
        self._rough_margin = STEADY_ROUGH_MARGIN if steady else ROUGH_MARGIN
        self._least, self._since_least = np.inf, 0
        self.mismatch = 0.0
        """In the last comparison, summed over the nodes, m³/s."""
        self.is_rough = False
        """The last comparison passed only because the iteration has stopped improving."""

    def on_exchange(self, given: Contact, answer: Contact) -> bool:
        """Call once in each iteration."""
        allowed = self._tolerance * np.abs(given.inflow).sum() + NEGLIGIBLE_HEAD * self._conductance.sum()
        self.mismatch = mismatch = float(self._mismatch(given, answer).sum())
        LOG.debug("The exchange differs by %.3g m³/s, and may by %.3g", mismatch, allowed)
        self._since_least += 1
        if mismatch < self._least / 2:
            self._least, self._since_least = mismatch, 0
        self.is_rough = bool(mismatch > allowed)
        margin = self._rough_margin if self._since_least >= PATIENCE else 1
        return mismatch <= margin * allowed and np.array_equal(np.isnan(given.heads), np.isnan(answer.heads))

    def on_heads(self, gap: float) -> bool:
        LOG.debug("The heads differ by up to %.3g m", gap)
        is_close = gap <= self._settings.head_tolerance
        self.is_rough |= not is_close
        return is_close or self._since_least >= PATIENCE

    def failure(self, given: Contact, answer: Contact, placement: Placement) -> EstavelleError:
        node = int(self._mismatch(given, answer).argmax())
        return EstavelleError(
            "no_convergence",
            f"The conduits and the matrix disagree after {self._settings.max_iterations} iterations, most "
            f"at node {placement.describe(self._nodes, node)}: the conduit gives "
            f"{given.inflow[node]:.6g} m³/s and the matrix takes {answer.inflow[node]:.6g}. Shorten the "
            "matrix model's steps, lower the conduit model's solver.time_tolerance, or raise tolerance.",
        )

    def _mismatch(self, given: Contact, answer: Contact) -> Floats:
        """m³/s. The two measures differ only where a cell went dry or its head crossed a node's floor."""
        by_heads = self._conductance * felt_change(given.heads, answer.heads, self._nodes.z)
        mismatch: Floats = np.maximum(np.abs(answer.inflow - given.inflow), np.abs(by_heads))
        return mismatch
