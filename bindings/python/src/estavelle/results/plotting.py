"""Hydrographs, drawn with matplotlib."""

from collections.abc import Iterable

import pandas as pd

from ..errors import EstavelleError

try:
    from matplotlib import dates, pyplot
    from matplotlib.axes import Axes
except ImportError as error:
    raise ImportError('Plots need matplotlib. Install it with: pip install "estavelle[plot]"') from error

TIME_UNITS = {"days": 86400, "hours": 3600, "minutes": 60}
"""The first of which the run lasts at least three is used."""


def plot_hydrographs(flows: pd.DataFrame, names: str | Iterable[str] | None, ax: Axes | None) -> Axes:
    chosen = list(flows.columns if names is None else [names] if isinstance(names, str) else names)
    if unknown := [name for name in chosen if name not in flows.columns]:
        known = ", ".join(flows.columns) or "none"
        raise EstavelleError("invalid_value", f"There is no boundary {unknown[0]!r}. The run has {known}.")
    ax = ax or pyplot.subplots(layout="constrained")[1]
    is_dated = isinstance(flows.index, pd.DatetimeIndex)
    zone = getattr(flows.index, "tz", None)
    if is_dated:
        unit = str(zone or "UTC")
    else:
        unit = next((u for u, s in TIME_UNITS.items() if flows.index.max() >= 3 * s), "s")
    times = flows.index if is_dated else flows.index / TIME_UNITS.get(unit, 1)
    lines = [ax.plot(times, flows[name].to_numpy(), label=name)[0] for name in chosen]
    if is_dated:
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(ax.xaxis.get_major_locator(), tz=zone))  # type: ignore[no-untyped-call]
    ax.set(xlabel=f"Time ({unit})", ylabel="Flow (m³/s)")
    ax.margins(x=0)
    ax.grid(alpha=0.3)
    if lines:
        for text in ax.legend(handles=ax.get_lines(), frameon=False).get_texts():
            text.set_parse_math(False)  # A name with dollar signs is no formula.
    return ax
