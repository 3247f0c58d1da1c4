"""Where the water goes, against MODFLOW's own listing: sinkholes, constant heads, transport and density."""

import numpy as np
import pytest
from coupling_support import (
    aquifer,
    assert_as_listed,
    level_pipe,
    listed,
    needs_modflow,
    net,
    refusal,
    row_of_cells,
    saved_heads,
)

from estavelle.coupling import Modflow6, couple

pytestmark = needs_modflow
DAY = 86400
X = [150, 250, 350]


@pytest.mark.parametrize(("kind", "wet"), [("dry columns", 5), ("dry top cells", 10), ("fixed cells", 5)])
def test_sinkholes_take_only_rain_that_modflow_lets_fall(tmp_path, mf6, coupled, kind, wet):
    simulation, flow = aquifer(tmp_path / "f", [(10, 2)])
    floor = [[0] * 5 + [20] * 5]
    layers = {"botm": [floor]} if kind == "dry columns" else {"nlay": 2, "botm": [floor, [[-10] * 10]]}
    row_of_cells(flow, 10, start=9, convertible=True, **layers)
    mf6.ModflowGwfsto(flow, iconvert=1, sy=0.2, transient={0: True})
    mf6.ModflowGwfrcha(flow, pname="rain", recharge=0.01, fixed_cell=kind == "fixed cells")
    results = coupled(simulation, level_pipe(X, 50, 2, 8, 1e-6), {"sinkholes": {0: 0.4}})
    assert listed(tmp_path / "run" / "f.lst")["RAIN"][0] == pytest.approx(0.6 * wet * 1000)
    assert net(results, "conduits", "sinkholes") == pytest.approx(0.4 * wet * 1000)
    assert_as_listed(results, tmp_path / "run" / "f.lst")
    assert abs(results.water_balance["relative_error"]) < 1e-7


def test_a_sinkhole_that_takes_all_gets_nothing_from_under_a_lake(tmp_path, mf6, coupled):
    simulation, flow = aquifer(tmp_path / "f")
    row_of_cells(flow, 10, start=31)
    beds = [(0, k, (0, 0, 7 + k), "vertical", 1, 0, 0, 0, 0) for k in range(3)]
    level = [(0, "status", "constant"), (0, "stage", 32)]
    mf6.ModflowGwflak(flow, nlakes=1, packagedata=[(0, 32, 3)], connectiondata=beds, perioddata=level)
    mf6.ModflowGwfrcha(flow, recharge=0.01)
    results = coupled(simulation, level_pipe(X, 50, 2, 8, 1e-6), {"sinkholes": {0: 1}})
    assert net(results, "conduits", "sinkholes") == pytest.approx(7 * 100)
    assert_as_listed(results, tmp_path / "run" / "f.lst")
    assert abs(results.water_balance["relative_error"]) < 1e-6


def test_the_budget_notices_a_sinkhole_that_makes_water(tmp_path, mf6, reused_model):
    class Generous(Modflow6):
        """Until the figure comes from MODFLOW's own budget, it tells of twice the water."""

        factor = 2

        def sinkhole_inflow(self):
            return self.factor * super().sinkhole_inflow()

        def finish_step(self, inflow):
            self.factor = 1
            return super().finish_step(inflow)

    simulation, flow = aquifer(tmp_path / "f")
    row_of_cells(flow, 4, start=9)
    mf6.ModflowGwfrcha(flow, recharge=0.01)
    simulation.write_simulation()
    reused_model.initialize(level_pipe(X, 50, 2, 8, 1e-5))
    results = couple(reused_model, Generous(tmp_path / "f", sinkholes={0: 0.5}))
    assert net(results, "conduits", "sinkholes") == pytest.approx(200)
    assert results.water_balance["relative_error"] == pytest.approx(-200 / 600, rel=1e-3)


@pytest.mark.parametrize("steady", [True, False])
def test_constant_heads_feed_and_drain_the_conduits_while_they_last(tmp_path, mf6, coupled, steady):
    # 200 m of pipe at 1e-6 m/s, under cells 1 m above its spring and then 2 m below it.
    simulation, flow = aquifer(tmp_path / "f", [(1, 1)] * 3)
    row_of_cells(flow, 5, start=9)
    mf6.ModflowGwfsto(flow, ss=1e-5, steady_state={0: steady}, transient={0: not steady})
    lake = {k: [((0, 0, cell), head) for cell in range(1, 4)] for k, head in enumerate((9, 6))}
    mf6.ModflowGwfchd(flow, pname="lake", stress_period_data=lake | {2: []})
    results = coupled(simulation, level_pipe(X, 50, 2, 8, 1e-6))
    assert results.exchange.sum(axis=1).iloc[:2].tolist() == pytest.approx([2e-4, -4e-4], rel=1e-3)
    own = listed(tmp_path / "run" / "f.lst")
    booked = results.budget.loc["matrix", "LAKE"] - own["LAKE"]
    assert booked.tolist() == pytest.approx([2e-4 * DAY, 4e-4 * DAY], rel=1e-3)
    assert own["ESTAVELLE"][0] == pytest.approx(-results.exchange.iloc[2].sum() * DAY, abs=1e-3)
    assert abs(results.water_balance["relative_error"]) < 1e-6


