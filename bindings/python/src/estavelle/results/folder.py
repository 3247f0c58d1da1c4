"""A folder of results, as xarray and pandas objects. Those are imported when first needed."""

from __future__ import annotations

import json
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import EstavelleError

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr
    from matplotlib.axes import Axes

NO_SOLUTES = "Add solutes to the model, and run it again."


class TemporaryFolder(os.PathLike[str]):
    """It is removed when nothing refers to it any more."""

    def __init__(self) -> None:
        self._path = tempfile.mkdtemp(prefix="estavelle-")
        weakref.finalize(self, shutil.rmtree, self._path, ignore_errors=True)

    def __fspath__(self) -> str:
        return self._path


def open_results(folder: str | os.PathLike[str]) -> Results:
    """Opens the results of a run: finished, stopped or still going."""
    return Results(folder)


class Results(os.PathLike[str]):
    """Each part is read when first used. Times are dates if the model has a start, else seconds.

    The tables' dates carry the model's `time.zone`. Without one they are in UTC, as the fields' always are.
    """

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).absolute()
        self._temporary = folder if isinstance(folder, TemporaryFolder) else None
        self._info = self._read_json("run-info.json", "program") or {}
        self.summary = self._read_json("summary.json", "water_balance")
        """The content of summary.json. None if the run is still going, or was killed."""
        if not self._info and not (self.folder / "boundaries.csv").is_file():
            fact = "it holds no results" if self.folder.exists() else "there is no such folder"
            raise self._refusal(f"{fact}. Name the output folder of a run.")
        if (version := self._info.get("format", 1)) != 1:
            raise self._refusal(f"it has format {version}, and this release reads 1. Upgrade estavelle.")

    def __fspath__(self) -> str:
        return str(self.folder)

    def __repr__(self) -> str:
        state = f"{self.summary['status']} at {self.summary['time']:g} s" if self.summary else "unfinished"
        return f"<Results in {self.folder}: {state}>"

    def __getitem__(self, name: str) -> xr.DataArray:
        """One of the fields, as in `results["head"].sel(node="spring")`."""
        return self.fields[name]

    @cached_property
    def fields(self) -> xr.Dataset:
        """results.zarr, by `time` and `node` or `conduit`. Values stay on disk unless that is temporary."""
        import xarray as xr

        if not (self.folder / "results.zarr" / ".zmetadata").is_file():
            raise self._refusal("these results have no network or fields. Run the model again to get them.")
        fields: xr.Dataset = xr.open_zarr(self.folder / "results.zarr", chunks=None)
        return fields.load() if self._temporary else fields

    @cached_property
    def boundaries(self) -> pd.DataFrame:
        """Each boundary's flow over time, m³/s."""
        return self._table("boundaries").set_index("time")

    @cached_property
    def balance(self) -> pd.DataFrame:
        """The water balance over time, m³ since the start."""
        return self._table("balance").set_index("time")

    @cached_property
    def diagnostics(self) -> pd.DataFrame:
        """The shares of the network by kind of flow, and the solver's steps, over time."""
        return self._table("diagnostics").set_index("time")

    @cached_property
    def observations(self) -> pd.DataFrame:
        """A row for each `time`, `location`, `id` and `variable`, with its `value` and `units`."""
        return self._table("observations", "Add output.observe to the model, and run it again.")

    @cached_property
    def breakthrough(self) -> pd.DataFrame:
        """By `time`, `solute` and `boundary`: `concentration` (kg/m³), `rate` (kg/s) and `mass` (kg)."""
        return self._table("breakthrough", NO_SOLUTES)

    @cached_property
    def solute_balance(self) -> pd.DataFrame:
        """For each `time` and `solute`, the masses since the start, kg."""
        return self._table("solute-balance", NO_SOLUTES)

    @cached_property
    def particles(self) -> pd.DataFrame:
        """Each particle that left: its `injection`, `solute`, `boundary`, `node` and `travel_time` (s)."""
        return self._table("particles", "Give an injection some particles, and run the model again.")

    def plot_hydrographs(self, names: str | Iterable[str] | None = None, ax: Axes | None = None) -> Axes:
        """Draws the flows of the named boundaries, or of all, with matplotlib."""
        from .plotting import plot_hydrographs

        return plot_hydrographs(self.boundaries, names, ax)

    def _table(self, name: str, remedy: str = "Run the model again to get it.") -> pd.DataFrame:
        from .tables import read_table

        path = self.folder / f"{name}.csv"
        if path.name not in self._info.get("files", ["boundaries.csv"]) or not path.is_file():
            raise self._refusal(f"these results have no {path.name}. {remedy}")
        return read_table(path, self._info.get("start"), self._info.get("zone"))

    def _read_json(self, name: str, key: str) -> dict[str, Any] | None:
        """None unless the file is there, and has the key that marks it as a run's."""
        try:
            content = json.loads((self.folder / name).read_bytes())
        except (OSError, ValueError):
            return None
        return content if isinstance(content, dict) and key in content else None

    def _refusal(self, reason: str) -> EstavelleError:
        return EstavelleError("invalid_results", f"{self.folder}: {reason}")
