"""The Sakany cave, with its waterfalls and perched pools, in an unconfined aquifer of 10 m cells."""

import json

import pytest
from coupling_support import aquifer, assert_as_listed, needs_modflow, net

from support import ROOT

CASES = ROOT.parent / "shared" / "cases"
pytestmark = [
    needs_modflow,
    pytest.mark.optional,
    pytest.mark.skipif(not CASES.is_dir(), reason="the cave data is not beside the checkout"),
]


@pytest.mark.parametrize("leakance", [1e-8, 1e-6, 1e-4, 1e-2])
def test_the_steady_step_converges(tmp_path, mf6, coupled, leakance):
    simulation, flow = aquifer(tmp_path / "f", complexity="moderate", outer_dvclose=1e-3, inner_dvclose=1e-5)
    flow.name_file.newtonoptions = "under_relaxation"
    across, down = [200, 100, 50, *[10] * 27, 50, 100, 220, 10], [230, 100, 50, *[10] * 24, 50, 100, 230]
    plan = {
        "nrow": len(down),
        "ncol": len(across),
        "delr": across,
        "delc": down,
        "xorigin": -550,
        "yorigin": -450,
    }
    mf6.ModflowGwfdis(flow, length_units="meters", nlay=5, top=100, botm=[-10, -30, -50, -70, -100], **plan)
    mf6.ModflowGwfnpf(flow, icelltype=[1, 1, 1, 0, 0], k=0.2)
    mf6.ModflowGwfic(flow, strt=0)
    mf6.ModflowGwfrcha(flow, pname="rain", recharge=0.001)
    river = [((2, row, len(across) - 1), -35) for row in range(len(down))]
    mf6.ModflowGwfchd(flow, pname="river", stress_period_data=river)
    cave = json.loads((CASES / "sakany-dry.json").read_text())
    cave["network"] |= {table: str(CASES / cave["network"][table]) for table in ("nodes", "conduits")}
    cave["boundaries"][0]["value"] = 0.001
    cave["boundaries"].append({"type": "exchange", "nodes": "all", "conductance_per_length": leakance})
    results = coupled(simulation, cave)
    print(f"{leakance:g} m/s: {results.steps.iterations.max()} iterations")
    assert_as_listed(results, tmp_path / "run" / "f.lst")
    gained = net(results, "matrix", "RAIN") + net(results, "matrix", "RIVER")
    assert results.boundaries.spring.iloc[-1] == pytest.approx(0.02 + gained / 86400, rel=1e-4)
    if leakance < 1e-4:
        assert not any("were limited" in note for note in results.notes)
