"""The `network` of a model, from the objects of other Python packages.

Each function takes conduit properties by keyword, such as `roughness=0.03`. One value is the default for
conduits that have none of their own; an array has a value for each conduit, in the order of the rows.
"""

import math
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .errors import EstavelleError
from .rows import Row, frame_rows, is_missing

Network = dict[str, Any]

PROPERTIES = ("length", "shape", "diameter", "width", "height", "roughness", "manning")
FITTINGS = ("loss", "from_offset", "to_offset", "type", "coefficient", "one_way")
"""Keys of a conduit's own row, which `network.defaults` does not take."""
STRUCTURES = {"weir", "orifice"}
END_COLUMNS = (("from", "to"), ("n1", "n2"), ("from_id", "to_id"), ("source", "target"))


def network_from_graph(
    graph: Any, positions: Mapping[Any, ArrayLike] | None = None, **properties: Any
) -> Network:
    """From a networkx graph, or a karstnet `KGraph`.

    A node's place is in `positions`, in its attribute `pos`, or in `x`, `y` and `z`. Its `csdim` is the
    passage's width and height. Edge attributes named like conduit properties are kept. Valves and
    offsets need a directed graph.
    """
    if hasattr(graph, "pos3d"):
        graph, positions = graph.graph, positions or graph.pos3d
    places = {node: _place(node, data, positions) for node, data in graph.nodes(data=True)}
    conduits = []
    for start, end, data in graph.edges(data=True):
        row = _conduit(start, end, data)
        # karstnet stores the straight distance, which is 0 between stations at one spot.
        if row.get("length") == 0 and places[start] == places[end]:
            del row["length"]
        conduits.append(row)
    network = _network([{"id": _id(node), **place} for node, place in places.items()], conduits, properties)
    if not graph.is_directed():
        _refuse_directed_keys(conduits)
    sections = [_section(node, size) for node, size in graph.nodes(data="csdim") if not is_missing(size)]
    return network | {"node_sections": sections} if sections else network


def network_from_frames(nodes: Any, conduits: Any, **properties: Any) -> Network:
    """From two pandas frames, such as pyKasso's `vectors["nodes_"]` and `vectors["edges_"]`.

    Nodes need `x`, `y` and `z`, and take their ids from `id` or else from the index. Conduits need `from`
    and `to`, or `n1` and `n2`. Letter case does not matter, and other columns are left out.
    """
    nodes, conduits = (
        frame.rename(columns=lambda name: str(name).strip().lower()) for frame in (nodes, conduits)
    )
    ends = next((pair for pair in END_COLUMNS if set(pair) <= set(conduits.columns)), None)
    if ends is None:
        pairs = ", or ".join(" and ".join(pair) for pair in END_COLUMNS)
        raise _refusal(f"The conduits have the columns {list(conduits.columns)}; they need {pairs}.")
    ids = nodes["id"] if "id" in nodes.columns else nodes.index
    return _network(
        [{"id": _id(node), **_place(node, row)} for node, row in zip(ids, frame_rows(nodes), strict=True)],
        [_conduit(row.get(ends[0]), row.get(ends[1]), row) for row in frame_rows(conduits)],
        properties,
    )


def network_from_arrays(coords: ArrayLike, conns: ArrayLike, **properties: Any) -> Network:
    """From a row of x, y and z for each node, and two row numbers from 0 for each conduit.

    These are OpenPNM's `pore.coords` and `throat.conns`. A node's id is its row number.
    """
    ends = np.asarray(conns)
    if ends.ndim != 2 or ends.shape[1] != 2:
        raise _refusal(f"conns has shape {ends.shape}; it must have a row of two nodes for each conduit.")
    return _network(
        [{"id": row, **_coordinates(row, point)} for row, point in enumerate(np.asarray(coords))],
        [_conduit(start, end, {}) for start, end in ends.tolist()],
        properties,
    )


