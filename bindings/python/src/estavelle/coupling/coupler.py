"""Runs a conduit model and a matrix model together."""

import math
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from .._client.client import Config
from ..component import Estavelle
from ..errors import EstavelleError, ServerError
from ..results.folder import TemporaryFolder
from .conduit_side import ConduitSide
from .density import DensityCheck
from .iteration import UNSOLVED, Iteration, Outcome
from .matrix import Flows, Links, MatrixModel, MatrixStep, Placement
from .matrix_side import MatrixSide
from .record import Record
from .results import CoupledResults
from .settings import Settings
from .stopwatch import Stopwatch
from .wall import Wall

BAR = "{percentage:3.0f}% |{bar}| {elapsed}, {remaining} left{postfix}"
Conductance = ArrayLike | Literal["auto"] | None


class Coupler:
    """Steps both models, one step of the matrix model at a time. Use it in a `with` block.

    Args:
        conduits: A model file, a model as a dict, or an initialized `Estavelle` at time 0, which stays open.
        matrix: `Modflow6`, or any other `MatrixModel`.
        conductance: m²/s, for all nodes or for each, or "auto" to take it from the cells; by default from
            the model's `exchange` boundaries.
        skin: The skin factor of the walls, with `conductance="auto"`.
        out: The folder in which the conduits' heads and flows are recorded as the run goes. By default they
            wait in a temporary one for `results.write`, unless `conduits` is an `Estavelle`.
        force: Replace earlier results in `out`.
        settings: The fields of `Settings`.
    """

    def __init__(
        self,
        conduits: Config | Estavelle,
        matrix: MatrixModel,
        *,
        conductance: Conductance = None,
        skin: float | None = None,
        out: str | os.PathLike[str] | None = None,
        force: bool = False,
        **settings: Any,
    ) -> None:
        self.matrix = matrix
        self.time = 0.0
        self._watch = Stopwatch()
        self._is_over = False
        self._folder: os.PathLike[str] | None = None if out is None else Path(out).absolute()
        if out is None and not isinstance(conduits, Estavelle):
            self._folder = TemporaryFolder()
        self._force, self._is_recording = force, False
        self._run_summary: dict[str, Any] | None = None
        with self._watch("start"), ExitStack() as resources:
            resources.callback(matrix.close)
            checked = Settings(**settings)
            skin = _check_skin(conductance, skin)
            if launch := getattr(matrix, "launch", None):
                launch()
            self.conduits = _open(conduits, conductance, resources)
            resources.callback(self._stop_recording)
            self._side = side = ConduitSide(self.conduits, checked.interval, skin, spread=conductance is None)
            placement = matrix.connect(side.nodes)
            self._wall = _build_wall(placement, side)
            self._matrix = MatrixSide(matrix, self._wall)
            self._iteration = Iteration(side, self._matrix, self._wall, placement, checked, self._watch)
            self._density = DensityCheck(side.nodes.z, checked.head_tolerance)
            self._record = Record(side, placement, self._wall, expects_exchange=conductance is None)
            self._resources = resources.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._is_over = True
        self._resources.close()

    @property
    def notes(self) -> list[str]:
        return self._record.notes()

    def results(self) -> CoupledResults:
        """The steps finished so far, also after a failure."""
        if self._is_over:
            self._stop_recording()
        results = self._record.results(self._watch.seconds)
        has_fields = self._is_recording or self._run_summary is not None
        return replace(results, recording=self._folder if has_fields else None, run_summary=self._run_summary)

    def run(self, progress: bool = False) -> CoupledResults:
        """Runs to the end of the matrix model."""
        from tqdm import tqdm

        with tqdm(total=1, bar_format=BAR, disable=not progress, leave=False) as bar:
            while step := self.step():
                bar.set_postfix_str(step.label, refresh=False)
                bar.update(min(1, self.time / (self.matrix.end_time or 1)) - bar.n)
        return self.results()

    def step(self) -> MatrixStep | None:
        """Takes the next step and returns it; None once the run has ended, failed or been closed."""
        if self._is_over:
            return None
        self._is_over = True  # Until this step has succeeded: the matrix model cannot take one back.
        with self._watch("matrix"), _saying_when(f"At {self.time:.10g} s"):
            step = self.matrix.begin_step()
        if step is None:
            return None
        with self._watch("coupling"):
            if self.time == 0 and not step.steady:
                self._begin_results()
            self._side.begin(self.time)
            try:
                step = self._take(step)
            except EstavelleError:
                with suppress(EstavelleError):
                    self._side.go_back()
                raise
            except KeyboardInterrupt:
                self._is_recording = False  # The solver may be anywhere, so the fields end as they are.
                self._run_summary = {}
                raise
        self.time, self._is_over = step.end, False
        return step

    def _begin_results(self) -> None:
        """Makes the first results those under the matrix's initial heads."""
        self._side.leave(self._wall.gather(self._wall.at_rest(self._matrix.heads())))
        self.conduits.update_until(0)
        self._record.restart_hydrograph()
        if self._folder and not self._is_recording:
            self._start_recording()

    def _take(self, step: MatrixStep) -> MatrixStep:
        """Returns the step that was taken, which is a shorter one if the matrix model had to retry."""
        while True:
            with _saying_when(f"In {step.label or 'the step'}, from {self.time:.10g} s to {step.end:.10g} s"):
                try:
                    outcome = self._iteration.solve(self.time, step)
                    self._check_density(step, outcome)
                    with self._watch("matrix"):
                        flows = self.matrix.finish_step(outcome.inflow)
                except EstavelleError as error:
                    shorter = self._matrix.extra("retry_step") if error.code in UNSOLVED else None
                    if shorter is None:
                        raise
                    step = shorter
                else:
                    self._keep(step, outcome, flows)
                    return replace(step, sinkhole_inflow=outcome.sinkhole_inflow)

    def _keep(self, step: MatrixStep, outcome: Outcome, flows: Flows) -> None:
        if self._folder:
            with self._watch("conduits"):
                # After a steady first step, the results start from that state and not from the initial guess.
                self._side.record(None if self._is_recording else self._start_recording)
        self._record.add(self.time, step, outcome, flows, self._matrix.sinkhole_inflow(step))
        self._side.leave(self._wall.gather(self._wall.at_rest(outcome.heads)))

    def _check_density(self, step: MatrixStep, outcome: Outcome) -> None:
        excess = self._matrix.extra("excess_density")
        if excess is None:
            return
        duration = math.inf if step.steady else step.end - self.time
        outflow = (
            np.maximum(self.conduits.get_value("outflow"), 0).sum() + np.maximum(outcome.inflow, 0).sum()
        )
        gained = np.maximum(-outcome.inflow, 0)
        fresh = max(0, outflow - gained.sum())
        self._density.add(excess, gained, duration, fresh, self.conduits.get_value("volume"))

    def _start_recording(self) -> None:
        assert self._folder
        self.conduits.start_recording(self._folder, self._force)
        self._is_recording = True

    def _stop_recording(self) -> None:
        if self._is_recording:
            self._is_recording, self._run_summary = False, {}
            with suppress(ServerError):  # A solver that has died has said so already.
                self._run_summary = self.conduits.stop_recording()


