"""Brings the conduits and the matrix to agree over one step."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import EstavelleError
from .agreement import Agreement
from .anderson import Anderson
from .conduit_side import ConduitSide, Trial
from .matrix import Closure, Flags, Floats, MatrixStep, Placement
from .matrix_side import MatrixSide
from .ramp import Ramp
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
Its linear systems are then solved to this share of what the heads still lack."""
STALL = 6
"""Iterations. When so many have not halved the mismatch, the iteration starts again from where it is."""
HARDENING, MOST_HARDENINGS = 4, 2
"""The soft wall is then hardened by this factor where the mismatch is, since a pool may be swinging there.
After so many times, or at once if the whole cave's walls are far too open, those walls are limited."""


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

    def solve(self, start: float, step: MatrixStep) -> Outcome:
        """Leaves the conduits at the step's end, and the matrix ready to finish it."""
        wall = self._wall
        self._step, self._duration = step, math.inf if step.steady else step.end - start
        self._agreement = agreement = Agreement(wall.conductance, self._settings, step.steady)
        self._inner = math.inf
        anderson, retreats, stalls, hardness = Anderson(), 0, 0, np.ones(len(wall.nodes))
        with self._watch("matrix"):
            guess, stiffness = self._predict()
            self._ramp.begin(
                self._duration, self._matrix.storage() / (self._duration or math.inf) / stiffness
            )
        last: Run | None = None
        swing, residual = np.zeros((2, len(wall.nodes)))
        for iteration in range(1, self._settings.max_iterations + 1):
            try:
                run = self._run(guess, hardness * stiffness)
                with self._watch("matrix"):
                    heads, outcome = self._answer(run, iteration)
                    if outcome:
                        self._ramp.keep(wall.felt_change(self._start_heads, outcome.heads))
                        return outcome
                    stiffness = self._matrix.stiffness(self._duration)
            except EstavelleError as error:
                retreats += 1
                if error.code not in UNSOLVED or last is None or retreats > MOST_RETREATS:
                    raise
                guess = last.guess.halfway_to(guess)
                anderson.forget()
                continue
            if last is None:
                self._ramp.allow(wall.conduit_rise(run.wall, run.given, run.trial.heads))
            last, before, residual = run, residual, run.source.at(heads) - run.given
            if agreement.slow_for >= SLOW:
                self._inner = INNER_SHARE * agreement.mismatch / (run.wall.conductance.sum() or math.inf)
            swing = swing / 2 + np.abs(residual) * (residual * before < 0)
            if agreement.slow_for >= STALL:
                stalls += 1
                is_swinging = wall.by_cell(swing) > wall.by_cell(np.abs(residual)).max() / HARDENING
                if wall.limit(self._matrix.extra("cell_conductance"), anywhere=stalls > MOST_HARDENINGS):
                    anderson = Anderson()
                elif is_swinging.any():
                    anderson, hardness = Anderson(), hardness * np.where(is_swinging, HARDENING, 1)
                agreement.start_again()
            answer = wall.answer(run.source, heads, run.trial.heads)
            if np.array_equal(np.isnan(heads), np.isnan(guess.cell)):
                mixed = anderson.next_guess(guess.as_vector(), answer.as_vector(), residual)
                guess = wall.guess_from(mixed, np.isnan(heads))
            else:
                anderson, guess = Anderson(), answer
        assert last
        raise self._disagreement(last.given, last.given + residual)

    def _predict(self) -> tuple[Guess, Floats]:
        """The heads at the step's end, were the conduits' to stay as they are; and the matrix's stiffness."""
        wall, matrix, steady = self._wall, self._matrix, self._step.steady
        guess = Guess(matrix.heads(), self._conduits.model.get_value("head")[wall.nodes])
        self._start_heads = guess.cell
        try:
            heads = matrix.solve(wall.holding(guess), Closure(self._rough, self._inner), steady)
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
        matrix, agreement, steady = self._matrix, self._agreement, self._step.steady
        is_single = self._settings.single_pass and not steady
        if not is_single:
            heads = matrix.solve(run.source, Closure(self._rough, self._inner), steady)
            agreement.note(self._mismatch(run, heads))
            is_as_wet = np.array_equal(np.isnan(run.guess.cell), np.isnan(heads))
            if not (agreement.on_exchange(run.given) and is_as_wet and self._has_same_sinkholes(run)):
                return heads, None
        if not steady:
            final = matrix.solve_with(run.given, Closure(0, self._inner))
        else:  # An aquifer that only the conduits drain has no solution under a fixed source.
            if matrix.has_iterations:
                heads = matrix.solve(run.source, Closure(0, self._inner), steady)
                agreement.mismatch = self._mismatch(run, heads)
            if not agreement.on_exchange(run.given):
                return heads, None
            final = heads
        if run.given[np.isnan(final)].any() or not self._has_same_sinkholes(run):
            return final, None
        gap = float(np.abs(self._wall.felt_change(run.guess.cell, final)).max(initial=0))
        if not (is_single or agreement.on_heads(gap)):
            return heads, None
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
