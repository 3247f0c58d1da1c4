"""The GHB package that carries the exchange. All that enters and leaves this class is in SI."""

import numpy as np

from ..matrix import Floats, Ints
from .library import Library
from .prepare import ELEVATION, PACKAGE, Setup
from .units import Units

FAINTEST = 1e-40
"""A fixed flow Q is this conductance under a head of Q/FAINTEST, beside which the cell's own vanishes."""
LEAST_HELD = 1e-3
"""Of a cell's conductances. One amid the conduits' cells is held only while those do not rise with it."""


class ExchangePackage:
    """One entry for each link. Unlike API, GHB works beside transport, and BUY corrects it for density."""

    def __init__(self, library: Library, setup: Setup, units: Units, stacks: Ints, elevation: Floats) -> None:
        """`stacks` has a column for each link: its cell, and those below it from the top down, then −1."""
        self._mf6, self._setup, self._units = library, setup, units
        self._stacks, self._elevation = stacks, elevation / units.length
        self._heads, self._status = library.of_model("X"), library.of_model("IBOUND")
        self.count = stacks.shape[1]
        self.cells: Ints = stacks[0].copy()
        """Each link's cell or, while that is dry, the first one below it that is not."""

    def close(self) -> None:
        """Before MODFLOW starts a step, when it would check these entries as if they were input."""
        self._variable("NBOUND")[0] = 0

    def open(self) -> None:
        self._variable("NBOUND")[0] = self.count
        self.follow_water_table()
        self.set_source(*np.zeros((3, self.count)))
        for model in self._setup.heat_models:
            self._auxiliary(model.auxiliary)[:] = self._mf6[f"{model.name}/X"][self.cells]

    def follow_water_table(self) -> bool:
        """Tells whether any link has moved to another cell."""
        stacks, before = self._stacks, self.cells
        rank = (stacks >= 0).astype(int) + ((stacks >= 0) & (self._status[stacks] != 0))
        self.cells = stacks[rank.argmax(axis=0), np.arange(self.count)]
        self._variable("NODELIST")[: self.count] = self.cells + 1
        return not np.array_equal(before, self.cells)

    def set_source(self, conductance: Floats, level: Floats, inflow: Floats) -> None:
        """conductance × (level − head) + inflow."""
        units = self._units
        used = np.maximum(conductance / units.conductance, FAINTEST)
        self._variable("COND")[: self.count] = used
        self._variable("BHEAD")[: self.count] = level / units.length + inflow / units.flow / used
        if self._setup.has_buoyancy:  # BUY compares the heads halfway between this and the cell's middle.
            self._auxiliary(ELEVATION)[:] = 2 * self._elevation - self._mf6.of_model("BUY/ELEV")[self.cells]

    def heads(self) -> Floats:
        """As fresh water would stand in a pipe from the conduit's level; NaN in a dry cell."""
        heads = self._heads[self.cells]
        if (excess := self.excess_density()) is not None:
            heads = heads + excess * (heads - self._elevation)
        return np.where(self._status[self.cells] != 0, heads * self._units.length, np.nan)

    def excess_density(self) -> Floats | None:
        if not self._setup.has_buoyancy:
            return None
        excess: Floats = (
            self._mf6.of_model("BUY/DENSE")[self.cells] / self._mf6.of_model("BUY/DENSEREF")[0] - 1
        )
        return excess

    def stiffness(self, alone: bool) -> Floats:
        """From the equations last solved: what holds the links' cells as all rise, or each `alone`."""
        path, offset = f"SLN_{self._setup.solution}", self._mf6.of_model("MOFFSET")[0]
        starts, columns, terms = (self._mf6[f"{path}/{name}"] for name in ("IA", "JA", "AMAT"))
        cells, of_link = np.unique(self.cells, return_inverse=True)
        first = starts[cells + offset] - 1
        counts = starts[cells + offset + 1] - 1 - first
        row = np.repeat(np.arange(len(cells)), counts)
        place = first[row] + np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
        neighbour = columns[place] - 1 - offset
        is_own = neighbour == cells[row]
        # The cells beside the conduits rise about half as far as theirs do.
        follows = np.where(np.isin(neighbour, cells[self._status[cells] > 0]), 1, 0.5) * ~is_own
        own = np.bincount(row, np.abs(terms[place]) * is_own)
        own += np.bincount(of_link, self._variable("HCOF")[: self.count])
        held = np.maximum(own - np.bincount(row, np.abs(terms[place]) * follows), LEAST_HELD * own)
        if alone:
            held = np.maximum(own, self._saturated(cells))
        found: Floats = np.where((self._status[cells] > 0) & (held > 0), held, np.inf)[of_link]
        return found * self._units.conductance

    def storage(self) -> Floats:
        """Of each link's cell, m²."""
        if not self._mf6.packages_with("STRGSS"):
            return np.zeros(self.count)
        area, top, bottom, converts, elastic, drainable = (
            self._mf6.of_model(name)[self.cells]
            for name in ("DIS/AREA", "DIS/TOP", "DIS/BOT", "STO/ICONVERT", "STO/SS", "STO/SY")
        )
        heads = self._heads[self.cells]
        thickness = 1 if self._mf6.of_model("STO/ISTOR_COEF")[0] else top - bottom
        has_water_table = (converts != 0) & (bottom < heads) & (heads < top)
        storage: Floats = area * np.where(has_water_table, drainable, elastic * thickness)
        return storage * self._units.length**2

    def _saturated(self, cells: Ints) -> Floats:
        """The conductance from each cell to its neighbours when all are full. Under XT3D it is not known."""
        faces, starts, of_face = (self._mf6.of_model(name) for name in ("NPF/CONDSAT", "CON/IA", "CON/JAS"))
        if self._mf6.of_model("NPF/IXT3D")[0]:
            return np.zeros(len(cells))
        return np.array([faces[of_face[starts[cell] : starts[cell + 1] - 1] - 1].sum() for cell in cells])

    def _variable(self, name: str) -> Floats:
        return self._mf6.of_model(f"{PACKAGE}/{name}")

    def _auxiliary(self, name: str) -> Floats:
        return self._variable("AUXVAR_IDM")[: self.count, self._setup.auxiliary.index(name)]
