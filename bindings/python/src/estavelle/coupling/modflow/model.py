import math
import os
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import cast

from ...errors import EstavelleError
from ..matrix import Floats, Flows, MatrixStep, Nodes, Placement
from .find_library import find_library
from .prepare import prepare
from .process import ModflowProcess
from .simulation import Options
from .units import unit_name
from .working_copy import SIMULATION_FILE, WorkingCopy

PathLike = str | os.PathLike[str]


class Modflow6:
    """A MODFLOW 6 simulation as a matrix model. It runs in a copy, and its own files are only read.

    Args:
        folder: The folder of mfsim.nam.
        libmf6: MODFLOW's shared library; by default LIBMF6, or that of the conda environment or of `mf6`.
        workspace: Where the copy and MODFLOW's output go; by default a folder that is removed afterwards.
        model: The flow model that holds the conduits, if there are several.
        time_units, length_units: MODFLOW's, if its files do not state them.
        sinkholes: For each node id, the share of the recharge around it that it takes, from 0 to 1.
        sinkhole_radius: A cell drains to its nearest sinkhole if that is within this distance, m.
    """

    def __init__(
        self,
        folder: PathLike,
        libmf6: PathLike | None = None,
        *,
        workspace: PathLike | None = None,
        model: str | None = None,
        time_units: str | None = None,
        length_units: str | None = None,
        sinkholes: Mapping[str, float] | Mapping[int, float] | None = None,
        sinkhole_radius: float = math.inf,
    ) -> None:
        source = Path(folder).absolute()
        self._source = source.parent if source.name == SIMULATION_FILE else source
        self._workspace = None if workspace is None else Path(workspace).absolute()
        self._model = model
        units = {"time_units": time_units, "length_units": length_units}
        self._options = Options(
            find_library(libmf6),
            {option: name and unit_name(option, name) for option, name in units.items()},
            {str(node): float(share) for node, share in (sinkholes or {}).items()},
            sinkhole_radius,
        )
        _check_sinkholes(self._options)
        self._resources = ExitStack()
        self.end_time = 0.0
        self.version = ""
        """MODFLOW's, once connected."""

    def connect(self, nodes: Nodes) -> Placement:
        folder = self._workspace or Path(self._resources.enter_context(tempfile.TemporaryDirectory()))
        setup = prepare(WorkingCopy(self._source, folder), self._model, len(nodes.ids))
        self._process = ModflowProcess(folder)
        self._resources.callback(self._process.close)
        placement, self.end_time, self.version = self._process.call("connect", setup, self._options, nodes)
        return cast(Placement, placement)

    def begin_step(self) -> MatrixStep | None:
        step: MatrixStep | None = self._process.call("begin_step")
        if step is None:
            self._process.call("finalize")
        return step

    def heads(self) -> Floats:
        return cast(Floats, self._process.call("heads"))

    def solve(self, conductance: Floats, level: Floats, inflow: Floats) -> None:
        self._process.call("solve", conductance, level, inflow)

    def finish_step(self, inflow: Floats) -> Flows:
        return cast(Flows, self._process.call("finish_step", inflow))

    def close(self) -> None:
        self._resources.close()


def _check_sinkholes(options: Options) -> None:
    for node, share in options.sinkholes.items():
        if not 0 <= share <= 1:
            raise EstavelleError(
                "invalid_value", f'The share of sinkhole "{node}" is {share}; it must be 0 to 1.'
            )
    if not options.sinkhole_radius >= 0:
        raise EstavelleError(
            "invalid_value", f"sinkhole_radius is {options.sinkhole_radius}; it must be at least 0 m."
        )
