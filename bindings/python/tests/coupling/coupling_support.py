"""Helpers for the tests of coupling."""

import re
import subprocess
import sys

import numpy as np
import pytest
from confined_strip import CONVEYANCE, OUTLET_HEAD, STORAGE, pipe

from estavelle import EstavelleError
from estavelle.coupling.modflow.find_library import find_library


def _has_modflow():
    try:
        return find_library().is_file()
    except EstavelleError:
        return False


needs_modflow = pytest.mark.skipif(
    not _has_modflow(), reason="MODFLOW 6's library was not found: set LIBMF6, or put mf6 on the PATH"
)

STORM = {"times": [0, 3600, 7200, 14400], "values": [5e-5, 5e-5, 1e-3, 5e-5]}
# "Pipe in a confined strip": the rises (mm) of the pipe and the matrix at x = 0, 250 and 500 m.
EXACT_AT = [0, 25, 50]
EXACT_PIPE = np.array([22.260, 15.514, 10.109])
EXACT_MATRIX = np.array([16.502, 14.154, 9.788])
SIZES = {"seconds": 1, "days": 86400, "meters": 1, "feet": 0.3048}


def refusal(code, match):
    return pytest.raises(EstavelleError, match=match, check=lambda error: error.code == code)


def net(results, part, term):
    return results.budget.inflow[part, term] - results.budget.outflow[part, term]


def turned_pipe(degrees, origin, **options):
    """The pipe of the strip, along the middle of `modflow_strip` on the same bearing."""
    model = pipe(**options)
    points = (10 * np.arange(101) + 5 + 5j) * np.exp(1j * np.radians(degrees)) + complex(*origin)
    model["network"] = {
        "nodes": [{"id": k, "x": point.real, "y": point.imag, "z": 0} for k, point in enumerate(points)],
        "conduits": [{"from": k, "to": k + 1} for k in range(100)],
        "defaults": model["network"]["defaults"],
    }
    return model


