"""Times estavelle beside EPA SWMM, OpenSWMM and pipedream, each at its fastest setting that is right.

The target is 200 times as fast as SWMM, or 100 times on dry Sakany.
"""

import argparse
import json
import os
import statistics
import tempfile
from importlib import metadata
from pathlib import Path
from typing import Any

# One thread each, as estavelle has. These are read when numpy and the peers load.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", NUMBA_NUM_THREADS="1")

from peer_cases import HERE, INTERVAL, LIMIT, Case, case_names, is_right, prepare, run_estavelle
from peer_search import PEERS, Run, run_peer, search

#: What the last search found.
FOUND = HERE / "settings.json"
#: Of the stretch that --quick times, CPU s.
STRETCH = 8
COLUMNS = ["Case", "Program", "Setting", "CPU, s", "× estavelle", "RMS", "Peak", "Volume", "Balance", "Right"]


def summarize(run: Run) -> dict[str, Any]:
    """With the first stretch of the run that takes about `STRETCH`, and its share of the whole time."""
    intervals = next((k for k, spent in enumerate(run.seconds, 1) if spent > STRETCH), len(run.seconds))
    share = run.seconds[intervals - 1] / run.seconds[-1] if run.seconds else 1
    errors = {name: float(f"{error:.3g}") for name, error in run.errors.items()}
    found = {"step": run.step, "variant": run.variant, "errors": errors, "failure": run.failure}
    return {**found, "stretch": intervals * INTERVAL, "share": round(share, 4)}


def print_row(cells: list[str], errors: dict[str, float]) -> None:
    shown = [
        f"{errors[name]:.1%}" if abs(errors[name]) < 10 else f"{errors[name]:.0e}"
        for name in ("rms", "peak", "volume")
    ]
    print(
        "|",
        " | ".join([*cells, *shown, f"{errors['balance']:.0e}", "yes" if is_right(errors) else "no"]),
        "|",
        flush=True,
    )


def time_estavelle(case: Case) -> float:
    runs = [run_estavelle(case.model, 3) for _ in range(3)]
    first, again = (statistics.median(run["seconds"][k] for run in runs) for k in (0, -1))
    cells = [
        f"{case.name} ({runs[0]['conduits']:,})",
        "estavelle",
        "defaults",
        f"{first:.2f} ({again:.2f} warm)",
        "1",
    ]
    print_row(cells, {**case.errors(runs[0]["outflow"]), "balance": runs[0]["balance"]})
    return float(first)


def time_peer(name: str, case: Case, found: dict[str, Any], ours: float, is_quick: bool) -> None:
    setting = ", ".join(
        [f"{found['step']} s", *(f"{key} {value}" for key, value in found["variant"].items())]
    )
    is_scaled = is_quick and found["share"] < 1
    intervals = found["stretch"] // INTERVAL if is_scaled else None
    run = run_peer(PEERS[name], case, Run(found["step"], found["variant"]), intervals)
    if failure := run.failure or (is_scaled and found["failure"]):
        print(f"| | {name} | {setting} | fails: {failure} | | | | | | no |", flush=True)
        return
    seconds = run.seconds[-1] / (found["share"] if is_scaled else 1)
    cells = ["", name, setting, f"{seconds:.3g}{' (scaled)' if is_scaled else ''}", f"{seconds / ours:.3g}"]
    print_row(cells, found["errors"] if is_scaled else run.errors)


def installed_version(name: str) -> str | None:
    try:
        return metadata.version(PEERS[name].package)
    except metadata.PackageNotFoundError:
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", nargs="+", choices=case_names(), default=case_names())
    parser.add_argument("--peers", nargs="+", choices=list(PEERS), default=list(PEERS))
    parser.add_argument("--quick", action="store_true", help="time the start of long runs, and scale it")
    parser.add_argument(
        "--search", action="store_true", help=f"only find the settings anew, for {FOUND.name}"
    )
    options = parser.parse_args()
    versions = {name: installed_version(name) for name in options.peers}
    print(
        "; ".join(
            f"{PEERS[name].package} {version or 'is not installed'}" for name, version in versions.items()
        )
    )
    if not options.search:
        print(f"A run is right if all four errors are within {LIMIT:.0%}.\n")
        print(f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|")
    with tempfile.TemporaryDirectory() as scratch:
        for case in (prepare(name, Path(scratch) / name) for name in options.cases):
            ours = 0 if options.search else time_estavelle(case)
            for name in (name for name, version in versions.items() if version):
                key = f"{case.name} {name}"
                fresh = {key: summarize(search(PEERS[name], case))} if options.search else {}
                found = json.loads(FOUND.read_text()) | fresh
                if options.search:
                    FOUND.write_text(json.dumps(dict(sorted(found.items())), indent=2) + "\n")
                elif key in found:
                    time_peer(name, case, found[key], ours, options.quick)
                else:
                    print(f"| | {name} | none yet: run with --search | | | | | | | |")


if __name__ == "__main__":
    main()
