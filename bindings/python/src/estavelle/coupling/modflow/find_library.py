"""Where MODFLOW's shared library is."""

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from ...errors import EstavelleError

RELEASES = "https://github.com/MODFLOW-ORG/modflow6/releases"
NAME = {"win32": "libmf6.dll", "darwin": "libmf6.dylib"}.get(sys.platform, "libmf6.so")
WITHIN_A_PREFIX = ("lib", "bin", "Library/bin", "Library/lib")


def find_library(given: str | os.PathLike[str] | None = None) -> Path:
    """The file given, or LIBMF6, or that of the active conda environment, or that beside `mf6`."""
    if named := given or os.environ.get("LIBMF6"):
        path = Path(named).expanduser()
        candidates = [path, path / NAME, *_within(path)]
        problem = f"There is no file {path / NAME if path.is_dir() else path}"
    else:
        candidates = list(_usual_places())
        problem = f"MODFLOW's shared library, {NAME}, is neither in a conda environment nor beside mf6"
    if found := next((path for path in candidates if path.is_file()), None):
        return found.absolute()
    raise EstavelleError(
        "invalid_value",
        f"{problem}. Give its path as libmf6 (--libmf6), or in the environment as LIBMF6. It comes with "
        f"`conda install -c conda-forge modflow6`, and is in the bin folder of each release at {RELEASES}.",
    )


def _usual_places() -> Iterator[Path]:
    if prefix := os.environ.get("CONDA_PREFIX"):
        yield from _within(Path(prefix))
    if program := shutil.which("mf6"):
        for folder in (Path(program).parent, Path(program).resolve().parent):
            yield folder / NAME
            yield from _within(folder.parent)
    # A notebook's kernel may run in an environment that was never activated.
    yield from _within(Path(sys.prefix))


def _within(prefix: Path) -> list[Path]:
    return [prefix / folder / NAME for folder in WITHIN_A_PREFIX]
