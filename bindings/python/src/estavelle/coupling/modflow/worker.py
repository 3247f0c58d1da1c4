"""The process that holds libmf6. It answers pickled calls until its standard input closes."""

import os
import pickle
import sys

from ...errors import EstavelleError
from .simulation import Simulation


def serve() -> None:
    # Whatever MODFLOW prints goes to the log, and not among the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    simulation = Simulation()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        method, arguments = pickle.load(sys.stdin.buffer)
        try:
            reply = getattr(simulation, method)(*arguments)
        except EstavelleError as error:
            reply = error
        pickle.dump(reply, replies)
        replies.flush()


if __name__ == "__main__":
    serve()
