"""The Basic Model Interface."""

from typing import Any

import numpy as np
from bmipy import Bmi
from numpy.typing import ArrayLike, NDArray

from ._client.extensions import Extensions
from ._client.mirrors import Floats
from .errors import EstavelleError

Array = NDArray[Any]


class Estavelle(Extensions, Bmi):
    """A conduit network behind BMI 2.0. A getter fills and returns the array it is given, or a new one."""

    def update(self) -> None:
        """Advances by the model's `time.step`."""
        self._change("update")

    def update_until(self, time: float) -> None:
        """Lands exactly on `time` (s), also past the model's end."""
        self._change("update_until", time=time)

    def get_component_name(self) -> str:
        return "estavelle"

    def get_input_item_count(self) -> int:
        return int(self._ask("get_input_item_count"))

    def get_output_item_count(self) -> int:
        return int(self._ask("get_output_item_count"))

    # bmipy declares these two as tuples of exactly one name.
    def get_input_var_names(self) -> tuple[str, ...]:  # type: ignore[override]
        return tuple(self._ask("get_input_var_names"))

    def get_output_var_names(self) -> tuple[str, ...]:  # type: ignore[override]
        return tuple(self._ask("get_output_var_names"))

    def get_var_grid(self, name: str) -> int:
        return int(self._ask("get_var_grid", name=name))

    def get_var_type(self, name: str) -> str:
        return str(self._ask("get_var_type", name=name))

    def get_var_units(self, name: str) -> str:
        return str(self._ask("get_var_units", name=name))

    def get_var_itemsize(self, name: str) -> int:
        return int(self._ask("get_var_itemsize", name=name))

    def get_var_nbytes(self, name: str) -> int:
        return int(self._ask("get_var_nbytes", name=name))

    def get_var_location(self, name: str) -> str:
        return str(self._ask("get_var_location", name=name))

    def get_current_time(self) -> float:
        return float(self._ask("get_current_time"))

    def get_start_time(self) -> float:
        return float(self._ask("get_start_time"))

    def get_end_time(self) -> float:
        return float(self._ask("get_end_time"))

    def get_time_units(self) -> str:
        return str(self._ask("get_time_units"))

    def get_time_step(self) -> float:
        return float(self._ask("get_time_step"))

    def get_value(self, name: str, dest: Array | None = None) -> Floats:
        with self._model() as model:
            return deliver(name, model.get(name), dest)

    def get_value_ptr(self, name: str) -> Floats:
        """Live until `finalize`. Writing to an input's array sets it; an output's is only for reading."""
        with self._model() as model:
            return model.pointer(name)

    def get_value_at_indices(self, name: str, dest: Array | None, inds: ArrayLike) -> Floats:
        with self._model() as model:
            return deliver(name, model.get_at(name, inds), dest)

    def set_value(self, name: str, src: ArrayLike) -> None:
        with self._model() as model:
            model.set(name, src)

    def set_value_at_indices(self, name: str, inds: ArrayLike, src: ArrayLike) -> None:
        with self._model() as model:
            model.set(name, src, np.asanyarray(inds))

    def get_grid_rank(self, grid: int) -> int:
        return int(self._ask("get_grid_rank", grid=grid))

    def get_grid_size(self, grid: int) -> int:
        return int(self._ask("get_grid_size", grid=grid))

    def get_grid_type(self, grid: int) -> str:
        return str(self._ask("get_grid_type", grid=grid))

    def get_grid_shape(self, grid: int, shape: Array | None = None) -> Array:
        return self._grid_array("shape", grid, shape)

    def get_grid_spacing(self, grid: int, spacing: Array | None = None) -> Array:
        return self._grid_array("spacing", grid, spacing)

    def get_grid_origin(self, grid: int, origin: Array | None = None) -> Array:
        return self._grid_array("origin", grid, origin)

    def get_grid_x(self, grid: int, x: Array | None = None) -> Floats:
        return self._grid_array("x", grid, x)

    def get_grid_y(self, grid: int, y: Array | None = None) -> Floats:
        return self._grid_array("y", grid, y)

    def get_grid_z(self, grid: int, z: Array | None = None) -> Floats:
        """The conduit floor, m."""
        return self._grid_array("z", grid, z)

    def get_grid_node_count(self, grid: int) -> int:
        return int(self._ask("get_grid_node_count", grid=grid))

    def get_grid_edge_count(self, grid: int) -> int:
        return int(self._ask("get_grid_edge_count", grid=grid))

    def get_grid_face_count(self, grid: int) -> int:
        return int(self._ask("get_grid_face_count", grid=grid))

    def get_grid_edge_nodes(self, grid: int, edge_nodes: Array | None = None) -> Array:
        """Each conduit's `from` node and then its `to` node, counted from 0."""
        return self._grid_array("edge_nodes", grid, edge_nodes)

    def get_grid_face_edges(self, grid: int, face_edges: Array | None = None) -> Array:
        return self._grid_array("face_edges", grid, face_edges)

    def get_grid_face_nodes(self, grid: int, face_nodes: Array | None = None) -> Array:
        return self._grid_array("face_nodes", grid, face_nodes)

    def get_grid_nodes_per_face(self, grid: int, nodes_per_face: Array | None = None) -> Array:
        return self._grid_array("nodes_per_face", grid, nodes_per_face)

    def _grid_array(self, what: str, grid: int, dest: Array | None) -> Array:
        values = self._ask(f"get_grid_{what}", grid=grid)
        # There are no faces, and some callers allocate room for one all the same.
        return dest if dest is not None and len(values) == 0 else deliver(what, values, dest)


def deliver(name: str, values: Array, dest: Array | None) -> Array:
    """Copies `values` into the caller's array, or into a new one if they gave none."""
    if dest is None:
        return values.copy()
    if not (isinstance(dest, np.ndarray) and dest.flags.writeable):
        fault = "must be a numpy array that can be written to"
    elif dest.size != values.size:
        fault = f"has length {dest.size}; it must have length {values.size}"
    elif not np.can_cast(values.dtype, dest.dtype, "same_kind"):
        fault = f"is of type {dest.dtype}; use {values.dtype}"
    else:
        dest[...] = values.reshape(dest.shape)
        return dest
    raise EstavelleError("invalid_value", f"The destination for {name} {fault}.")
