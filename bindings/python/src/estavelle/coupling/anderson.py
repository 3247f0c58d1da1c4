"""Anderson's method: the next guess is the mix of the last ones whose residuals best cancel."""

import numpy as np

from .matrix import Floats

RANK_CUTOFF = 1e-6
WORSENING, DAMPING, RECOVERY = 3, 4, 1.3
"""A guess that multiplies the residual by the first has overshot. Steps are then shortened by the second,
and grow again by the third."""


class Anderson:
    def __init__(self) -> None:
        self._history: list[tuple[Floats, Floats, Floats]] = []
        self._relaxation = 1.0

    def forget(self) -> None:
        self._history.clear()

    def next_guess(self, guess: Floats, answer: Floats, residual: Floats, memory: int) -> Floats:
        """`memory` is how many earlier iterations count."""
        if self._history and np.abs(residual).sum() > WORSENING * np.abs(self._history[-1][2]).sum():
            self._relaxation /= DAMPING
        else:
            self._relaxation = min(1, self._relaxation * RECOVERY)
        self._history = [*self._history[-memory:], (guess, answer, residual)]
        guesses, answers, residuals = (np.column_stack(column) for column in zip(*self._history, strict=True))
        differences = np.diff(residuals)
        sizes = np.maximum(np.linalg.norm(differences, axis=0), np.finfo(float).tiny)
        weights = np.linalg.lstsq(differences / sizes, residual, rcond=RANK_CUTOFF)[0] / sizes
        targets = guesses + self._relaxation * (answers - guesses)
        mixed: Floats = targets[:, -1] - np.diff(targets) @ weights
        return mixed
