"""Runs the conduits together with a model of the rock matrix around them."""

from .coupler import Coupler, couple
from .matrix import Flows, MatrixModel, MatrixStep, Nodes, Placement, in_and_out
from .modflow import Modflow6
from .results import CoupledResults
from .settings import Settings

__all__ = [
    "CoupledResults",
    "Coupler",
    "Flows",
    "MatrixModel",
    "MatrixStep",
    "Modflow6",
    "Nodes",
    "Placement",
    "Settings",
    "couple",
    "in_and_out",
]
