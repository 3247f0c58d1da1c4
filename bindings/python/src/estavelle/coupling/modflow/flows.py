"""The flow model's budget for the step just solved."""

import numpy as np

from ..matrix import EXCHANGE, Floats, Flows, Ints, in_and_out
from .library import Library
from .prepare import PACKAGE

NEGLIGIBLE = 1e-9
"""Of all flows together. Less than this is round-off in their sum."""


def read_flows(library: Library, unit: float, cells: Ints, inflow: Floats) -> Flows:
    """Valid after `finalize_solve`. `unit` is MODFLOW's unit of flow, in m³/s.

    The conduits gave `inflow` to these `cells`. MODFLOW books none at a constant head, so that is added here.
    """
    variable = library.of_model
    rates = {}
    if library.packages_with("STRGSS"):
        rates["storage"] = np.r_[variable("STO/STRGSS"), variable("STO/STRGSY")]
    for package in library.packages_with("SIMVALS"):
        if count := variable(f"{package}/NBOUND")[0]:
            rates[package] = variable(f"{package}/SIMVALS")[:count]
            if variable(f"{package}/IMOVER")[0] and not variable(f"{package}/ISADVPAK")[0]:
                rates[package] = np.r_[rates[package], variable(f"{package}/SIMTOMVR")[:count]]
    # The diagonal of FLOWJA holds what each cell's flows fail to balance by. So it also counts the terms
    # that have no SIMVALS: compaction, and flow to other models.
    imbalance = variable("FLOWJA")[variable("CON/IA")[:-1] - 1].sum()
    other = imbalance - sum(values.sum() for values in rates.values())
    if abs(other) > NEGLIGIBLE * sum(np.abs(values).sum() for values in rates.values()):
        rates["other"] = np.array([other])
    for package in (name for name in library.packages_with("RATECHDIN") if name in rates):
        count = len(rates[package])
        is_held = np.isin(cells, variable(f"{package}/NODELIST")[:count] - 1)
        gained, lost = (variable(f"{package}/{name}")[:count] for name in ("RATECHDIN", "RATECHDOUT"))
        rates[package] = np.r_[gained, -lost, -inflow[is_held]]
        if is_held.any():
            rates[PACKAGE] = np.r_[rates[PACKAGE], inflow[is_held]]
    return {
        EXCHANGE if term == PACKAGE else term: in_and_out(unit * values) for term, values in rates.items()
    }
