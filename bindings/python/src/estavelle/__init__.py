"""Water flow in karst conduit networks, behind the Basic Model Interface."""

from .component import Estavelle
from .errors import EstavelleError, ServerError
from .keys import Keys

__all__ = ["Estavelle", "EstavelleError", "Keys", "ServerError"]
