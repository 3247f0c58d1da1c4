"""The conduit model, running one step of the matrix model as often as it is asked to."""

import math
from dataclasses import dataclass

import numpy as np

from ..component import Estavelle
from .matrix import Floats, MatrixStep, Nodes

SLIVER = 1e-6
"""Of an interval. A point of the hydrograph this close to the end of a step is that end."""


@dataclass(frozen=True)
class Trial:
    exchange: Floats
    """The mean over the step, into each node, m³/s."""
    hydrograph: list[list[float]]
    """Rows of a time and each boundary's flow."""


class ConduitSide:
    def __init__(self, model: Estavelle, interval: float | None) -> None:
        self.model = model
        self.nodes = Nodes(
            model.get_node_ids(), model.get_grid_x(0), model.get_grid_y(0), model.get_grid_z(0)
        )
        self.conductance = model.get_value("conductance")
        self._recharge = model.get_value("recharge")
        self._interval = interval

    def begin(self, start: float, step: MatrixStep) -> None:
        self._start, self._step = start, step
        if step.sinkhole_inflow is not None:
            self.model.set_value("recharge", self._recharge + step.sinkhole_inflow)
        elif start > 0:
            self.model.set_value("recharge", self._recharge)
        self._exchanged = self.model.get_value("exchange_volume")
        self._saved = self.model.save_state()
        self._has_moved = False

    def run(self, matrix_heads: Floats) -> Trial:
        """Runs the step from its start. A node whose matrix head is NaN exchanges nothing."""
        model = self.model
        if self._has_moved:
            model.load_state(self._saved)
        self._has_moved = True
        model.set_value("matrix_head", matrix_heads)
        model.set_value("conductance", np.where(np.isnan(matrix_heads), 0, self.conductance))
        if self._step.steady:
            model.solve_steady_state()
        hydrograph = []
        for time in self._stops():
            model.update_until(time)
            hydrograph.append(self.hydrograph_row(time))
        if duration := self._step.end - self._start:
            return Trial((model.get_value("exchange_volume") - self._exchanged) / duration, hydrograph)
        return Trial(model.get_value("exchange"), hydrograph)

    def hydrograph_row(self, time: float) -> list[float]:
        return [time, *(boundary["rate"] for boundary in self.model.get_boundary_flows())]

    def _stops(self) -> list[float]:
        end, interval = self._step.end, self._interval
        if interval is None or self._step.steady:
            return [end]
        counts = range(math.floor(self._start / interval + SLIVER) + 1, math.ceil(end / interval - SLIVER))
        return [*(count * interval for count in counts), end]
