"""Gathers the results of a coupled run, step by step."""

import numpy as np

from .budget import ConduitBudget
from .conduit_side import ConduitSide
from .iteration import Outcome
from .matrix import Floats, Flows, MatrixStep, Placement
from .results import CoupledResults
from .wall import MOST_OPEN, Wall

NAMED_IN_A_NOTE = 5
NO_CONDUCTANCE = (
    "No node within the matrix model has a conductance, so no water crosses the walls. Use conductance "
    '"auto" (--conductance auto), or add to the conduit model a boundary such as {type: exchange, nodes: '
    "all, conductance_per_length: 1.0e-6}."
)


class Record:
    def __init__(
        self, conduits: ConduitSide, placement: Placement, wall: Wall, expects_exchange: bool
    ) -> None:
        self._conduits, self._placement = conduits, placement
        self._budget = ConduitBudget(conduits.model)
        self._boundaries = [boundary["name"] for boundary in conduits.model.get_boundary_flows()]
        self._model_notes = [*conduits.model.get_notes(), *placement.notes]
        self._wall, self._added_drop = wall, 0.0
        self._conductance = wall.by_node(wall.conductance)
        if expects_exchange and not self._conductance.any():
            self._model_notes.append(NO_CONDUCTANCE)
        self._hydrograph = [conduits.hydrograph_row(0.0)]
        self._exchange: list[Floats] = []
        self._exchanged = np.zeros(len(placement.cells))
        self._steps: list[tuple[float, str, bool, int, float]] = []
        self._volumes: list[tuple[float, str, str, float, float]] = []
        self._rough_gaps: list[float] = []
        self._was_cut_off = np.zeros(len(placement.cells), dtype=bool)

    def restart_hydrograph(self) -> None:
        self._hydrograph = [self._conduits.hydrograph_row(0.0)]

    def add(
        self, start: float, step: MatrixStep, outcome: Outcome, matrix_flows: Flows, withheld: Floats | None
    ) -> None:
        """`withheld` is the recharge that the matrix did without for the sinkholes' sake, m³/s."""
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
        is_narrowed = self._wall.conductance < self._wall.asked
        resistance = 1 / self._wall.conductance[is_narrowed] - 1 / self._wall.asked[is_narrowed]
        self._added_drop = np.abs(outcome.inflow[is_narrowed] * resistance).max(initial=self._added_drop)
        self._was_cut_off |= outcome.is_cut_off
        sinkholes = [
            0.0 if flows is None else duration * flows.sum() for flows in (outcome.sinkhole_inflow, withheld)
        ]
        for term, (inflow, outflow) in matrix_flows.items():
            self._volumes.append((step.end, "matrix", term, duration * inflow, duration * outflow))
        for term, (inflow, outflow) in self._budget.volumes(-duration * outcome.inflow, *sinkholes).items():
            if inflow or outflow:
                self._volumes.append((step.end, "conduits", term, inflow, outflow))

    def notes(self) -> list[str]:
        is_outside = self._placement.cells < 0
        notes = list(self._model_notes)
        for nodes, what in (
            (is_outside, "lie outside the matrix model, and exchange nothing"),
            (
                self._was_cut_off & ~is_outside,
                "exchanged nothing while their cell was dry",
            ),
        ):
            if count := nodes.sum():
                named = ", ".join(
                    self._placement.describe(self._conduits.nodes, node)
                    for node in np.flatnonzero(nodes)[:NAMED_IN_A_NOTE]
                )
                more = f" and {count - NAMED_IN_A_NOTE} more" if count > NAMED_IN_A_NOTE else ""
                notes.append(f"{count} of {len(nodes)} nodes {what}: {named}{more}.")
        if (narrowed := self._wall.by_node(self._wall.asked - self._wall.conductance) > 0).any():
            notes.append(
                f"At {narrowed.sum()} nodes the wall is so much more open than the rock around it that the "
                f"two models could not be brought to agree. Those walls were limited to {MOST_OPEN:g} times "
                "their cell's own conductance, so that the rock still sets the flow. That put up to "
                f'{self._added_drop:.2g} m more across a wall. Conductance "auto" suits the cells.'
            )
        if self._rough_gaps:
            notes.append(
                f"In {len(self._rough_gaps)} of {len(self._steps)} steps the iteration stopped improving "
                f"short of its tolerances, with heads up to {max(self._rough_gaps):.2g} m apart. "
                "Shorter steps or a lower solver.time_tolerance bring them closer."
            )
        return notes

    def results(self, seconds: dict[str, float]) -> CoupledResults:
        import pandas as pd  # It takes half a second, which the start need not wait for.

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
        if nodes.walls and nodes.walls.skin is not None:
            by_node["conductance"] = self._conductance
        return CoupledResults(
            boundaries=pd.DataFrame(rows[:, 1:], pd.Index(rows[:, 0], name="time"), self._boundaries),
            exchange=pd.DataFrame(np.reshape(self._exchange, (len(steps), len(ids))), steps.index, ids),
            nodes=pd.DataFrame(by_node, ids, copy=True),
            steps=steps,
            step_budgets=pd.DataFrame(self._volumes, columns=["time", "part", "term", "inflow", "outflow"]),
            notes=self.notes(),
            seconds=dict(seconds),
        )
