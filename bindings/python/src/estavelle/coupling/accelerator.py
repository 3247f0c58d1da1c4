"""Chooses the matrix heads for the next run of the conduits: Anderson's method, preconditioned.

Each model holds the other's heads still while it is solved. Under a large conductance C each then pins the
other, and the two only creep towards their answer. So the change r in the matrix heads is first extended by
the δh that would follow from it, were the conduits of stiffness K and the matrix of stiffness A:

    (K + C) δp = C (r + δh)        (A + C) δh = C δp

K and A are rough. Anderson's method makes up for what they miss.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .matrix import Floats
from .matrix_response import MatrixResponse
from .matrix_side import felt_change

MEMORY = 8
"""Iterations."""
RANK_CUTOFF = 1e-6
STALE = 0.3
"""An iteration is forgotten once the conduits' stiffness has changed by this share, at the median node."""
NEAREST_TO_FLOOR = 0.1
"""A step leaves this share of a head's height over the floor, where the law of exchange bends."""


class Accelerator:
    """For one step."""

    def __init__(self, matrix: MatrixResponse, floor: Floats, conductance: Floats) -> None:
        self._matrix = matrix
        self._floor = floor
        self._conductance = conductance
        self._history: list[tuple[Floats, Floats, Floats]] = []
        """The heads tried, their change, and the diagonal of K."""

    def next_heads(self, tried: Floats, solved: Floats, conduits: sparse.csc_array) -> Floats:
        """The conduits ran with the heads `tried`, and the matrix answered with `solved`."""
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
        system += sparse.diags_array(1e-12 * system.diagonal() + 1e-30)
        sources = np.vstack([np.zeros((cells.shape[0], changes.shape[1])), conductance[:, None] * changes])
        following: Floats = to_cells.T @ splu(system).solve(sources)[: cells.shape[0]]
        return following


def _is_like(old: Floats, new: Floats) -> bool:
    return bool(np.median(np.abs(new - old) - STALE * np.maximum(new, old)) <= 0)


def _least_mix(steps: Floats) -> Floats:
    """The weights of the columns' differences that come nearest to cancelling the last column."""
    differences = np.diff(steps)
    sizes = np.maximum(np.linalg.norm(differences, axis=0), np.finfo(float).tiny)
    mix: Floats = np.linalg.lstsq(differences / sizes, steps[:, -1], rcond=RANK_CUTOFF)[0] / sizes
    return mix
