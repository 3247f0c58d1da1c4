"""Chooses the heads for the next run of the conduits, and what to do when that stops helping."""

import numpy as np

from .agreement import Agreement
from .anderson import Anderson
from .matrix import Floats
from .matrix_side import MatrixSide
from .wall import Guess, Wall

MEMORY, FLOODED_MEMORY = 8, 30
"""Iterations. Where heads cross the floors the problem keeps changing, and older ones mislead."""
STALL = 6
"""Iterations that have not halved the mismatch."""
HARDENING, MOST_HARDENINGS = 4, 2
"""At a stall, the soft wall is hardened by this factor where a pool swings to and fro. After so many stalls,
or at once if the whole cave's walls are far too open, those walls are limited. The steady step of
test_real_cave.py needs both."""


class Search:
    """For one step."""

    def __init__(self, wall: Wall, matrix: MatrixSide, agreement: Agreement) -> None:
        self._wall, self._matrix, self._agreement = wall, matrix, agreement
        self._anderson = Anderson()
        self._stalls = 0
        self._swing, self._residual = np.zeros((2, len(wall.nodes)))
        self.hardness = np.ones(len(wall.nodes))
        """A factor on the stiffness of each link's cell."""

    def next_guess(self, guess: Guess, answer: Guess, residual: Floats) -> Guess:
        """`residual` is what the matrix took at each link beyond what the conduits gave, m³/s."""
        self._swing = self._swing / 2 + np.abs(residual) * (residual * self._residual < 0)
        self._residual = residual
        if self._agreement.slow_for >= STALL:
            self._meet_stall()
        is_dry = np.isnan(answer.cell)
        if not np.array_equal(is_dry, np.isnan(guess.cell)):
            self._anderson = Anderson()
            return answer
        memory = MEMORY if (answer.cell <= self._wall.floor).any() else FLOODED_MEMORY
        mixed = self._anderson.next_guess(guess.as_vector(), answer.as_vector(), residual, memory)
        return self._wall.guess_from(mixed, is_dry)

    def retreat(self, good: Guess, bad: Guess) -> Guess:
        """After a guess that one of the models could not solve."""
        self._anderson.forget()
        return good.halfway_to(bad)

    def _meet_stall(self) -> None:
        wall = self._wall
        self._stalls += 1
        is_swinging = wall.by_cell(self._swing) > wall.by_cell(np.abs(self._residual)).max() / HARDENING
        if wall.limit(self._matrix.extra("cell_conductance"), anywhere=self._stalls > MOST_HARDENINGS):
            self._anderson = Anderson()
        elif is_swinging.any():
            self._anderson = Anderson()
            self.hardness[is_swinging] *= HARDENING
        self._agreement.start_again()
