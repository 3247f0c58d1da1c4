"""Runs a conduit model and a matrix model together."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from .._client.client import Config
from ..component import Estavelle
from ..errors import EstavelleError
from .conduit_side import ConduitSide
from .iteration import Iteration
from .matrix import MatrixModel, MatrixStep
from .record import Record
from .results import CoupledResults
from .settings import Settings
from .stopwatch import Stopwatch

BAR = "{percentage:3.0f}% |{bar}| {elapsed}, {remaining} left{postfix}"


class Coupler:
    """Steps both models, one step of the matrix model at a time. Use it in a `with` block.

    Args:
        conduits: A model file, a model as a dict, or an initialized `Estavelle` at time 0, which stays open.
        matrix: `Modflow6`, or any other `MatrixModel`.
        conductance: m²/s, for all nodes or for each; by default from the model's `exchange` boundaries.
        settings: The fields of `Settings`.
    """

    def __init__(
        self,
        conduits: Config | Estavelle,
        matrix: MatrixModel,
        *,
        conductance: ArrayLike | None = None,
        **settings: Any,
    ) -> None:
        self.matrix = matrix
        self.time = 0.0
        self._watch = Stopwatch()
        self._is_over = False
        with self._watch("start"), ExitStack() as resources:
            resources.callback(matrix.close)
            checked = Settings(**settings)
            self.conduits = _open(conduits, conductance, resources)
            side = ConduitSide(self.conduits, checked.interval)
            placement = matrix.connect(side.nodes)
            self._has_conductance = bool(side.conductance[placement.cells >= 0].any())
            self._iteration = Iteration(side, matrix, placement, checked, self._watch)
            self._record = Record(side, placement)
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
        return self._record.results(self._watch.seconds)

    def run(self, progress: bool = False) -> CoupledResults:
        """Runs to the end of the matrix model."""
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
        if not self._has_conductance and step.sinkhole_inflow is None:
            raise EstavelleError(
                "invalid_model",
                "No node within the matrix model has a conductance, so no water would pass. Add to the "
                "conduit model a boundary such as {type: exchange, nodes: all, conductance_per_length: "
                "1.0e-6}, or give conductance (--conductance).",
            )
        with _saying_when(f"In {step.label or 'the step'}, from {self.time:.10g} s to {step.end:.10g} s"):
            self._take(step)
        self.time, self._is_over = step.end, False
        return step

    def _take(self, step: MatrixStep) -> None:
        with self._watch("coupling"):
            outcome = self._iteration.solve(self.time, step)
            with self._watch("matrix"):
                flows = self.matrix.finish_step(-outcome.trial.exchange)
            self._record.add(self.time, step, outcome, flows)


def couple(
    conduits: Config | Estavelle, matrix: MatrixModel, *, progress: bool = False, **options: Any
) -> CoupledResults:
    """Runs both models to the end of the matrix model. The options are those of `Coupler`."""
    with Coupler(conduits, matrix, **options) as coupler:
        return coupler.run(progress)


@contextmanager
def _saying_when(when: str) -> Iterator[None]:
    try:
        yield
    except EstavelleError as error:
        raise type(error)(error.code, f"{when}: {error}", error.problems) from None


def _open(conduits: Config | Estavelle, conductance: ArrayLike | None, resources: ExitStack) -> Estavelle:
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
    if conductance is not None:
        count = model.get_grid_node_count(0)
        model.set_value(
            "conductance", np.full(count, conductance) if np.ndim(conductance) == 0 else conductance
        )
    return model
