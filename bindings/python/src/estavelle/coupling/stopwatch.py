import time
from collections.abc import Iterator
from contextlib import contextmanager


class Stopwatch:
    """Seconds spent in each part of a run. Time in an inner part does not count in the outer."""

    def __init__(self) -> None:
        self.seconds = dict.fromkeys(("start", "conduits", "matrix", "coupling"), 0.0)

    @contextmanager
    def __call__(self, part: str) -> Iterator[None]:
        began, counted = time.perf_counter(), sum(self.seconds.values())
        try:
            yield
        finally:
            self.seconds[part] += time.perf_counter() - began - (sum(self.seconds.values()) - counted)
