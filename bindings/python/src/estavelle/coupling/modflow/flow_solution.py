"""MODFLOW's solution of the flow model, taken one outer iteration at a time."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ...errors import EstavelleError
from ..matrix import Closure, Floats
from .exchange_package import ExchangePackage
from .grid import Grid
from .library import Library
from .prepare import OUTER_ITERATIONS_IN_A_STEP, Setup

NEGLIGIBLE_FLOW = 1e-16
"""m³/s, or m²/s of conductance. Under so little exchange MODFLOW runs exactly as it does alone."""
TIGHTEST_INNER_CLOSURE = 1e-10
"""m"""
DELTA_BAR_DELTA = 3
"""MODFLOW's code for that kind of under-relaxation."""
OTHER_SOURCE = 0.01
"""Cells that have dried did so under a mere guess, if the exchange has since changed by this share."""
MOST_FRESH_STARTS = 8
"""In a step. Then the dry cells stay dry, so that the iteration can settle."""
Source = tuple[Floats, Floats, Floats]


class FlowSolution:
    def __init__(
        self, library: Library, setup: Setup, grid: Grid, package: ExchangePackage, metres: float
    ) -> None:
        """`metres` is the size of MODFLOW's unit of length."""
        self._mf6, self._setup, self._grid, self._package, self._metres = (
            library,
            setup,
            grid,
            package,
            metres,
        )
        self._heads, self._status = library.of_model("X"), library.of_model("IBOUND")
        self._path = f"SLN_{setup.solution}"
        self._outer, self._inner = (
            library[f"{self._path}/DVCLOSE"],
            library[f"{self._path}/IMSLINEAR/DVCLOSE"],
        )
        self._own_closure = float(self._outer[0]), float(self._inner[0])
        self._most_iterations = 0

    @contextmanager
    def as_if_solved_once(self) -> Iterator[None]:
        """ATS sets a step from the last one's iterations against their limit."""
        limit = self._mf6[f"{self._path}/MXITER"]
        widened, limit[0] = limit[0], self._setup.outer_maximum
        self._mf6[f"{self._path}/IOUTTOT_TIMESTEP"][0] = self._most_iterations
        yield
        limit[0] = widened

    def begin(self) -> None:
        self._package.close()
        self._mf6.xmi.prepare_solve(self._setup.solution)
        self._package.open()
        self._first = self._heads.copy(), self._status.copy()
        self._iterations = self._most_iterations = self._iterations_in_step = self._fresh_starts = 0
        self._has_exchange = self._has_converged = False
        self._first_source: Source | None = None

    def iterate(self, source: Source, closure: Closure | None) -> bool:
        """Tells whether the solution has converged. A `closure` begins a new one, from the latest heads."""
        self._has_exchange |= any(np.abs(source[k]).sum() > NEGLIGIBLE_FLOW for k in (0, 2))
        if closure and self._has_exchange:
            self._begin_solution(source, closure)
        elif self._has_converged and not self._has_exchange:
            return True
        self._package.set_source(*source)
        before = self._heads.copy()
        self._iterations += 1
        self._iterations_in_step += 1
        self._most_iterations = max(self._most_iterations, self._iterations)
        self._has_converged = self._mf6.xmi.solve(self._setup.solution)
        if self._package.follow_water_table() and self._has_exchange:
            self._has_converged = False
        if not self._has_converged and self._iterations >= self._setup.outer_maximum:
            raise self._failure(before)
        return self._has_converged

    def _begin_solution(self, source: Source, closure: Closure) -> None:
        if self._iterations_in_step > OUTER_ITERATIONS_IN_A_STEP:
            raise _unconverged(f"MODFLOW has taken {self._iterations_in_step} outer iterations in this step.")
        own_outer, own_inner = self._own_closure
        self._outer[0] = max(own_outer, closure.outer / self._metres)
        # An inner closure looser than the outer leaves the cells around a conduit jittering above the outer.
        wanted = max(closure.inner, TIGHTEST_INNER_CLOSURE) / self._metres
        self._inner[0] = min(own_inner, self._outer[0], wanted)
        if self._first_source is None:
            self._first_source = source
        elif self._has_dried_under_a_guess(source):
            self._fresh_starts += 1
            self._first_source = source
            self._go_back()
        self._iterations = 0
        self._restart_damping()

    def finish(self) -> None:
        self._mf6.xmi.finalize_solve(self._setup.solution)
        self._outer[0], self._inner[0] = self._own_closure

    def abandon(self) -> None:
        """Ends a step that is to be retried. MODFLOW itself would leave dry what dried in it."""
        if self._has_exchange:
            self._go_back()
        self.finish()

    def _has_dried_under_a_guess(self, source: Source) -> bool:
        """Without rewetting, such a cell would stay dry for the rest of the run."""
        if self._fresh_starts == MOST_FRESH_STARTS or not self._first[1][self._status == 0].any():
            return False
        assert self._first_source
        heads = self._package.heads()
        old, new = (
            np.nan_to_num(c * (level - heads) + inflow) for c, level, inflow in (self._first_source, source)
        )
        is_cut_off = np.isnan(heads) & (self._first_source[0] > 0)
        return bool(is_cut_off.any() or np.abs(new - old).sum() > OTHER_SOURCE * np.abs(new).sum())

    def _go_back(self) -> None:
        self._heads[:], self._status[:] = self._first
        self._package.follow_water_table()

    def _restart_damping(self) -> None:
        """Damping left from one solution stalls the next, and MODFLOW clears it only once in a step."""
        self._mf6[f"{self._path}/RES_PREV"][0] = 1e100
        if self._mf6[f"{self._path}/NONMETH"][0] == DELTA_BAR_DELTA:
            for name, start in (("WSAVE", 1), ("HCHOLD", 0), ("DEOLD", 0)):
                self._mf6[f"{self._path}/{name}"][:] = start

    def _failure(self, before: Floats) -> EstavelleError:
        was_wet = np.abs(before) < 1e29
        change = np.where((self._status > 0) & was_wet, np.abs(self._heads - before), 0) * self._metres
        if self._has_exchange:  # The coupling may try again with a better guess.
            self._go_back()
        return _unconverged(
            f"MODFLOW did not converge in {self._setup.outer_maximum} outer iterations. The head changed "
            f"most, by {change.max():.3g} m, in {self._grid.name(int(change.argmax()))}."
        )


def solve_once(library: Library, setup: Setup, solution: int) -> EstavelleError | None:
    """For the other solutions: transport, particles, or flow in a model without conduits."""
    library.xmi.prepare_solve(solution)
    address = f"SLN_{solution}/MXITER"
    limit = library[address][0] if library.has(address) else 1
    has_converged = any(library.xmi.solve(solution) for _ in range(limit))
    library.xmi.finalize_solve(solution)
    if has_converged:
        return None
    models = " and ".join(setup.solutions[solution - 1])
    return _unconverged(f"MODFLOW did not converge for model {models} in {limit} outer iterations.")


def _unconverged(what: str) -> EstavelleError:
    remedy = "Check the IMS settings, or shorten the step. With ATS, a step that fails is retried shorter."
    return EstavelleError("no_convergence", f"{what} {remedy}")
