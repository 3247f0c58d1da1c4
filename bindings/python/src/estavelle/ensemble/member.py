"""What a worker does: run one member."""

import tempfile
import threading
from pathlib import Path

from .._client import wire
from .._client.private_server import PrivateServer
from ..errors import EstavelleError
from ..model_file import map_paths
from . import servers
from .outcome import Failure, Outcome
from .recording import record
from .task import Task


def run_member(task: Task, ensemble: str, time_limit: float | None) -> Outcome:
    overdue = threading.Event()
    try:
        with servers.borrow(ensemble) as server:
            timer = threading.Timer(time_limit or threading.TIMEOUT_MAX, _stop, (server, overdue))
            timer.start()
            try:
                interval = _initialize(server, task)
                return record(server, task.watch, interval)
            finally:
                timer.cancel()
                timer.join()
    except EstavelleError as error:
        if overdue.is_set():
            return Failure("time_limit", f"It was stopped at the time limit of {time_limit:g} s.")
        return Failure(error.code, error.message)


def _stop(server: PrivateServer, overdue: threading.Event) -> None:
    overdue.set()
    server.kill()


def _initialize(server: PrivateServer, task: Task) -> float | None:
    """Returns the model's `output.interval`, if it has one."""
    with tempfile.TemporaryDirectory(prefix="estavelle-") as scratch:
        folder = Path(scratch)
        for name, content in task.files.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
        model = map_paths(wire.decode(task.model), lambda name: str(folder / name))
        try:
            server.request({"method": "initialize", "params": {"config_file": model}})
        except EstavelleError as error:
            for carried, origin in task.origins.items():
                error.message = error.message.replace(str(folder / carried), origin)
            raise
    interval: float | None = model.get("output", {}).get("interval")
    return interval
