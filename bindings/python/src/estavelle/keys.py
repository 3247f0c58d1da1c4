from dataclasses import dataclass, field

import zmq

from .errors import EstavelleError


@dataclass(frozen=True)
class Keys:
    """CURVE keys as Z85 text: the server's public key, and this client's pair if the server lists clients."""

    server: str
    public: str | None = None
    secret: str | None = field(default=None, repr=False)

    def apply(self, socket: "zmq.Socket[bytes]") -> None:
        public, secret = zmq.curve_keypair()
        if self.public and self.secret:
            public, secret = self.public.encode(), self.secret.encode()
        try:
            socket.curve_serverkey = self.server.encode()
            socket.curve_publickey = public
            socket.curve_secretkey = secret
        except zmq.ZMQError:
            raise EstavelleError("invalid_value", "Each key must be 40 characters of Z85 text.") from None
