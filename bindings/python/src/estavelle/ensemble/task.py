"""A member with all that it needs, so that a worker can run it without a shared disk."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from .._client import wire
from ..errors import EstavelleError
from ..model_file import Model, map_paths

PAIR_ENDINGS = (
    "nodes|node_pos|stations|points|vertices|links|edges|conduits|shots|legs|node_csdim|node_sections"
)
"""Naming one table of a set brings in the others beside it; see src/input/sources/file-pairs.ts."""


@dataclass(frozen=True)
class Watch:
    """What is recorded besides the boundaries. Ids are a tuple, or "all"."""

    nodes: tuple[str, ...] | str
    conduits: tuple[str, ...] | str
    variables: tuple[str, ...]


@dataclass(frozen=True)
class Task:
    model: bytes
    """As MessagePack. Its paths are keys of `files`."""
    files: Mapping[str, bytes]
    origins: Mapping[str, str]
    """The user's folder for each folder in `files`, to name in messages."""
    watch: Watch

    @property
    def key(self) -> str:
        """The same for the same model, file contents and watch, wherever the files are."""
        return hashlib.sha256(self.model + wire.encode(asdict(self.watch))).hexdigest()[:32]

    @property
    def size(self) -> int:
        return len(self.model) + sum(map(len, self.files.values()))


def make_task(model: Model, watch: Watch) -> Task:
    files: dict[str, bytes] = {}
    origins: dict[str, str] = {}

    def carry(name: str) -> str:
        path = Path(name).absolute()
        contents = _read_set(path)
        folder = hashlib.sha256(wire.encode(contents)).hexdigest()[:32]
        files.update({f"{folder}/{each}": content for each, content in contents.items()})
        origins[folder] = str(path.parent)
        return f"{folder}/{path.name}"

    return Task(wire.encode(map_paths(model, carry)), files, origins, watch)


def _read_set(path: Path) -> dict[str, bytes]:
    try:
        return {each.name: each.read_bytes() for each in sorted({path, *_companions(path)})}
    except OSError as error:
        reason = f"{path} cannot be read ({error.strerror}). Check the path."
        raise EstavelleError("invalid_model", reason, [reason]) from None


def _companions(path: Path) -> list[Path]:
    named = re.fullmatch(rf"(.*?)(?:{PAIR_ENDINGS})", path.stem, re.IGNORECASE)
    if not named:
        return []
    pattern = re.compile(rf"{re.escape(named[1])}(?i:{PAIR_ENDINGS}){re.escape(path.suffix)}")
    return [each for each in path.parent.iterdir() if pattern.fullmatch(each.name) and each.is_file()]
