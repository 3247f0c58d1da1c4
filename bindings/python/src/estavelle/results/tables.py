"""The CSV files of a run."""

import io
from pathlib import Path

import pandas as pd

from ..errors import EstavelleError

TEXT_COLUMNS = ("date", "location", "id", "variable", "units", "solute", "boundary", "injection", "node")
FORMULA_MARK = r"^'([=+\-@\t\r])"
"""What keeps a name from being run by a spreadsheet."""


def read_table(path: Path, start: str | None, zone: str | None = None) -> pd.DataFrame:
    """With a `start`, `time` holds dates. Numbers come back to the last bit, and names stay text."""
    content = path.read_bytes()
    whole = content[: content.rfind(b"\n") + 1]  # A run that is killed may leave part of a row.
    texts = () if path.stem == "boundaries" else TEXT_COLUMNS  # A boundary may have any name.
    try:
        # By way of text, because not every release of pandas parses numbers exactly.
        table = pd.read_csv(io.BytesIO(whole), dtype=object, na_filter=False)
        table = table.astype({name: str if name in texts else float for name in table.columns})
    except ValueError as error:
        message = f"{path} is not as the run wrote it ({error}). Run the model again."
        raise EstavelleError("invalid_results", message) from None
    table.columns = table.columns.str.replace(FORMULA_MARK, r"\1", regex=True)
    for name in table.columns.intersection(texts):
        table[name] = table[name].str.replace(FORMULA_MARK, r"\1", regex=True)
    if start and "time" in table:
        table["time"] = pd.Timestamp(start).tz_localize(None) + pd.to_timedelta(table["time"], unit="s")
        if zone:
            table["time"] = table["time"].dt.tz_localize("UTC").dt.tz_convert(zone)
    return table.drop(columns="date", errors="ignore") if texts else table