def _network(nodes: list[Row], conduits: list[Row], properties: Mapping[str, Any]) -> Network:
    defaults = {}
    _drop_descriptions(conduits)
    for name, given in properties.items():
        if name not in PROPERTIES + FITTINGS:
            raise _refusal(f"{name} is not a conduit property. They are {', '.join(PROPERTIES + FITTINGS)}.")
        values = np.asarray(given)
        if values.ndim == 0 and name in FITTINGS:
            for row in conduits:
                row.update(_present([(name, row.get(name, values.item()))]))
        elif values.ndim == 0:
            defaults[name] = values.item()
        elif values.shape == (len(conduits),):
            for row, value in zip(conduits, values.tolist(), strict=True):
                row.update(_present([(name, value)]))
        else:
            raise _refusal(f"{name} has shape {values.shape}; give one value, or {len(conduits)}.")
    for row in conduits:
        # pandas turns a column of booleans with gaps into numbers.
        if row.get("one_way") in (0, 1):
            row["one_way"] = bool(row["one_way"])
    return {"nodes": nodes, "conduits": conduits} | ({"defaults": defaults} if defaults else {})


def _drop_descriptions(conduits: list[Row]) -> None:
    """A `type` that names no structure at all describes the passages, as in "canyon"."""
    types = {str(row["type"]).lower() for row in conduits if "type" in row}
    if types & STRUCTURES:
        return
    for row in conduits:
        row.pop("type", None)
    if others := sorted(types - {"conduit"}):
        listed = ", ".join(others[:5])
        warnings.warn(
            f"Conduits of type {listed} are taken as plain passages, not as weirs or orifices.", stacklevel=4
        )


def _refuse_directed_keys(conduits: list[Row]) -> None:
    """An undirected graph gives an edge's ends in the order of its nodes, not as they were written."""
    for row in conduits:
        if row.get("one_way") or row.get("from_offset", 0) != row.get("to_offset", 0):
            raise _refusal(
                f'The edge between "{row["from"]}" and "{row["to"]}" has one_way or an offset, but the graph '
                "does not keep which end is from. Use a networkx DiGraph."
            )


def _place(node: Any, data: Mapping[str, Any], positions: Mapping[Any, ArrayLike] | None = None) -> Row:
    if positions is not None and node in positions:
        return _coordinates(node, positions[node])
    if "pos" in data:
        return _coordinates(node, data["pos"])
    if missing := [axis for axis in "xyz" if axis not in data]:
        raise _refusal(f'Node "{_id(node)}" has no {" or ".join(missing)}. Give it x, y and z, or pos.')
    return _coordinates(node, [data[axis] for axis in "xyz"])


def _coordinates(node: Any, point: Any) -> Row:
    try:
        x, y, z = map(float, point)
    except (TypeError, ValueError):
        raise _refusal(f'Node "{_id(node)}" is at {point}; it needs three numbers: x, y and z.') from None
    return {"x": x, "y": y, "z": z}


def _conduit(start: Any, end: Any, data: Mapping[str, Any]) -> Row:
    names = _present([("id", data.get("id")), ("from", start), ("to", end)])
    return {key: _id(name) for key, name in names.items()} | _present(
        (key, data.get(key)) for key in PROPERTIES + FITTINGS
    )


def _section(node: Any, size: Any) -> Row:
    if np.shape(size) != (2,):
        raise _refusal(f'The csdim of node "{_id(node)}" is {size}; it must be a width and a height.')
    return {"id": _id(node)} | _present(zip(("width", "height"), size, strict=True))


def _present(pairs: Iterable[tuple[str, Any]]) -> Row:
    return {key: _builtin(value) for key, value in pairs if not is_missing(value)}


def _builtin(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _id(label: Any) -> int | str:
    """pandas turns a column of whole numbers into floats, and networkx names a grid's nodes by tuples."""
    label = _builtin(label)
    if isinstance(label, tuple):
        return ",".join(str(_id(part)) for part in label)
    if isinstance(label, int | float) and math.isfinite(label) and label == int(label):
        return int(label) if abs(label) < 2**53 else str(int(label))
    return str(label)


def _refusal(message: str) -> EstavelleError:
    return EstavelleError("invalid_model", message, [message])
