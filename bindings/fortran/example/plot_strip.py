"""Plots the output of confined_strip against the exact solution.

confined_strip | python plot_strip.py FILE
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

Array = NDArray[np.float64]


def exact_rises(x: Array) -> tuple[Array, Array]:
    """The steady heads of the pipe and the matrix over that of the spring, m."""
    length, inflow, wall, matrix = 1000, 5e-5, 2e-5, 1
    pipe = np.pi * 0.05**4 * 9.81 / 128e-6
    decay = np.sqrt(wall * (1 / matrix + 1 / pipe))
    gap = inflow * np.sinh(decay * (length - x)) / (pipe * decay * np.cosh(decay * length))
    rise = (inflow * (length - x) + matrix * gap) / (matrix + pipe)
    return rise, rise - gap


if __name__ == "__main__":
    x, *heads = np.loadtxt(sys.stdin, unpack=True)
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.add_subplot(xlabel="Distance along the pipe, m", ylabel="Head over the spring, mm")
    for name, head, exact in zip(["pipe", "matrix"], heads, exact_rises(x), strict=True):
        (line,) = axes.plot(x, 1000 * exact, linewidth=1, label=f"{name}, exact")
        axes.plot(x[::5], 1000 * (head[::5] - 10), "o", color=line.get_color(), label=f"{name}, coupled")
    axes.legend(frameon=False)
    figure.savefig(sys.argv[1], dpi=110)
