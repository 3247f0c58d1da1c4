"""The arrays behind `get_value_ptr`: copies of the server's, kept in step with them."""

import numpy as np
from numpy.typing import NDArray

from . import wire
from .wire import Call

Floats = NDArray[np.float64]
MOVING = "groundwater__head"
"""The one input that an update changes: it moves on at `matrix_head_rate`."""


class Mirrors:
    """Names here are always the long ones."""

    def __init__(self) -> None:
        self.inputs: dict[str, Floats] = {}
        self.outputs: dict[str, Floats] = {}
        self._on_server: dict[str, bytes] = {}
        """Each input as the server has it; absent while that is not known."""

    def watch(self, name: str, values: Floats, is_input: bool) -> Floats:
        mirror = (self.inputs if is_input else self.outputs).setdefault(name, np.empty(len(values)))
        self.take(name, values)
        return mirror

    def take(self, name: str, values: Floats) -> None:
        """Copies in what the server has."""
        if name in self.inputs:
            self.inputs[name][:] = values
            self._on_server[name] = self.inputs[name].tobytes()
        else:
            self.outputs[name][:] = values

    def pushes(self) -> list[Call]:
        """Calls that send the inputs which have been written to."""
        return [
            ("set_value", {"name": name, "values": wire.pack_values(name, mirror)})
            for name, mirror in self.inputs.items()
            if mirror.tobytes() != self._on_server.get(name)
        ]

    def confirm(self, pushes: list[Call]) -> None:
        for _, params in pushes:
            self._on_server[params["name"]] = params["values"]["data"]

    def doubt(self) -> None:
        """After a call that may have been carried out in part, the inputs are sent again."""
        self._on_server.clear()

    def names(self, inputs_too: bool, pushed: bool) -> list[str]:
        """Those to refresh after a change. Unless they were `pushed`, inputs may hold writes to keep."""
        return [*self.outputs, *(name for name in self.inputs if inputs_too or (pushed and name == MOVING))]
