"""Gathers the results of a coupled run, step by step."""

import numpy as np
import pandas as pd

from .budget import ConduitBudget
from .conduit_side import ConduitSide
from .iteration import Outcome
from .matrix import Floats, Flows, MatrixStep, Placement
from .results import CoupledResults

NAMED_IN_A_NOTE = 5


class Record:
    def __init__(self, conduits: ConduitSide, placement: Placement) -> None:
        self._conduits, self._placement = conduits, placement
        self._budget = ConduitBudget(conduits.model)
        self._boundaries = [boundary["name"] for boundary in conduits.model.get_boundary_flows()]
        self._model_notes = conduits.model.get_notes()
        self._hydrograph = [conduits.hydrograph_row(0.0)]
        self._exchange: list[Floats] = []
        self._exchanged = np.zeros(len(placement.cells))
        self._steps: list[tuple[float, str, bool, int, float]] = []
        self._volumes: list[tuple[float, str, str, float, float]] = []
        self._rough_gaps: list[float] = []
        self._was_cut_off = np.zeros(len(placement.cells), dtype=bool)

    def add(self, start: float, step: MatrixStep, outcome: Outcome, matrix_flows: Flows) -> None:
        duration, exchange = step.end - start, outcome.trial.exchange
        if step.steady and not self._steps:
            self._hydrograph[0][1:] = outcome.trial.hydrograph[-1][1:]  # The initial state was only a guess.
        if not duration:
            self._hydrograph.pop()
        self._hydrograph += outcome.trial.hydrograph
        self._exchange.append(exchange)
        self._exchanged += duration * exchange
        self._steps.append((step.end, step.label, step.steady, outcome.iterations, outcome.head_gap))
        if outcome.is_rough:
            self._rough_gaps.append(outcome.head_gap)
        self._was_cut_off |= outcome.is_cut_off
        sinkholes = 0.0 if step.sinkhole_inflow is None else duration * step.sinkhole_inflow.sum()
        for term, (inflow, outflow) in matrix_flows.items():
            self._volumes.append((step.end, "matrix", term, duration * inflow, duration * outflow))
        for term, (inflow, outflow) in self._budget.volumes(duration * exchange, sinkholes).items():
            if inflow or outflow:
                self._volumes.append((step.end, "conduits", term, inflow, outflow))

    def notes(self) -> list[str]:
        is_outside = self._placement.cells < 0
        notes = list(self._model_notes)
        for nodes, what in (
            (is_outside, "lie outside the matrix model, and exchange nothing"),
            (
                self._was_cut_off & ~is_outside,
                "exchanged nothing while their cell was dry or at constant head",
            ),
        ):
            if count := nodes.sum():
                named = ", ".join(
                    self._placement.describe(self._conduits.nodes, node)
                    for node in np.flatnonzero(nodes)[:NAMED_IN_A_NOTE]
                )
                more = f" and {count - NAMED_IN_A_NOTE} more" if count > NAMED_IN_A_NOTE else ""
                notes.append(f"{count} of {len(nodes)} nodes {what}: {named}{more}.")
        if self._rough_gaps:
            notes.append(
                f"In {len(self._rough_gaps)} of {len(self._steps)} steps the iteration stopped improving "
                f"short of its tolerances, with heads up to {max(self._rough_gaps):.2g} m apart. "
                "Shorter steps or a lower solver.time_tolerance bring them closer."
            )
        return notes

    def results(self, seconds: dict[str, float]) -> CoupledResults:
        nodes, placement = self._conduits.nodes, self._placement
        ids = pd.Index(nodes.ids, name="node")
        steps = pd.DataFrame(self._steps, columns=["time", "step", "steady", "iterations", "head_gap"])
        steps = steps.set_index("time")
        rows = np.array(self._hydrograph)
        by_node: dict[str, object] = {
            "x": nodes.x,
            "y": nodes.y,
            "z": nodes.z,
            "inside": placement.cells >= 0,
        }
        by_node |= {"cell": placement.places or placement.cells, "exchange_volume": self._exchanged}
        return CoupledResults(
            boundaries=pd.DataFrame(rows[:, 1:], pd.Index(rows[:, 0], name="time"), self._boundaries),
            exchange=pd.DataFrame(np.reshape(self._exchange, (len(steps), len(ids))), steps.index, ids),
            nodes=pd.DataFrame(by_node, ids, copy=True),
            steps=steps,
            step_budgets=pd.DataFrame(self._volumes, columns=["time", "part", "term", "inflow", "outflow"]),
            notes=self.notes(),
            seconds=dict(seconds),
        )
