"""The flow model's budget for the step just solved."""

import numpy as np

from ..matrix import EXCHANGE, Flows, in_and_out
from .library import Library
from .prepare import PACKAGE

NEGLIGIBLE = 1e-9
"""Of all flows together. Less than this is round-off in their sum."""


def read_flows(library: Library, unit: float) -> Flows:
    """Valid after `finalize_solve`. `unit` is MODFLOW's unit of flow, in m³/s."""
    variable = library.of_model
    rates = {}
    if library.packages_with("STRGSS"):
        rates["storage"] = variable("STO/STRGSS") + variable("STO/STRGSY")
    for package in library.packages_with("SIMVALS"):
        if count := variable(f"{package}/NBOUND")[0]:
            rates[package] = variable(f"{package}/SIMVALS")[:count]
            if variable(f"{package}/IMOVER")[0] and not variable(f"{package}/ISADVPAK")[0]:
                rates[package] = rates[package] + variable(f"{package}/SIMTOMVR")[:count]
    # The diagonal of FLOWJA holds what each cell's flows fail to balance by. So it also counts the terms
    # that have no SIMVALS: compaction, and flow to other models.
    imbalance = variable("FLOWJA")[variable("CON/IA")[:-1] - 1].sum()
    other = imbalance - sum(values.sum() for values in rates.values())
    if abs(other) > NEGLIGIBLE * sum(np.abs(values).sum() for values in rates.values()):
        rates["other"] = np.array([other])
    return {
        EXCHANGE if term == PACKAGE else term: in_and_out(unit * values) for term, values in rates.items()
    }
