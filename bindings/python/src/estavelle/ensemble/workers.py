"""Where members run. Both kinds offer the standard library's executor."""

import contextlib
import os
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import Any

from ..errors import EstavelleError, ServerError
from . import servers


class LocalWorkers:
    """Each thread only waits for a solver process of its own, so no Python process is forked or spawned."""

    def __init__(self, count: int | None) -> None:
        if count is not None and count < 1:
            raise EstavelleError("invalid_value", f"workers is {count}; it must be at least 1.")
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.executor: Executor = ThreadPoolExecutor(count or cores, thread_name_prefix="estavelle")

    def close(self, ensemble: str) -> None:
        self.executor.shutdown(wait=False, cancel_futures=True)
        servers.end(ensemble)
        self.executor.shutdown()


class DaskWorkers:
    def __init__(self, client: Any) -> None:
        """Takes a `distributed.Client`, which stays open, or an address or a cluster to make one from."""
        self._is_own = not hasattr(client, "get_executor")
        self._client = _connect(client) if self._is_own else client
        self.executor: Executor = self._client.get_executor(pure=False)

    def close(self, ensemble: str) -> None:
        try:
            self.executor.shutdown(wait=False)
            if self._client.status == "running":
                with contextlib.suppress(OSError):  # A worker that is gone has taken its servers along.
                    self._client.run(servers.end, ensemble, on_error="ignore")
        finally:
            if self._is_own:
                self._client.close()


def _connect(address: Any) -> Any:
    try:
        import distributed
    except ImportError:
        raise EstavelleError("not_applicable", "A cluster needs Dask: pip install distributed.") from None
    try:
        return distributed.Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except OSError:
        raise ServerError("server_unreachable", f"No Dask scheduler answers at {address}.") from None
