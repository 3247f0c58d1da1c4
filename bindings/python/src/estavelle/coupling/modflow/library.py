"""libmf6, loaded into this process, and the flow model's variables within it."""

import ctypes
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from xmipy import XmiWrapper

from ...errors import EstavelleError
from .grid import Grid
from .plan import Polygons, Rectangles
from .prepare import Setup

OLDEST_VERSION = (6, 5)
SERIES_MENDED_IN = (6, 8)
"""Before this, only `do_time_step` moves time series on, and a coupled step cannot use it."""
ADVANCE_SERIES = ("__idmloadmodule_MOD_idm_ad", "idmloadmodule_mp_idm_ad_")
"""The routine that moves them on, as GNU's and Intel's compilers name it."""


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
        routines = [getattr(self.xmi.lib, name) for name in ADVANCE_SERIES if hasattr(self.xmi.lib, name)]
        self._advance_series = routines if release < SERIES_MENDED_IN else []
        if setup.has_time_series and release < SERIES_MENDED_IN and not routines:
            raise EstavelleError(
                "invalid_model",
                f"The simulation has time series (TS6 or TAS6), which this build of MODFLOW {self.version} "
                "would hold at their first value when coupled. Use 6.8 or later, or give the values by "
                "stress period.",
            )
        self.model = setup.model
        self.xmi.initialize()
        self._addresses: tuple[str, ...] = self.xmi.get_input_var_names()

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

    def packages_with(self, variable: str) -> list[str]:
        paths = (address.split("/") for address in self._addresses)
        return [path[1] for path in paths if path[0] == self.model and path[2:] == [variable]]

    def prepare_time_step(self) -> None:
        self.xmi.prepare_time_step(0.0)
        for routine in self._advance_series:
            routine()

    def read_grid(self, metres: float) -> Grid:
        """`metres` is the size of MODFLOW's unit of length."""

        def lengths(name: str) -> NDArray[np.float64]:
            return self.of_model(f"DIS/{name}").astype(np.float64) * metres

        def indices(name: str) -> NDArray[np.int64]:
            return self.of_model(f"DIS/{name}").astype(np.int64) - 1

        plan = (
            Rectangles(lengths("DELR"), lengths("DELC"))
            if "DIS" in self.packages_with("DELR")
            else Polygons(lengths("VERTICES"), indices("IAVERT"), indices("JAVERT"))
        )
        count = self.of_model("DIS/NODESUSER")[0]
        # With no cell removed, NODEREDUCED is never filled.
        cells = (
            np.arange(count) if self.of_model("DIS/NODES")[0] == count else indices("NODEREDUCED").clip(-1)
        )
        return Grid(
            plan,
            origin=(lengths("XORIGIN")[0], lengths("YORIGIN")[0]),
            rotation=self.of_model("DIS/ANGROT")[0],
            stacks=cells.reshape(self.of_model("DIS/NLAY")[0], -1),
            top=lengths("TOP"),
            bottom=lengths("BOT"),
        )
