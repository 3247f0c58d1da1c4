"""What happens within a step: moving heads, cells that dry, and steps that ATS retries."""

import ctypes
from types import SimpleNamespace

import numpy as np
import pytest
from coupling_support import (
    aquifer,
    assert_as_listed,
    level_pipe,
    needs_modflow,
    net,
    row_of_cells,
    run_alone,
    saved_heads,
)

from estavelle.coupling.modflow.find_library import find_library
from estavelle.coupling.modflow.retry import NO_RETRY, find_retry

pytestmark = needs_modflow
DAY = 86400


def test_a_rising_spring_fills_the_rock_at_the_exact_rate_at_all_times(tmp_path, mf6, coupled):
    # One cell of 30 m² behind 0.01 m²/s has T = 3000 s. A level rising at r drives 30 r (1 − exp(−t/T)) in.
    simulation, flow = aquifer(tmp_path / "f", [(1, 12)])
    row_of_cells(flow, 1, start=8)
    mf6.ModflowGwfsto(flow, ss=1e-4, transient={0: True})
    cave = level_pipe([0, 100], 50, 2, 8, 1e-4)
    cave["boundaries"][1] |= {"nodes": "all", "value": {"times": [0, DAY], "values": [8, 10]}}
    rock = coupled(simulation, cave, interval=1800).boundaries.rock
    exact = -30 * 2 / DAY * (1 - np.exp(-rock.index / 3000))
    assert rock.iloc[::4].to_numpy() == pytest.approx(exact[::4], rel=0.005, abs=1e-12)
    assert rock.iloc[8:].to_numpy() == pytest.approx(exact[8:], rel=0.01)


@pytest.mark.parametrize(("leakance", "storage"), [(1e-5, 1e-6), (1e-2, 1e-6), (1e-2, 1e-11)])
def test_a_confined_aquifer_answers_a_well_at_once_without_ringing(tmp_path, mf6, coupled, leakance, storage):
    simulation, flow = aquifer(tmp_path / "f", [(30, 1), (120, 4)])
    row_of_cells(flow, 3, start=8, k=50)
    mf6.ModflowGwfsto(flow, ss=storage, transient={0: True})
    mf6.ModflowGwfwel(flow, stress_period_data={1: [((0, 0, 1), -86.4)]})
    results = coupled(
        simulation, level_pipe([50, 150, 250], 50, 2, 8, leakance), head_tolerance=1e-5, tolerance=1e-4
    )
    drawdown = 8 - saved_heads(tmp_path / "run" / "f.hds")[1:, 1]
    assert drawdown == pytest.approx(drawdown[-1], rel=0.01, abs=1e-4)
    assert results.boundaries.spring.iloc[2:].to_numpy() == pytest.approx(-1e-3, rel=0.01)


def test_a_cell_that_recharge_fills_leaks_by_its_mean_head(tmp_path, mf6, coupled):
    # The water table rises 0.1 m a day, and the wall of 1e-7 m²/s is too tight to hold it back.
    simulation, flow = aquifer(tmp_path / "f", [(3, 3)])
    row_of_cells(flow, 1, start=8, convertible=True)
    mf6.ModflowGwfsto(flow, iconvert=1, sy=0.1, ss=0, transient={0: True})
    mf6.ModflowGwfrcha(flow, recharge=0.01)
    exchange = coupled(simulation, level_pipe([0, 100], 50, 2, 8, 1e-9)).exchange.sum(axis=1)
    assert exchange.to_numpy() == pytest.approx([0.05e-7, 0.15e-7, 0.25e-7], abs=0.005e-7)


@pytest.mark.parametrize(("rewets", "leakance"), [(True, 0), (False, 1e-30), (True, 1e-13)])
def test_without_exchange_cells_dry_as_they_do_in_modflow(tmp_path, mf6, coupled, rewets, leakance):
    simulation, flow = aquifer(tmp_path / "f", linear_acceleration="cg", inner_maximum=200)
    y, x = np.mgrid[:25, :25]
    hill = 24 * np.exp(-((x - 13) ** 2 + (y - 11) ** 2) / 40)
    mf6.ModflowGwfdis(
        flow, nrow=25, ncol=25, delr=20, delc=20, top=30, botm=hill[None], length_units="meters"
    )
    wetting = {"rewet_record": ["WETFCT", 1, "IWETIT", 1, "IHDWET", 0], "wetdry": 1.5} if rewets else {}
    mf6.ModflowGwfnpf(flow, icelltype=1, k=2, **wetting)
    mf6.ModflowGwfic(flow, strt=18)
    sides = [((0, row, column), head) for row in range(25) for column, head in ((0, 15), (24, 5))]
    mf6.ModflowGwfchd(flow, stress_period_data=sides)
    run_alone(simulation)
    coupled(simulation, level_pipe([110, 210, 310], 30, 2, 8, leakance, 1e-3))
    own, ours = (saved_heads(tmp_path / folder / "f.hds") for folder in ("f", "run"))
    assert (own < -1e20).sum() > 50
    assert ours == pytest.approx(own, rel=0, abs=1e-5 if leakance > 1e-20 else 0)


