"""A table of members, and the model that each of its rows stands for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import EstavelleError
from ..model_file import Model
from ..networks import PROPERTIES
from ..rows import Row, frame_rows, is_frame, is_missing

Members = Mapping[str, Iterable[Any]] | Iterable[Mapping[str, Any]] | Any
"""A dict of columns, a list of rows, or a pandas frame."""

FRICTION_LAWS = {"roughness", "manning"}
LAYOUT_KEYS = ("nodes", "conduits", "file", "generate", "node_sections")


@dataclass(frozen=True)
class Table:
    labels: list[Any]
    rows: list[Row]


def read_table(members: Members) -> Table:
    if is_frame(members):
        frame: Any = members
        labels = frame.index.tolist() if frame.index.is_unique and frame.index.nlevels == 1 else None
        rows = frame_rows(frame)
    else:
        labels = None
        rows = [_filled(row) for row in (_rows_of(members) if isinstance(members, Mapping) else members)]
    if not rows:
        raise EstavelleError("invalid_value", "The table of members has no rows.")
    return Table(labels or list(range(len(rows))), rows)


def apply_changes(base: Model, changes: Row) -> Model:
    """A model that shares with `base` all that it leaves unchanged."""
    model = base
    # Whole parts come first, so that `roughness` also reaches a `network` given in the same row.
    for column in sorted(changes, key=lambda column: len(_keys(column))):
        value = changes[column]
        if column == "network":
            value = _network(base.get("network", {}), value)
        if column in FRICTION_LAWS and isinstance(
            defaults := model.get("network", {}).get("defaults"), Mapping
        ):
            model = _replace(model, ["network", "defaults"], _without_other_law(defaults, changes), column)
        model = _replace(model, _keys(column), value, column)
    return model


def _without_other_law(defaults: Mapping[str, Any], given: Mapping[str, Any]) -> Model:
    """One friction law takes the place of the other."""
    replaced = FRICTION_LAWS - set(given) if FRICTION_LAWS & set(given) else set()
    return {key: value for key, value in defaults.items() if key not in replaced}


def _keys(column: str) -> list[str]:
    return ["network", "defaults", column] if column in PROPERTIES else str(column).split(".")


def _network(base: Mapping[str, Any], given: Any) -> Model:
    """Another layout, or the file that holds it, with the settings of the model's own network."""
    layout = dict(given) if isinstance(given, Mapping) else {"file": given}
    network = {key: value for key, value in base.items() if key not in LAYOUT_KEYS} | layout
    if isinstance(layout.get("defaults"), Mapping):
        network["defaults"] = _without_other_law(base.get("defaults", {}), layout["defaults"]) | dict(
            layout["defaults"]
        )
    return network


def _replace(part: Any, keys: list[str], value: Any, column: str) -> Any:
    if not keys:
        return value
    key, *rest = keys
    if isinstance(part, Mapping):
        return {**part, key: _replace(part.get(key, {}), rest, value, column)}
    if isinstance(part, list | tuple | np.ndarray):
        items = list(part)
        place = _find(items, key, column)
        items[place] = _replace(items[place], rest, value, column)
        return items
    raise EstavelleError(
        "invalid_model", f'The column "{column}" looks for "{key}" in {part!r}, which has no parts.'
    )


def _find(items: list[Any], key: str, column: str) -> int:
    """The place of the item with this name or id, or else with this number."""
    names = [item.get("name", item.get("id")) if isinstance(item, Mapping) else None for item in items]
    for place, name in enumerate(names):
        if name is not None and str(name) == key:
            return place
    if key.isdecimal() and int(key) < len(items) and (names[int(key)] is None or "id" not in items[int(key)]):
        return int(key)
    known = [str(name) for name in names if name is not None][:10]
    choice = f"a name or id, such as {', '.join(known)}" if known else f"a number below {len(items)}"
    raise EstavelleError(
        "invalid_model", f'The column "{column}" names "{key}", which is not there. Use {choice}.'
    )


def _rows_of(columns: Mapping[str, Any]) -> list[Row]:
    for name, column in columns.items():
        if isinstance(column, str | Mapping) or not isinstance(column, Iterable):
            raise EstavelleError("invalid_value", f'The column "{name}" must have a value for each member.')
    lists = {name: list(column) for name, column in columns.items()}
    lengths = {name: len(column) for name, column in lists.items()}
    if len(set(lengths.values())) > 1:
        raise EstavelleError("invalid_value", f"The columns differ in length: {lengths}.")
    return [dict(zip(lists, cells, strict=True)) for cells in zip(*lists.values(), strict=True)]


def _filled(row: Any) -> Row:
    if not isinstance(row, Mapping):
        raise EstavelleError("invalid_value", f'A member is {row!r}; it must be like {{"roughness": 0.03}}.')
    return {column: value for column, value in row.items() if not is_missing(value)}
