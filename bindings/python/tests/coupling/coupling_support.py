"""Helpers for the tests of coupling."""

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
