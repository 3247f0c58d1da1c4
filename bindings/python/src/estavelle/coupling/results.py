"""The results of a coupled run, and their files."""

from __future__ import annotations

import json
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import EstavelleError
from .matrix import EXCHANGE

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1
TABLES = ("boundaries", "exchange", "nodes", "steps", "budget", "step_budgets")
SUMMARY = "summary.json"
RUN_INFO = "run-info.json"
FILES = (*(f"{table}.csv" for table in TABLES), SUMMARY)


@dataclass(frozen=True)
class CoupledResults:
    """Times are seconds from the start, flows m³/s and volumes m³. Exchange is positive into the conduits."""

    boundaries: pd.DataFrame
    """The hydrographs: each boundary's flow by time. A spring's is positive out."""
    exchange: pd.DataFrame
    """Each node's mean flow over each step, by the time of its end."""
    nodes: pd.DataFrame
    """x, y, z, inside, cell and the net exchange_volume of the run, by node; and an "auto" conductance."""
    steps: pd.DataFrame
    """step, steady, iterations and head_gap (m), by the time of each step's end."""
    step_budgets: pd.DataFrame
    """time, part, term, inflow and outflow: the volumes of each step. Water from storage is inflow."""
    notes: list[str]
    seconds: dict[str, float]
    """Where the computing time went."""
    recording: os.PathLike[str] | None = None
    """The folder with the conduits' heads and flows, for `open_results`."""
    run_summary: dict[str, Any] | None = None
    """The conduit model's own summary of that recording, once it has ended."""

    @property
    def budget(self) -> pd.DataFrame:
        """The volumes of the whole run, by part ("matrix" or "conduits") and term."""
        return self.step_budgets.groupby(["part", "term"])[["inflow", "outflow"]].sum()

    @property
    def water_balance(self) -> dict[str, float]:
        """Both models as one, with storage among the flows. The error counts any unmatched exchange too."""
        volumes = self.step_budgets
        external = volumes[volumes.term != EXCHANGE]
        inflow, outflow = float(external.inflow.sum()), float(external.outflow.sum())
        error = float(volumes.inflow.sum() - volumes.outflow.sum())
        return {"inflow": inflow, "outflow": outflow, "relative_error": error / (max(inflow, outflow) or 1)}

    def write(self, folder: str | os.PathLike[str], error: EstavelleError | None = None) -> None:
        """Writes the recording, the tables, and summary.json, which tells of an `error` that ended it."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        if not (self.recording and Path(folder).samefile(self.recording)):
            _remove_recording(Path(folder))
            if self.recording:
                _copy_recording(Path(self.recording), Path(folder))
        for name in TABLES:
            table = getattr(self, name).rename(index=_as_text, columns=_as_text)
            table.to_csv(Path(folder, f"{name}.csv"), index=name != "step_budgets", lineterminator="\n")
        summary: dict[str, Any] = {
            "format": FORMAT,
            "status": "failed" if error else "finished",
            "time": float(self.boundaries.index[-1]),
            "water_balance": self.water_balance,
            "steps": len(self.steps),
            "iterations": int(self.steps.iterations.sum()),
            "seconds": self.seconds,
            "notes": self.notes,
        }
        if own := self.run_summary:
            effort = {key: own[key] for key in ("water_balance", "steps", "rejected_steps", "iterations")}
            summary = (
                {key: own[key] for key in own if key not in effort} | summary | {"conduit_model": effort}
            )
        if error:
            summary["error"] = {"code": error.code, "message": error.message}
        Path(folder, SUMMARY).write_text(json.dumps(summary, indent=2) + "\n", "utf-8")


def _recorded_files(folder: Path) -> list[str]:
    """What the run that was recorded in a folder lists as its own."""
    try:
        listed = json.loads((folder / RUN_INFO).read_bytes())["files"]
        return [path.name for path in folder.iterdir() if path.name in (*listed, RUN_INFO)]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _remove_recording(folder: Path) -> None:
    """Fields of an earlier run would pass for those of this one."""
    for path in (folder / name for name in _recorded_files(folder)):
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def _copy_recording(source: Path, folder: Path) -> None:
    for name in _recorded_files(source):
        copy = shutil.copytree if (source / name).is_dir() else shutil.copyfile
        copy(source / name, folder / name)


def _as_text(label: object) -> object:
    """Marks a name that a spreadsheet would run as a formula."""
    return f"'{label}" if isinstance(label, str) and re.match(r"[=+\-@\t\r]", label) else label
