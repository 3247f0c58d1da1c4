"""Water flow in karst conduit networks, behind the Basic Model Interface."""

from .component import Estavelle
from .ensemble import Ensemble, run_ensemble
from .errors import EstavelleError, ServerError
from .keys import Keys
from .model_file import read_model
from .networks import network_from_arrays, network_from_frames, network_from_graph

__all__ = [
    "Ensemble",
    "Estavelle",
    "EstavelleError",
    "Keys",
    "ServerError",
    "network_from_arrays",
    "network_from_frames",
    "network_from_graph",
    "read_model",
    "run_ensemble",
]
