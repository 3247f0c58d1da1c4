"""How high water must stand at each node to find a way out.

The solver has its own search, in src/network/spill-levels.ts. This one runs in the coupler's process, from
the outlets seen to flow so far. It only steers the iteration, so the two need not agree.
"""

import heapq

import numpy as np

from .matrix import Floats, Ints


def spill_levels(floor: Floats, conduit_ends: Ints, outlets: Ints) -> Floats:
    """The highest floor on the lowest path from each node to an outlet, m; infinite where there is none."""
    neighbours: list[list[int]] = [[] for _ in floor]
    for start, end in conduit_ends.T.tolist():
        neighbours[start].append(end)
        neighbours[end].append(start)
    levels = np.full(len(floor), np.inf)
    shore = sorted((floor[node], node) for node in outlets.tolist())
    while shore:
        level, node = heapq.heappop(shore)
        if level < levels[node]:
            levels[node] = level
            for other in neighbours[node]:
                heapq.heappush(shore, (max(level, floor[other]), other))
    return levels
