"""Runs a peer on a case, and searches its settings for the fastest that gets the hydrograph right."""

import math
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from importlib import import_module
from multiprocessing import get_context
from typing import Any, Protocol

import peer_pipedream
import peer_swmm
from peer_cases import INTERVAL, Case, is_right

#: CPU seconds that a run of the search may take.
LONGEST_RUN = 300
#: Once a run takes this many CPU seconds per simulated hour, only the leaders and the first variant go on.
COSTLY, LEADERS = 2, 3


class Simulation(Protocol):
    def advance(self) -> float:
        """Goes one interval on, and returns the total outflow, m³/s."""

    def balance(self) -> float:
        """The peer's own continuity error, as a share."""


@dataclass
class Peer:
    package: str
    module: str
    start: Callable[[Case, float, dict[str, Any]], Simulation]
    steps: list[Any]
    variants: list[dict[str, Any]]


PEERS = {
    "swmm": Peer(
        "swmm-toolkit", "swmm.toolkit.solver", peer_swmm.Swmm, peer_swmm.STEPS, peer_swmm.SWMM_VARIANTS
    ),
    "openswmm": Peer(
        "openswmm", "openswmm.engine", peer_swmm.OpenSwmm, peer_swmm.STEPS, peer_swmm.OPENSWMM_VARIANTS
    ),
    "pipedream": Peer(
        "pipedream-solver",
        "pipedream_solver.nsuperlink",
        peer_pipedream.Pipedream,
        peer_pipedream.STEPS,
        peer_pipedream.VARIANTS,
    ),
}


@dataclass
class Run:
    step: float
    variant: dict[str, Any]
    #: CPU time of the stepping, up to the end of each interval that was reached, s.
    seconds: list[float] = field(default_factory=list)
    #: With `balance` only if the run reached its end.
    errors: dict[str, float] = field(default_factory=dict)
    failure: str = ""

    @property
    def is_right(self) -> bool:
        return "balance" in self.errors and is_right(self.errors)


def run_peer(
    peer: Peer, case: Case, run: Run, intervals: int | None = None, budget: float | None = None
) -> Run:
    """In a process of its own. With a `budget`, s, it stops once it is too slow or cannot be right."""
    import_module(peer.module)  # Once, rather than in each process.
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        try:
            return pool.submit(simulate, peer, case, Run(run.step, run.variant), intervals, budget).result()
        except BrokenProcessPool:
            return Run(run.step, run.variant, failure="crashed")


def simulate(peer: Peer, case: Case, run: Run, intervals: int | None, budget: float | None) -> Run:
    outflow = []
    try:
        simulation = peer.start(case, run.step, run.variant)
        began = time.process_time()
        for _ in case.reference[:intervals]:
            outflow.append(simulation.advance())
            if not math.isfinite(outflow[-1]):
                raise ArithmeticError("the flow is not finite")
            run.seconds.append(time.process_time() - began)
            run.errors = case.errors(outflow)
            if budget is not None and (run.seconds[-1] > budget or not is_right(run.errors)):
                return run
        if len(outflow) == len(case.reference):
            run.errors["balance"] = simulation.balance()
    except Exception as error:
        run.failure = (
            f"{str(error).strip()[:60] or type(error).__name__} after {len(run.seconds) * INTERVAL} s"
        )
    return run


def search(peer: Peer, case: Case) -> Run:
    """Shortens the step until some variant is right. Failing that, finishes the run that got furthest."""
    variants = peer.variants
    runs: list[Run] = []
    for step in peer.steps:
        trials: list[Run] = []
        for variant in variants:
            budget = min((run.seconds[-1] for run in trials if run.is_right), default=LONGEST_RUN)
            trials.append(run_peer(peer, case, Run(step, variant), budget=budget))
            print(case.name, peer.package, describe(trials[-1]), file=sys.stderr)
        if right := [run for run in trials if run.is_right]:
            return min(right, key=lambda run: run.seconds[-1])
        trials.sort(key=progress, reverse=True)
        runs += trials
        cost = pace(trials[0])
        if cost > COSTLY:
            variants = [
                run.variant for k, run in enumerate(trials) if k < LEADERS or run.variant == peer.variants[0]
            ]
        if 2 * cost * len(case.reference) * INTERVAL / 3600 > LONGEST_RUN:
            break
    return run_peer(peer, case, max(runs, key=progress))


def progress(run: Run) -> tuple[int, float]:
    return len(run.seconds), -sum(abs(error) for error in run.errors.values())


def pace(run: Run) -> float:
    """CPU seconds per simulated hour."""
    return run.seconds[-1] / (len(run.seconds) * INTERVAL / 3600) if run.seconds else 0


def describe(run: Run) -> str:
    errors = ", ".join(f"{name} {error:.1%}" for name, error in run.errors.items())
    spent = run.seconds[-1] if run.seconds else 0
    return f"{run.step} s {run.variant}: {len(run.seconds)} min in {spent:.1f} s, {errors} {run.failure}"
