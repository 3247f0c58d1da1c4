"""The conduits' side of the joint water budget."""

from ..component import Estavelle
from .matrix import EXCHANGE, Floats, Flows, in_and_out

NEGLIGIBLE = 1e-9
"""Of all inflow and outflow. Less than this is round-off in their sums."""


class ConduitBudget:
    def __init__(self, model: Estavelle) -> None:
        self._model = model
        # Exchange and storage have terms of their own.
        self._signs = {
            boundary["name"]: boundary["sign"]
            for boundary in model.get_boundaries()
            if boundary["sign"] != 0 and not boundary["is_exchange"]
        }
        self._totals = self._read()

    def volumes(self, exchanged: Floats, sinkholes: float, withheld: float) -> Flows:
        """The terms of the step just taken, m³, given what entered through the walls and the sinkholes.

        The sinkholes' term is the recharge `withheld` from the matrix, so that any more shows as an error.
        """
        before, self._totals = self._totals, self._read()
        terms = {term: total - before[term] for term, total in self._totals.items()}
        balance = self._model.get_water_balance()
        terms["sinkholes"] = withheld
        # What is left of the net inflow came through the inputs of a model that the caller has set.
        terms["other"] -= sinkholes + exchanged.sum()
        if abs(terms["other"]) <= NEGLIGIBLE * (balance["inflow"] + balance["outflow"]):
            del terms["other"]
        return {term: in_and_out(volume) for term, volume in terms.items()} | {
            EXCHANGE: in_and_out(exchanged)
        }

    def _read(self) -> dict[str, float]:
        """Net inflow since the start, by term."""
        totals: dict[str, float] = {
            f"boundary {flow['name']}": self._signs[flow["name"]] * flow["volume"]
            for flow in self._model.get_boundary_flows()
            if flow["name"] in self._signs
        }
        balance = self._model.get_water_balance()
        totals["steady state"] = balance["added_by_setting"] - balance["removed_by_setting"]
        totals["other"] = balance["inflow"] - balance["outflow"] - sum(totals.values())
        return totals | {"storage": -balance["storage_change"]}
