"""What a caller can ask of one run of an ensemble."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

from ..errors import EstavelleError
from ..model_file import Model
from .task import Watch

Ids = Iterable[str | int] | str | int


class RunOptions(TypedDict, total=False):
    nodes: Ids
    """The nodes to record, or "all". By default those that the model lists in `output.observe`."""
    conduits: Ids
    variables: Iterable[str] | str
    """What to record there. By default head and discharge."""
    store: str | os.PathLike[str]
    """A folder that keeps each member as it finishes. One that is already there is not run again."""
    time_limit: float
    """A member that runs for longer (s) is stopped and counts as failed."""
    progress: bool


def check_options(options: RunOptions) -> None:
    if unknown := options.keys() - RunOptions.__optional_keys__:
        known = ", ".join(RunOptions.__annotations__)
        raise TypeError(f"There is no option {min(unknown)!r}. The options are {known}.")
    if (limit := options.get("time_limit")) is not None and not 0 < limit <= 1e6:
        raise EstavelleError("invalid_value", f"time_limit is {limit}; it must be above 0 and at most 1e6 s.")


def choose_watch(model: Model, options: RunOptions) -> Watch:
    observed = (model.get("output") or {}).get("observe") or {}
    nodes, conduits = (_ids(key, options.get(key, observed.get(key))) for key in ("nodes", "conduits"))
    given = options.get("variables")
    if given and not (nodes or conduits):
        raise EstavelleError("invalid_value", "variables are recorded at nodes or conduits. Name some.")
    variables = (given,) if isinstance(given, str) else tuple(given or ("head", "discharge"))
    return Watch(nodes, conduits, variables)


def _ids(key: str, selection: Any) -> tuple[str, ...] | str:
    if selection is None:
        return ()
    if isinstance(selection, str) and selection == "all":
        return "all"
    is_one = isinstance(selection, str | Mapping) or not isinstance(selection, Iterable)
    items = [selection] if is_one else list(selection)
    if any(isinstance(item, Mapping) for item in items):
        warnings.warn(
            f"An ensemble records {key} by id, not by a query. Give their ids as {key}=.", stacklevel=2
        )
    return tuple(dict.fromkeys(str(item) for item in items if not isinstance(item, Mapping)))
