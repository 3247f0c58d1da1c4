"""The law of exchange, and how each model is shown the other through it.

A link of conductance C carries C (p − f) from the conduit to its cell. p is the conduit's head, and f the
cell's, or the floor if that is higher. The law is made to hold at the end of each step.

Within a step the cell's head moves in a straight line, but it also gives way when water is pushed at it. So
the conduits run against a softer wall, G ≤ C, behind which the head H moves at the cell's rate. For a cell
that needs A m³/s to rise by 1 m within the step, and a = C/A,

    G = 2 A (1 − a / (exp(a) − 1))

makes each step's end exact while p changes at a steady rate. G nears C as steps shorten, and is at most 2 A.
With G = C, a wall far more open than the rock would pin each model to the other's heads: the iteration would
creep, and the heads would ring from step to step. H is set so that both walls pass the same flow at the end.
"""

from dataclasses import dataclass

import numpy as np

from .matrix import Flags, Floats, Ints, Links

MOST_OPEN = 10
"""Times its cell's own conductance. A wall that is more open adds under a tenth to what the cell resists."""


@dataclass(frozen=True)
class Guess:
    """The heads on both sides of each link at the end of the step, m."""

    cell: Floats
    """NaN where the cell can take and give no water."""
    conduit: Floats

    def as_vector(self) -> Floats:
        return np.concatenate([np.nan_to_num(self.cell), self.conduit])

    def halfway_to(self, other: "Guess") -> "Guess":
        cell = np.where(np.isnan(other.cell), self.cell, (self.cell + other.cell) / 2)
        return Guess(cell, (self.conduit + other.conduit) / 2)


@dataclass(frozen=True)
class SoftWall:
    """What the conduits run against, by link or by node."""

    conductance: Floats
    """G, m²/s."""
    head: Floats
    """H at the end of the step, m."""
    rise: Floats
    """Of H over the step, m."""


@dataclass(frozen=True)
class Source:
    """What the matrix is solved with: conductance × (level − f) + inflow at each link, m³/s."""

    conductance: Floats
    level: Floats
    inflow: Floats
    floor: Floats
    """A head below this counts as this."""

    def at(self, heads: Floats) -> Floats:
        """Nothing enters where the head is NaN."""
        return np.nan_to_num(self.conductance * (self.level - np.maximum(heads, self.floor)) + self.inflow)


