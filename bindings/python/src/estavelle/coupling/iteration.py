"""Brings the conduits and the matrix to agree over one step."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import EstavelleError
from .agreement import ROUGH_MARGIN, Agreement
from .conduit_side import ConduitSide, Trial
from .matrix import Closure, Flags, Floats, MatrixStep, Placement
from .matrix_side import MatrixSide
from .ramp import Ramp
from .search import Search
from .settings import Settings
from .stopwatch import Stopwatch
from .wall import Guess, SoftWall, Source, Wall

UNSOLVED = ("no_convergence", "no_steady_state")
"""Errors that a poor guess may cause."""
MOST_RETREATS = 3
"""After such an error the guess goes halfway back, so many times in a step."""
ROUGH_CLOSURE = 30
"""Of `head_tolerance`. A solution that only steers the conduits ends once no head changes by more."""
SLOW, INNER_SHARE = 2, 0.01
"""After so many iterations that do not halve the mismatch, the model's own closure may be what holds it up.
Then, and in a steady step, its linear systems are solved
to this share of what the heads still lack."""


@dataclass(frozen=True)
class Outcome:
    trial: Trial
    inflow: Floats
    """The mean flow that each link gave the matrix, m³/s."""
    sinkhole_inflow: Floats | None
    heads: Floats
    """The matrix's at each link, m."""
    iterations: int
    head_gap: float
    """The most that a matrix head at the step's end differs from what the conduits were given, m."""
    is_rough: bool
    """The iteration stopped improving a little short of its tolerances."""
    is_cut_off: Flags
    """The nodes that have a conductance, and no cell that could exchange."""


@dataclass(frozen=True)
class Run:
    """One run of the conduits through the step."""

    guess: Guess
    wall: SoftWall
    trial: Trial
    given: Floats
    """The mean flow into the matrix at each link, m³/s."""
    sinkhole_inflow: Floats | None
    source: Source


