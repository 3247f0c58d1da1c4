"""Steps an initialized model to its end, in few round trips, and gathers its hydrographs."""

import difflib
import math
from typing import Any

import numpy as np

from .._client import wire
from .._client.connection import Connection
from .._client.live_model import Variable
from .._client.mirrors import Floats
from .._client.wire import Call
from ..errors import EstavelleError
from .outcome import Field, Fields
from .task import Watch

CALLS_PER_BATCH = 4000
VALUES_PER_BATCH = 10_000_000
MOST_STOPS = 10_000_000
SAME_TIME = 1e-9
"""Stops closer than this share of the shortest spacing are one."""


def record(server: Connection, watch: Watch, interval: float | None) -> Fields:
    end, step, table = server.batch([("get_end_time", {}), ("get_time_step", {}), ("get_variables", {})])
    labels: dict[str, list[str]] = {}
    rows: dict[str, list[int]] = {}
    for dim, wanted in (("node", watch.nodes), ("conduit", watch.conduits)):
        if wanted:
            labels[dim], rows[dim] = _find_rows(dim, wanted, server.request({"method": f"get_{dim}_ids"}))
    variables = [
        each for each in (_find_variable(name, table) for name in watch.variables) if _dim(each) in rows
    ]
    reads: list[Call] = [("get_boundary_flows", {})]
    for each in variables:
        indices = wire.pack_indices(each["short"], rows[_dim(each)])
        reads.append(("get_value_at_indices", {"name": each["short"], "indices": indices}))

    times, stops = _schedule(end, step, interval or step)
    width = 1 + sum(len(rows[_dim(each)]) for each in variables)
    per_batch = max(1, min(CALLS_PER_BATCH // (1 + len(reads)), VALUES_PER_BATCH // width))
    recorded = set(times.tolist())
    readings: list[Any] = []
    for first in range(0, len(stops), per_batch):
        calls: list[Call] = []
        for time in stops[first : first + per_batch].tolist():
            calls += [("update_until", {"time": time}), *(reads if time in recorded else ())]
        readings += [result for result in server.batch(calls) if result is not None]

    flows, *series = (readings[k :: len(reads)] for k in range(len(reads)))
    labels["boundary"] = [flow["name"] for flow in flows[0]]
    fields = {dim: Field((dim,), np.array(names, dtype=str)) for dim, names in labels.items()}
    fields["time"] = Field(("time",), times, "s")
    for name, key, units in (("flow", "rate", "m3 s-1"), ("flow_volume", "volume", "m3")):
        values = np.array([[flow[key] for flow in row] for row in flows], dtype=float)
        fields[name] = Field(("time", "boundary"), values, units)
    for each, arrays in zip(variables, series, strict=True):
        fields[each["short"]] = Field(("time", _dim(each)), np.array(arrays), each["units"])
    error = server.request({"method": "get_water_balance"})["relative_error"]
    return fields | {"balance_error": Field((), np.array(error, dtype=float), "1")}


def _schedule(end: float, step: float, interval: float) -> tuple[Floats, Floats]:
    """The times that are recorded, and those at which the model stops: these and each `time.step`."""
    if end / min(step, interval) > MOST_STOPS:
        remedy = "Raise time.step or output.interval."
        raise EstavelleError("invalid_model", f"A member may have at most {MOST_STOPS:,} updates. {remedy}")
    sliver = SAME_TIME * min(step, interval)

    def multiples(spacing: float) -> Floats:
        return np.arange(max(1, math.ceil((end - sliver) / spacing)), dtype=np.float64) * spacing

    times = np.append(multiples(interval), end)
    steps = multiples(step)
    is_apart = np.abs(steps - np.round(steps / interval) * interval) > sliver
    return times, np.union1d(times, steps[is_apart])


def _find_rows(dim: str, wanted: tuple[str, ...] | str, ids: list[str]) -> tuple[list[str], list[int]]:
    names = ids if wanted == "all" else list(wanted)
    row_of = {name: row for row, name in enumerate(ids)}
    if missing := [name for name in names if name not in row_of]:
        raise EstavelleError("invalid_value", f'There is no {dim} "{missing[0]}" to record. Check `{dim}s`.')
    return names, [row_of[name] for name in names]


def _find_variable(name: str, table: list[Variable]) -> Variable:
    for variable in table:
        if name in (variable["short"], variable["long"]):
            return variable
    guesses = difflib.get_close_matches(name, [variable["short"] for variable in table], n=1)
    hint = f' Did you mean "{guesses[0]}"?' if guesses else ""
    raise EstavelleError("unknown_variable", f'There is no variable "{name}" to record.{hint}')


def _dim(variable: Variable) -> str:
    return "node" if variable["location"] == "node" else "conduit"
