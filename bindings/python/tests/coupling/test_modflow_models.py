"""The kinds of model that users have, with the real library."""

import numpy as np
import pytest
from confined_strip import pipe
from coupling_support import STORM, modflow_strip, needs_modflow, net, saved_flows, saved_heads

from estavelle.coupling import Modflow6, couple

pytestmark = needs_modflow
TRANSIENT = {"periods": [(14400, 8)], "steady": [False]}


@pytest.fixture
def run(tmp_path):
    def run(simulation, conduits=None, **options):
        simulation.write_simulation()
        matrix = Modflow6(simulation.sim_path, workspace=tmp_path / "run", **options)
        results = couple(conduits or pipe(inflow=STORM), matrix)
        assert abs(results.water_balance["relative_error"]) < 1e-4  # The default closure of MODFLOW is loose.
        return results

    return run


@pytest.mark.parametrize("kind", ["list", "array"])
def test_time_series_move_on_and_sinkholes_take_their_share(tmp_path, mf6, run, kind):
    # The rain rises from 0 to 2e-8 m/s, on 100 cells of 100 m²; the constant head takes none.
    simulation, flow = modflow_strip(tmp_path / "strip", **TRANSIENT)
    if kind == "list":
        cells = [((0, 0, k), "rain", 2.0) for k in range(101)]
        rain = mf6.ModflowGwfrch(flow, pname="rain", stress_period_data=cells, auxiliary="x", auxmultname="x")
        series = {"time_series_namerecord": "rain", "interpolation_methodrecord": "linear"}
        rain.ts.initialize(filename="rain.ts", timeseries=[(0, 0), (14400, 1e-8)], **series)
    else:
        rain = mf6.ModflowGwfrcha(flow, pname="rain", recharge="TIMEARRAYSERIES rain")
        series = {"time_series_namerecord": "rain", "interpolation_methodrecord": "linear"}
        rain.tas.initialize(filename="rain.tas", tas_array={0.0: 0.0, 14400.0: 2e-8}, **series)
    results = run(simulation, sinkholes={10: 0.25})
    assert net(results, "matrix", "RAIN") == pytest.approx(0.75 * 1e-8 * 1e4 * 14400)
    assert net(results, "conduits", "sinkholes") == pytest.approx(0.25 * 1e-8 * 1e4 * 14400)


def test_a_sinkhole_may_take_all_of_its_own_cell_alone(tmp_path, mf6, run):
    simulation, flow = modflow_strip(tmp_path / "strip", [(100, 2), (100, 2)], [False, False])
    mf6.ModflowGwfrcha(flow, pname="rain", recharge=1e-7)
    results = run(simulation, sinkholes={10: 1}, sinkhole_radius=0)
    assert net(results, "conduits", "sinkholes") == pytest.approx(1e-7 * 100 * 200)
    assert net(results, "matrix", "RAIN") == pytest.approx(99 * 1e-7 * 100 * 200)


def test_adaptive_steps_grow_as_they_would_alone(tmp_path, run):
    simulation, _ = modflow_strip(tmp_path / "strip", **TRANSIENT, outer_maximum=12)
    simulation.tdis.ats.initialize(maxats=1, perioddata=[(0, 450, 1, 3600, 2, 5)], filename="strip.ats")
    results = run(simulation, pipe(2e-2, STORM))
    assert np.diff(results.steps.index, prepend=0)[:4].tolist() == [450, 900, 1800, 3600]
    assert results.steps.index[-1] == 14400


def test_external_files_and_another_api_package_change_nothing(tmp_path, mf6, run):
    expected = run(modflow_strip(tmp_path / "plain", **TRANSIENT)[0])
    simulation, flow = modflow_strip(tmp_path / "user" / "strip", **TRANSIENT)
    mf6.ModflowGwfapi(flow, maxbound=3)
    flow.oc.head_filerecord = "../strip.hds"
    simulation.set_all_data_external(external_data_folder="some arrays")
    flow.npf.k.store_as_external_file("../k.bin", binary=True)
    simulation.write_simulation()
    before = {path: path.stat().st_mtime_ns for path in (tmp_path / "user").rglob("*")}
    results = couple(pipe(inflow=STORM), Modflow6(simulation.sim_path / "mfsim.nam"))
    assert results.exchange.to_numpy() == pytest.approx(expected.exchange.to_numpy(), rel=1e-6)
    assert {path: path.stat().st_mtime_ns for path in (tmp_path / "user").rglob("*")} == before


