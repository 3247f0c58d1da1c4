"""Runs SWMM files in SWMM and, converted, in estavelle, and prints how their outfalls' flows differ.

python test/benchmark/peers/swmm_files.py FILE.inp ...
"""

import csv
import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import NDArray
from swmm.toolkit import solver  # type: ignore[import-untyped]
from swmm.toolkit.shared_enum import NodeResult, NodeType, ObjectType  # type: ignore[import-untyped]

CLI = ["node", str(Path(__file__).parents[3] / "dist/cli.js")]
FLOW_UNITS = (0.3048**3, 6.30901964e-5, 0.0438126364, 1.0, 1e-3, 1 / 86.4)
"""m³/s, in the order of SWMM's codes."""
FLOW_UNIT = 1
"""SWMM's code for that setting."""
LONGEST_STEP = 30
"""s"""

Hydrograph = NDArray[np.float64]
"""Rows of a time, s, and a flow, m³/s."""


def run_swmm(inp: Path, folder: Path) -> Hydrograph:
    solver.swmm_open(str(inp), str(folder / "swmm.rpt"), str(folder / "swmm.out"))
    try:
        nodes = range(solver.project_get_count(ObjectType.NODE))
        outfalls = [node for node in nodes if solver.node_get_type(node) == NodeType.OUTFALL]
        unit = FLOW_UNITS[int(solver.simulation_get_unit(FLOW_UNIT))]
        solver.swmm_start(False)
        rows = [(0.0, 0.0)]
        while (days := solver.swmm_step()) > 0:
            flow = sum(solver.node_get_result(node, NodeResult.TOTAL_INFLOW) for node in outfalls)
            rows.append((86_400 * days, unit * flow))
        solver.swmm_end()
    finally:
        solver.swmm_close()
    return np.array(rows)


def run_estavelle(inp: Path, folder: Path) -> Hydrograph | None:
    """None if the file is refused."""
    path = folder / "model.json"
    if subprocess.run([*CLI, "convert", inp, path], capture_output=True, check=False).returncode:
        return None
    model = json.loads(path.read_text())
    model["time"]["step"] = min(model["time"]["step"], LONGEST_STEP)
    path.write_text(json.dumps(model))
    subprocess.run([*CLI, "run", path, "--out", folder / "out"], capture_output=True, check=True)
    with (folder / "out/boundaries.csv").open() as file:
        rows = list(csv.DictReader(file))
    outfalls = [name for name in rows[0] if name.startswith(("outfall", "head", "depth", "spring"))]
    return np.array([(float(row["time"]), sum(float(row[name]) for name in outfalls)) for row in rows])


def peak_and_volume(hydrograph: Hydrograph) -> NDArray[np.float64]:
    times, flows = hydrograph.T
    return np.array([flows.max(), np.diff(times) @ (flows[1:] + flows[:-1]) / 2])


def main() -> None:
    print("| File | Peak | Volume |\n|---|---|---|")
    for inp in map(Path, sys.argv[1:]):
        with TemporaryDirectory() as folder:
            ours = run_estavelle(inp, Path(folder))
            if ours is None:
                print(f"| {inp.stem} | refused | |")
                continue
            peak, volume = peak_and_volume(ours) / peak_and_volume(run_swmm(inp, Path(folder))) - 1
            print(f"| {inp.stem} | {peak:+.1%} | {volume:+.1%} |")


if __name__ == "__main__":
    main()
