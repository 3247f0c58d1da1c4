import secrets
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self, Unpack

from .._client.client import Config
from ..errors import EstavelleError
from ..model_file import Model, read_model
from ..rows import Row
from .dispatch import Dispatch
from .member import run_member
from .options import RunOptions, check_options, choose_watch
from .outcome import Failure, Outcome
from .store import Store
from .task import Task, Watch, make_task
from .variants import Members, apply_changes, read_table
from .workers import DaskWorkers, LocalWorkers

if TYPE_CHECKING:
    import xarray as xr


class Ensemble:
    """Workers whose servers stay warm from one `run` to the next, until `close` or the end of a `with`."""

    def __init__(self, *, workers: int | None = None, client: Any = None) -> None:
        """By default one local process for each core. `client` is a Dask client or a scheduler's address."""
        if workers is not None and client is not None:
            raise EstavelleError("invalid_value", "Give workers or client, not both; a cluster has its own.")
        self._count = workers
        self._client = client
        self._workers: LocalWorkers | DaskWorkers | None = None
        self._name = ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        workers, self._workers = self._workers, None
        if workers:
            workers.close(self._name)

    def run(self, model: Config, members: Members, **options: Unpack[RunOptions]) -> "xr.Dataset":
        """Runs `model` once for each row of `members`, whose columns name the keys to change."""
        # Here, so that a program or a worker that runs no ensemble does not wait for these to load.
        from tqdm import tqdm

        from .dataset import doubts, to_dataset

        check_options(options)
        base = dict(model) if isinstance(model, Mapping) else read_model(model)
        table = read_table(members)
        watch = choose_watch(base, options)
        store = Store(options["store"]) if options.get("store") else None
        if not self._workers:
            self._name = secrets.token_hex(8)
            self._workers = LocalWorkers(self._count) if self._client is None else DaskWorkers(self._client)
        submit, limit = self._workers.executor.submit, options.get("time_limit")
        dispatch = Dispatch(lambda task: submit(run_member, task, self._name, limit), store)
        outcomes: dict[int, Outcome] = {}
        failed = 0
        try:
            with tqdm(total=len(table.rows), unit="member", disable=not options.get("progress", True)) as bar:
                for row, outcome in dispatch.run(_task(base, changes, watch) for changes in table.rows):
                    outcomes[row] = outcome
                    if isinstance(outcome, Failure):
                        failed += 1
                        bar.set_postfix(failed=failed, refresh=False)
                    bar.update()
        except BaseException:
            try:
                dispatch.abandon()
            finally:
                self.close()
            raise
        runs = to_dataset(table, [outcomes[row] for row in range(len(table.rows))])
        for doubt in doubts(runs):
            warnings.warn(doubt, stacklevel=2)
        return runs


def run_ensemble(
    model: Config,
    members: Members,
    *,
    workers: int | None = None,
    client: Any = None,
    **options: Unpack[RunOptions],
) -> "xr.Dataset":
    """Runs `model` once for each row of `members`, and returns all the hydrographs. See `Ensemble`."""
    with Ensemble(workers=workers, client=client) as ensemble:
        return ensemble.run(model, members, **options)


def _task(base: Model, changes: Row, watch: Watch) -> Task | Failure:
    try:
        return make_task(apply_changes(base, changes), watch)
    except EstavelleError as error:
        return Failure(error.code, error.message)
