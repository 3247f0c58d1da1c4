"""Steps a MODFLOW simulation as a matrix model. Bad input ends this process, so it has one to itself."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...errors import EstavelleError
from ..matrix import Floats, Flows, Ints, MatrixStep, Nodes, Placement
from .flows import read_flows
from .library import Library
from .prepare import OUTER_ITERATIONS_IN_A_STEP, PACKAGE, Setup
from .sinkholes import Sinkholes
from .units import resolve_units

LOOSEST_INNER_CLOSURE = 1e-7
"""m. The coupling steers by differences between solutions, which a loose linear solver would blur."""
DELTA_BAR_DELTA = 3
"""MODFLOW's code for that kind of under-relaxation."""


@dataclass(frozen=True)
class Options:
    library: Path
    units: dict[str, str | None]
    sinkholes: Mapping[str, float]
    sinkhole_radius: float


class Simulation:
    def connect(self, setup: Setup, options: Options, nodes: Nodes) -> tuple[Placement, float, str]:
        """Also returns the end time and MODFLOW's version."""
        self._setup = setup
        self._mf6 = mf6 = Library(options.library, setup)
        codes = {"time_units": mf6["TDIS/ITMUNI"][0], "length_units": mf6.of_model("DIS/LENUNI")[0]}
        self._units = resolve_units(codes, options.units)
        self._grid = grid = mf6.read_grid(self._units.length)
        placement = grid.place(nodes)
        self._sinkholes = None
        if options.sinkholes:
            self._sinkholes = Sinkholes(mf6, grid, nodes, options.sinkholes, options.sinkhole_radius)

        self._node_count = len(nodes.ids)
        self._inside = placement.cells >= 0
        own = placement.cells[self._inside]
        stacks = grid.stacks[:, grid.columns[own]]
        self._own_and_below = np.where(stacks >= own, stacks, -1)
        self._heads, self._status = mf6.of_model("X"), mf6.of_model("IBOUND")
        self._cells, self._hcof, self._rhs = (
            mf6.of_model(f"{PACKAGE}/{name}")[: len(own)] for name in ("NODELIST", "HCOF", "RHS")
        )
        self._solver = f"SLN_{setup.solution}"
        closure = mf6[f"{self._solver}/IMSLINEAR/DVCLOSE"]
        closure[0] = min(closure[0], LOOSEST_INNER_CLOSURE / self._units.length)
        self._most_outer = 0
        return placement, mf6.xmi.get_end_time() * self._units.time, mf6.version

    def begin_step(self) -> MatrixStep | None:
        mf6 = self._mf6
        period, step = mf6["TDIS/KPER"], mf6["TDIS/KSTP"]
        if mf6.flag("TDIS/ENDOFSIMULATION"):
            return None
        # ATS sets the step from the last one's iterations against the limit: show it those of one solution.
        limit = mf6[f"{self._solver}/MXITER"]
        widened, limit[0] = limit[0], self._setup.outer_maximum
        mf6[f"{self._solver}/IOUTTOT_TIMESTEP"][0] = self._most_outer
        mf6.prepare_time_step()
        limit[0], self._most_outer, self._outer_in_step = widened, 0, 0

        mf6.of_model(f"{PACKAGE}/NBOUND")[0] = len(self._cells)
        self._cells[:] = self._live_cells() + 1
        diverted = self._sinkholes.divert() * self._units.flow if self._sinkholes else None
        for solution in range(1, self._setup.solution):
            self._solve_other(solution)
        mf6.xmi.prepare_solve(self._setup.solution)
        end = mf6.xmi.get_current_time() * self._units.time
        return MatrixStep(end, bool(mf6.of_model("ISS")[0]), f"period {period[0]}, step {step[0]}", diverted)

    def heads(self) -> Floats:
        cells = self._live_cells()
        heads = np.full(self._node_count, np.nan)
        heads[self._inside] = np.where(
            self._status[cells] > 0, self._heads[cells] * self._units.length, np.nan
        )
        return heads

    def solve(self, conductance: Floats, level: Floats, inflow: Floats) -> None:
        if self._outer_in_step > OUTER_ITERATIONS_IN_A_STEP:
            raise _unconverged(f"MODFLOW has taken {self._outer_in_step} outer iterations in this one step.")
        self._hcof[:] = -conductance[self._inside] / self._units.conductance
        self._rhs[:] = -(conductance * level + inflow)[self._inside] / self._units.flow
        self._restart_damping()
        for iteration in range(1, self._setup.outer_maximum + 1):
            before = self._heads.copy()
            self._cells[:] = (cells := self._live_cells()) + 1
            self._outer_in_step += 1
            if self._mf6.xmi.solve(self._setup.solution) and np.array_equal(cells, self._live_cells()):
                self._most_outer = max(self._most_outer, iteration)
                return
        change = np.where((self._status > 0) & (np.abs(before) < 1e29), np.abs(self._heads - before), 0)
        change *= self._units.length
        raise _unconverged(
            f"MODFLOW did not converge in {self._setup.outer_maximum} outer iterations. The head changed "
            f"most, by {change.max():.3g} m, in {self._grid.name(int(change.argmax()))}."
        )

    def finish_step(self, inflow: Floats) -> Flows:
        self._hcof[:] = 0
        self._rhs[:] = -inflow[self._inside] / self._units.flow
        self._mf6.xmi.finalize_solve(self._setup.solution)
        flows = read_flows(self._mf6, self._units.flow)
        for solution in range(self._setup.solution, len(self._setup.solutions)):
            self._solve_other(solution + 1)
        self._mf6.xmi.finalize_time_step()
        if self._sinkholes:
            self._sinkholes.restore()
        return flows

    def finalize(self) -> None:
        self._mf6.xmi.finalize()

    def _restart_damping(self) -> None:
        """Damping left from one solution stalls the next, and MODFLOW clears it only once in a step."""
        self._mf6[f"{self._solver}/RES_PREV"][0] = 1e100
        if self._mf6[f"{self._solver}/NONMETH"][0] == DELTA_BAR_DELTA:
            for name, start in (("WSAVE", 1), ("HCHOLD", 0), ("DEOLD", 0)):
                self._mf6[f"{self._solver}/{name}"][:] = start

    def _live_cells(self) -> Ints:
        """Each node's cell or, while that is dry, the first one below it that is not."""
        stacks = self._own_and_below
        rank = (stacks >= 0).astype(int) + ((stacks >= 0) & (self._status[stacks] != 0))
        cells: Ints = stacks[rank.argmax(axis=0), np.arange(stacks.shape[1])]
        return cells

    def _solve_other(self, solution: int) -> None:
        """Transport, particles, or flow in a model without conduits."""
        xmi = self._mf6.xmi
        xmi.prepare_solve(solution)
        is_iterated = self._mf6.has(f"SLN_{solution}/MXITER")
        limit = self._mf6[f"SLN_{solution}/MXITER"][0] if is_iterated else 1
        if not any(xmi.solve(solution) for _ in range(limit)):
            models = " and ".join(self._setup.solutions[solution - 1])
            raise _unconverged(f"MODFLOW did not converge for model {models} in {limit} outer iterations.")
        xmi.finalize_solve(solution)


def _unconverged(what: str) -> EstavelleError:
    remedy = "Check the IMS settings, or shorten the step: when coupled, ATS cannot retry one."
    return EstavelleError("no_convergence", f"{what} {remedy}")
