"""What the component offers beyond BMI."""

import os
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .client import Client
from .live_model import Variable


class Extensions(Client):
    def save_state(self) -> bytes:
        """Everything needed to carry on bit for bit: time, flow, inputs, running volumes and step control."""
        return bytes(self._change("save_state"))

    def load_state(self, state: bytes | NDArray[np.uint8]) -> None:
        if isinstance(state, np.ndarray):  # As it comes back from an .npz file.
            state = state.tobytes()
        with self._model() as model:
            model.change([("load_state", {"state": state})], push=False, inputs_too=True)

    def start_recording(self, folder: str | os.PathLike[str], force: bool = False) -> None:
        """Begins the results that `estavelle run` writes, with the current time. `force` replaces any."""
        self._change("start_recording", folder=self._path(folder), force=force)

    def record(self, now: Literal["all", "observations"] | None = None) -> float:
        """Call after each step. Writes what has come due, or else what `now` names, due or not.

        Returns when the next is due, s.
        """
        return float(self._change("record", **({"now": now} if now else {})))

    def stop_recording(self) -> dict[str, Any]:
        """Ends the results with the current time, and returns their summary. `finalize` ends them too."""
        return dict(self._change("stop_recording"))

    def get_node_ids(self) -> list[str]:
        return list(self._ask("get_node_ids"))

    def get_conduit_ids(self) -> list[str]:
        return list(self._ask("get_conduit_ids"))

    def get_variables(self) -> list[Variable]:
        """Both names, the place, the units, the role and the meaning of each of this model's variables."""
        return list(self._ask("get_variables"))

    def get_water_balance(self) -> dict[str, float]:
        """Volumes since the start (m³), and `relative_error`."""
        return _floats(self._ask("get_water_balance"))

    def get_boundaries(self) -> list[dict[str, Any]]:
        """The `name`, `type`, `sign` and `is_exchange` of each. Flow times sign is the network's gain."""
        return list(self._ask("get_boundaries"))

    def get_boundary_flows(self) -> list[dict[str, Any]]:
        """The `name`, `type`, `rate` (m³/s) and running `volume` (m³) of each boundary in the model."""
        flows = self._ask("get_boundary_flows")
        return [flow | {"rate": float(flow["rate"]), "volume": float(flow["volume"])} for flow in flows]

    def get_notes(self) -> list[str]:
        """What was changed or filled in when the model was read, and what looks unintended."""
        return list(self._ask("get_notes"))

    def get_setup(self) -> dict[str, Any]:
        """What a coupler needs of the model file: its start date, its sizes and when it asks for results."""
        return dict(self._ask("get_setup"))

    def get_diagnostics(self, percentile: float | None = None) -> dict[str, float]:
        """Shares of the network by kind of flow. Flow focusing counts the conduits above `percentile`."""
        params = {} if percentile is None else {"percentile": percentile}
        return _floats(self._ask("get_diagnostics", **params))

    def solve_steady_state(self) -> None:
        """Brings the flow to rest under the present boundaries and inputs."""
        self._change("solve_steady_state")

    def get_solute_balance(self) -> dict[str, dict[str, Any]]:
        """For each solute by name, its masses since the start, and the share recovered at each boundary."""
        return dict(self._ask("get_solute_balance"))

    def get_solute_flows(self) -> list[dict[str, Any]]:
        """The `concentration`, `rate` and running `mass` of each `solute` at each `boundary`."""
        return list(self._ask("get_solute_flows"))

    def get_particle_arrivals(self) -> list[dict[str, Any]]:
        """For each injection of particles, where they left the network and their travel times (s)."""
        return list(self._ask("get_particle_arrivals"))


def _floats(numbers: dict[str, float]) -> dict[str, float]:
    """On the wire, 60.0 is the integer 60."""
    return {key: float(value) for key, value in numbers.items()}
