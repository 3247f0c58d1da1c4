"""The storms of the peer benchmark, their reference hydrographs, and what counts as getting one right."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
DATA = Path(os.environ.get("ESTAVELLE_DATA", ROOT.parent / "shared")) / "cases"
#: Between the samples of a hydrograph, s.
INTERVAL = 60
#: For each error: `rms` and `peak` as shares of the peak, `volume` of the total, and `balance` of the water.
LIMIT = 0.05
STORM = {"times": [0, 3600, 7200], "values": [0.001, 0.05, 0.001]}
GENERATED: dict[str, dict[str, Any]] = {
    "gentle-lattice": {
        "network": {
            "generate": {"lattice": {"shape": [30, 10], "spacing": 50, "slope": 0.003}},
            "defaults": {"diameter": 1, "manning": 0.02},
        },
        "initial": {"head": 0.4},
        "boundaries": [
            {"type": "inflow", "nodes": list(range(0, 300, 15)), "value": STORM},
            {"type": "depth", "nodes": [29, 149, 299], "value": 0.4},
        ],
        "time": {"end": 14400, "step": INTERVAL},
    },
    "generated-cave": {
        "network": {"generate": {"cave": {"diameter": [0.6, 1.5]}}, "defaults": {"manning": 0.03}},
        "initial": {"head": 0.3},
        "boundaries": [
            {
                "type": "inflow",
                "nodes": [f"sink-{k}" for k in range(1, 7)],
                "value": {**STORM, "values": [0.01, 0.2, 0.01]},
            },
            {"type": "depth", "nodes": ["spring"], "value": 0.3},
        ],
        "time": {"end": 14400, "step": INTERVAL},
    },
}
SURVEYED = ["sakany-flooded", "sakany-dry", "coastal-manning"]


@dataclass
class Case:
    name: str
    #: Holds the model as a SWMM file and as tables.
    folder: Path
    model: Path
    #: Total outflow at the end of each interval, m³/s.
    reference: NDArray[np.float64]

    def errors(self, outflow: list[float]) -> dict[str, float]:
        """For a hydrograph that is not yet complete, the least that its errors can come to."""
        flow = np.array(outflow)
        excess = flow - self.reference[: len(flow)]
        peak = self.reference.max()
        overshoot = flow.max() / peak - 1
        return {
            "rms": float(np.sqrt((excess**2).sum() / len(self.reference)) / peak),
            "peak": float(overshoot if len(flow) == len(self.reference) else max(overshoot, 0)),
            "volume": float(np.abs(excess.cumsum()).max() / self.reference.sum()),
        }


def is_right(errors: dict[str, float]) -> bool:
    return all(abs(error) <= LIMIT for error in errors.values())


def case_names() -> list[str]:
    return [*GENERATED, *(name for name in SURVEYED if (DATA / f"{name}.json").exists())]


def prepare(name: str, folder: Path) -> Case:
    folder.mkdir()
    if name in GENERATED:
        model, fine = folder / "model.json", folder / "fine.json"
        model.write_text(json.dumps(GENERATED[name]))
        fine.write_text(json.dumps({**GENERATED[name], "solver": {"max_step": 2, "time_tolerance": 1e-4}}))
        reference = np.array(run_estavelle(fine, 1)["outflow"])
    else:
        model = DATA / f"{name}.json"
        reference = np.loadtxt(DATA / "reference" / f"{name}.csv", delimiter=",", skiprows=1)[:, 1]
    for target in (folder / "model.inp", folder / "tables"):
        subprocess.run(
            ["node", ROOT / "dist/cli.js", "convert", model, target], check=True, capture_output=True
        )
    return Case(name, folder, model, reference)


def run_estavelle(model: Path, repeats: int) -> Any:
    return json.loads(subprocess.check_output(["node", HERE / "hydrograph.mjs", model, str(repeats)]))
