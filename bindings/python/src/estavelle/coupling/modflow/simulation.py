"""Steps a MODFLOW simulation as a matrix model. Bad input ends this process, so it has one to itself."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..matrix import Floats, Flows, Ints, MatrixStep, Nodes, Placement
from .flow_solution import FlowSolution, solve_once
from .flows import read_flows
from .library import Library
from .prepare import PACKAGE, Setup
from .sinkholes import Sinkholes
from .units import resolve_units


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
        self._flow = FlowSolution(mf6, setup, grid, self._units.length)
        return placement, mf6.xmi.get_end_time() * self._units.time, mf6.version

    def begin_step(self) -> MatrixStep | None:
        mf6 = self._mf6
        period, step = mf6["TDIS/KPER"], mf6["TDIS/KSTP"]
        if mf6.flag("TDIS/ENDOFSIMULATION"):
            return None
        with self._flow.as_if_solved_once():
            mf6.prepare_time_step()
        mf6.of_model(f"{PACKAGE}/NBOUND")[0] = len(self._cells)
        self._move_sources()
        diverted = self._sinkholes.divert() * self._units.flow if self._sinkholes else None
        for solution in range(1, self._setup.solution):
            solve_once(self._mf6, self._setup, solution)
        self._flow.begin()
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
        self._hcof[:] = -conductance[self._inside] / self._units.conductance
        self._rhs[:] = -(conductance * level + inflow)[self._inside] / self._units.flow
        self._flow.solve(self._move_sources)

    def finish_step(self, inflow: Floats) -> Flows:
        self._hcof[:] = 0
        self._rhs[:] = -inflow[self._inside] / self._units.flow
        self._mf6.xmi.finalize_solve(self._setup.solution)
        flows = read_flows(self._mf6, self._units.flow)
        for solution in range(self._setup.solution, len(self._setup.solutions)):
            solve_once(self._mf6, self._setup, solution + 1)
        self._mf6.xmi.finalize_time_step()
        if self._sinkholes:
            self._sinkholes.restore()
        return flows

    def finalize(self) -> None:
        self._mf6.xmi.finalize()

    def _move_sources(self) -> bool:
        numbers = self._live_cells() + 1
        has_moved = not np.array_equal(numbers, self._cells)
        self._cells[:] = numbers
        return has_moved

    def _live_cells(self) -> Ints:
        """Each node's cell or, while that is dry, the first one below it that is not."""
        stacks = self._own_and_below
        rank = (stacks >= 0).astype(int) + ((stacks >= 0) & (self._status[stacks] != 0))
        cells: Ints = stacks[rank.argmax(axis=0), np.arange(stacks.shape[1])]
        return cells
