"""The share of MODFLOW's recharge that runs straight into the conduits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...errors import EstavelleError
from ..matrix import Floats, Ints, Nodes
from .grid import MARGINS, Grid

if TYPE_CHECKING:
    from .library import Library

UNDER_A_LAKE = 10000
"""IBOUND of a cell that a wet lake covers."""
LEAST_KEPT = 1e-30
"""Of the recharge. MODFLOW's budget then still tells what fell where a sinkhole takes it all."""


def catchments(grid: Grid, nodes: Nodes, shares: Mapping[str, float], radius: float) -> tuple[Ints, Floats]:
    """For each column, the node of the sinkhole that it drains to, and the share that does."""
    from scipy.spatial import KDTree  # Slow to import, and needless without sinkholes.

    if grid.plan is None:
        raise EstavelleError(
            "invalid_model",
            "Sinkholes drain the cells around them, and the DISU grid has no vertices to tell which those "
            "are. Add its VERTICES and CELL2D blocks, or give their flow as an inflow boundary.",
        )
    sinks = np.array([nodes.row_of(node, "sinkhole") for node in shares])
    x, y = grid.to_local(nodes.x[sinks], nodes.y[sinks])
    distance, nearest = KDTree(np.column_stack([x, y])).query(grid.plan.centres())
    drains = distance <= radius
    # A sinkhole always drains the column that it stands in.
    standing, columns = grid.plan.touching(x, y, MARGINS[0])
    standing, first = np.unique(standing, return_index=True)
    nearest[columns[first]] = standing
    drains[columns[first]] = True
    return sinks[nearest], np.where(drains, np.array(list(shares.values()))[nearest], 0.0)


@dataclass(frozen=True)
class _Diverted:
    """The entries of one recharge package."""

    package: str
    rates: Floats
    """MODFLOW's own array."""
    given: Floats
    taken: Floats
    """The rate that goes to the sinkhole."""
    shares: Floats
    sinks: Ints


class Sinkholes:
    """Lowers the rates of the recharge packages during each step, so that their budget shows the rest."""

    def __init__(
        self, library: "Library", grid: Grid, nodes: Nodes, shares: Mapping[str, float], radius: float
    ) -> None:
        self._packages = library.packages_with("RECHARGE")
        if not self._packages:
            raise EstavelleError(
                "invalid_model",
                f"Sinkholes take a share of the RCH package's recharge, and model {library.model} has none. "
                "Give their flow as an inflow boundary of the conduit model instead.",
            )
        self._library = library
        self._node_count = len(nodes.ids)
        sinks, column_shares = catchments(grid, nodes, shares, radius)
        self._sinks, self._shares = sinks[grid.columns], column_shares[grid.columns]
        self._diverted: list[_Diverted] = []

    def divert(self) -> None:
        variable = self._library.of_model
        for package in self._packages:
            count = variable(f"{package}/NBOUND")[0]
            rates, cells = (
                variable(f"{package}/RECHARGE")[:count],
                variable(f"{package}/NODELIST")[:count] - 1,
            )
            full = rates.copy()
            if multiplier := variable(f"{package}/IAUXMULTCOL")[0]:
                full *= variable(f"{package}/AUXVAR_IDM")[:count, multiplier - 1]
            shares = np.where(
                (cells >= 0) & (full > 0), self._shares[cells], 0
            )  # A negative rate is not rain.
            self._diverted.append(
                _Diverted(package, rates, rates.copy(), shares * full, shares, self._sinks[cells])
            )
            rates *= np.maximum(1 - shares, LEAST_KEPT)

    def inflow(self) -> Floats:
        """Into each node, in MODFLOW's units, from the cells on which it would now let the rain fall."""
        variable = self._library.of_model
        inflow = np.zeros(self._node_count)
        for each in self._diverted:
            cells = (
                variable(f"{each.package}/NODELIST")[: len(each.rates)] - 1
            )  # They follow the water table.
            status = variable("IBOUND")[cells]
            flows = each.taken * variable("DIS/AREA")[cells] * ((status > 0) & (status != UNDER_A_LAKE))
            inflow += np.bincount(each.sinks, flows, self._node_count)
        return inflow

    def withheld(self) -> Floats:
        """The same, from the recharge that MODFLOW has booked. Valid after `finalize_solve`."""
        inflow = np.zeros(self._node_count)
        for each in self._diverted:
            applied = self._library.of_model(f"{each.package}/SIMVALS")[: len(each.rates)]
            flows = applied * each.shares / np.maximum(1 - each.shares, LEAST_KEPT)
            inflow += np.bincount(each.sinks, flows, self._node_count)
        return inflow

    def restore(self) -> None:
        """MODFLOW keeps rates until a period gives new ones."""
        while self._diverted:
            each = self._diverted.pop()
            each.rates[:] = each.given
