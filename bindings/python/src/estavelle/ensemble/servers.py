"""The servers of one process: one for each thread that runs members, kept from member to member."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from .._client.private_server import PrivateServer
from ..errors import ServerError

_lock = threading.Lock()
_idle: list[PrivateServer] = []
_busy: dict[PrivateServer, str] = {}
_ended: set[str] = set()
"""Ensembles that were closed. A member of theirs that was already on its way must start no server."""


@contextmanager
def borrow(ensemble: str) -> Iterator[PrivateServer]:
    server = _take_idle() or PrivateServer()
    try:
        with _lock:
            if ensemble in _ended:
                raise ServerError("interrupted", "The ensemble was closed before this member ran.")
            _busy[server] = ensemble
        yield server
    finally:
        with _lock:
            _busy.pop(server, None)
            if ensemble in _ended:
                server.close()
            else:
                _idle.append(server)


def end(ensemble: str) -> None:
    """Ends the idle servers, and those at work for this ensemble."""
    with _lock:
        _ended.add(ensemble)
        while _idle:
            _idle.pop().close()
        for server, borrower in _busy.items():
            if borrower == ensemble:
                server.kill()


def _take_idle() -> PrivateServer | None:
    with _lock:
        while _idle:
            server = _idle.pop()
            if server.is_idle():
                return server
            server.close()
    return None
