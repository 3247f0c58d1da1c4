"""`estavelle run`, from Python."""

import contextlib
import json
import os
import subprocess
import warnings
from collections.abc import Mapping
from typing import Any

from .._client import wire
from .._client.client import Config
from .._client.command import cli_command
from ..errors import EstavelleError, EstavelleWarning, ServerError
from .folder import Results, TemporaryFolder

STOP_SECONDS = 10


def run(
    model: Config, out: str | os.PathLike[str] | None = None, *, force: bool = False, resume: bool = False
) -> Results:
    """Runs a model, given as a path or as a dict that may hold numpy arrays, and opens its results.

    They go to the folder `out`, or else to a temporary one that lasts as long as they are in use.
    `force` replaces earlier results, and `resume` carries on with a run that was stopped.
    Each of the summary's `warnings` is issued as an `EstavelleWarning`.
    """
    temporary = TemporaryFolder() if out is None else None
    folder = os.fspath(out or temporary or "")
    flags = [flag for flag, is_set in {"--force": force, "--resume": resume}.items() if is_set]
    if isinstance(model, str | os.PathLike):
        source, given = os.fspath(model), b""
    else:
        source, given = "-", _as_json(model)
    printed = _call(["run", "--json", f"--out={folder}", *flags, "--", source], given)
    for doubt in printed.get("warnings", ()):
        warnings.warn(EstavelleWarning(doubt["code"], doubt["message"]), stacklevel=2)
    if error := printed.get("error"):
        raise EstavelleError(error["code"], error["message"], error.get("problems", ()))
    if printed["status"] != "finished":
        raise ServerError("server_failed", f"The run was interrupted at {printed['time']} s.")
    return Results(temporary or folder)


def _as_json(model: Mapping[str, Any]) -> bytes:
    plain = wire.decode(wire.encode({"method": "initialize", "model": model}))["model"]
    # JSON has no NaN. As text it is refused by the solver, which says where it is.
    return json.dumps(json.loads(json.dumps(plain, default=repr), parse_constant=str)).encode()


def _call(arguments: list[str], given: bytes) -> dict[str, Any]:
    pipe = subprocess.PIPE
    command = [*cli_command(), *arguments]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
        try:
            printed, complaint = process.communicate(given)
        except BaseException:
            process.terminate()  # It takes a checkpoint on its way out.
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(STOP_SECONDS)
            process.kill()
            raise
    if printed:
        return dict(json.loads(printed))
    ending = f"The solver's process ended with status {process.returncode}."
    raise ServerError("server_failed", f"{ending}\n{complaint.decode(errors='replace')[-2000:]}".strip())
