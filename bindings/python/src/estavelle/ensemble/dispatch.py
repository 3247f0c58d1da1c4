"""Hands members to the workers, and takes each outcome in as it comes."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from queue import SimpleQueue

from .outcome import Failure, Outcome
from .store import Store
from .task import Task

MOST_TASKS = 1000
MOST_BYTES = 256 * 2**20
"""Tasks under way are held in memory, here and in a scheduler."""
FEWEST_TASKS = 16


class Dispatch:
    def __init__(self, submit: Callable[[Task], Future[Outcome]], store: Store | None) -> None:
        self._submit = submit
        self._store = store
        self._under_way: dict[Future[Outcome], tuple[int, str, int]] = {}
        """The row, the key and the size of each task."""
        self._bytes = 0
        self._done: SimpleQueue[Future[Outcome]] = SimpleQueue()

    def run(self, tasks: Iterable[Task | Failure]) -> Iterator[tuple[int, Outcome]]:
        """Yields each member's row and outcome, in the order in which they end."""
        for row, task in enumerate(tasks):
            if isinstance(task, Failure):
                yield row, task
            elif self._store and (stored := self._store.load(task.key)):
                yield row, stored
            else:
                future = self._submit(task)
                self._under_way[future] = (row, task.key, task.size)
                self._bytes += task.size
                future.add_done_callback(self._done.put)
            while self._is_full() or not self._done.empty():
                yield self._take(self._done.get())
        while self._under_way:
            yield self._take(self._done.get())

    def abandon(self) -> None:
        """Keeps what has finished, and cancels what has not begun."""
        for future in list(self._under_way):
            if not future.cancel() and future.done():
                self._take(future)

    def _is_full(self) -> bool:
        count = len(self._under_way)
        return count >= MOST_TASKS or (count >= FEWEST_TASKS and self._bytes >= MOST_BYTES)

    def _take(self, future: Future[Outcome]) -> tuple[int, Outcome]:
        row, key, size = self._under_way[future]
        try:
            outcome = future.result()
        except Exception as error:  # Such as Dask giving up on a task whose workers keep dying.
            outcome = Failure("worker_failed", f"{type(error).__name__}: {error}")
        if self._store and not isinstance(outcome, Failure):
            self._store.save(key, outcome)
        del self._under_way[future]
        self._bytes -= size
        return row, outcome