def test_a_transport_model_sees_the_water_of_the_conduits(tmp_path, mf6, run):
    import flopy

    # Conduit water is clean and displaces solute, so the aquifer loses what flows out at its outlet.
    simulation, flow = modflow_strip(tmp_path / "strip", [(1e5, 4)])
    solute = mf6.ModflowGwt(simulation, modelname="solute")
    solver = mf6.ModflowIms(simulation, filename="solute.ims", linear_acceleration="bicgstab")
    simulation.register_ims_package(solver, ["solute"])
    mf6.ModflowGwtdis(solute, nrow=1, ncol=101, delr=10, delc=10, top=5, botm=-5)
    mf6.ModflowGwtic(solute, strt=1)
    mf6.ModflowGwtmst(solute, porosity=0.01)
    mf6.ModflowGwtadv(solute)
    mf6.ModflowGwtssm(solute)
    mf6.ModflowGwtoc(solute, concentration_filerecord="solute.ucn", saverecord=[("concentration", "last")])
    mf6.ModflowGwfgwt(simulation, exgmnamea=flow.name, exgmnameb="solute")
    results = run(simulation, pipe())
    with flopy.utils.HeadFile(tmp_path / "run" / "solute.ucn", text="concentration") as file:
        lost = 10 * (1 - file.get_data()).sum()
    assert lost == pytest.approx(net(results, "matrix", "exchange"), rel=0.01)


def test_flow_to_a_second_flow_model_is_in_the_budget(tmp_path, mf6, run):
    simulation, flow = modflow_strip(tmp_path / "strip", outer_dvclose=1e-9, inner_dvclose=1e-11)
    beside = mf6.ModflowGwf(simulation, modelname="beside")
    mf6.ModflowGwfdis(beside, nrow=1, ncol=2, delr=10, delc=10, top=5, botm=-5)
    mf6.ModflowGwfnpf(beside, k=0.01)
    mf6.ModflowGwfic(beside, strt=10)
    mf6.ModflowGwfwel(beside, stress_period_data=[((0, 0, 0), -3e-5)])
    face = [((0, 0, 0), (0, 0, 1), 1, 5, 5, 10)]
    mf6.ModflowGwfgwf(simulation, exgmnamea=flow.name, exgmnameb="beside", nexg=1, exchangedata=face)
    assert net(run(simulation, pipe(), model="strip"), "matrix", "other") == pytest.approx(-3e-5, rel=1e-4)


def falling_water_table(mf6, folder, newton, idomain):
    """Two layers, whose water table a boundary lowers from 18 m to 5 m, past a stream at 14 m."""
    simulation = mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
    mf6.ModflowTdis(simulation, time_units="days", nper=2, perioddata=[(1, 1, 1), (60, 12, 1)])
    mf6.ModflowIms(simulation, complexity="moderate", outer_dvclose=1e-6, outer_maximum=200)
    flow = mf6.ModflowGwf(simulation, modelname="fall", newtonoptions="under_relaxation" if newton else None)
    size = {"nlay": 2, "nrow": 3, "ncol": 5, "delr": 20, "delc": 20, "idomain": idomain}
    mf6.ModflowGwfdis(flow, length_units="meters", top=20, botm=[12, 0], **size)
    mf6.ModflowGwfnpf(flow, icelltype=1, k=5)
    mf6.ModflowGwfsto(flow, iconvert=1, sy=0.05, steady_state={0: True}, transient={1: True})
    mf6.ModflowGwfic(flow, strt=18)
    mf6.ModflowGwfghb(
        flow, stress_period_data={k: [((1, 2, 4), head, 200)] for k, head in enumerate((18, 5))}
    )
    files = {"head_filerecord": "fall.hds", "budget_filerecord": "fall.cbc"}
    mf6.ModflowGwfoc(flow, **files, saverecord=[("head", "all"), ("budget", "all")])
    stream = {
        "network": {
            "nodes": [{"id": k, "x": 10 + 20 * k, "y": 30, "z": 14} for k in range(6)],
            "conduits": [{"from": k, "to": k + 1} for k in range(5)],
            "defaults": {"diameter": 1, "roughness": 0.03},
        },
        "initial": {"depth": 0.5},
        "boundaries": [
            {"name": "stream", "type": "depth", "nodes": "all", "value": 0.5},
            {"name": "rock", "type": "exchange", "nodes": "all", "conductance": 1e-4},
        ],
        "time": {"end": 60},
    }
    return simulation, stream


