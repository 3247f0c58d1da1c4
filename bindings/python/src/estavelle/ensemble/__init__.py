"""One model run over many parameter sets or networks, on this machine or a Dask cluster."""

from .runner import Ensemble, run_ensemble

__all__ = ["Ensemble", "run_ensemble"]
