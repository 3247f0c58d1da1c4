"""The CSV files of a run."""

import io
from collections import defaultdict
from pathlib import Path

import pandas as pd

from ..errors import EstavelleError

NUMBERS = ("time", "value")
"""The columns of tidy tables that are not text."""


def read_table(path: Path, start: str | None) -> pd.DataFrame:
    """With a `start`, `time` holds dates. Numbers come back to the last bit, and names stay text."""
    content = path.read_bytes()
    whole = content[: content.rfind(b"\n") + 1]  # A run that is killed may leave part of a row.
    is_tidy = path.stem not in ("boundaries", "balance", "diagnostics")
    try:
        table = pd.read_csv(
            io.BytesIO(whole),
            dtype=defaultdict(lambda: str, dict.fromkeys(NUMBERS, float)) if is_tidy else float,
            keep_default_na=False,
            na_values={name: ["NaN"] for name in NUMBERS},
            float_precision="round_trip",
        )
    except ValueError as error:
        message = f"{path} is not as the run wrote it ({error}). Run the model again."
        raise EstavelleError("invalid_results", message) from None
    if start and "time" in table:
        table["time"] = pd.Timestamp(start).tz_localize(None) + pd.to_timedelta(table["time"], unit="s")
    return table.drop(columns="date") if start and is_tidy and "date" in table else table
