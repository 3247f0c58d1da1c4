"""A year of daily steps, with 10,000 conduits in 50,000 MODFLOW cells, and where the time goes.

LIBMF6=/path/to/libmf6.so python test/benchmark/coupled_year.py [DAYS]
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import flopy
import numpy as np
from xmipy import XmiWrapper

from estavelle.coupling import Modflow6, couple
from estavelle.coupling.modflow.find_library import find_library

CELL, ROWS, COLUMNS = 50.0, 125, 200
SHOT, TRUNK, BRANCHES, BRANCH = 25.0, 400, 96, 100
SPRING_HEAD = 100.0


def write_aquifer(folder: Path, days: int) -> None:
    """Two layers under a water table, beside a river. A steady state, then rain on one day in five."""
    random = np.random.default_rng(1)
    rain = np.r_[0.001, np.where(random.random(days) < 0.2, random.exponential(0.005, days), 0)]
    simulation = flopy.mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
    flopy.mf6.ModflowTdis(simulation, time_units="days", nper=days + 1, perioddata=[(1, 1, 1)] * (days + 1))
    flopy.mf6.ModflowIms(simulation, complexity="moderate", outer_dvclose=1e-3, inner_dvclose=1e-5)
    flow = flopy.mf6.ModflowGwf(simulation, newtonoptions="under_relaxation")
    size = {"nlay": 2, "nrow": ROWS, "ncol": COLUMNS, "delr": CELL, "delc": CELL}
    flopy.mf6.ModflowGwfdis(flow, length_units="meters", top=200, botm=[92, 40], **size)
    flopy.mf6.ModflowGwfnpf(flow, icelltype=1, k=1.0)
    flopy.mf6.ModflowGwfsto(flow, iconvert=1, ss=1e-5, sy=0.02, steady_state={0: True}, transient={1: True})
    flopy.mf6.ModflowGwfic(flow, strt=110)
    flopy.mf6.ModflowGwfchd(flow, stress_period_data=[((0, row, 0), SPRING_HEAD) for row in range(ROWS)])
    flopy.mf6.ModflowGwfrcha(flow, recharge=dict(enumerate(rain)))
    simulation.write_simulation()


def cave() -> tuple[dict[str, Any], dict[str, float]]:
    """A flooded trunk with branches that climb above the water table, each to a sinkhole."""
    nodes: list[dict[str, Any]] = [{"id": 0, "x": 0.0, "y": ROWS * CELL / 2, "z": 85.0}]
    conduits, sinkholes = [], {}

    def extend(last: int, count: int, shot: tuple[float, float, float], diameter: float) -> int:
        for _ in range(count):
            place = {axis: nodes[last][axis] + move for axis, move in zip("xyz", shot, strict=True)}
            conduits.append({"from": len(nodes), "to": last, "diameter": diameter})
            nodes.append({"id": (last := len(nodes)), **place})
        return last

    extend(0, TRUNK, (SHOT - 0.1, 0, 0.025), 2.5)
    for branch in range(BRANCHES):
        sinkholes[str(extend(8 * (1 + branch // 2), BRANCH, (0, SHOT * (-1) ** branch, 0.25), 0.6))] = 0.3
    model = {
        "network": {"nodes": nodes, "conduits": conduits, "defaults": {"roughness": 0.03}},
        "initial": {"head": SPRING_HEAD},
        "boundaries": [
            {"name": "spring", "type": "head", "nodes": [0], "value": SPRING_HEAD},
            {"name": "rock", "type": "exchange", "nodes": "all", "conductance_per_length": 1e-6},
        ],
        "time": {"end": 86400, "step": 86400},
    }
    return model, sinkholes


def seconds_alone(folder: Path) -> float:
    began = time.perf_counter()
    modflow = XmiWrapper(find_library(None), working_directory=folder)
    modflow.initialize()
    while modflow.get_current_time() < modflow.get_end_time():
        modflow.update()
    modflow.finalize()
    return time.perf_counter() - began


def main(days: int) -> None:
    model, sinkholes = cave()
    with tempfile.TemporaryDirectory() as folder:
        write_aquifer(Path(folder), days)
        alone = seconds_alone(Path(folder))
        print(f"{len(model['network']['conduits'])} conduits, {2 * ROWS * COLUMNS} cells, {days} days")
        print(f"MODFLOW alone, without conduits: {alone:.1f} s")
        for name, single_pass in (("Iterated", False), ("Single pass", True)):
            matrix = Modflow6(folder, sinkholes=sinkholes)
            results = couple(model, matrix, single_pass=single_pass, progress=sys.stderr.isatty())
            total, steps = sum(results.seconds.values()), results.steps
            first, *others = steps.iterations
            shares = ", ".join(f"{part} {seconds / total:.0%}" for part, seconds in results.seconds.items())
            print(f"{name}: {total:.1f} s, {total / alone:.1f} × MODFLOW {matrix.version} alone; {shares}")
            print(
                f"  iterations {first} in the steady step, then {np.mean(others):.2f} and at most "
                f"{max(others)}; greatest head gap {steps.head_gap.max():.2g} m; "
                f"budget error {results.water_balance['relative_error']:.1e}; "
                f"spring {results.budget.outflow['conduits', 'boundary spring']:.6g} m³"
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 365)
