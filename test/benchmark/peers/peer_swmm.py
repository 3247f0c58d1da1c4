"""EPA SWMM and OpenSWMM, which run the file that `estavelle convert` writes."""

import re
from datetime import timedelta
from importlib import import_module
from typing import Any

from peer_cases import INTERVAL, Case

STEPS = [60, 30, 15, 10, 5, 3, 2, 1, 0.5, 0.25]
TWEAKS: list[dict[str, Any]] = [
    {},
    {"INERTIAL_DAMPING": "FULL"},
    {"LENGTHENING_STEP": "step"},
    {"VARIABLE_STEP": 0.75},
    {"HEAD_TOLERANCE": 0.0001, "MAX_TRIALS": 20},
    {"MIN_SURFAREA": 0.1},
]
SWMM_VARIANTS = [{"SURCHARGE_METHOD": method, **tweak} for method in ("EXTRAN", "SLOT") for tweak in TWEAKS]
OPENSWMM_VARIANTS = [
    *(
        {"SURCHARGE_METHOD": method, "NODE_CONTINUITY": continuity, **tweak}
        for method in ("EXTRAN", "SLOT", "DYNAMIC_SLOT")
        for continuity, tweak in [
            ("EXPLICIT", {}),
            ("SEMI_IMPLICIT", {}),
            ("SEMI_IMPLICIT", {"ANDERSON_ACCEL": "YES"}),
        ]
    ),
    *({"SURCHARGE_METHOD": "EXTRAN", **tweak} for tweak in TWEAKS[1:]),
    *({"SURCHARGE_METHOD": method, "VARIABLE_STEP": 0.75} for method in ("SLOT", "DYNAMIC_SLOT")),
]


def write_input(case: Case, step: float, variant: dict[str, Any]) -> tuple[list[str], dict[str, int]]:
    """The paths of a run's three files, and for each conduit at an outfall, the sign of flow out of it."""
    text = (case.folder / "model.inp").read_text()
    options = {"ROUTING_STEP": step, "VARIABLE_STEP": 0, "MINIMUM_STEP": step / 4, "THREADS": 1, **variant}
    for name, value in options.items():
        text = re.sub(rf"^{name} .*\n", "", text, flags=re.MULTILINE)
        text = text.replace("[OPTIONS]\n", f"[OPTIONS]\n{name} {step if value == 'step' else value}\n")
    paths = [case.folder / f"run.{ending}" for ending in ("inp", "rpt", "out")]
    paths[0].write_text(text.replace("ALL\n", "NONE\n"))

    def rows(section: str) -> list[list[str]]:
        return [line.split() for line in text.split(f"[{section}]\n")[1].split("\n\n")[0].splitlines()[1:]]

    outfalls = {row[0] for row in rows("OUTFALLS")}
    signs = {name: (end in outfalls) - (start in outfalls) for name, start, end, *_ in rows("CONDUITS")}
    return [str(path) for path in paths], {name: sign for name, sign in signs.items() if sign}


class Swmm:
    def __init__(self, case: Case, step: float, variant: dict[str, Any]) -> None:
        self.solver = import_module("swmm.toolkit.solver")
        names = import_module("swmm.toolkit.shared_enum")
        paths, signs = write_input(case, step, variant)
        self.solver.swmm_open(*paths)
        self.flow = names.LinkResult.FLOW
        self.signs = {self.solver.project_get_index(names.ObjectType.LINK, k): v for k, v in signs.items()}
        self.solver.swmm_start(False)

    def advance(self) -> float:
        self.solver.swmm_stride(INTERVAL)
        return float(sum(sign * self.solver.link_get_result(k, self.flow) for k, sign in self.signs.items()))

    def balance(self) -> float:
        self.solver.swmm_end()
        return float(self.solver.swmm_get_mass_balance()[1] / 100)


class OpenSwmm:
    def __init__(self, case: Case, step: float, variant: dict[str, Any]) -> None:
        paths, signs = write_input(case, step, variant)
        self.solver = import_module("openswmm.engine").Solver(*paths)
        self.solver.open()
        self.solver.initialize()
        self.solver.start(False)
        self.links = [(self.solver.links[name], sign) for name, sign in signs.items()]
        self.time = timedelta()

    def advance(self) -> float:
        self.time += timedelta(seconds=INTERVAL)
        self.solver.until(self.time)
        return float(sum(sign * link.flow for link, sign in self.links))

    def balance(self) -> float:
        self.solver.end()
        return float(self.solver.mass_balance.routing_continuity_error)
