"""The conduits hold fresh water. This stops a run in which denser water from the rock would matter."""

import numpy as np

from ..errors import EstavelleError
from .matrix import Floats


class DensityCheck:
    """Takes the conduits as one stirred tank."""

    def __init__(self, floor: Floats, head_tolerance: float) -> None:
        self._floor, self._head_tolerance = floor, head_tolerance
        self._excess = 0.0
        """The share by which the conduits' water is denser than fresh water."""

    def add(self, excess: Floats, inflow: Floats, duration: float, fresh: float, volume: Floats) -> None:
        """The rock gave `inflow` (m³/s) of this `excess` density, beside `fresh` m³/s from elsewhere."""
        flushed = 0.0 if np.isinf(duration) else volume.sum() / duration
        if mixed := flushed + inflow.sum() + fresh:
            self._excess = float((flushed * self._excess + excess @ inflow) / mixed)
        wet = self._floor[volume > 0]
        error = abs(self._excess) * (np.ptp(wet) if len(wet) else 0)
        if error > self._head_tolerance:
            raise EstavelleError(
                "invalid_model",
                f"The rock has given the conduits water whose density (BUY) differs from that of fresh water "
                f"by {self._excess:.2%}. They are solved for fresh water, so over their {np.ptp(wet):.3g} m "
                f"of height their heads could be {error:.2g} m off. To accept that, raise head_tolerance "
                "(--head-tolerance) above it.",
            )
