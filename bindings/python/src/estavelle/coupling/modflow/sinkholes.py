"""The share of MODFLOW's recharge that runs straight into the conduits."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import KDTree

from ...errors import EstavelleError
from ..matrix import Floats, Ints, Nodes
from .grid import MARGINS, Grid

if TYPE_CHECKING:
    from .library import Library


def catchments(grid: Grid, nodes: Nodes, shares: Mapping[str, float], radius: float) -> tuple[Ints, Floats]:
    """For each column, the node of the sinkhole that it drains to, and the share that does."""
    rows = {node: row for row, node in enumerate(nodes.ids)}
    if unknown := [node for node in shares if node not in rows]:
        raise EstavelleError(
            "invalid_value", f'The sinkhole "{unknown[0]}" is not a node of the conduit model.'
        )
    sinks = np.array([rows[node] for node in shares])
    x, y = grid.to_local(nodes.x[sinks], nodes.y[sinks])
    distance, nearest = KDTree(np.column_stack([x, y])).query(grid.plan.centres())
    drains = distance <= radius
    # A sinkhole always drains the column that it stands in.
    standing, columns = grid.plan.touching(x, y, MARGINS[0])
    standing, first = np.unique(standing, return_index=True)
    nearest[columns[first]] = standing
    drains[columns[first]] = True
    return sinks[nearest], np.where(drains, np.array(list(shares.values()))[nearest], 0.0)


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
        self._lowered: list[tuple[Floats, Floats]] = []

    def divert(self) -> Floats:
        """Returns the flow into each node, in MODFLOW's units."""
        variable = self._library.of_model
        inflow = np.zeros(self._node_count)
        for package in self._packages:
            count = variable(f"{package}/NBOUND")[0]
            rates, cells = (
                variable(f"{package}/RECHARGE")[:count],
                variable(f"{package}/NODELIST")[:count] - 1,
            )
            flows = rates * variable("DIS/AREA")[cells]
            if multiplier := variable(f"{package}/IAUXMULTCOL")[0]:
                flows *= variable(f"{package}/AUXVAR_IDM")[:count, multiplier - 1]
            # MODFLOW applies no recharge to a constant head, and a negative rate is not rain.
            falls = (cells >= 0) & (variable("IBOUND")[cells] >= 0) & (flows > 0)
            shares = np.where(falls, self._shares[cells], 0)
            inflow += np.bincount(self._sinks[cells], shares * flows, self._node_count)
            self._lowered.append((rates, rates.copy()))
            rates *= 1 - shares
        return inflow

    def restore(self) -> None:
        """MODFLOW keeps rates until a period gives new ones."""
        while self._lowered:
            rates, given = self._lowered.pop()
            rates[:] = given
