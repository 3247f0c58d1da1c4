from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray


@dataclass(frozen=True)
class Field:
    dims: tuple[str, ...]
    values: NDArray[Any]
    units: str = ""


Fields = dict[str, Field]
"""A finished member's results. A field named like its only dimension holds that dimension's labels."""


@dataclass(frozen=True)
class Failure:
    code: str
    reason: str


Outcome = Fields | Failure
