"""Against known answers and MODFLOW's own output files, with the real library."""

import karst_aquifer
import numpy as np
import pytest
from confined_strip import OUTLET_HEAD, Strip, pipe
from coupling_support import (
    EXACT_AT,
    EXACT_MATRIX,
    EXACT_PIPE,
    SIZES,
    STORM,
    modflow_strip,
    needs_modflow,
    net,
    saved_flows,
    saved_heads,
    turned_pipe,
)

from estavelle.coupling import Coupler, MatrixStep, Modflow6, couple

pytestmark = needs_modflow
TURNED = {"degrees": 30, "origin": (512000, 4870000)}
DAYS_AND_FEET = {"units": ("days", "feet")}


@pytest.mark.parametrize(
    "grid",
    [{}, DAYS_AND_FEET | TURNED, DAYS_AND_FEET | TURNED | {"vertices": True}, {"periods": [(0, 1)]}],
    ids=["SI", "days, feet, turned", "DISV", "period without length"],
)
def test_pipe_in_a_confined_strip(tmp_path, grid):
    modflow_strip(tmp_path / "strip", **grid)[0].write_simulation()
    model = turned_pipe(**TURNED) if "origin" in grid else pipe()
    with Coupler(model, Modflow6(tmp_path / "strip", workspace=tmp_path / "run")) as coupler:
        coupler.run()
        in_pipe = 1000 * (coupler.conduits.get_value("head")[EXACT_AT] - OUTLET_HEAD)
    metres = SIZES[grid.get("units", ["meters"])[-1]]
    in_matrix = 1000 * (saved_heads(tmp_path / "run" / "strip.hds")[0, EXACT_AT] * metres - OUTLET_HEAD)
    print(f"greatest error {np.abs(np.r_[in_pipe / EXACT_PIPE, in_matrix / EXACT_MATRIX] - 1).max():.3%}")
    assert in_pipe == pytest.approx(EXACT_PIPE, rel=1e-3)
    assert in_matrix == pytest.approx(EXACT_MATRIX, rel=1e-3)


def test_a_storm_in_days_and_feet_matches_the_python_matrix(tmp_path):
    periods = [(1800, 1), (14400, 8), (1800, 1), (1800, 1)]
    steady = [True, False, True, False]
    modflow_strip(tmp_path, periods, steady, **DAYS_AND_FEET, **TURNED)[0].write_simulation()
    results = couple(turned_pipe(**TURNED, inflow=STORM), Modflow6(tmp_path), tolerance=1e-4)
    steps = [MatrixStep(1800 * k, steady=k in (1, 10)) for k in range(1, 12)]
    expected = couple(pipe(inflow=STORM), Strip(steps), tolerance=1e-4)
    assert results.steps.steady.tolist() == expected.steps.steady.tolist()
    assert results.boundaries.spring.to_numpy() == pytest.approx(expected.boundaries.spring, rel=2e-3)
    assert net(results, "matrix", "OUTLET") == pytest.approx(
        net(expected, "matrix", "constant head"), rel=2e-3
    )


@pytest.fixture(scope="module")
def plateau(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plateau")
    karst_aquifer.aquifer(folder).write_simulation()
    return folder


@pytest.mark.parametrize("single_pass", [False, True])
def test_both_budgets_hold_the_same_exchange(tmp_path, plateau, single_pass):
    matrix = Modflow6(plateau, workspace=tmp_path, sinkholes=karst_aquifer.SINKHOLES)
    with Coupler(karst_aquifer.cave(), matrix, single_pass=single_pass) as coupler:
        results = coupler.run()
        ours = coupler.conduits.get_value("exchange_volume")
    days, flows = saved_flows(tmp_path / "plateau.cbc", "ESTAVELLE")
    theirs = np.diff(days, prepend=0) @ flows
    difference = np.abs(ours + theirs).sum() / np.abs(ours).sum()
    print(f"exchange differs by {difference:.1e}; joint budget {results.water_balance['relative_error']:.1e}")
    assert difference < 1e-9
    assert abs(results.water_balance["relative_error"]) < 1e-6
    rain = 2000 * 1550 * sum(days * rate for days, _, rate in karst_aquifer.PERIODS)
    assert net(results, "conduits", "sinkholes") == pytest.approx(0.4 * rain)
    assert net(results, "matrix", "RAIN") == pytest.approx(0.6 * rain)
    # Only the cave drains the plateau, so in the steady state its spring gives all the rain.
    assert results.boundaries.spring.iloc[:2].tolist() == pytest.approx(
        [2000 * 1550 * 0.001 / 86400] * 2, 1e-4
    )


@pytest.mark.parametrize("floor", [90, 99.6], ids=["flooded", "part full"])
@pytest.mark.parametrize("leakance", [1e-8, 1e-5, 1e-3, 1e-1])
def test_converges_over_seven_orders_of_conductance(plateau, leakance, floor):
    results = couple(
        karst_aquifer.cave(leakance, floor), Modflow6(plateau, sinkholes=karst_aquifer.SINKHOLES)
    )
    steady, *transient = results.steps.iterations
    print(f"{leakance:g} m/s: {steady} steady, then {np.mean(transient):.1f} and at most {max(transient)}")
    assert np.mean(transient) <= 10
    assert abs(results.water_balance["relative_error"]) < 1e-5


def test_the_example_pushes_water_into_the_matrix_and_draws_it_back(tmp_path):
    karst_aquifer.main(tmp_path)
    table = np.loadtxt(tmp_path / "out" / "exchange.csv", delimiter=",", skiprows=1)
    days, into_conduits = table[:, 0] / 86400, table[:, 1:].sum(axis=1)
    assert (into_conduits[(days > 1) & (days <= 1.25)] < 0).all()
    assert (into_conduits[days > 1.3] > into_conduits[0]).all() and into_conduits[0] > 0
    assert "conduits to matrix" in (tmp_path / "storm.svg").read_text()
