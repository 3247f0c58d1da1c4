"""One model's place in a server, from `initialize` to `finalize`."""

import contextlib
import os
import secrets
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import EstavelleError, ServerError
from ..keys import Keys
from .connection import Connection
from .private_server import PrivateServer
from .remote_server import RemoteServer


@dataclass(frozen=True)
class Address:
    endpoint: str | None
    """None for a private server."""
    model: str | None
    timeout: float
    keys: Keys | None


class Session:
    def __init__(self, address: Address) -> None:
        self._address = address
        self._name = address.model or f"python-{secrets.token_hex(8)}"
        self._pid = os.getpid()
        self._connection = self._connect()

    def request(self, method: str, params: dict[str, Any]) -> Any:
        if os.getpid() != self._pid:
            remedy = "Call initialize in this process, or make a new Estavelle here."
            raise ServerError(
                "server_unreachable", f"The model belongs to the process that forked this one. {remedy}"
            )
        if self._connection.closed:
            if self._address.endpoint is None:
                remedy = "Call initialize to start again."
                raise ServerError("server_failed", f"The solver's process has ended. {remedy}")
            self._connection = self._connect()
        return self._connection.request({"method": method, "params": params, "model": self._name})

    def is_reusable(self) -> bool:
        """Whether a new model can be initialized here."""
        if os.getpid() != self._pid:
            return False
        server = self._connection
        return not isinstance(server, PrivateServer) or (server.is_idle() and server.folder == Path.cwd())

    def finalize(self) -> None:
        """Frees the model. A server that is gone has no model to free."""
        try:
            # A private server is asked too, unless it is busy, so that a recording gets its summary.
            is_asked = self._address.endpoint or not self._connection.interrupted
            if is_asked and os.getpid() == self._pid and not self._connection.closed:
                with contextlib.suppress(ServerError):
                    self.request("finalize", {})
        finally:
            self._connection.close()

    def abandon(self) -> None:
        """Lets go without `finalize`. A model that was given a name stays, for other clients."""
        if self._address.model:
            self._connection.close()
        else:
            with contextlib.suppress(EstavelleError):
                self.finalize()

    def _connect(self) -> Connection:
        address = self._address
        if address.endpoint is None:
            return PrivateServer()
        return RemoteServer(address.endpoint, address.timeout, address.keys)
