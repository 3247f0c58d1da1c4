"""MODFLOW 6 as a matrix model."""

from .model import Modflow6

__all__ = ["Modflow6"]
