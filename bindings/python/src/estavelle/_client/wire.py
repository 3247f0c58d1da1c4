"""Python values to and from the MessagePack of spec/protocol.schema.json."""

import datetime
import os
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import msgpack
import numpy as np
from numpy.typing import ArrayLike

from ..errors import EstavelleError
from ..rows import frame_rows, is_frame

Call = tuple[str, dict[str, Any]]
"""A method of the protocol, and its parameters."""

DTYPES = {"float64": "<f8", "int32": "<i4"}


def encode(message: Mapping[str, Any]) -> bytes:
    try:
        return msgpack.packb(message, default=_plain)
    except (TypeError, ValueError, OverflowError) as error:
        code = "invalid_model" if message.get("method") == "initialize" else "invalid_value"
        raise EstavelleError(code, f"This cannot be sent to the solver: {error}.") from None


def decode(frame: bytes) -> Any:
    """Arrays in the result are read-only views of the message."""
    return msgpack.unpackb(frame, object_hook=_array_or_map)


def pack_values(name: str, values: ArrayLike) -> dict[str, Any]:
    return _pack(f"The values for {name}", values, "real numbers")


def pack_indices(name: str, indices: ArrayLike) -> dict[str, Any]:
    # As float64 too, so that a fraction or a huge index meets the server's checks instead of being cut.
    return _pack(f"The indices for {name}", indices, "whole numbers")


def pack_batch(calls: Iterable[Call]) -> dict[str, Any]:
    return {"calls": [{"method": method, "params": params} for method, params in calls]}


def pack_params(params: Mapping[str, Any]) -> dict[str, Any]:
    packers = {"values": pack_values, "indices": pack_indices}
    name = str(params.get("name"))
    return {key: packers[key](name, value) if key in packers else value for key, value in params.items()}


def _pack(what: str, given: ArrayLike, rule: str) -> dict[str, Any]:
    if np.ma.is_masked(given):
        raise EstavelleError("invalid_value", f"{what} have masked entries; fill them first.")
    try:
        array = np.asarray(given)
    except ValueError:
        raise EstavelleError("invalid_value", f"{what} are ragged; they must be {rule}.") from None
    if array.dtype.kind not in "iuf":
        raise EstavelleError("invalid_value", f"{what} are of type {array.dtype}; they must be {rule}.")
    if array.squeeze().ndim > 1:
        raise EstavelleError("invalid_value", f"{what} have shape {array.shape}; they must be flat.")
    return {"dtype": "float64", "data": array.astype("<f8", copy=False).tobytes()}


def _array_or_map(fields: dict[str, Any]) -> Any:
    if len(fields) == 2 and isinstance(fields.get("data"), bytes) and fields.get("dtype") in DTYPES:
        return np.frombuffer(fields["data"], DTYPES[fields["dtype"]])
    return fields


def _plain(value: Any) -> Any:
    """What MessagePack has no type for, as a model file would spell it."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if isinstance(value, Mapping):
        return dict(value)
    if is_frame(value):
        return frame_rows(value)
    if hasattr(value, "__array__"):
        return _plain_array(np.asanyarray(value))
    if isinstance(value, Collection):
        return list(value)
    raise TypeError(f"{value!r} is not a number, text, list or dict")


def _plain_array(array: np.ndarray) -> Any:
    if array.dtype.names:
        return [dict(zip(array.dtype.names, cells, strict=True)) for cells in array.ravel().tolist()]
    if array.dtype.kind == "M":
        return np.datetime_as_string(array, unit="ms").tolist()
    if array.dtype.kind == "m":
        return (array / np.timedelta64(1, "s")).tolist()
    return array.tolist()
