"""Water flow in karst conduit networks, behind the Basic Model Interface."""

from . import _former_paths
from .component import Estavelle
from .ensemble import Ensemble, run_ensemble
from .errors import EstavelleError, EstavelleWarning, ServerError
from .keys import Keys
from .model_file import read_model
from .networks import network_from_arrays, network_from_frames, network_from_graph
from .results import Results, Viewer, open_results, run, view

__all__ = [
    "Ensemble",
    "Estavelle",
    "EstavelleError",
    "EstavelleWarning",
    "Keys",
    "Results",
    "ServerError",
    "Viewer",
    "network_from_arrays",
    "network_from_frames",
    "network_from_graph",
    "open_results",
    "read_model",
    "run",
    "run_ensemble",
    "view",
]

_former_paths.register(__name__)
