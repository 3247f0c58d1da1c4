"""libmf6, loaded into this process, and the flow model's variables within it."""

import ctypes
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from xmipy import XmiWrapper

from ...errors import EstavelleError
from ..matrix import Floats
from .grid import Grid
from .plan import Polygons, Rectangles
from .prepare import Setup
from .units import Units

OLDEST_VERSION = (6, 5)
SERIES_MENDED_IN = (6, 8)
"""Before this, only `do_time_step` moves time series on, and a coupled step cannot use it."""
ADVANCE_SERIES = ("idm_ts_advance", "idm_ad")
"""The routine that moves them on, as later and earlier releases name it."""


def exported(library: ctypes.CDLL, module: str, *names: str) -> str:
    """The first of a Fortran module's names that is there, as GNU's or Intel's compiler spells it."""
    for name in names:
        for symbol in (
            f"__{module}_MOD_{name}",
            f"{module}_mp_{name}_",
            f"{module.upper()}_mp_{name.upper()}",
        ):
            if hasattr(library, symbol):
                return symbol
    raise LookupError(names)


class Library:
    def __init__(self, path: Path, setup: Setup) -> None:
        try:
            self.xmi = XmiWrapper(path, lib_dependency=path.parent, working_directory=setup.folder)
            self.version: str = self.xmi.get_version()
        except (OSError, AttributeError) as error:
            raise EstavelleError(
                "invalid_value",
                f"{path} cannot be loaded as MODFLOW 6's library (libmf6.so, .dylib or .dll): {error}",
            ) from None
        release = tuple(int(part) for part in re.findall(r"\d+", self.version)[:2])
        if release < OLDEST_VERSION:
            raise EstavelleError("invalid_value", f"{path} is MODFLOW {self.version}. Use 6.5 or later.")
        self.advance_series: Callable[[], object] = lambda: None
        """Moves the time series on to the present step."""
        self.can_advance_series = False
        with suppress(LookupError):
            self.advance_series = self.xmi.lib[exported(self.xmi.lib, "idmloadmodule", *ADVANCE_SERIES)]
            self.can_advance_series = True
        if setup.has_time_series and release < SERIES_MENDED_IN and not self.can_advance_series:
            raise EstavelleError(
                "invalid_model",
                f"The simulation has time series (TS6 or TAS6), which this build of MODFLOW {self.version} "
                "would hold at their first value when coupled. Use 6.8 or later, or give the values by "
                "stress period.",
            )
        self.model = setup.model
        self.xmi.initialize()
        self._addresses: tuple[str, ...] = self.xmi.get_input_var_names()
        self.packages_with = cache(self._packages_with)

    def __getitem__(self, address: str) -> NDArray[Any]:
        """A live view of a variable, as in `TDIS/DELT`. A single number is an array of one."""
        view: NDArray[Any] = self.xmi.get_value_ptr(address)
        return view

    def of_model(self, address: str) -> NDArray[Any]:
        return self[f"{self.model}/{address}"]

    def has(self, address: str) -> bool:
        return address in self._addresses

    def flag(self, address: str) -> bool:
        """A Fortran LOGICAL, which xmipy does not read."""
        value = ctypes.POINTER(ctypes.c_int)()
        self.xmi.lib.get_value_ptr(address.encode(), ctypes.byref(value))
        return bool(value[0])

    def _packages_with(self, variable: str) -> list[str]:
        paths = (address.split("/") for address in self._addresses)
        return [path[1] for path in paths if path[0] == self.model and path[2:] == [variable]]

    def read_grid(self, metres: float) -> Grid:
        """`metres` is the size of MODFLOW's unit of length."""

        def lengths(name: str) -> NDArray[np.float64]:
            return self.of_model(f"DIS/{name}").astype(np.float64) * metres

        def indices(name: str) -> NDArray[np.int64]:
            return self.of_model(f"DIS/{name}").astype(np.int64) - 1

        plan: Rectangles | Polygons | None = None
        if "DIS" in self.packages_with("DELR"):
            plan = Rectangles(lengths("DELR"), lengths("DELC"))
        elif self.of_model("DIS/NVERT")[0]:
            plan = Polygons(lengths("VERTICES"), indices("IAVERT"), indices("JAVERT"))
        count = self.of_model("DIS/NODESUSER")[0]
        # With no cell removed, NODEREDUCED is never filled.
        cells = (
            np.arange(count) if self.of_model("DIS/NODES")[0] == count else indices("NODEREDUCED").clip(-1)
        )
        has_layers = "DIS" in self.packages_with("NLAY")
        return Grid(
            plan,
            origin=(lengths("XORIGIN")[0], lengths("YORIGIN")[0]),
            rotation=self.of_model("DIS/ANGROT")[0],
            stacks=cells.reshape(self.of_model("DIS/NLAY")[0] if has_layers else 1, -1),
            top=lengths("TOP"),
            bottom=lengths("BOT"),
            area=lengths("AREA") * metres,
            has_layers=has_layers,
        )

    def read_conductivity(self, units: Units) -> Floats:
        """Each cell's along the grid's x, y and z, m/s."""
        principal = np.column_stack([self.of_model(f"NPF/{name}") for name in ("K11", "K22", "K33")])
        axes = np.broadcast_to(np.eye(3), (len(principal), 3, 3)).copy()
        for name, (first, second), sign in (
            ("ANGLE1", (0, 1), 1),
            ("ANGLE2", (0, 2), 1),
            ("ANGLE3", (1, 2), -1),
        ):
            if self.of_model(f"NPF/I{name}")[0]:  # In memory the angles are in radians.
                angle = sign * self.of_model(f"NPF/{name}")[:, None]
                one, other = axes[:, first].copy(), axes[:, second].copy()
                axes[:, first] = np.cos(angle) * one + np.sin(angle) * other
                axes[:, second] = np.cos(angle) * other - np.sin(angle) * one
        conductivity: Floats = np.einsum("ck,cka->ca", principal, axes**2) * units.length / units.time
        return conductivity
