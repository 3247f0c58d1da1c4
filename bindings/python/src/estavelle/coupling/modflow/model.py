import math
import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Any, cast

from ...errors import EstavelleError
from ..matrix import Closure, Floats, Flows, MatrixStep, Nodes, Placement
from .find_library import find_library
from .prepare import prepare
from .process import ModflowProcess
from .simulation import Options, State
from .start_date import check_start
from .units import unit_name
from .working_copy import SIMULATION_FILE, WorkingCopy

SPARE_LINKS = 10_000
"""MODFLOW sizes its package before it has the grid from which the links are found."""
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
        cells: For a node id, its cell as MODFLOW's files name it, from 1: (layer, row, column) for DIS,
            (layer, cell) for DISV and one number for DISU. Other nodes are placed by their coordinates.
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
        cells: Mapping[str, int | Sequence[int]] | Mapping[int, int | Sequence[int]] | None = None,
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
            {str(node): _cell_numbers(node, cell) for node, cell in (cells or {}).items()},
        )
        _check_sinkholes(self._options)
        self._resources = ExitStack()
        self._launched: ModflowProcess | None = None
        self._known: State | None = None
        self.end_time = 0.0
        self.version = ""
        """MODFLOW's, once connected."""

    def launch(self) -> None:
        """Starts MODFLOW's process ahead of `connect`, so that it loads while the conduit model does."""
        self._launched = ModflowProcess()
        self._resources.callback(self._launched.close)

    def connect(self, nodes: Nodes) -> Placement:
        folder = self._workspace or Path(self._resources.enter_context(tempfile.TemporaryDirectory()))
        room = 4 * len(nodes.ids) + SPARE_LINKS
        placement = self._connect(nodes, folder, room)
        if placement.links and len(placement.links.nodes) > room:
            self._process.close()
            placement = self._connect(nodes, folder, len(placement.links.nodes))
        return placement

    def begin_step(self) -> MatrixStep | None:
        step: MatrixStep | None = self._change("begin_step")
        if step is None:
            self._process.call("finalize")
        return step

    def retry_step(self) -> MatrixStep | None:
        return cast(MatrixStep | None, self._change("retry_step"))

    def heads(self) -> Floats:
        return self._state().heads

    def sinkhole_inflow(self) -> Floats | None:
        return self._state().sinkhole_inflow

    def excess_density(self) -> Floats | None:
        return self._state().excess_density

    def stiffness(self) -> Floats:
        return cast(Floats, self._process.call("stiffness", False))

    def cell_conductance(self) -> Floats:
        return cast(Floats, self._process.call("stiffness", True))

    def storage(self) -> Floats:
        return cast(Floats, self._process.call("storage"))

    def iterate(self, conductance: Floats, level: Floats, inflow: Floats, closure: Closure | None) -> bool:
        return bool(self._change("iterate", conductance, level, inflow, closure))

    def solve(self, conductance: Floats, level: Floats, inflow: Floats) -> None:
        closure: Closure | None = Closure(outer=0, inner=0)
        while not self.iterate(conductance, level, inflow, closure):
            closure = None

    def finish_step(self, inflow: Floats) -> Flows:
        state = self._state()
        flows, withheld = self._process.call("finish_step", inflow)
        self._known = replace(state, sinkhole_inflow=withheld)
        return cast(Flows, flows)

    def close(self) -> None:
        self._resources.close()

    def _connect(self, nodes: Nodes, folder: Path, room: int) -> Placement:
        setup = prepare(WorkingCopy(self._source, folder), self._model, room)
        notes = check_start(setup.start_date, nodes.start)
        self._process, self._launched = self._launched or ModflowProcess(), None
        self._resources.callback(self._process.close)
        self._process.work_in(folder)
        placement, self.end_time, self.version = self._change("connect", setup, self._options, nodes)
        return cast(Placement, replace(placement, notes=[*placement.notes, *notes]))

    def _change(self, method: str, *arguments: object) -> Any:
        self._known = None
        return self._process.call(method, *arguments)

    def _state(self) -> State:
        self._known = self._known or self._process.call("state")
        return self._known


def _cell_numbers(node: object, cell: int | Sequence[int]) -> tuple[int, ...]:
    numbers = tuple(cell) if isinstance(cell, Iterable) else (cell,)
    if not all(isinstance(number, Integral) for number in numbers):
        raise EstavelleError(
            "invalid_value",
            f'The cell of node "{node}" is {cell!r}; it must be whole numbers, as in (2, 14, 7).',
        )
    return tuple(map(int, numbers))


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
