"""The calls on one initialized model, with its mirrors kept fresh."""

from functools import cached_property
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ..errors import EstavelleError, ServerError
from . import wire
from .mirrors import Floats, Mirrors
from .session import Session
from .wire import Call


class Variable(TypedDict):
    short: str
    long: str
    location: str
    units: str
    role: str
    meaning: str


class LiveModel:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._mirrors = Mirrors()
        self._stale = False
        """A call was interrupted, so the outputs' mirrors may be behind."""

    def ask(self, method: str, params: dict[str, Any]) -> Any:
        """Makes a call that neither changes the model nor depends on its inputs."""
        if self._stale:
            self.change([], push=False)
        return self.session.request(method, params)

    def change(self, calls: list[Call], push: bool = True, inputs_too: bool = False) -> list[Any]:
        """Sends the written mirrors, makes the calls and refreshes the mirrors, all in one round trip."""
        mirrors = self._mirrors
        pushes = mirrors.pushes() if push else []
        names = mirrors.names(inputs_too, push)
        pulls: list[Call] = [("get_value", {"name": name}) for name in names]
        batch = [*pushes, *calls, *pulls]
        try:
            results: list[Any] = self.session.request("batch", wire.pack_batch(batch)) if batch else []
        except BaseException as error:
            mirrors.doubt()
            if isinstance(error, EstavelleError) and not isinstance(error, ServerError):
                self._settle(error, len(pushes), inputs_too)
            else:
                self._stale = True
            raise
        self._stale = False
        mirrors.confirm(pushes)
        first_pull = len(pushes) + len(calls)
        for name, values in zip(names, results[first_pull:], strict=True):
            mirrors.take(name, values)
        return results[len(pushes) : first_pull]

    def get(self, name: str) -> Floats:
        """Only for reading."""
        mirror = self._input_mirror(name)
        return self.ask("get_value", {"name": name}) if mirror is None else mirror

    def get_at(self, name: str, indices: ArrayLike) -> Floats:
        params = {"name": name, "indices": wire.pack_indices(name, indices)}
        values: Floats = self.ask("get_value_at_indices", params)
        mirror = self._input_mirror(name)
        return values if mirror is None else mirror[np.ravel(indices).astype(np.intp)]

    def pointer(self, name: str) -> Floats:
        if (mirror := self._input_mirror(name)) is not None:
            return mirror
        values = self.get(name)
        variable = self._variables[name]
        return self._mirrors.watch(variable["long"], values, variable["role"] == "input")

    def set(self, name: str, values: ArrayLike, indices: ArrayLike | None = None) -> None:
        method = "set_value"
        params = {"name": name, "values": wire.pack_values(name, values)}
        if indices is not None:
            method = "set_value_at_indices"
            params["indices"] = wire.pack_indices(name, indices)
        if self._mirrors.outputs and not self._is_input(name):
            self.change([(method, params)], push=False)
        elif (mirror := self._input_mirror(name)) is None:
            self.ask(method, params)
        else:
            self._mirrors.doubt()
            self.ask(method, params)
            mirror[slice(None) if indices is None else np.ravel(indices).astype(np.intp)] = np.ravel(values)

    def _settle(self, error: EstavelleError, push_count: int, inputs_too: bool) -> None:
        """Counts the error's index from the caller's first call, and shows what the earlier ones did."""
        at_own_call = error.index is not None and error.index >= push_count
        error.index = error.index - push_count if error.index is not None and at_own_call else None
        if error.index:
            self.change([], push=False, inputs_too=inputs_too)

    def _is_input(self, name: str) -> bool:
        return name in self._variables and self._variables[name]["role"] == "input"

    def _input_mirror(self, name: str) -> Floats | None:
        if self._mirrors.inputs and self._is_input(name):
            return self._mirrors.inputs.get(self._variables[name]["long"])
        return None

    @cached_property
    def _variables(self) -> dict[str, Variable]:
        """Under both names."""
        table: list[Variable] = self.ask("get_variables", {})
        return {name: variable for variable in table for name in (variable["short"], variable["long"])}
