"""What the coupling loop asks of a model of the rock matrix. All is in metres and seconds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

Flows = Mapping[str, tuple[float, float]]
"""Each term of a budget by name, as (in, out). Water taken from storage is in."""
EXCHANGE = "exchange"


def in_and_out(inflows: Floats | float) -> tuple[float, float]:
    """The sums of the positive and of the negative values, as a term of a budget."""
    return float(np.maximum(inflows, 0).sum()), float(np.maximum(-inflows, 0).sum())


@dataclass(frozen=True)
class Nodes:
    """The conduit nodes. Every array that the matrix model takes or gives follows their order."""

    ids: Sequence[str]
    x: Floats
    y: Floats
    z: Floats
    """The floor."""


@dataclass(frozen=True)
class Placement:
    cells: Ints
    """The cell of each node, in any numbering from 0; −1 for a node outside the matrix model."""
    places: Sequence[str] | None = None
    """For messages and results: each node's cell in words, or why it has none."""

    def describe(self, nodes: Nodes, node: int) -> str:
        return f'"{nodes.ids[node]}"' + (f" ({self.places[node]})" if self.places else "")


@dataclass(frozen=True)
class MatrixStep:
    end: float
    """The step runs from the end of the last one, or from 0, to this time, s."""
    steady: bool = False
    label: str = ""
    """How the matrix model's user knows the step, as in "period 2, step 5"."""
    sinkhole_inflow: Floats | None = None
    """Recharge that passes the matrix by and enters each node, m³/s."""


class MatrixModel(Protocol):
    """A groundwater model with heads and a head-dependent source, whose step can be solved repeatedly."""

    @property
    def end_time(self) -> float:
        """s. Read after `connect`."""

    def connect(self, nodes: Nodes) -> Placement:
        """Called once, first."""

    def begin_step(self) -> MatrixStep | None:
        """Starts the next step. None when there is no more."""

    def heads(self) -> Floats:
        """The latest head at each node, m; NaN where the matrix can take and give no water."""

    def solve(self, conductance: Floats, level: Floats, inflow: Floats) -> None:
        """Solves the step afresh, with a source of conductance × (level − head) + inflow at each node."""

    def finish_step(self, inflow: Floats) -> Flows:
        """Keeps the last solution, books `inflow` (m³/s) as what the conduits gave, and moves on.

        Returns the step's flows, m³/s, with that one as "exchange".
        """

    def close(self) -> None:
        """Called once, last, also after a failure."""
