"""Models as dicts, and the files that they name."""

import json
import os
import subprocess
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ._client.command import cli_command
from .errors import EstavelleError

Model = dict[str, Any]

FILES_BY_SECTION = {
    "network": ("nodes", "conduits", "node_sections"),
    "initial": ("state", "nodes", "conduits"),
}
"""Besides these, every key `file` names a file."""


def read_model(path: str | os.PathLike[str]) -> Model:
    """A YAML or JSON model as a dict to change and give to `initialize`. Its paths are made absolute."""
    file = Path(path).absolute()
    printed = subprocess.run([*cli_command(), "print", file], capture_output=True, encoding="utf-8")
    if printed.returncode != 0:
        raise EstavelleError("invalid_model", printed.stderr.strip())
    model = json.loads(printed.stdout)
    if not isinstance(model, dict):
        raise EstavelleError("invalid_model", f"{path} is not a model; it must have `network` and `time`.")
    return map_paths(model, lambda name: str(file.parent / name))


def map_paths(model: Mapping[str, Any], change: Callable[[str], str]) -> Model:
    """A copy in which each path is replaced by `change(path)`."""

    def visit(value: Any, is_path: bool = False, path_keys: tuple[str, ...] = ()) -> Any:
        if is_path and isinstance(value, str | os.PathLike):
            return change(os.fspath(value).replace("\\", "/"))
        if is_path:
            return value  # A table's rows, which may be many and name no file.
        if isinstance(value, Mapping):
            return {
                key: visit(item, key == "file" or key in path_keys, path_keys if key == "add" else ())
                for key, item in value.items()
            }
        return [visit(item) for item in value] if isinstance(value, list | tuple) else value

    return {key: visit(part, path_keys=FILES_BY_SECTION.get(key, ())) for key, part in model.items()}
