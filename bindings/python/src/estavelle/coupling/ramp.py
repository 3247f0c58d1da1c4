"""How much of a matrix head's change is spread over the step, and how much happens at its start.

A head that storage holds back, or that a moving conduit leads, changes all through the step. One in a
confined aquifer answers a new pumping rate at once, and spreading that over a long step would make it
overshoot and ring. So, as with a slope limiter, a change is spread only as far as something speaks for it:
the cell's storage, its rate in the step before, or the way in which the conduit's head moves.
"""

import numpy as np

from .matrix import Floats

MOST_SPEEDING_UP = 2
"""Of the rate in the step before."""


class Ramp:
    """All arrays follow the links."""

    def __init__(self, count: int) -> None:
        self._last_rate = np.zeros(count)

    def begin(self, duration: float, stored_share: Floats) -> None:
        """`stored_share` is of each cell's stiffness. A steady step's duration is infinite."""
        self._duration, self._is_steady = duration, np.isinf(duration)
        self._spread = np.minimum(1, 2 * stored_share) * (not self._is_steady)
        self._least, self._most = np.zeros((2, len(stored_share)))
        self.allow(self._last_rate * (0 if self._is_steady else MOST_SPEEDING_UP * duration))

    def allow(self, rise: Floats) -> None:
        """A change up to this, m, is spread in full."""
        if not self._is_steady:
            self._least, self._most = np.minimum(self._least, rise), np.maximum(self._most, rise)

    def rise(self, change: Floats) -> Floats:
        """The part of each head's change that is spread, m."""
        rise: Floats = self._spread * change + (1 - self._spread) * change.clip(self._least, self._most)
        return rise

    def slope_at(self, change: Floats) -> Floats:
        """The share of a little more change that would be spread."""
        return np.where((self._least < change) & (change < self._most), 1, self._spread)

    def keep(self, change: Floats) -> None:
        self._last_rate = change / (self._duration or np.inf)
