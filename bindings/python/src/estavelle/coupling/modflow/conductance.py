"""The conductance of a conduit's wall, from the cell around it (Peaceman, 1983).

The head of a cell is the one that radial flow to a pipe has at a distance r₀. For a length l of a pipe of
radius r along one axis, with conductivities K₁ and K₂ and cell sizes Δ₁ and Δ₂ along the other two,

    C = 2π √(K₁K₂) l / (ln(r₀/r) + skin)        r₀ = 0.28 √(Δ₁²/K₁ + Δ₂²/K₂) / (1/√K₁ + 1/√K₂)

A slanting pipe has the root of the summed squares of C for its three projections.
"""

import numpy as np

from ..matrix import Floats
from .grid import Grid
from .links import Pieces

LEAST_RESISTANCE = 0.1
"""Of ln(r₀/r) + skin. It falls to 0 as the pipe fills the cell, whose head is then the pipe's own."""


def wall_conductances(
    grid: Grid, conductivity: Floats, pieces: Pieces, skin: float
) -> tuple[Floats, list[str]]:
    """m²/s for each link, and any notes. `conductivity` has a row of Kx, Ky and Kz for each cell, m/s."""
    k, sizes = conductivity[pieces.cells], grid.sizes(pieces.cells)
    k1, k2, size1, size2 = (np.roll(values, shift, axis=1) for values in (k, sizes) for shift in (1, 2))
    r0 = 0.28 * np.sqrt(size1**2 / k1 + size2**2 / k2) / (k1**-0.5 + k2**-0.5)
    resistance = np.log(r0 / pieces.radius[:, None]) + skin
    by_axis = 2 * np.pi * np.sqrt(k1 * k2) * pieces.direction / np.maximum(resistance, LEAST_RESISTANCE)
    conductance = pieces.by_link(pieces.length * np.linalg.norm(by_axis, axis=1))
    main_axis = np.abs(by_axis).argmax(axis=1)
    filled = np.unique(pieces.cells[resistance[np.arange(len(k)), main_axis] < LEAST_RESISTANCE])
    if len(filled) == 0:
        return conductance, []
    return conductance, [
        f"In {len(filled)} cells, such as {grid.name(int(filled[0]))}, a conduit is too wide for a "
        "conductance to be taken from the cell. These cells are held near the conduit's head, and the "
        "exchange there may be too small. Larger cells or thicker layers avoid this."
    ]
