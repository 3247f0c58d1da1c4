"""MODFLOW's solution of the flow model, made repeatable within a step."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from ...errors import EstavelleError
from .grid import Grid
from .library import Library
from .prepare import OUTER_ITERATIONS_IN_A_STEP, Setup

LOOSEST_INNER_CLOSURE = 1e-7
"""m. The coupling steers by differences between solutions, which a loose linear solver would blur."""
DELTA_BAR_DELTA = 3
"""MODFLOW's code for that kind of under-relaxation."""
MOST_REVIVALS = 10
"""A cell that has dried in this many solutions of a step stays dry, so that the iteration can settle."""


class FlowSolution:
    def __init__(self, library: Library, setup: Setup, grid: Grid, metres: float) -> None:
        """`metres` is the size of MODFLOW's unit of length."""
        self._mf6, self._setup, self._grid, self._metres = library, setup, grid, metres
        self._heads, self._status = library.of_model("X"), library.of_model("IBOUND")
        self._path = f"SLN_{setup.solution}"
        closure = library[f"{self._path}/IMSLINEAR/DVCLOSE"]
        closure[0] = min(closure[0], LOOSEST_INNER_CLOSURE / metres)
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
        self._mf6.xmi.prepare_solve(self._setup.solution)
        self._most_iterations = self._iterations_in_step = 0
        self._first_heads = self._heads.copy()
        self._revivals_left = np.where(self._status > 0, MOST_REVIVALS, 0)

    def solve(self, move_sources: Callable[[], bool]) -> None:
        """`move_sources` follows the cells that dry and wet, and tells whether it moved any."""
        if self._iterations_in_step > OUTER_ITERATIONS_IN_A_STEP:
            raise _unconverged(f"MODFLOW has taken {self._iterations_in_step} outer iterations in this step.")
        self._revive_cells()
        self._restart_damping()
        move_sources()
        start = self._heads.copy(), self._status.copy()
        for iteration in range(1, self._setup.outer_maximum + 1):
            before = self._heads.copy()
            self._iterations_in_step += 1
            has_converged = self._mf6.xmi.solve(self._setup.solution)
            if not move_sources() and has_converged:
                self._most_iterations = max(self._most_iterations, iteration)
                return
        was_wet = np.abs(before) < 1e29
        change = np.where((self._status > 0) & was_wet, np.abs(self._heads - before), 0) * self._metres
        self._heads[:], self._status[:] = start  # The coupling may try again with a better guess.
        raise _unconverged(
            f"MODFLOW did not converge in {self._setup.outer_maximum} outer iterations. The head changed "
            f"most, by {change.max():.3g} m, in {self._grid.name(int(change.argmax()))}."
        )

    def _revive_cells(self) -> None:
        """Without rewetting, a cell that dried under a guess would stay dry for the rest of the run."""
        dried = (self._status == 0) & (self._revivals_left > 0)
        self._status[dried], self._heads[dried] = 1, self._first_heads[dried]
        self._revivals_left[dried] -= 1

    def _restart_damping(self) -> None:
        """Damping left from one solution stalls the next, and MODFLOW clears it only once in a step."""
        self._mf6[f"{self._path}/RES_PREV"][0] = 1e100
        if self._mf6[f"{self._path}/NONMETH"][0] == DELTA_BAR_DELTA:
            for name, start in (("WSAVE", 1), ("HCHOLD", 0), ("DEOLD", 0)):
                self._mf6[f"{self._path}/{name}"][:] = start


def solve_once(library: Library, setup: Setup, solution: int) -> None:
    """For the other solutions: transport, particles, or flow in a model without conduits."""
    library.xmi.prepare_solve(solution)
    address = f"SLN_{solution}/MXITER"
    limit = library[address][0] if library.has(address) else 1
    if not any(library.xmi.solve(solution) for _ in range(limit)):
        models = " and ".join(setup.solutions[solution - 1])
        raise _unconverged(f"MODFLOW did not converge for model {models} in {limit} outer iterations.")
    library.xmi.finalize_solve(solution)


def _unconverged(what: str) -> EstavelleError:
    remedy = "Check the IMS settings, or shorten the step: when coupled, ATS cannot retry one."
    return EstavelleError("no_convergence", f"{what} {remedy}")