def wetting_front(mf6, folder, with_transport, days=100, most=6):
    """MODFLOW gets through this only because ATS retries steps. It has a time series too."""
    simulation, flow = aquifer(folder, [(days, 1)], newton=True, outer_maximum=most, outer_dvclose=1e-5)
    simulation.tdis.ats.initialize(maxats=1, perioddata=[(0, 20, 1e-4, 20, 2, 5)], filename="f.ats")
    shape = {"delr": 10, "delc": 10, "top": 50}
    row_of_cells(flow, 30, start=1, convertible=True, **shape)
    mf6.ModflowGwfsto(flow, iconvert=1, sy=0.1, ss=1e-5, transient={0: True})
    mf6.ModflowGwfchd(flow, stress_period_data=[((0, 0, 0), 30)])
    rain = mf6.ModflowGwfrch(flow, pname="rain", stress_period_data=[((0, 0, 20), "rain")])
    series = {"time_series_namerecord": "rain", "interpolation_methodrecord": "linear"}
    rain.ts.initialize(filename="rain.ts", timeseries=[(0, 0), (100, 0.02)], **series)
    if with_transport:
        solute = mf6.ModflowGwt(simulation, modelname="t")
        solver = mf6.ModflowIms(simulation, filename="t.ims", linear_acceleration="bicgstab")
        simulation.register_ims_package(solver, ["t"])
        mf6.ModflowGwtdis(solute, nrow=1, ncol=30, botm=0, **shape)
        mf6.ModflowGwtic(solute, strt=1)
        mf6.ModflowGwtmst(solute, porosity=0.1)
        mf6.ModflowGwtadv(solute)
        mf6.ModflowGwtssm(solute)
        mf6.ModflowGwtoc(solute, concentration_filerecord="t.ucn", saverecord=[("concentration", "all")])
        mf6.ModflowGwfgwt(simulation, exgmnamea="f", exgmnameb="t")
    return simulation


def test_ats_retries_the_steps_that_it_would_alone(tmp_path, mf6, coupled):
    simulation = wetting_front(mf6, tmp_path / "f", with_transport=True)
    run_alone(simulation)
    assert "will be retried" in (tmp_path / "f" / "mfsim.lst").read_text()
    coupled(simulation, level_pipe([105, 155, 205], 5, 0.5, 1, 0, 1e-3))
    for name in ("f.hds", "t.ucn"):
        assert (tmp_path / "run" / name).read_bytes() == (tmp_path / "f" / name).read_bytes()


def test_the_conduits_and_sinkholes_go_back_with_a_retried_step(tmp_path, mf6, coupled):
    cave = level_pipe([105, 155, 205], 5, 0.5, 1, 1e-7, 1e-3)
    results = coupled(
        wetting_front(mf6, tmp_path / "f", False, days=20, most=4), cave, {"sinkholes": {2: 0.25}}
    )
    assert "will be retried" in (tmp_path / "run" / "mfsim.lst").read_text()
    assert net(results, "conduits", "boundary sink") == pytest.approx(1e-3 * 20 * DAY)
    assert net(results, "conduits", "sinkholes") == pytest.approx(0.25 * 0.002 * 100 * 20)
    assert_as_listed(results, tmp_path / "run" / "f.lst")
    assert abs(results.water_balance["relative_error"]) < 1e-6


def test_a_build_that_cannot_retry_is_noted_at_the_start():
    assert find_retry(SimpleNamespace(), can_follow_series=True) == (None, [NO_RETRY])
    library = ctypes.CDLL(find_library())
    assert find_retry(library, can_follow_series=False) == (None, [NO_RETRY])
    assert find_retry(library, can_follow_series=True)[1] == []
