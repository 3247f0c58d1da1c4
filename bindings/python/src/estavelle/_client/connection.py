"""Requests and replies over one ZeroMQ socket."""

import contextlib
import secrets
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any

import zmq

from ..errors import EstavelleError
from . import wire

CHECK_INTERVAL_MS = 100


class Connection(ABC):
    """A client that waits for each reply until `_check` finds that it will never come."""

    def __init__(self) -> None:
        self._client = secrets.token_hex(8)
        self._last_id = 0
        self._frame = b""
        self.interrupted = False
        """The last request was left unanswered, and the server may still be at work on it."""
        # A DEALER, since a REQ socket could not send again after an interrupted wait.
        self._socket: zmq.Socket[bytes] = zmq.Context.instance().socket(zmq.DEALER)
        self._socket.set(zmq.LINGER, 0)
        self._socket.set(zmq.RCVTIMEO, CHECK_INTERVAL_MS)

    def request(self, body: Mapping[str, Any]) -> Any:
        self._last_id += 1
        self._frame = wire.encode({**body, "client": self._client, "id": self._last_id})
        self.interrupted = True
        self._send()
        reply = self._receive()
        while reply.get("id", self._last_id) != self._last_id:
            reply = self._receive()  # The last one answered a call that was interrupted.
        self.interrupted = False
        if error := reply.get("error"):
            raise EstavelleError(
                error["code"], error["message"], error.get("problems", ()), error.get("index")
            )
        return reply.get("result")

    def batch(self, calls: Iterable[wire.Call]) -> list[Any]:
        return list(self.request({"method": "batch", "params": wire.pack_batch(calls)}))

    @property
    def closed(self) -> bool:
        return self._socket.closed

    def close(self) -> None:
        self._socket.close()

    @abstractmethod
    def _check(self) -> None:
        """Called while a reply is awaited. Closes and raises `ServerError` if the server is gone."""

    def _send(self) -> None:
        with contextlib.suppress(zmq.Again):  # There is no peer, which `_check` will report.
            self._socket.send(b"", zmq.DONTWAIT | zmq.SNDMORE)
            self._socket.send(self._frame, zmq.DONTWAIT)

    def _receive(self) -> Any:
        while True:
            try:
                if frame := self._socket.recv():  # An empty frame is the envelope's delimiter.
                    return wire.decode(frame)
            except zmq.Again:
                self._check()
