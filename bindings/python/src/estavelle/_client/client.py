"""The life of a model in a server: starting, joining, sharing between threads and ending."""

import os
import threading
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

import numpy as np

from ..errors import EstavelleError
from ..keys import Keys
from . import wire
from .live_model import LiveModel
from .session import Address, Session

Config = str | os.PathLike[str] | Mapping[str, Any]
"""A model file's path, or the model itself."""


class Client:
    def __init__(
        self,
        endpoint: str | None = None,
        *,
        model: str | None = None,
        timeout: float = 5.0,
        keys: Keys | None = None,
    ) -> None:
        """Without an `endpoint`, the first call starts a private server and `finalize` ends it.

        With one, `model` names the model in that server, so that clients can share it; by default each
        instance has its own. `timeout` (s) is how long the server may be out of reach. It does not limit
        the length of a call.
        """
        if not 0 < timeout <= 1e6:
            raise EstavelleError(
                "invalid_value", f"timeout is {timeout}; it must be above 0 and at most 1e6 s."
            )
        self._address = Address(endpoint, model, timeout, keys)
        self._locks: dict[int, threading.RLock] = {}
        self._live: LiveModel | None = None
        self._was_finalized = False
        self._when_dropped: weakref.finalize[[], Client] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self.finalize()

    def initialize(self, config_file: Config) -> None:
        """Takes a path, or the model as a dict that may hold numpy arrays. Starts afresh if running."""
        given = self._path(config_file) if isinstance(config_file, str | os.PathLike) else config_file
        with self._lock:
            old = self._live.session if self._live else None
            session = old if old and old.is_reusable() else Session(self._address)
            try:
                session.request("initialize", {"config_file": given})
            except BaseException as error:
                if session is not old:
                    session.abandon()
                elif not isinstance(error, EstavelleError):
                    self.finalize()  # Interrupted, so there is no telling which model the server holds.
                raise
            self._adopt(session)

    def finalize(self) -> None:
        """Frees the model, and ends a private server."""
        with self._lock:
            if self._address.endpoint and self._address.model and not (self._live or self._was_finalized):
                self._adopt(Session(self._address))  # Another client may have left a model of this name.
            live, self._live = self._live, None
            self._was_finalized = True
            if self._when_dropped:
                self._when_dropped.detach()
            if live:
                live.session.finalize()

    def batch(self, calls: Iterable[tuple[str, Mapping[str, Any]]]) -> list[Any]:
        """Makes calls of the wire protocol, each `(method, params)`, in one round trip.

        It stops at the first error, whose `index` says which call failed. Earlier calls stand.
        """
        packed = [(method, wire.pack_params(params)) for method, params in calls]
        if any(method in ("initialize", "finalize") for method, _ in packed):
            raise EstavelleError(
                "invalid_value", "Call initialize and finalize by themselves, not in a batch."
            )
        with self._model() as model:
            results = model.change(packed, inputs_too=True)
        return [result.copy() if isinstance(result, np.ndarray) else result for result in results]

    @property
    def _lock(self) -> threading.RLock:
        """One for each process, since a fork may copy a lock that another thread holds."""
        return self._locks.setdefault(os.getpid(), threading.RLock())

    @contextmanager
    def _model(self) -> Iterator[LiveModel]:
        """Threads take turns here."""
        with self._lock:
            if self._was_finalized and not self._live:
                raise EstavelleError("not_initialized", "The model was finalized. Call initialize first.")
            yield self._live or self._adopt(Session(self._address))

    def _ask(self, method: str, **params: Any) -> Any:
        with self._model() as model:
            return model.ask(method, params)

    def _change(self, method: str, **params: Any) -> Any:
        with self._model() as model:
            return model.change([(method, params)])[0]

    def _path(self, path: str | os.PathLike[str]) -> str:
        """A private server follows this process's working folder; another has its own root."""
        return os.fspath(path) if self._address.endpoint else str(Path(path).absolute())

    def _adopt(self, session: Session) -> LiveModel:
        if not self._live or self._live.session is not session:
            if self._when_dropped:
                self._when_dropped()
            self._when_dropped = weakref.finalize(self, session.abandon)
        self._live = LiveModel(session)
        return self._live
