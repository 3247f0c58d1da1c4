"""Finds a cave's roughness and diameter from a spring hydrograph and a head record.

The records here are made by the model itself, with noise added, so the right answer is known.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from estavelle import Ensemble

Floats = NDArray[np.float64]

CAVE = {
    "network": {"generate": {"line": {"nodes": 21, "spacing": 25, "slope": 0.002}}},
    "boundaries": [
        {
            "name": "sink",
            "type": "inflow",
            "nodes": [0],
            "value": {"times": [0, 2400, 6000], "values": [0.02, 0.8, 0.02]},
        },
        {"name": "spring", "type": "outfall", "nodes": [20]},
    ],
    "initial": {"steady": True},
    "time": {"end": 9000, "step": 120},
}
LOGGER = 4
"""The node at which the head is recorded."""
FLOW_NOISE, HEAD_NOISE = 0.005, 0.01  # m³/s and m
TRUTH = {"roughness": 0.05, "diameter": 0.9}
FIRST_GUESS = {"roughness": 0.01, "diameter": 1.3}
NUDGE = 0.01
"""The step of the finite differences, in the logarithm. It must dwarf the solver's own tolerances."""


def simulate(ensemble: Ensemble, logarithms: Floats) -> Floats:
    """For each row of parameters, both records end to end, in units of their noise."""
    members = dict(zip(TRUTH, np.exp(logarithms).T, strict=True))
    runs = ensemble.run(CAVE, members, nodes=[LOGGER], progress=False)
    flow, head = runs["flow"].sel(boundary="spring"), runs["head"].sel(node=str(LOGGER))
    return np.hstack([flow / FLOW_NOISE, head / HEAD_NOISE])


def calibrate(ensemble: Ensemble, records: Floats) -> dict[str, float]:
    def misfit(point: Floats) -> Floats:
        return simulate(ensemble, point[np.newaxis]).ravel() - records

    def slopes(point: Floats) -> Floats:
        nudges = NUDGE * np.eye(len(point))
        above, below = np.split(simulate(ensemble, point + np.vstack([nudges, -nudges])), 2)
        return (above - below).T / (2 * NUDGE)

    bounds = np.log([[0.001, 0.3], [0.3, 3]])
    fit = least_squares(misfit, np.log(list(FIRST_GUESS.values())), slopes, bounds, xtol=1e-3)
    return dict(zip(TRUTH, np.exp(fit.x), strict=True))


def main() -> dict[str, float]:
    with Ensemble() as ensemble:
        exact = simulate(ensemble, np.log([list(TRUTH.values())])).ravel()
        found = calibrate(ensemble, exact + np.random.default_rng(1).standard_normal(exact.size))
    for name, value in found.items():
        print(f"{name}: guessed {FIRST_GUESS[name]} m, found {value:.4f} m, truly {TRUTH[name]} m")
    return found


if __name__ == "__main__":
    main()
