"""A pipe in a confined strip of aquifer, with a finite-difference matrix model written here.

python confined_strip.py [PLOT.svg]
"""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_banded

from estavelle.coupling import Coupler, Flows, MatrixStep, Nodes, Placement, in_and_out

Floats = NDArray[np.float64]

LENGTH = 1000.0  # m
DIAMETER = 0.05  # m
INFLOW = 5e-5  # m³/s, into the pipe at x = 0
OUTLET_HEAD = 10.0  # m, of both pipe and strip at x = LENGTH
LEAKANCE = 2e-5  # m/s: conductance per metre of pipe
CONVEYANCE = 1.0  # m³/s: the strip's transmissivity × width
STORAGE = 0.1  # m: its storativity × width


class Strip:
    """One cell around each node of the pipe, backward Euler in time. The last has a constant head."""

    def __init__(self, steps: Sequence[MatrixStep]) -> None:
        self.end_time = steps[-1].end
        self._steps = iter(steps)
        self._time = 0.0

    def connect(self, nodes: Nodes) -> Placement:
        gaps = np.diff(nodes.x)
        self._links = CONVEYANCE / gaps
        self._capacity = STORAGE * (gaps + np.r_[0, gaps[:-1]]) / 2
        self.head = np.full(len(nodes.x), OUTLET_HEAD)
        return Placement(cells=np.arange(len(nodes.x)))

    def begin_step(self) -> MatrixStep | None:
        step = next(self._steps, None)
        if step:
            self._old_head = self.head.copy()
            self._storing = self._capacity * (0 if step.steady else 1 / (step.end - self._time))
            self._time = step.end
        return step

    def heads(self) -> Floats:
        return np.append(self.head[:-1], np.nan)

    def solve(self, conductance: Floats, level: Floats, inflow: Floats) -> None:
        links = self._links
        left = np.r_[0, links[:-1]]
        bands = [-left, left + links + self._storing + conductance[:-1], -links]
        sources = self._storing * self._old_head[:-1] + (conductance * level + inflow)[:-1]
        sources[-1] += links[-1] * OUTLET_HEAD
        self.head[:-1] = solve_banded((1, 1), np.array(bands), sources)

    def finish_step(self, inflow: Floats) -> Flows:
        return {
            "exchange": in_and_out(inflow),
            "storage": in_and_out(self._storing * (self._old_head - self.head)[:-1]),
            "constant head": in_and_out(self._links[-1] * (OUTLET_HEAD - self.head[-2])),
        }

    def close(self) -> None:
        pass


def pipe(leakance: float = LEAKANCE, inflow: Any = INFLOW) -> dict[str, Any]:
    return {
        "network": {
            "generate": {"line": {"nodes": 101, "spacing": LENGTH / 100}},
            "defaults": {"diameter": DIAMETER, "roughness": 0.001},
        },
        "initial": {"head": OUTLET_HEAD},
        "boundaries": [
            {"name": "sink", "type": "inflow", "nodes": [0], "value": inflow},
            {"name": "spring", "type": "head", "nodes": [100], "value": OUTLET_HEAD},
            {"name": "rock", "type": "exchange", "nodes": "all", "conductance_per_length": leakance},
        ],
        "time": {"end": 3600},
    }


def exact_rises(x: Floats, leakance: float = LEAKANCE) -> tuple[Floats, Floats]:
    """The steady heads of the pipe and of the strip above the outlet's, m, in laminar flow."""
    k = np.pi * DIAMETER**4 * 9.81 / (128 * 1e-6)
    decay = np.sqrt(leakance * (1 / CONVEYANCE + 1 / k))
    sinh_over_cosh = (np.exp(-decay * x) - np.exp(decay * (x - 2 * LENGTH))) / (
        1 + np.exp(-2 * decay * LENGTH)
    )
    difference = INFLOW * sinh_over_cosh / (k * decay)
    in_pipe = (INFLOW * (LENGTH - x) + CONVEYANCE * difference) / (CONVEYANCE + k)
    return in_pipe, in_pipe - difference


def plot(x: Floats, rises: Sequence[Floats], path: str) -> None:
    import matplotlib.pyplot as plt

    plt.rcParams["svg.fonttype"] = "none"
    figure, axes = plt.subplots(figsize=(6.4, 3), layout="constrained")
    for name, rise, exact in zip(("pipe", "matrix"), rises, exact_rises(x), strict=True):
        (line,) = axes.plot(x, 1000 * exact, label=f"{name}, exact")
        axes.plot(
            x[::5], 1000 * rise[::5], "o", color=line.get_color(), markersize=4, label=f"{name}, coupled"
        )
    axes.set(xlabel="x, m", ylabel="Head above the outlet, mm")
    axes.legend()
    figure.savefig(path, metadata={"Date": None, "Title": "Heads in the pipe and the strip"})


def main() -> None:
    strip = Strip([MatrixStep(end=1, steady=True)])
    with Coupler(pipe(), strip) as coupler:
        results = coupler.run()
        rises = [coupler.conduits.get_value("head") - OUTLET_HEAD, strip.head - OUTLET_HEAD]
    x = results.nodes.x.to_numpy()
    for name, rise, exact in zip(("pipe", "matrix"), rises, exact_rises(x), strict=True):
        print(f"{name}: {1000 * rise[0]:.3f} mm at x = 0, against the exact {1000 * exact[0]:.3f} mm")
    print(results.budget)
    if len(sys.argv) > 1:
        plot(x, rises, sys.argv[1])


if __name__ == "__main__":
    main()
