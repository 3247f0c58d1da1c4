"""A storm in a karst aquifer built with flopy: the conduits feed the matrix, and then drain it.

LIBMF6=/path/to/libmf6.so python karst_aquifer.py FOLDER
"""

import json
import sys
from pathlib import Path
from typing import Any

import flopy
import numpy as np

from estavelle.coupling import CoupledResults, Modflow6, couple

DAY = 86400  # s
CELL = 50.0  # m
SPRING_HEAD = 100.0  # m
# Days, steps and recharge (m/day): a steady state, six hours of storm, and the recession.
PERIODS = [(1, 1, 0.001), (0.25, 12, 0.08), (0.75, 18, 0.001), (9, 36, 0.001)]
SINKHOLES = {"trunk-36": 0.4, "north-12": 0.4, "south-12": 0.4}


def aquifer(folder: Path) -> flopy.mf6.MFSimulation:
    """An unconfined plateau of 2 km × 1.55 km, which only the cave drains."""
    simulation = flopy.mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
    timing = [(days, steps, 1) for days, steps, _ in PERIODS]
    flopy.mf6.ModflowTdis(simulation, time_units="days", nper=len(PERIODS), perioddata=timing)
    flopy.mf6.ModflowIms(simulation, complexity="moderate", outer_dvclose=1e-4)
    flow = flopy.mf6.ModflowGwf(simulation, modelname="plateau", newtonoptions="under_relaxation")
    flopy.mf6.ModflowGwfdis(
        flow, length_units="meters", nrow=31, ncol=40, delr=CELL, delc=CELL, top=150, botm=50
    )
    flopy.mf6.ModflowGwfnpf(flow, icelltype=1, k=1.0)
    flopy.mf6.ModflowGwfsto(flow, iconvert=1, ss=1e-5, sy=0.02, steady_state={0: True}, transient={1: True})
    flopy.mf6.ModflowGwfic(flow, strt=105)
    flopy.mf6.ModflowGwfrcha(flow, pname="rain", recharge={k: rate for k, (*_, rate) in enumerate(PERIODS)})
    output = {"head_filerecord": "plateau.hds", "budget_filerecord": "plateau.cbc"}
    flopy.mf6.ModflowGwfoc(flow, **output, saverecord=[("head", "all"), ("budget", "all")])
    return simulation


def cave(leakance: float = 1e-5, floor: float = 90) -> dict[str, Any]:
    """A trunk passage from the spring in the west, with two branches. It has a node in each cell."""
    nodes = [{"id": "spring", "x": CELL / 2, "y": 15.5 * CELL, "z": floor}]
    conduits = []
    for name, root, count, turn in (("trunk", 0, 36, 0), ("north", 12, 12, 1), ("south", 20, 12, -1)):
        last: dict[str, Any] = nodes[root]
        for k in range(1, count + 1):
            node = {
                "id": f"{name}-{k}",
                "x": last["x"] + CELL,
                "y": last["y"] + turn * CELL,
                "z": last["z"] + 0.1,
            }
            conduits.append({"from": node["id"], "to": last["id"]})
            nodes.append(last := node)
    return {
        "network": {"nodes": nodes, "conduits": conduits, "defaults": {"diameter": 0.9, "roughness": 0.03}},
        "initial": {"head": SPRING_HEAD},
        "boundaries": [
            {"name": "spring", "type": "head", "nodes": ["spring"], "value": SPRING_HEAD},
            {"name": "rock", "type": "exchange", "nodes": "all", "conductance_per_length": leakance},
        ],
        "time": {"end": 11 * DAY},
    }


def plot(results: CoupledResults, path: Path) -> None:
    import matplotlib.pyplot as plt

    plt.rcParams["svg.fonttype"] = "none"
    figure, (spring, walls) = plt.subplots(2, sharex=True, figsize=(6.4, 4), layout="constrained")
    spring.plot(results.boundaries.index / DAY, results.boundaries["spring"])
    spring.set(ylabel="Spring, m³/s", xlim=(0.5, 6))
    net, edges = results.exchange.sum(axis=1), np.r_[0, results.exchange.index / DAY]
    walls.stairs(net.clip(lower=0), edges, fill=True, label="matrix to conduits")
    walls.stairs(net.clip(upper=0), edges, fill=True, label="conduits to matrix")
    walls.set(xlabel="Day", ylabel="Exchange, m³/s")
    walls.legend(loc="lower right")
    figure.savefig(path, metadata={"Date": None, "Title": "Spring flow and exchange in a storm"})


def main(folder: Path) -> None:
    aquifer(folder / "aquifer").write_simulation()
    (folder / "cave.json").write_text(json.dumps(cave()))

    matrix = Modflow6(folder / "aquifer", workspace=folder / "out" / "modflow", sinkholes=SINKHOLES)
    results = couple(folder / "cave.json", matrix, progress=sys.stderr.isatty())
    results.write(folder / "out")

    print(results.budget.round())
    plot(results, folder / "storm.svg")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "karst-aquifer"))