class Wall:
    def __init__(self, links: Links, conductance: Floats, node_floor: Floats) -> None:
        self.nodes: Ints = links.nodes
        self.conductance = conductance
        """C of each link, m²/s."""
        self.asked = conductance
        """The same before any `limit`."""
        self.floor = node_floor[links.nodes]
        self._node_floor = node_floor
        self._cells = np.unique(links.cells, return_inverse=True)[1]

    def by_node(self, values: Floats) -> Floats:
        return np.bincount(self.nodes, values, len(self._node_floor)).astype(np.float64)

    def by_cell(self, values: Floats) -> Floats:
        """For each link, the sum over the links of its cell."""
        sums: Floats = np.bincount(self._cells, values).astype(np.float64)[self._cells]
        return sums

    def felt(self, heads: Floats) -> Floats:
        """f, or NaN."""
        return np.maximum(heads, self.floor)

    def felt_change(self, before: Floats, after: Floats) -> Floats:
        return np.nan_to_num(self.felt(after) - self.felt(before))

    def limit(self, cell_conductance: Floats | None, anywhere: bool) -> bool:
        """Narrows walls far more open than their cells, if they are so on average, or `anywhere`."""
        if cell_conductance is None:
            return False
        excess = self.by_cell(self.conductance) / (MOST_OPEN * cell_conductance)
        if (excess.max(initial=0) if anywhere else excess.mean()) <= 1.01:
            return False
        self.conductance = self.conductance / np.maximum(excess, 1)
        return True

    def holding(self, guess: Guess, moving: Floats) -> Source:
        """The matrix's source if the conduits' heads stay as guessed, and the cells' move on from there.

        `moving` is G as far as they are expected to do so through the step.
        """
        conductance = np.where(np.isnan(guess.cell), 0, self.conductance)
        felt = np.fmax(guess.cell, self.floor)
        slope = conductance - np.minimum(moving, conductance) / 2
        return Source(slope, felt, conductance * (guess.conduit - felt), self.floor)

    def soften(self, guess: Guess, stiffness: Floats, rise: Floats) -> SoftWall:
        """`stiffness` is A, and `rise` that of the cells' heads over the step."""
        conductance = np.where(np.isnan(guess.cell), 0, self.conductance)
        felt = np.fmax(guess.cell, self.floor)
        depth, drop = guess.conduit - self.floor, guess.conduit - felt
        share = _softening(self.by_cell(conductance * (felt > self.floor)) / stiffness)
        # The conduits take no H below their floor, so a wall that leaks fast must stay harder.
        share = np.maximum(share, np.divide(drop, depth, out=np.zeros_like(drop), where=depth > 0))
        share = np.where(felt > self.floor, share, 1)
        return SoftWall(share * conductance, guess.conduit - drop / share, rise)

    def at_rest(self, heads: Floats) -> SoftWall:
        """The wall as it is, with these heads behind it."""
        conductance = np.where(np.isnan(heads), 0, self.conductance)
        return SoftWall(conductance, np.fmax(heads, self.floor), np.zeros_like(heads))

    def gather(self, wall: SoftWall) -> SoftWall:
        """The one wall at each node that passes what its links do. Its head is NaN if there are none."""
        total = self.by_node(wall.conductance)
        weight = self._weights(wall, total)
        head = np.where(total > 0, self.by_node(weight * wall.head), np.nan)
        return SoftWall(total, head, self.by_node(weight * wall.rise))

    def share_out(self, wall: SoftWall, outflow: Floats) -> Floats:
        """Each link's part of its node's mean `outflow` to the matrix, m³/s."""
        weight = self._weights(wall, self.by_node(wall.conductance))
        mean_head = wall.head - wall.rise / 2
        across = self.by_node(weight * mean_head)[self.nodes] - mean_head
        flows: Floats = weight * outflow[self.nodes] + wall.conductance * across
        return flows

    def conduit_rise(self, wall: SoftWall, given: Floats, heads: Floats) -> Floats:
        """That of the straight line with the conduit's mean head, which ends at the nodes' `heads`, m."""
        has_wall = wall.conductance > 0
        mean = wall.head - wall.rise / 2 + given / np.where(has_wall, wall.conductance, 1)
        return np.where(has_wall, 2 * (heads[self.nodes] - mean), 0)

    def source(
        self, guess: Guess, wall: SoftWall, given: Floats, heads: Floats, throughflow: Floats, moves: Floats
    ) -> Source:
        """The matrix's source, after the links have `given` these flows and the nodes ended at `heads`."""
        conductance, heads = np.where(np.isnan(guess.cell), 0, self.conductance), heads[self.nodes]
        inflow = given + (conductance - wall.conductance) * (heads - guess.conduit)
        # As far as a head `moves` through the step, its mean changes only half as much as its last value.
        slope, level = conductance - moves * wall.conductance / 2, np.fmax(guess.cell, self.floor)
        # A stream cannot hold its level while it gives much more than it carries.
        most = np.maximum(given, 0) + throughflow[self.nodes] + wall.conductance * (heads - self.floor)
        lowest = level - np.divide(most - inflow, slope, out=np.full_like(slope, np.inf), where=slope > 0)
        return Source(slope, level, inflow, np.maximum(self.floor, lowest))

    def answer(self, source: Source, cell_heads: Floats, node_heads: Floats) -> Guess:
        """The heads on both sides that go with the matrix's solution."""
        shortfall = np.maximum(0, source.floor - np.fmax(cell_heads, self.floor))
        return Guess(cell_heads, np.maximum(node_heads[self.nodes] - shortfall, self.floor))

    def guess_from(self, vector: Floats, is_dry: Flags) -> Guess:
        cell, conduit = np.split(vector, 2)
        return Guess(np.where(is_dry, np.nan, cell), np.maximum(conduit, self.floor))

    def _weights(self, wall: SoftWall, total: Floats) -> Floats:
        weights: Floats = wall.conductance / np.where(total > 0, total, 1)[self.nodes]
        return weights


def _softening(ratio: Floats) -> Floats:
    """G/C for a = C/A."""
    large = np.maximum(ratio, 1e-4)
    bernoulli = large * np.exp(-large) / -np.expm1(-large)
    return np.where(ratio > 1e-4, 2 * (1 - bernoulli) / large, 1 - ratio / 6)
