"""Running a model to its end, and opening, plotting and viewing its results."""

from .folder import Results, open_results
from .running import run
from .viewing import Viewer, view

__all__ = ["Results", "Viewer", "open_results", "run", "view"]
