"""A connection to a server that someone else started."""

import math
import time
from collections.abc import Mapping
from typing import Any, NoReturn

import zmq
from zmq.utils.monitor import recv_monitor_message

from ..errors import EstavelleError, ServerError
from ..keys import Keys
from .connection import Connection

MOST_RESENDS = 3
WATCHED = zmq.Event.HANDSHAKE_SUCCEEDED | zmq.Event.DISCONNECTED | zmq.Event.HANDSHAKE_FAILED_AUTH


class RemoteServer(Connection):
    """ZeroMQ answers heartbeats on a thread of its own, so they tell a busy server from a dead one."""

    def __init__(self, endpoint: str, timeout: float, keys: Keys | None) -> None:
        super().__init__()
        self._endpoint = endpoint
        self._timeout = timeout
        self._greeted = False
        self._connected = False
        self._deadline = math.inf
        self._resends = 0
        self._monitor = self._socket.get_monitor_socket(WATCHED)
        try:
            self._connect(keys)
            self.request({"method": "hello"})
        except BaseException:
            self.close()
            raise
        self._greeted = True

    def request(self, body: Mapping[str, Any]) -> Any:
        self._read_events()
        self._deadline = time.monotonic() + self._timeout
        self._resends = 0
        return super().request(body)

    def close(self) -> None:
        super().close()
        self._monitor.close(linger=0)

    def _connect(self, keys: Keys | None) -> None:
        self._socket.heartbeat_ivl = math.ceil(200 * self._timeout)
        self._socket.heartbeat_timeout = math.ceil(400 * self._timeout)
        self._socket.ipv6 = "[" in self._endpoint
        if keys:
            keys.apply(self._socket)
        try:
            self._socket.connect(self._endpoint)
        except zmq.ZMQError:
            rule = "it must be like tcp://127.0.0.1:5555 or ipc:///path/to/socket"
            raise EstavelleError("invalid_value", f'The endpoint is "{self._endpoint}"; {rule}.') from None

    def _check(self) -> None:
        if self._read_events() and self._greeted:
            # Only drops in quick succession count; a long call may outlast many others.
            self._resends = self._resends + 1 if time.monotonic() < self._deadline else 1
            if self._resends > MOST_RESENDS:
                self._give_up("keeps dropping the connection")
            self._deadline = time.monotonic() + self._timeout
            self._send()  # The server knows a repeated request, and does not carry it out twice.
        if (self._connected and self._greeted) or time.monotonic() < self._deadline:
            return
        if self._greeted:
            self._give_up(f"stopped answering, and was not back within {self._timeout:g} s")
        self._give_up(
            f"did not answer within {self._timeout:g} s. Check that `estavelle serve` is running there, "
            "and that both sides have keys or neither does"
        )

    def _read_events(self) -> bool:
        """True if the connection has dropped since the last look."""
        dropped = False
        while self._monitor.poll(0):
            event = recv_monitor_message(self._monitor)["event"]
            if event == zmq.Event.HANDSHAKE_FAILED_AUTH:
                self._give_up("refused this client's key. Add it to the server's allowed clients")
            self._connected = event == zmq.Event.HANDSHAKE_SUCCEEDED
            dropped |= not self._connected
        return dropped

    def _give_up(self, what: str) -> NoReturn:
        self.close()  # Or the request would be carried out whenever the server came back.
        raise ServerError("server_unreachable", f"The server at {self._endpoint} {what}.")
