"""When the conduits and the matrix agree over a step, and where they do not."""

import logging

import numpy as np

from .matrix import Floats
from .settings import Settings

LOG = logging.getLogger(__package__)
STEADY_TIGHTENING = 1e-3
"""A steady matrix has no storage to take up a mismatch, which stays in its budget as an error."""
NEGLIGIBLE_HEAD = 1e-11
"""m. Exchange driven by less is round-off."""
NEGLIGIBLE_FLOW = 1e-15
"""m³/s"""
PATIENCE = 4
"""Iterations. When this many have not halved the mismatch, what is left is the roughness of the conduits'
answer: each run chooses its own time steps."""
ROUGH_MARGIN, STEADY_ROUGH_MARGIN = 10, 100
"""How far over its tolerance the mismatch may then stay."""


class Agreement:
    """For one step."""

    def __init__(self, conductance: Floats, settings: Settings, steady: bool) -> None:
        self._round_off = NEGLIGIBLE_HEAD * float(conductance.sum()) + NEGLIGIBLE_FLOW
        self._settings = settings
        self._tolerance = settings.tolerance * (STEADY_TIGHTENING if steady else 1)
        self._rough_margin = STEADY_ROUGH_MARGIN if steady else ROUGH_MARGIN
        self.start_again()
        self.is_rough = False
        """The last comparison passed only because the iteration has stopped improving."""

    def start_again(self) -> None:
        self.mismatch = self._least = np.inf
        """Between the two models' exchange, summed over the links, m³/s."""
        self.slow_for = 0
        """Iterations since the mismatch last halved."""

    def note(self, mismatch: float) -> None:
        """Call once in each iteration."""
        self.mismatch = mismatch
        self.slow_for += 1
        if mismatch < self._least / 2:
            self._least, self.slow_for = mismatch, 0

    @property
    def is_stuck(self) -> bool:
        return self.slow_for >= PATIENCE

    def on_exchange(self, given: Floats) -> bool:
        """The conduits have `given` these flows, m³/s."""
        allowed = self._tolerance * float(np.abs(given).sum()) + self._round_off
        LOG.debug("The exchange differs by %.3g m³/s, and may by %.3g", self.mismatch, allowed)
        self.is_rough = self.mismatch > allowed
        return self.mismatch <= allowed * (self._rough_margin if self.is_stuck else 1)

    def on_heads(self, gap: float) -> bool:
        LOG.debug("The heads differ by up to %.3g m", gap)
        is_close = gap <= self._settings.head_tolerance
        self.is_rough |= not is_close
        return is_close or self.is_stuck
