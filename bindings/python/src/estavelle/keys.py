import os
from dataclasses import dataclass

import zmq
from zmq.auth.certs import load_certificate

from .errors import EstavelleError

KeyFile = str | os.PathLike[str]


@dataclass(frozen=True)
class Keys:
    """Files from `estavelle keys`: the server's `.key`, and this client's `.key_secret`."""

    server: KeyFile
    client: KeyFile

    def apply(self, socket: "zmq.Socket[bytes]") -> None:
        public, secret = _read(self.client)
        if secret is None:
            raise EstavelleError(
                "invalid_value", f"{self.client} has no secret key. Give the .key_secret file."
            )
        socket.set(zmq.CURVE_SERVERKEY, _read(self.server)[0])
        socket.set(zmq.CURVE_PUBLICKEY, public)
        socket.set(zmq.CURVE_SECRETKEY, secret)


def _read(path: KeyFile) -> tuple[bytes, bytes | None]:
    try:
        pair = load_certificate(path)
    except (OSError, ValueError):
        pair = b"", None
    if all(key is None or len(key) == 40 for key in pair):
        return pair
    raise EstavelleError(
        "invalid_value", f"{path} is missing or is not a key file. Make one with `estavelle keys`."
    )
