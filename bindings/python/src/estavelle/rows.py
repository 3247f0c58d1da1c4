"""Tables as lists of dicts, in which an empty cell is a key left out."""

import sys
from typing import Any

import numpy as np

Row = dict[str, Any]


def is_frame(value: Any) -> bool:
    pandas = sys.modules.get("pandas")  # Slow to import, and whoever has a frame has imported it.
    return pandas is not None and isinstance(value, pandas.DataFrame)


def is_missing(value: Any) -> bool:
    if isinstance(value, float | np.floating):
        return bool(value != value)
    pandas = sys.modules.get("pandas")
    return value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT))


def frame_rows(frame: Any) -> list[Row]:
    names = list(frame.columns)
    return [
        {name: value for name, value in zip(names, cells, strict=True) if not is_missing(value)}
        for _, *cells in frame.itertuples(name=None)
    ]
