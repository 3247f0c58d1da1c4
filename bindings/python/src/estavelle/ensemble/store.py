"""Finished members on disk: for each a numpy `.npz` named by its task's key."""

import json
import os
import secrets
import zipfile
from pathlib import Path

import numpy as np

from ..errors import EstavelleError
from .outcome import Field, Fields

FORMAT = 1
HEADER = "_header"
"""JSON text beside the arrays: the format, and each array's dimensions and units."""


class Store:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._folder = Path(folder).absolute()
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise self._unwritable(error) from None

    def load(self, key: str) -> Fields | None:
        """None if the member is not there, or is damaged and so must be run again."""
        path = self._folder / f"{key}.npz"
        try:
            with path.open("rb") as file, np.load(file) as arrays:
                header = json.loads(arrays[HEADER].item())
                if header["format"] > FORMAT:
                    remedy = "Update estavelle, or use another store."
                    raise EstavelleError("invalid_results", f"{path} is from a later release. {remedy}")
                described = header["fields"].items()
                return {name: Field(tuple(dims), arrays[name], units) for name, (dims, units) in described}
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return None

    def save(self, key: str, fields: Fields) -> None:
        header = {
            "format": FORMAT,
            "fields": {name: [each.dims, each.units] for name, each in fields.items()},
        }
        arrays = {name: each.values for name, each in fields.items()} | {HEADER: np.array(json.dumps(header))}
        partial = self._folder / f"{key}.{secrets.token_hex(4)}.partial"
        try:
            with partial.open("wb") as file:
                np.savez(file, **arrays)  # type: ignore[arg-type]
            partial.replace(self._folder / f"{key}.npz")
        except OSError as error:
            raise self._unwritable(error) from None
        finally:
            partial.unlink(missing_ok=True)

    def _unwritable(self, error: OSError) -> EstavelleError:
        return EstavelleError(
            "output_failed", f"The store {self._folder} cannot be written ({error.strerror})."
        )
