"""Steps a MODFLOW simulation as a matrix model. Bad input ends this process, so it has one to itself."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...errors import EstavelleError
from ..matrix import Closure, Floats, Flows, MatrixStep, Nodes, Placement
from .conductance import wall_conductances
from .exchange_package import ExchangePackage
from .flow_solution import FlowSolution, solve_once
from .flows import read_flows
from .library import Library
from .links import link_nodes
from .prepare import Setup
from .retry import Retry, find_retry
from .sinkholes import Sinkholes
from .units import resolve_units


@dataclass(frozen=True)
class Options:
    library: Path
    units: dict[str, str | None]
    sinkholes: Mapping[str, float]
    sinkhole_radius: float
    cells: Mapping[str, Sequence[int]]


@dataclass(frozen=True)
class State:
    """What the coupling reads of the latest solution."""

    heads: Floats
    sinkhole_inflow: Floats | None
    excess_density: Floats | None


class Simulation:
    """Its public methods are those that the parent process calls."""

    def connect(self, setup: Setup, options: Options, nodes: Nodes) -> tuple[Placement, float, str]:
        """Also returns the end time and MODFLOW's version."""
        self._setup = setup
        os.chdir(setup.folder)
        self._mf6 = mf6 = Library(options.library, setup)
        codes = {"time_units": mf6["TDIS/ITMUNI"][0], "length_units": mf6.of_model("DIS/LENUNI")[0]}
        self._units = units = resolve_units(codes, options.units)
        grid = mf6.read_grid(units.length)
        placement, pieces = link_nodes(grid, nodes, options.cells)
        links, notes = placement.links, list(setup.notes)
        assert links
        if nodes.walls and nodes.walls.skin is not None:
            conductance, more = wall_conductances(
                grid, mf6.read_conductivity(units), pieces, nodes.walls.skin
            )
            links, notes = replace(links, conductance=conductance), notes + more
        self._sinkholes = None
        if options.sinkholes:
            self._sinkholes = Sinkholes(mf6, grid, nodes, options.sinkholes, options.sinkhole_radius)
        self._retry: Retry | None = None
        if setup.has_adaptive_steps:
            self._retry, more = find_retry(mf6.xmi.lib, mf6.can_advance_series or not setup.has_time_series)
            notes += more
        middle = nodes.z[links.nodes] + pieces.mean_radius()
        self._package = ExchangePackage(mf6, setup, units, grid.stacks_from(links.cells), middle)
        self._flow = FlowSolution(mf6, setup, grid, self._package, units.length)
        return replace(placement, links=links, notes=notes), mf6.xmi.get_end_time() * units.time, mf6.version

    def begin_step(self) -> MatrixStep | None:
        # MODFLOW leaves the first set when a last step is retried shorter.
        if self._mf6.flag("TDIS/ENDOFSIMULATION") and self._mf6.flag("TDIS/ENDOFPERIOD"):
            return None
        self._package.close()
        with self._flow.as_if_solved_once():
            self._mf6.xmi.prepare_time_step(0.0)
        if self._retry:
            self._retry.reset()
        return self._start_solving()

    def retry_step(self) -> MatrixStep | None:
        if not self._retry:
            return None
        if self._is_solving:
            self._flow.abandon()
            self._solve_later_solutions()  # They too go back to the start of their last try.
        if self._sinkholes:
            self._sinkholes.restore()
        return self._start_solving() if self._retry.shorten_step() else None

    def state(self) -> State:
        inflow = self._sinkholes.inflow() * self._units.flow if self._sinkholes else None
        return State(self._package.heads(), inflow, self._package.excess_density())

    def iterate(self, conductance: Floats, level: Floats, inflow: Floats, closure: Closure | None) -> bool:
        if self._failure:
            raise self._failure
        return self._flow.iterate((conductance, level, inflow), closure)

    def stiffness(self, alone: bool) -> Floats:
        return self._package.stiffness(alone)

    def storage(self) -> Floats:
        return self._package.storage()

    def finish_step(self, inflow: Floats) -> tuple[Flows, Floats | None]:
        """Also returns the recharge that MODFLOW's own budget shows to have gone to each sinkhole, m³/s."""
        self._package.set_source(np.zeros_like(inflow), np.zeros_like(inflow), inflow)
        self._flow.finish()
        flows = read_flows(self._mf6, self._units.flow, self._package.cells, inflow / self._units.flow)
        withheld = self._sinkholes.withheld() * self._units.flow if self._sinkholes else None
        if failure := self._solve_later_solutions():
            raise failure
        self._mf6.xmi.finalize_time_step()
        if self._sinkholes:
            self._sinkholes.restore()
        return flows, withheld

    def finalize(self) -> None:
        self._mf6.xmi.finalize()

    def _start_solving(self) -> MatrixStep:
        mf6 = self._mf6
        mf6.advance_series()
        if self._sinkholes:
            self._sinkholes.divert()
        self._failure = self._solve(range(1, self._setup.solution))
        self._flow.begin()
        self._is_solving = True
        label = f"period {mf6['TDIS/KPER'][0]}, step {mf6['TDIS/KSTP'][0]}"
        end = mf6.xmi.get_current_time() * self._units.time
        return MatrixStep(end, bool(mf6.of_model("ISS")[0]), label, self.state().sinkhole_inflow)

    def _solve_later_solutions(self) -> EstavelleError | None:
        self._is_solving = False
        return self._solve(range(self._setup.solution + 1, len(self._setup.solutions) + 1))

    def _solve(self, solutions: range) -> EstavelleError | None:
        """Solves them all, as MODFLOW does, and returns the first failure."""
        failures = [solve_once(self._mf6, self._setup, solution) for solution in solutions]
        return next(filter(None, failures), None)