def modflow_strip(
    folder,
    periods=((1, 1),),
    steady=(True,),
    units=("seconds", "meters"),
    state_units=True,
    degrees=0,
    origin=(-5, -5),
    vertices=False,
    **solver,
):
    """101 confined cubes of 10 m, one around each node. Periods are (seconds, steps). Not yet written."""
    import flopy

    second, metre = (1 / SIZES[unit] for unit in units)
    time_units, length_units = units if state_units else (None, None)
    simulation = flopy.mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
    simulation.simulation_data.float_precision = 15
    simulation.simulation_data.float_characters = 24
    timing = [(seconds * second, steps, 1) for seconds, steps in periods]
    flopy.mf6.ModflowTdis(simulation, time_units=time_units, nper=len(periods), perioddata=timing)
    flopy.mf6.ModflowIms(simulation, **solver)
    flow = flopy.mf6.ModflowGwf(simulation, modelname="strip", save_flows=True)
    side = 10 * metre
    grid = {"length_units": length_units, "top": side / 2, "botm": -side / 2, "angrot": degrees}
    grid |= {"xorigin": origin[0] * metre, "yorigin": origin[1] * metre}
    if vertices:
        corners = [(k, side * (k // 2), side * (k % 2)) for k in range(204)]
        cells = [
            (k, side * (k + 0.5), side / 2, 4, 2 * k, 2 * k + 1, 2 * k + 3, 2 * k + 2) for k in range(101)
        ]
        flopy.mf6.ModflowGwfdisv(flow, nlay=1, ncpl=101, vertices=corners, cell2d=cells, **grid)
    else:
        flopy.mf6.ModflowGwfdis(flow, nrow=1, ncol=101, delr=side, delc=side, **grid)
    flopy.mf6.ModflowGwfnpf(flow, k=CONVEYANCE / 100 * metre / second)
    flopy.mf6.ModflowGwfsto(
        flow,
        ss=np.r_[0.5, np.ones(100)] * STORAGE / 100 / metre,  # Half of the first cell is before x = 0.
        steady_state={k: True for k, is_steady in enumerate(steady) if is_steady} or None,
        transient={k: True for k, is_steady in enumerate(steady) if not is_steady} or None,
    )
    flopy.mf6.ModflowGwfic(flow, strt=OUTLET_HEAD * metre)
    outlet = (0, 100) if vertices else (0, 0, 100)
    flopy.mf6.ModflowGwfchd(flow, pname="outlet", stress_period_data=[(outlet, OUTLET_HEAD * metre)])
    files = {"head_filerecord": "strip.hds", "budget_filerecord": "strip.cbc"}
    flopy.mf6.ModflowGwfoc(flow, **files, saverecord=[("head", "all"), ("budget", "all")])
    return simulation, flow


def saved_heads(path):
    """By step and cell, in MODFLOW's units."""
    import flopy

    with flopy.utils.HeadFile(path) as file:
        heads = file.get_alldata()
    return heads.reshape(len(heads), -1)


def saved_flows(path, package):
    """From MODFLOW's budget file: the times, and a package's flows into the aquifer by step and entry."""
    import flopy

    with flopy.utils.CellBudgetFile(path, precision="double") as file:
        return np.array(file.get_times()), np.array([rows["q"] for rows in file.get_data(paknam2=package)])


def aquifer(folder, periods=((1, 1),), newton=False, **solver):
    """A simulation in days with an empty flow model "f". Periods are (days, steps)."""
    import flopy

    simulation = flopy.mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
    timing = [(days, steps, 1) for days, steps in periods]
    flopy.mf6.ModflowTdis(simulation, time_units="days", nper=len(periods), perioddata=timing)
    closure = {"outer_maximum": 200, "outer_dvclose": 1e-7, "inner_dvclose": 1e-9}
    flopy.mf6.ModflowIms(simulation, **closure | {"linear_acceleration": "bicgstab"} | solver)
    flow = flopy.mf6.ModflowGwf(simulation, modelname="f", newtonoptions="newton" if newton else None)
    files = {"head_filerecord": "f.hds", "budget_filerecord": "f.cbc"}
    flopy.mf6.ModflowGwfoc(
        flow, **files, saverecord=[("head", "all"), ("budget", "all")], printrecord=[("budget", "last")]
    )
    return simulation, flow


def row_of_cells(flow, count, start, k=5, convertible=False, **grid):
    """Cells of 100 m × 100 m along x, from z = 0 to 30 m."""
    import flopy

    shape = {"nrow": 1, "ncol": count, "delr": 100, "delc": 100, "top": 30, "botm": 0}
    flopy.mf6.ModflowGwfdis(flow, length_units="meters", **shape | grid)
    flopy.mf6.ModflowGwfnpf(flow, icelltype=int(convertible), k=k)
    flopy.mf6.ModflowGwfic(flow, strt=start)


def level_pipe(x, y, z, level, leakance, inflow=0.0):
    """Half a metre across, from a sink at the first x to a spring at the last."""
    return {
        "network": {
            "nodes": [{"id": k, "x": at, "y": y, "z": z} for k, at in enumerate(x)],
            "conduits": [{"from": k, "to": k + 1} for k in range(len(x) - 1)],
            "defaults": {"diameter": 0.5, "roughness": 0.02},
        },
        "initial": {"head": level},
        "boundaries": [
            {"name": "sink", "type": "inflow", "nodes": [0], "value": inflow},
            {"name": "spring", "type": "head", "nodes": [len(x) - 1], "value": level},
            {"name": "rock", "type": "exchange", "nodes": "all", "conductance_per_length": leakance},
        ],
        "time": {"end": 1},
    }


def run_alone(simulation):
    """MODFLOW's own run, by the library's own loop."""
    script = (
        "import sys, xmipy; m = xmipy.XmiWrapper(sys.argv[1]); m.initialize()\n"
        "while m.get_current_time() < m.get_end_time(): m.update()\n"
        "m.finalize()"
    )
    simulation.write_simulation()
    command = [sys.executable, "-c", script, find_library()]
    subprocess.run(command, cwd=simulation.sim_path, check=True, capture_output=True)


def listed(path):
    """The last budget of a model's listing: cumulative (in, out) by package, with storage as one."""
    table = path.read_text().rsplit(" BUDGET FOR ENTIRE MODEL", 1)[1].split("TOTAL OUT")[0]
    terms = {}
    for side, text in enumerate(table.split("TOTAL IN", 1)):
        for kind, volume, package in re.findall(r"(?m)^ *(\S+) = *(\S+) +\S+ = *\S+ +(\S+) *$", text):
            terms.setdefault("storage" if kind.startswith("STO") else package, [0, 0])[side] += float(volume)
    return terms


def assert_as_listed(results, path):
    """The matrix's side of the joint budget is MODFLOW's own, which prints four decimals."""
    ours = results.budget.loc["matrix"].rename({"exchange": "ESTAVELLE"})
    terms = listed(path)
    assert set(ours.index) <= set(terms)
    for term, volumes in terms.items():
        found = ours.loc[term].tolist() if term in ours.index else [0, 0]
        assert found == pytest.approx(volumes, rel=1e-4, abs=1e-4), term
