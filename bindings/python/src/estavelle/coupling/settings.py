from dataclasses import dataclass
from numbers import Integral

from ..errors import EstavelleError

SHORTEST_INTERVAL = 1e-3
"""s"""


@dataclass(frozen=True)
class Settings:
    single_pass: bool = False
    """Run the conduits once in each transient step, without iterating."""
    tolerance: float = 1e-3
    """How far the two models' exchange may differ, summed over the nodes, as a share of all exchange."""
    head_tolerance: float = 0.01
    """How far a matrix head at a step's end may be from the one that the conduits ran with, m."""
    max_iterations: int = 100
    """Runs of the conduits in one step."""
    interval: float | None = None
    """Time between the points of the hydrographs, s, beside one at the end of each step."""

    def __post_init__(self) -> None:
        is_count = isinstance(self.max_iterations, Integral) and self.max_iterations >= 1
        is_interval = self.interval is None or self.interval >= SHORTEST_INTERVAL
        for name, holds, rule in (
            ("tolerance", 0 < self.tolerance < 1, "between 0 and 1"),
            ("head_tolerance", self.head_tolerance > 0, "above 0 m"),
            ("max_iterations", is_count, "a whole number, at least 1"),
            ("interval", is_interval, f"at least {SHORTEST_INTERVAL} s"),
        ):
            if not holds:
                raise EstavelleError("invalid_value", f"{name} is {getattr(self, name)}; it must be {rule}.")
