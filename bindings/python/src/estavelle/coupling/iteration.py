"""Brings the conduits and the matrix to agree over one step."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import EstavelleError
from .accelerator import Accelerator
from .agreement import Agreement
from .conduit_response import ConduitResponse
from .conduit_side import ConduitSide, Trial
from .matrix import Flags, Floats, MatrixModel, MatrixStep, Placement
from .matrix_response import MatrixResponse
from .matrix_side import Contact, MatrixSide, felt_change
from .settings import Settings
from .stopwatch import Stopwatch

UNSOLVED = ("no_convergence", "no_steady_state")
"""Errors that a poor guess may cause."""


@dataclass(frozen=True)
class Outcome:
    trial: Trial
    iterations: int
    head_gap: float
    """The most that a matrix head at the step's end differs from what the conduits were given, m."""
    is_rough: bool
    """The iteration stopped improving a little short of its tolerances."""
    is_cut_off: Flags
    """The nodes that have a conductance, and no cell that could exchange."""


class Iteration:
    def __init__(
        self,
        conduits: ConduitSide,
        matrix: MatrixModel,
        placement: Placement,
        settings: Settings,
        watch: Stopwatch,
    ) -> None:
        self._conduits, self._settings, self._watch = conduits, settings, watch
        self._conductance = np.where(placement.cells >= 0, conduits.conductance, 0)
        self._matrix = MatrixSide(matrix, conduits.nodes.z, self._conductance)
        self._placement = placement
        self._conduit_response = ConduitResponse(conduits.model, conduits.nodes)
        self._matrix_response = MatrixResponse(placement.cells, self._conduit_response.ends)
        self._last: Contact | None = None

    def solve(self, start: float, step: MatrixStep) -> Outcome:
        """Leaves the conduits at the step's end, and the matrix ready to finish it."""
        nodes = self._conduits.nodes
        is_single = self._settings.single_pass and not step.steady
        with self._watch("conduits"):
            self._conduits.begin(start, step)
        heads = self._predict(step)
        accelerator = Accelerator(self._matrix_response, nodes.z, self._conductance)
        agreement = Agreement(nodes, self._conductance, self._settings, step.steady)
        for iteration in range(1, self._settings.max_iterations + 1):
            try:
                trial, given, answer = self._try(heads, step, is_single)
            except EstavelleError as error:
                if error.code not in UNSOLVED or not accelerator.has_leapt:
                    raise
                heads = accelerator.retreat()
                continue
            if agreement.on_exchange(given, answer):
                with self._watch("matrix"):
                    # A steady aquifer that only the conduits drain has no solution under a fixed source.
                    final = answer.heads if step.steady else self._matrix.solve_with(given.inflow)
                gap = float(np.abs(felt_change(heads, final, nodes.z)).max())
                if given.inflow[np.isnan(final)].any():  # A cell went dry, and took none of it.
                    answer = Contact(final, np.where(np.isnan(final), 0, given.inflow))
                elif is_single or agreement.on_heads(gap):
                    self._last = given
                    is_cut_off = np.isnan(heads) & (self._conductance > 0)
                    return Outcome(trial, iteration, gap, agreement.is_rough, is_cut_off)
            conduits = self._conduit_response.linearize(math.inf if step.steady else step.end - start)
            self._matrix_response.learn(answer)
            heads = accelerator.next_heads(heads, answer.heads, agreement.mismatch, conduits)
        raise agreement.failure(given, answer, self._placement)

    def _try(self, heads: Floats, step: MatrixStep, is_single: bool) -> tuple[Trial, Contact, Contact]:
        """Runs the conduits under these heads. Also returns what they gave, and the matrix's answer."""
        with self._watch("conduits"):
            trial = self._conduits.run(heads)
        given = Contact(heads, -trial.exchange)
        with self._watch("matrix"):
            return trial, given, given if is_single else self._matrix.solve_near(given, step.steady)

    def _predict(self, step: MatrixStep) -> Floats:
        """The matrix heads at the step's end, were the conduits' heads to stay as they are."""
        self._matrix_response.begin()
        known = self._last
        if known is None and not step.steady:
            known = Contact(self._conduits.model.get_value("head"), np.zeros_like(self._conductance))
        with self._watch("matrix"):
            if known is None:
                return self._matrix.heads()
            prediction = self._matrix.solve_near(known, step.steady)
        self._matrix_response.learn(prediction)
        return prediction.heads