class Iteration:
    def __init__(
        self,
        conduits: ConduitSide,
        matrix: MatrixSide,
        wall: Wall,
        placement: Placement,
        settings: Settings,
        watch: Stopwatch,
    ) -> None:
        self._conduits, self._matrix, self._wall = conduits, matrix, wall
        self._placement, self._settings, self._watch = placement, settings, watch
        self._rough = ROUGH_CLOSURE * settings.head_tolerance
        self._ramp = Ramp(len(wall.nodes))
        self._moving = np.zeros(len(wall.nodes))
        """The soft wall of the last step, where its head moved, m²/s."""

    def solve(self, start: float, step: MatrixStep) -> Outcome:
        """Leaves the conduits at the step's end, and the matrix ready to finish it."""
        wall = self._wall
        self._step, self._duration = step, math.inf if step.steady else step.end - start
        self._agreement = agreement = Agreement(wall.conductance, self._settings, step.steady)
        self._inner = math.inf
        search, retreats = Search(wall, self._matrix, agreement), 0
        with self._watch("matrix"):
            guess, stiffness = self._predict()
            self._ramp.begin(
                self._duration, self._matrix.storage() / (self._duration or math.inf) / stiffness
            )
        last: Run | None = None
        for iteration in range(1, self._settings.max_iterations + 1):
            try:
                run = self._run(guess, search.hardness * stiffness)
                with self._watch("matrix"):
                    heads, outcome = self._answer(run, iteration)
                    if outcome:
                        self._ramp.keep(wall.felt_change(self._start_heads, outcome.heads))
                        self._moving = run.wall.conductance * (run.wall.rise != 0)
                        return outcome
                    stiffness = self._matrix.stiffness(self._duration)
            except EstavelleError as error:
                retreats += 1
                if error.code not in UNSOLVED or last is None or retreats > MOST_RETREATS:
                    raise
                guess = search.retreat(last.guess, guess)
                continue
            if last is None:
                self._ramp.allow(wall.conduit_rise(run.wall, run.given, run.trial.heads))
            last, residual = run, run.source.at(heads) - run.given
            if agreement.slow_for >= SLOW or step.steady:
                self._inner = INNER_SHARE * agreement.mismatch / (run.wall.conductance.sum() or math.inf)
            guess = search.next_guess(guess, wall.answer(run.source, heads, run.trial.heads), residual)
        assert last
        raise self._disagreement(last.given, last.given + residual)

    def _predict(self) -> tuple[Guess, Floats]:
        """The heads at the step's end, were the conduits' to stay as they are; and the matrix's stiffness."""
        wall, matrix, steady = self._wall, self._matrix, self._step.steady
        guess = Guess(matrix.heads(), self._conduits.model.get_value("head")[wall.nodes])
        self._start_heads = guess.cell
        try:
            heads = matrix.solve(
                wall.holding(guess, self._moving * (not steady)), Closure(self._rough, self._inner), steady
            )
        except EstavelleError as error:
            if error.code not in UNSOLVED or not (steady and wall.conductance.any()):
                raise
            return guess, np.full_like(guess.cell, np.inf)  # The steady heads may be far from the present.
        return Guess(heads, guess.conduit), matrix.stiffness(self._duration)

    def _run(self, guess: Guess, stiffness: Floats) -> Run:
        wall = self._wall
        change = wall.felt_change(self._start_heads, guess.cell)
        soft = wall.soften(guess, stiffness, self._ramp.rise(change))
        sinkhole_inflow = self._matrix.sinkhole_inflow(self._step)
        with self._watch("conduits"):
            trial = self._conduits.run(self._step, wall.gather(soft), sinkhole_inflow)
        given = wall.share_out(soft, -trial.exchange)
        source = wall.source(guess, soft, given, trial.heads, trial.throughflow, self._ramp.slope_at(change))
        return Run(guess, soft, trial, given, sinkhole_inflow, source)

    def _answer(self, run: Run, iteration: int) -> tuple[Floats, Outcome | None]:
        """The matrix's heads after this run, and the outcome if the two agree."""
        agreement = self._agreement
        if self._settings.single_pass and not self._step.steady:
            heads = final = self._matrix.solve_with(run.given, Closure(0, self._inner))
        else:
            heads = self._matrix.solve(run.source, Closure(self._rough, self._inner), self._step.steady)
            agreement.note(self._mismatch(run, heads))
            is_as_wet = np.array_equal(np.isnan(run.guess.cell), np.isnan(heads))
            if not (is_as_wet and self._has_same_sinkholes(run) and self._agrees(run, heads)):
                return heads, None
            if self._step.steady:
                heads = final = self._finish_with_source(run) if self._matrix.has_iterations else heads
                agreement.mismatch = self._mismatch(run, final)
            else:
                final = self._finish_with_flows(run, heads)
            if not self._agrees(run, final):
                return heads, None
        if run.given[np.isnan(final)].any() or not self._has_same_sinkholes(run):
            return final, None
        gap = self._gap(run, final)
        has_wall, is_open = (self._wall.by_node(each.conductance) > 0 for each in (self._wall, run.wall))
        return final, Outcome(
            run.trial,
            run.given,
            run.sinkhole_inflow,
            final,
            iteration,
            gap,
            agreement.is_rough,
            has_wall & ~is_open,
        )

    def _agrees(self, run: Run, heads: Floats) -> bool:
        return self._agreement.on_exchange(run.given) and self._agreement.on_heads(self._gap(run, heads))

    def _finish_with_flows(self, run: Run, heads: Floats) -> Floats:
        """Gives the matrix the very water that the conduits lost, if it has the storage to take it."""
        try:
            final = self._matrix.solve_with(run.given, Closure(0, self._inner))
        except EstavelleError as error:
            if error.code not in UNSOLVED:
                raise
            return self._finish_with_source(run)
        is_thrown = self._gap(run, final) > ROUGH_MARGIN * max(
            self._gap(run, heads), self._settings.head_tolerance
        )
        return self._finish_with_source(run) if is_thrown and self._agreement.is_stuck else final

    def _finish_with_source(self, run: Run) -> Floats:
        """The mismatch stays in the budget. An aquifer that only the conduits hold has no other solution."""
        return self._matrix.solve(run.source, Closure(0, self._inner), self._step.steady)

    def _gap(self, run: Run, heads: Floats) -> float:
        return float(np.abs(self._wall.felt_change(run.guess.cell, heads)).max(initial=0))

    def _mismatch(self, run: Run, heads: Floats) -> float:
        """Summed over the links, m³/s. The two measures differ where a limit of the source acts."""
        by_flows = run.source.at(heads) - run.given
        by_heads = run.wall.conductance / 2 * self._wall.felt_change(run.guess.cell, heads)
        return float(np.maximum(np.abs(by_flows), np.abs(by_heads)).sum())

    def _has_same_sinkholes(self, run: Run) -> bool:
        latest = self._matrix.sinkhole_inflow(self._step)
        return latest is None or bool((latest == run.sinkhole_inflow).all())

    def _disagreement(self, given: Floats, taken: Floats) -> EstavelleError:
        given, taken = self._wall.by_node(given), self._wall.by_node(taken)
        node = int(np.abs(taken - given).argmax())
        return EstavelleError(
            "no_convergence",
            f"The conduits and the matrix disagree after {self._settings.max_iterations} iterations, most "
            f"at node {self._placement.describe(self._conduits.nodes, node)}: the conduit gives "
            f"{given[node]:.6g} m³/s and the matrix takes {taken[node]:.6g}. Shorten the "
            "matrix model's steps, lower the conduit model's solver.time_tolerance, or raise tolerance.",
        )
