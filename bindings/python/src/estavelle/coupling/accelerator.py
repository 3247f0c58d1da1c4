"""Chooses the matrix heads for the next run of the conduits: Anderson's method, preconditioned.

Each model holds the other's heads still while it is solved. Under a large conductance C each then pins the
other, and the two only creep towards their answer. So the change r in the matrix heads is first extended by
the δh that would follow from it, were the conduits of stiffness K and the matrix of stiffness A:

    (K + C) δp = C (r + δh)        (A + C) δh = C δp

K and A are rough. Anderson's method makes up for what they miss. Neither foresees a pool that spills or a
passage that floods, so a leap that makes the mismatch much worse is tried again, shorter.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .conduit_response import Linearization
from .matrix import Floats
from .matrix_response import MatrixResponse
from .matrix_side import felt_change

MEMORY = 8
"""Iterations."""
RANK_CUTOFF = 1e-6
STALE_CHANGE, STALE_NODES = 0.3, 0.05
"""An iteration is forgotten once K has changed by the first share at the second share of the wet nodes."""
NEAREST_TO_FLOOR = 0.1
"""A leap leaves this share of a head's height over the floor, where the law of exchange bends."""
WORSENING = 2
"""A leap is taken back if it changes K, and multiplies the mismatch by more than this."""
SHORTENING = 4
MOST_RETREATS = 2
"""Then the matrix's own answer is tried, which is slow but sure."""


class Accelerator:
    """For one step."""

    def __init__(self, matrix: MatrixResponse, floor: Floats, conductance: Floats) -> None:
        self._matrix = matrix
        self._floor = floor
        self._conductance = conductance
        self._history: list[tuple[Floats, Floats, Floats]] = []
        """The heads solved, their change, and the diagonal of K."""
        self._base = self._leap = np.zeros_like(floor)
        self._base_mismatch = self._reach = np.inf
        self._retreats = 0

    @property
    def has_leapt(self) -> bool:
        """The heads last given are not simply the matrix's answer."""
        return bool(self._leap.any())

    def retreat(self) -> Floats:
        """Returns heads nearer to the matrix's last good answer."""
        self._retreats += 1
        self._reach = np.abs(self._leap).max() / SHORTENING
        self._leap = self._leap.clip(-self._reach, self._reach) * (self._retreats <= MOST_RETREATS)
        heads: Floats = self._base + self._leap
        return heads

    def next_heads(self, tried: Floats, solved: Floats, mismatch: float, conduits: Linearization) -> Floats:
        """The conduits ran with the heads `tried`, and the matrix answered with `solved`."""
        is_worse = self.has_leapt and mismatch > WORSENING * self._base_mismatch
        if is_worse and not _is_like(self._history[-1][2], conduits.stiffness.diagonal()):
            return self.retreat()
        self._reach *= 2
        self._base, self._base_mismatch, self._retreats = solved, mismatch, 0
        leap = np.nan_to_num(self._target(tried, solved, conduits.stiffness) - solved)
        self._leap = leap.clip(-self._reach, np.minimum(self._reach, conduits.headroom))
        return solved + self._leap

    def _target(self, tried: Floats, solved: Floats, conduits: sparse.csc_array) -> Floats:
        if not np.array_equal(np.isnan(tried), np.isnan(solved)):
            self._history.clear()
            return solved
        diagonal = conduits.diagonal()
        self._history = [past for past in self._history[-MEMORY:] if _is_like(past[2], diagonal)]
        self._history.append((np.nan_to_num(solved), felt_change(tried, solved, self._floor), diagonal))
        answers, changes = (np.column_stack([past[k] for past in self._history]) for k in (0, 1))

        conductance = np.where(np.isnan(solved), 0, self._conductance)
        linked = conductance * (solved >= self._floor)
        following = self._following(changes, conductance, linked, conduits)
        mix = _least_mix(np.sqrt(conductance)[:, None] * changes + np.sqrt(linked)[:, None] * following)
        targets = answers + following
        lowest = np.minimum(solved, self._floor + NEAREST_TO_FLOOR * (solved - self._floor))
        return np.maximum(targets[:, -1] - np.diff(targets) @ mix, lowest)

    def _following(
        self, changes: Floats, conductance: Floats, linked: Floats, conduits: sparse.csc_array
    ) -> Floats:
        """δh at each node, for each column of r. `linked` is C where the matrix head is over the floor."""
        matrix, to_cells = self._matrix.stiffness(), self._matrix.to_cells
        if matrix is None:
            return np.zeros_like(changes)
        cells = matrix + sparse.diags_array(to_cells @ linked)
        nodes = conduits + sparse.diags_array(conductance)
        system = sparse.block_array(
            [[cells, -to_cells * conductance], [-(to_cells * linked).T, nodes]], format="csc"
        )
        # A part that nothing holds, such as a dry passage, would make it singular.
        system += sparse.diags_array(1e-14 * system.diagonal() + 1e-30)
        sources = np.vstack([np.zeros((cells.shape[0], changes.shape[1])), conductance[:, None] * changes])
        following: Floats = to_cells.T @ splu(system).solve(sources)[: cells.shape[0]]
        return following


def _is_like(old: Floats, new: Floats) -> bool:
    larger = np.maximum(new, old)
    return bool((np.abs(new - old) > STALE_CHANGE * larger).sum() <= STALE_NODES * (larger > 0).sum())


def _least_mix(steps: Floats) -> Floats:
    """The weights of the columns' differences that come nearest to cancelling the last column."""
    differences = np.diff(steps)
    sizes = np.maximum(np.linalg.norm(differences, axis=0), np.finfo(float).tiny)
    mix: Floats = np.linalg.lstsq(differences / sizes, steps[:, -1], rcond=RANK_CUTOFF)[0] / sizes
    return mix
