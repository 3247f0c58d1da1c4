"""The outcomes of all members as one xarray dataset."""

import numbers
import os
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from ..networks import PROPERTIES
from .outcome import Failure, Fields, Outcome
from .variants import Table

DIMS = ("time", "boundary", "node", "conduit")


def to_dataset(table: Table, outcomes: list[Outcome]) -> xr.Dataset:
    """Members may differ in their times, boundaries and ids. What one lacks is NaN."""
    finished = {row: fields for row, fields in enumerate(outcomes) if not isinstance(fields, Failure)}
    places = {dim: _places(dim, list(finished.values())) for dim in DIMS}
    arrays: dict[str, Any] = {
        name: (
            ("member", *dims),
            np.full([len(outcomes), *(len(places[dim]) for dim in dims)], np.nan),
            {"units": units},
        )
        for name, (dims, units) in _layout(list(finished.values())).items()
    }
    for row, fields in finished.items():
        own = {
            dim: [places[dim][label] for label in fields[dim].values.tolist()]
            for dim in DIMS
            if dim in fields
        }
        for name in arrays.keys() & fields.keys():
            where = np.ix_([row], *(own[dim] for dim in fields[name].dims))
            arrays[name][1][where] = fields[name].values

    failures = [each if isinstance(each, Failure) else Failure("", "") for each in outcomes]
    arrays["finished"] = ("member", [row in finished for row in range(len(outcomes))])
    arrays["error_code"] = ("member", [each.code for each in failures])
    arrays["error"] = ("member", [each.reason for each in failures])
    coords: dict[str, Any] = {dim: list(labels) for dim, labels in places.items() if labels}
    coords["time"] = ("time", np.array(list(places["time"]), dtype=float), {"units": "s"})
    parameters = {
        name: ("member", values) for name, values in _parameters(table).items() if name not in arrays
    }
    return xr.Dataset(arrays, parameters | coords | {"member": table.labels})


def doubts(runs: xr.Dataset) -> Iterator[str]:
    """What a user who looks only at the hydrographs would miss."""
    failed = runs.isel(member=~runs["finished"].values)
    if count := failed.sizes["member"]:
        yield (
            f"{count} of {runs.sizes['member']} members failed; `error` in the dataset has each reason. "
            f"Member {failed['member'].values[0]}: {failed['error'].values[0]}"
        )
    finished = runs.isel(member=runs["finished"].values)
    varied = [name for name in PROPERTIES if name in finished.coords and len(np.unique(finished[name])) > 1]
    if varied and all((values == values[0]).all() for values in finished.data_vars.values()):
        yield (
            f"All members gave the same results. {' and '.join(varied)} set only network.defaults, "
            "which a conduit that has a value of its own does not use."
        )


def _places(dim: str, members: list[Fields]) -> dict[Any, int]:
    labels = dict.fromkeys(
        label for fields in members if dim in fields for label in fields[dim].values.tolist()
    )
    return {label: place for place, label in enumerate(sorted(labels) if dim == "time" else labels)}


def _layout(members: list[Fields]) -> dict[str, tuple[tuple[str, ...], str]]:
    return {
        name: (field.dims, field.units)
        for fields in members
        for name, field in fields.items()
        if name not in DIMS
    }


def _parameters(table: Table) -> dict[str, list[Any]]:
    """The columns that hold only numbers, or only text."""
    parameters: dict[str, list[Any]] = {}
    for name in dict.fromkeys(column for row in table.rows for column in row):
        given = [row[name] for row in table.rows if name in row]
        if all(isinstance(value, numbers.Real) for value in given):
            parameters[name] = [row.get(name, np.nan) for row in table.rows]
        elif all(isinstance(value, str | os.PathLike) for value in given):
            parameters[name] = [os.fspath(row.get(name, "")) for row in table.rows]
    return parameters
