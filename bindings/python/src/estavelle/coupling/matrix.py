"""What the coupling loop asks of a model of the rock matrix. All is in metres and seconds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ..errors import EstavelleError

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
class Walls:
    """The conduits between the nodes, for a matrix model that follows them through its cells."""

    ends: Ints
    """The rows of the `from` nodes, and of the `to` nodes."""
    length: Floats
    radius: Floats
    """Of the round pipe that draws on the rock as the conduit does."""
    given_z: Floats
    """Of each node: the floor or the centre, as the user gave it."""
    is_spread: Flags
    """The nodes whose conductance lies along the nearer half of their conduits."""
    skin: float | None = None
    """With a number, the matrix model is to work out the conductances, with this skin factor."""


@dataclass(frozen=True)
class Nodes:
    """The conduit nodes."""

    ids: Sequence[str]
    x: Floats
    y: Floats
    z: Floats
    """The floor."""
    walls: Walls | None = None
    start: datetime | None = None
    """The date of time 0, in the conduit model's zone."""

    def row_of(self, node: str, role: str) -> int:
        if node not in self._rows:
            raise EstavelleError("invalid_value", f'The {role} "{node}" is not a node of the conduit model.')
        return self._rows[node]

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {node: row for row, node in enumerate(self.ids)}


@dataclass(frozen=True)
class Links:
    """The pairs of a node and a cell that exchange water."""

    nodes: Ints
    cells: Ints
    share: Floats
    """Of the node's conductance."""
    conductance: Floats | None = None
    """m²/s, if the matrix model was asked for it."""


@dataclass(frozen=True)
class Placement:
    cells: Ints
    """The cell of each node, in any numbering from 0; −1 for a node outside the matrix model."""
    places: Sequence[str] | None = None
    """For messages and results: each node's cell in words, or why it has none."""
    links: Links | None = None
    """The model's heads, sources and inflows follow these. By default they follow the nodes."""
    notes: Sequence[str] = ()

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


@dataclass(frozen=True)
class Closure:
    """How closely a solution is wanted, m."""

    outer: float
    """It may end once no head changes by more than this. With 0, the model's own closure holds."""
    inner: float
    """Its linear systems should be solved at least this closely."""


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


class MatrixExtras(Protocol):
    """What a `MatrixModel` may offer besides. Each member is used if it is there."""

    def launch(self) -> None:
        """Called before the conduit model is read, to start what is slow to start."""

    def iterate(self, conductance: Floats, level: Floats, inflow: Floats, closure: Closure | None) -> bool:
        """Takes one iteration of `solve` from the latest heads, and tells whether it has converged.

        A `closure` comes with the first iteration for each new state of the conduits.
        """

    def stiffness(self) -> Floats:
        """Roughly, the inflow (m³/s) that each link's cell needs if all those cells are to rise by 1 m."""

    def cell_conductance(self) -> Floats:
        """The same if each of those cells is to rise alone."""

    def storage(self) -> Floats:
        """The volume (m³) that each link's cell takes up as its head rises by 1 m."""

    def sinkhole_inflow(self) -> Floats | None:
        """In place of the step's, where it depends on the latest solution."""

    def excess_density(self) -> Floats | None:
        """At each link, the share by which the cell's water is denser than fresh water."""

    def retry_step(self) -> MatrixStep | None:
        """After a step has failed, starts a shorter one in its place. None if it cannot."""
