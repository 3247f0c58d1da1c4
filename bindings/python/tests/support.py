"""Helpers that the tests share."""

import contextlib
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

from estavelle import EstavelleError
from estavelle._client.command import cli_command

ROOT = Path(__file__).resolve().parents[3]
SOURCE = ROOT / "bindings" / "python" / "src"


def require_programs(*names):
    if missing := [name for name in names if not shutil.which(name)]:
        pytest.skip(f"{' and '.join(missing)} not on the PATH")


@dataclass
class Server:
    process: subprocess.Popen
    endpoint: str
    root: Path


@contextlib.contextmanager
def running_server(root, *options, bind="tcp://127.0.0.1:*"):
    command = [*cli_command(), "serve", "--bind", bind, "--root", root, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(process, process.stdout.readline().split()[-1], root)
        finally:
            process.kill()


def pipe_model(nodes=5, **changes):
    """A gently sloping pipe with an inflow at node 0 and a held depth at its foot."""
    return {
        "network": {
            "generate": {"line": {"nodes": nodes, "spacing": 10, "slope": 0.01}},
            "defaults": {"diameter": 1, "roughness": 0.03},
        },
        "boundaries": [
            {"name": "sink", "type": "inflow", "nodes": [0], "value": 0.05},
            {"name": "spring", "type": "depth", "nodes": [nodes - 1], "value": 0.1},
        ],
        "time": {"end": 600, "step": 60},
    } | changes


def endless_model():
    """Its first update would take days."""
    return pipe_model(time={"end": 1e9, "step": 1e9}, solver={"max_step": 0.01})


def private_servers(pid=None):
    """Those among the descendants of a process, by default this one."""
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with contextlib.suppress(psutil.Error):
            if "--exit-with-stdin" in child.cmdline():
                found.append(child)
    return found


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


@contextlib.contextmanager
def refused(code, match=None):
    with pytest.raises(EstavelleError, match=match) as caught:
        yield caught
    assert caught.value.code == code
