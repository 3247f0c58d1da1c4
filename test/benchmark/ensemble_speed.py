"""100 members on two cores, against half the time that stepping them one after another takes.

The target is at most 1.25 times that.

npm run build && PYTHONPATH=bindings/python/src .venv/bin/python test/benchmark/ensemble_speed.py [--dask]
"""

import argparse
import time
from pathlib import Path
from typing import Any

import numpy as np

from estavelle import Estavelle, read_model, run_ensemble

MODEL = Path(__file__).parents[2] / "examples" / "cave-storm.yaml"
CORES = 2


def serial_stepping(config: dict[str, Any], roughnesses: list[float]) -> float:
    """Seconds in the updates alone, in one warm server: no start, no reading and no recording."""
    updates: list[tuple[str, dict[str, Any]]] = [("update", {})] * (
        config["time"]["end"] // config["time"]["step"]
    )
    seconds = []
    with Estavelle() as model:
        for roughness in [roughnesses[0], *roughnesses]:
            config["network"]["defaults"]["roughness"] = roughness
            model.initialize(config)
            began = time.perf_counter()
            model.batch(updates)
            seconds.append(time.perf_counter() - began)
    return sum(seconds[1:])


def report(
    where: str, config: dict[str, Any], serial: float, roughnesses: list[float], **options: Any
) -> None:
    began = time.perf_counter()
    runs = run_ensemble(config, {"roughness": roughnesses}, nodes=["sink-1"], progress=False, **options)
    seconds = time.perf_counter() - began
    assert runs["finished"].all()
    print(
        f"{where}: {seconds:.1f} s, {seconds / (serial / CORES):.2f} × half the serial stepping (goal: 1.25)"
    )


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--members", type=int, default=100)
    parser.add_argument("--length", type=float, default=20_000, help="of the cave's passages, m")
    parser.add_argument(
        "--dask", action="store_true", help="also on a local cluster, whose start is not timed"
    )
    given = parser.parse_args()
    roughnesses = np.geomspace(0.003, 0.3, given.members).tolist()
    config = read_model(MODEL)
    config["network"]["generate"]["cave"]["length"] = given.length
    serial = serial_stepping(config, roughnesses)
    print(f"serial stepping of {given.members} members: {serial:.1f} s")
    report("local processes", config, serial, roughnesses, workers=CORES)
    if given.dask:
        from distributed import LocalCluster

        pages = {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
        with LocalCluster(n_workers=CORES, threads_per_worker=1, host="127.0.0.1", **pages) as cluster:  # type: ignore[no-untyped-call]
            report("Dask", config, serial, roughnesses, client=cluster)


if __name__ == "__main__":
    main()
