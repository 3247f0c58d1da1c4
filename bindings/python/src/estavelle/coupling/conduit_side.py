"""The conduit model, running one step of the matrix model as often as it is asked to."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from ..component import Estavelle
from .matrix import Floats, MatrixStep, Nodes, Walls
from .wall import SoftWall

SLIVER = 1e-6
"""Of an interval. A point of the hydrograph this close to the end of a step is that end."""
MOST_CALLS = 1000
"""In one batch, well within the server's limit."""
Call = tuple[str, dict[str, Any]]


@dataclass(frozen=True)
class Trial:
    exchange: Floats
    """The mean over the step, into each node, m³/s."""
    heads: Floats
    """At the end of the step, m."""
    throughflow: Floats
    """What then passes each node, m³/s."""
    hydrograph: list[list[float]]
    """Rows of a time and each boundary's flow."""


class ConduitSide:
    def __init__(self, model: Estavelle, interval: float | None, skin: float | None, spread: bool) -> None:
        """With a `skin` the matrix model is to give the conductances. `spread` if they are the file's."""
        setup = model.get_setup()
        self.model = model
        self.nodes = _read_nodes(model, setup, skin, spread)
        self.conductance = model.get_value("conductance")
        self._ends = model.get_grid_edge_nodes(0)
        self._recharge = model.get_value("recharge")
        self._interval = interval or setup["output_interval"]
        self._observation_interval = setup["observation_interval"]

    def begin(self, start: float) -> None:
        self._start = start
        self._exchanged = self.model.get_value("exchange_volume")
        self._saved = self.model.save_state()
        self._has_moved = False

    def go_back(self) -> None:
        """To the start of the step."""
        if self._has_moved:
            self.model.load_state(self._saved)
        self._has_moved = False

    def run(self, step: MatrixStep, wall: SoftWall, sinkhole_inflow: Floats | None) -> Trial:
        """Runs the step from its start."""
        self.go_back()
        self._has_moved = True
        duration = step.end - self._start
        self._setting = _set(
            conductance=wall.conductance,
            matrix_head=wall.head - wall.rise,
            matrix_head_rate=wall.rise / (duration or 1),
            recharge=self._recharge + (0 if sinkhole_inflow is None else sinkhole_inflow),
        )
        self._setting += [("solve_steady_state", {})] * step.steady
        self._stops = self._choose_stops(step)
        calls = list(self._setting)
        for time, is_point in self._stops.items():
            calls += [("update_until", {"time": time}), *[("get_boundary_flows", {})] * is_point]
        calls += [
            ("get_value", {"name": name}) for name in ("head", "discharge", "exchange", "exchange_volume")
        ]
        *replies, heads, discharge, rate, volume = self._batch(calls)
        points = [time for time, is_point in self._stops.items() if is_point]
        flows = [reply for reply in replies if reply is not None]
        hydrograph = [_row(time, each) for time, each in zip(points, flows, strict=True)]
        exchange = (volume - self._exchanged) / duration if duration else rate
        passing = np.bincount(self._ends, np.repeat(np.abs(discharge), 2), len(heads)) + np.abs(exchange)
        return Trial(exchange, heads, passing / 2, hydrograph)

    def record(self, begin_recording: Callable[[], None] | None) -> None:
        """Records the last run. One with stops on the way is repeated, since its states are gone."""
        if len(self._stops) == 1 and not begin_recording:
            self.model.record("all")
            return
        self.go_back()
        self._has_moved = True
        self.model.batch(self._setting)
        if begin_recording:
            begin_recording()
        calls: list[Call] = []
        for time, is_point in self._stops.items():
            calls += [
                ("update_until", {"time": time}),
                ("record", {"now": "all" if is_point else "observations"}),
            ]
        self._batch(calls)

    def leave(self, wall: SoftWall) -> None:
        """Leaves the model's inputs at the true wall, for whoever looks at it or carries on with it."""
        self.model.batch(
            _set(conductance=wall.conductance, matrix_head=wall.head, matrix_head_rate=wall.rise)
        )

    def hydrograph_row(self, time: float) -> list[float]:
        return _row(time, self.model.get_boundary_flows())

    def _batch(self, calls: list[Call]) -> list[Any]:
        parts = (calls[first : first + MOST_CALLS] for first in range(0, len(calls), MOST_CALLS))
        return [reply for part in parts for reply in self.model.batch(part)]

    def _choose_stops(self, step: MatrixStep) -> dict[float, bool]:
        """In order; true for a point of the hydrographs, and false for observations alone."""
        stops = {step.end: True}
        if not step.steady:
            stops |= dict.fromkeys(_multiples(self._observation_interval, self._start, step.end), False)
            stops |= dict.fromkeys(_multiples(self._interval, self._start, step.end), True)
        return dict(sorted(stops.items()))


def _read_nodes(model: Estavelle, setup: dict[str, Any], skin: float | None, spread: bool) -> Nodes:
    height = np.where(np.isinf(setup["height"]), 0, setup["height"])
    walls = Walls(
        ends=model.get_grid_edge_nodes(0).reshape(-1, 2).T.astype(np.int64),
        length=setup["length"],
        radius=(setup["width"] + height) / 4,  # Exact for an ellipse, and for a flat bed.
        given_z=setup["given_z"],
        is_spread=((setup["per_length"] == 1) & spread) | (skin is not None),
        skin=skin,
    )
    start = setup["start"] and datetime.fromisoformat(setup["start"])
    if start and setup["zone"]:
        start = start.astimezone(ZoneInfo(setup["zone"]))
    x, y, z = model.get_grid_x(0), model.get_grid_y(0), model.get_grid_z(0)
    return Nodes(model.get_node_ids(), x, y, z, walls, start)


def _set(**inputs: Floats) -> list[Call]:
    return [("set_value", {"name": name, "values": values}) for name, values in inputs.items()]


def _row(time: float, flows: list[dict[str, Any]]) -> list[float]:
    return [time, *(float(boundary["rate"]) for boundary in flows)]


def _multiples(interval: float | None, start: float, end: float) -> list[float]:
    if interval is None:
        return []
    counts = range(math.floor(start / interval + SLIVER) + 1, math.ceil(end / interval - SLIVER))
    return [float(count * interval) for count in counts]