def add_transport(mf6, simulation, kind, start, cells, mixing=True):
    prefix = f"Modflow{kind}"
    model = getattr(mf6, prefix)(simulation, modelname=kind)
    closure = {"outer_dvclose": 1e-9, "inner_dvclose": 1e-11, "linear_acceleration": "bicgstab"}
    simulation.register_ims_package(mf6.ModflowIms(simulation, filename=f"{kind}.ims", **closure), [kind])
    getattr(mf6, f"{prefix}dis")(model, nrow=1, ncol=cells, delr=100, delc=100, top=30, botm=0)
    getattr(mf6, f"{prefix}ic")(model, strt=start)
    getattr(mf6, f"{prefix}adv")(model)
    if mixing:
        getattr(mf6, f"{prefix}ssm")(model)
    name = "concentration" if kind == "Gwt" else "temperature"
    getattr(mf6, f"{prefix}oc")(
        model,
        **{f"{name}_filerecord": f"{kind}.bin"},
        saverecord=[(name, "last")],
        printrecord=[("budget", "last")],
    )
    if kind == "Gwt":
        mf6.ModflowGwtmst(model, porosity=0.01)
    else:
        mf6.ModflowGweest(model, porosity=0.01, heat_capacity_solid=800, density_solid=2700)
    getattr(mf6, f"ModflowGwf{kind.lower()}")(simulation, exgmnamea="f", exgmnameb=kind)


@pytest.mark.parametrize("mixing", [True, False], ids=["with SSM", "without"])
def test_solute_leaves_with_the_water_and_heat_is_not_lost(tmp_path, mf6, coupled, mixing):
    import flopy

    # The aquifer drains to the pipe for two days, and is then fed by it.
    simulation, flow = aquifer(tmp_path / "f", [(2, 2), (2, 2)])
    row_of_cells(flow, 5, start=9)
    mf6.ModflowGwfsto(flow, ss=1e-5, transient={0: True})
    add_transport(mf6, simulation, "Gwt", 3, 5, mixing)
    add_transport(mf6, simulation, "Gwe", 11, 5, mixing)
    cave = level_pipe(X, 50, 2, 8, 1e-6)
    cave["boundaries"][1]["value"] = {"times": [0, 2 * DAY], "values": [8, 10], "interpolation": "step"}
    results = coupled(simulation, cave)
    gave, took = results.budget.loc["matrix", "exchange"]
    assert min(gave, took) > 5
    assert listed(tmp_path / "run" / "Gwt.lst")["SSM_ESTAVELLE"] == pytest.approx([0, 3 * took], rel=1e-4)
    with flopy.utils.HeadFile(tmp_path / "run" / "Gwe.bin", text="temperature") as file:
        assert file.get_data() == pytest.approx(11, abs=1e-3)
    assert_as_listed(results, tmp_path / "run" / "f.lst")
    assert "GWT, water from the conduits carries no solute" in " ".join(results.notes)


def salty(mf6, folder, **options):
    """Seawater 2.5% denser than fresh, held at 30 m in the first cell."""
    simulation, flow = aquifer(folder)
    row_of_cells(flow, 5, start=30, k=500)
    mf6.ModflowGwfchd(flow, stress_period_data=[((0, 0, 0), 30)])
    mf6.ModflowGwfbuy(flow, denseref=1000, packagedata=[(0, 25 / 35, 0, "Gwt", "salt")], **options)
    add_transport(mf6, simulation, "Gwt", 35, 5)
    return simulation


@pytest.mark.parametrize("lagged", [False, True])
def test_seawater_pushes_with_its_whole_weight(tmp_path, mf6, coupled, lagged):
    # 27.75 m of seawater above the pipe's centre weigh as much as 28.44 m of fresh water.
    results = coupled(salty(mf6, tmp_path / "f", hhformulation_rhs=lagged), level_pipe(X, 50, 2, 31, 1e-6))
    heads = saved_heads(tmp_path / "run" / "f.hds")[0, 1:4]
    exact = 1e-6 * np.array([50, 100, 50]) * (2.25 + 1.025 * (heads - 2.25) - 31)
    assert results.exchange.iloc[0].to_numpy() == pytest.approx(exact, rel=1e-3)
    assert_as_listed(results, tmp_path / "run" / "f.lst")
    assert abs(results.water_balance["relative_error"]) < 1e-5


def test_seawater_that_fills_a_sloping_conduit_is_refused(tmp_path, mf6, coupled):
    cave = level_pipe(X, 50, 2, 29, 1e-6)
    cave["network"]["nodes"][2]["z"] = 22
    with refusal("invalid_model", r"by 2\.50%.* 20 m of height .* 0\.5 m off"):
        coupled(salty(mf6, tmp_path / "f"), cave)