def couple(
    conduits: Config | Estavelle, matrix: MatrixModel, *, progress: bool = False, **options: Any
) -> CoupledResults:
    """Runs both models to the end of the matrix model. The options are those of `Coupler`."""
    with Coupler(conduits, matrix, **options) as coupler:
        results = coupler.run(progress)
    if options.get("out") is not None:
        results.write(options["out"])
    return results


@contextmanager
def _saying_when(when: str) -> Iterator[None]:
    try:
        yield
    except EstavelleError as error:
        raise type(error)(error.code, f"{when}: {error}", error.problems) from None


def _check_skin(conductance: Conductance, skin: float | None) -> float | None:
    """None unless the matrix model is to give the conductances."""
    if not isinstance(conductance, str):
        if skin is None:
            return None
        problem = 'skin applies only with conductance "auto" (--conductance auto). Give both, or neither'
    elif conductance != "auto":
        problem = f'conductance is "{conductance}"; it must be "auto", or a number of m²/s'
    elif skin is not None and not math.isfinite(skin):
        problem = f"skin is {skin}; it must be a finite number"
    else:
        return skin or 0.0
    raise EstavelleError("invalid_value", f"{problem}.")


def _open(conduits: Config | Estavelle, conductance: Conductance, resources: ExitStack) -> Estavelle:
    if isinstance(conduits, Estavelle):
        model = conduits
    else:
        model = resources.enter_context(Estavelle())
        model.initialize(conduits)
    if time := model.get_current_time():
        raise EstavelleError(
            "invalid_value",
            f"The conduit model is at {time} s; it must be at 0. Warm-start it with initial.state.",
        )
    if conductance is not None and not isinstance(conductance, str):
        count = model.get_grid_node_count(0)
        model.set_value(
            "conductance", np.full(count, conductance) if np.ndim(conductance) == 0 else conductance
        )
    return model


def _build_wall(placement: Placement, side: ConduitSide) -> Wall:
    cells = placement.cells
    links = placement.links or Links(np.arange(len(cells)), cells, (cells >= 0).astype(np.float64))
    if side.nodes.walls and side.nodes.walls.skin is not None and links.conductance is None:
        raise EstavelleError(
            "invalid_value", 'This matrix model gives no conductances, so "auto" cannot be used. Give m²/s.'
        )
    conductance = (
        side.conductance[links.nodes] * links.share if links.conductance is None else links.conductance
    )
    return Wall(links, conductance, side.nodes.z)
