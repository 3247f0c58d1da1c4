"""Runs the conduits together with a model of the rock matrix around them."""

from .coupler import Coupler, couple
from .matrix import (
    Closure,
    Flows,
    Links,
    MatrixExtras,
    MatrixModel,
    MatrixStep,
    Nodes,
    Placement,
    Walls,
    in_and_out,
)
from .modflow import Modflow6
from .results import CoupledResults
from .settings import Settings

__all__ = [
    "Closure",
    "CoupledResults",
    "Coupler",
    "Flows",
    "Links",
    "MatrixExtras",
    "MatrixModel",
    "MatrixStep",
    "Modflow6",
    "Nodes",
    "Placement",
    "Settings",
    "Walls",
    "couple",
    "in_and_out",
]
