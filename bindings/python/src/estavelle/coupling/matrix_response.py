"""A rough linear picture of the matrix as the conduits meet it, learnt from its solutions."""

from collections import deque

import numpy as np
from scipy import sparse
from scipy.optimize import nnls

from .matrix import Floats, Ints
from .matrix_side import Contact

MEMORY = 6
"""Pairs of solutions."""
LEAST_OWN_SHARE = 0.03
"""Of the softest response seen. With none, nothing would hold the level of a pool without an outlet."""


class MatrixResponse:
    """Fits two conductances: from each cell to the aquifer at large, and between cells along a conduit."""

    def __init__(self, cells: Ints, conduit_ends: Ints) -> None:
        nodes = np.arange(len(cells))
        self.to_cells = sparse.csr_array(
            (np.ones(len(cells)), (np.unique(cells, return_inverse=True)[1], nodes))
        )
        """Sums the values of the nodes in each cell."""
        start, end = conduit_ends[:, (cells[conduit_ends] >= 0).all(axis=0)]
        drops = self.to_cells[:, start] - self.to_cells[:, end]
        self._along = drops @ drops.T
        self._samples: deque[Floats] = deque(maxlen=MEMORY)
        self._last: Contact | None = None

    def begin(self) -> None:
        """Solutions of different steps cannot be compared, but what was learnt stays."""
        self._last = None

    def learn(self, solution: Contact) -> None:
        before, self._last = self._last, solution
        if before is None:
            return
        rise = self.to_cells @ np.nan_to_num(solution.heads - before.heads) / self.to_cells.sum(axis=1)
        gain = self.to_cells @ (solution.inflow - before.inflow)
        if (work := rise @ gain) > 0:
            self._samples.append(np.array([rise @ rise, rise @ self._along @ rise]) / work)

    def stiffness(self) -> sparse.csr_array | None:
        """The inflow to each cell (m³/s) that raises each head by 1 m. None until two solutions differ."""
        if not self._samples:
            return None
        samples = np.array(self._samples)
        own, along = nnls(samples, np.ones(len(samples)))[0] if len(samples) > 1 else (1 / samples[0, 0], 0)
        own = max(own, LEAST_OWN_SHARE / samples[:, 0].max())
        return own * sparse.eye_array(self._along.shape[0]) + along * self._along
