"""The results of a coupled run, and their files."""

import json
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import EstavelleError
from .matrix import EXCHANGE

FORMAT = 1
TABLES = ("boundaries", "exchange", "nodes", "steps", "budget", "step_budgets")
SUMMARY = "summary.json"
FILES = (*(f"{table}.csv" for table in TABLES), SUMMARY)


@dataclass(frozen=True)
class CoupledResults:
    """Times are seconds from the start, flows m³/s and volumes m³. Exchange is positive into the conduits."""

    boundaries: pd.DataFrame
    """The hydrographs: each boundary's flow by time. A spring's is positive out."""
    exchange: pd.DataFrame
    """Each node's mean flow over each step, by the time of its end."""
    nodes: pd.DataFrame
    """x, y, z, inside, cell and the net exchange_volume of the run, by node."""
    steps: pd.DataFrame
    """step, steady, iterations and head_gap (m), by the time of each step's end."""
    step_budgets: pd.DataFrame
    """time, part, term, inflow and outflow: the volumes of each step. Water from storage is inflow."""
    notes: list[str]
    seconds: dict[str, float]
    """Where the computing time went."""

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
        """Writes each table as CSV, and summary.json, which tells of the `error` that ended the run early."""
        Path(folder).mkdir(parents=True, exist_ok=True)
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
        if error:
            summary["error"] = {"code": error.code, "message": error.message}
        Path(folder, SUMMARY).write_text(json.dumps(summary, indent=2) + "\n", "utf-8")


def _as_text(label: object) -> object:
    """Marks a name that a spreadsheet would run as a formula."""
    return f"'{label}" if isinstance(label, str) and re.match(r"[=+\-@\t\r]", label) else label