@pytest.mark.parametrize("newton", [False, True])
def test_a_stream_left_above_the_water_table_leaks_through_dry_cells(tmp_path, mf6, run, newton):
    idomain = np.ones((2, 3, 5), dtype=int)
    idomain[:, 0, 0] = idomain[0, 1, 2] = 0
    results = run(*falling_water_table(mf6, tmp_path / "fall", newton, idomain))
    assert results.nodes.cell[["1", "2", "5"]].tolist() == [
        "layer 1, row 2, column 2",
        "above the active cells",
        "beside the grid",
    ]
    heads = saved_heads(tmp_path / "run" / "fall.hds")[:, [5, 6, 8, 9]]
    exchange = results.exchange[["0", "1", "3", "4"]].to_numpy()
    assert exchange[0] == pytest.approx(1e-4 * (heads[0] - 14.5), rel=1e-4)
    assert (heads[-1] < 12).all() and exchange[-1] == pytest.approx(-1e-4 * 0.5)
    assert saved_flows(tmp_path / "run" / "fall.cbc", "ESTAVELLE")[1] == pytest.approx(-86400 * exchange)


def test_a_column_that_dries_out_stops_exchanging(tmp_path, mf6, run):
    idomain = np.ones((2, 3, 5), dtype=int)
    idomain[1, 1, 0] = 0
    simulation, stream = falling_water_table(mf6, tmp_path / "fall", False, idomain)
    well = {1: [((0, 1, 0), -300)]}
    mf6.ModflowGwfwel(simulation.get_model(), stress_period_data=well)
    results = run(simulation, stream)
    assert results.exchange["0"].iloc[0] > 0 and results.exchange["0"].iloc[-1] == 0
    assert 'was dry: "0" (layer 1, row 2, column 1)' in results.notes[-1]


def test_a_cell_that_dries_under_a_guess_is_wet_in_the_answer(tmp_path, mf6, run):
    # The conduit starts empty, so the first guess drains the upper layer. In fact a lake fills it at once.
    simulation, cave = falling_water_table(mf6, tmp_path / "fall", False, 1)
    simulation.tdis.perioddata = [(100, 1, 1)] * 2
    flow = simulation.get_model()
    flow.remove_package("ghb")
    flow.remove_package("sto")
    mf6.ModflowGwfsto(flow, iconvert=1, sy=0.05, transient={0: True})
    cave["network"]["nodes"] = [node | {"z": 2} for node in cave["network"]["nodes"]]
    cave["initial"] = {"depth": 0}
    cave["boundaries"][0] = {"type": "head", "nodes": [5], "value": 18}
    run(simulation, cave)
    assert saved_heads(tmp_path / "run" / "fall.hds") == pytest.approx(18, abs=0.01)


def test_rewetting_and_packages_with_equations_of_their_own(tmp_path, mf6, run):
    simulation, stream = falling_water_table(mf6, tmp_path / "fall", False, 1)
    flow = simulation.get_model()
    flow.ghb.stress_period_data = {k: [((1, 2, 4), head, 200)] for k, head in enumerate((5, 18))}
    flow.npf.rewet_record, flow.npf.wetdry = [("wetfct", 1, "iwetit", 1, "ihdwet", 0)], -0.05
    reaches = [(k, (1, 0, k), 20, 1, 0.001, 8 - k / 50, 1, 0.01, 0.03, 1, 1, 0) for k in range(2)]
    river = {"packagedata": reaches, "connectiondata": [(0, -1), (1, 0)], "perioddata": [(0, "inflow", 500)]}
    mf6.ModflowGwfsfr(flow, pname="river", nreaches=2, time_conversion=86400, mover=True, **river)
    drain = [((1, 2, 0), 3, 1)]
    mf6.ModflowGwfdrn(flow, pname="drain", mover=True, stress_period_data=drain)
    move = {"packages": [("drain",), ("river",)], "perioddata": [("drain", 0, "river", 0, "factor", 0.5)]}
    mf6.ModflowGwfmvr(flow, maxmvr=1, maxpackages=2, **move)
    results = run(simulation, stream)
    assert results.exchange["1"].iloc[0] == pytest.approx(-1e-4 * 0.5)
    risen = saved_heads(tmp_path / "run" / "fall.hds")[-1, 6]
    assert risen > 15 and results.exchange["1"].iloc[-1] == pytest.approx(1e-4 * (risen - 14.5), rel=0.01)
    assert set(results.budget.loc["matrix"].index) == {"storage", "exchange", "GHB_0", "RIVER", "DRAIN"}
