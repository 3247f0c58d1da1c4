import os
import re
import shutil
import signal
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from estavelle import Ensemble, network_from_arrays, run_ensemble
from estavelle.ensemble import runner, task
from estavelle.ensemble.variants import apply_changes

from support import ROOT, endless_model, pipe_model, private_servers, refused, wait_until

ENDLESS = {key: endless_model()[key] for key in ("time", "solver")}
PIPE = pipe_model(time={"end": 250, "step": 60})


@pytest.fixture(scope="module")
def ensemble():
    with Ensemble(workers=2) as ensemble:
        yield ensemble


@pytest.fixture
def started(monkeypatch):
    """The members that are really run."""
    tasks, run_member = [], runner.run_member
    monkeypatch.setattr(runner, "run_member", lambda *given: tasks.append(given) or run_member(*given))
    return tasks


def test_members_equal_runs_made_one_by_one(ensemble, reused_model, capsys):
    table = pd.DataFrame(
        {"roughness": [0.01, 0.1, None], "boundaries.sink.value": [0.1, 0.2, 0.3]}, index=list("abc")
    )
    runs = ensemble.run(PIPE | {"output": {"interval": 100, "observe": {"nodes": [2, 0]}}}, table, conduits=1)
    assert "3/3" in capsys.readouterr().err
    assert runs["time"].values.tolist() == [0, 100, 200, 250]
    assert runs["finished"].all() and (abs(runs["balance_error"]) < 1e-6).all()
    np.testing.assert_array_equal(runs["roughness"], table["roughness"])
    for label, (roughness, inflow) in table.fillna(0.03).iterrows():
        config = pipe_model()
        config["network"]["defaults"]["roughness"], config["boundaries"][0]["value"] = roughness, inflow
        reused_model.initialize(config)
        for time in (60, 100, 120, 180, 200, 240, 250):
            reused_model.update_until(time)
        last = runs.sel(member=label, time=250)
        assert last["head"].values.tolist() == reused_model.get_value("head")[[2, 0]].tolist()
        assert last["discharge"].sel(conduit="1") == reused_model.get_value("discharge")[1]
        assert last["flow"].sel(boundary="spring") == reused_model.get_boundary_flows()[1]["rate"]
        assert last["flow_volume"].sel(boundary="sink") == pytest.approx(250 * inflow)
    assert PIPE["boundaries"][0]["value"] == 0.05


def test_networks_and_times_may_differ(ensemble, tmp_path):
    np.savetxt(tmp_path / "cave_nodes.dat", [[0, 0, 1], [9, 0, 0]])
    (tmp_path / "cave_links.dat").write_text("1 2\n")
    in_memory = network_from_arrays([[0, 0, 2], [9, 0, 1], [18, 0, 0]], [[0, 1], [1, 2]], manning=0.03)
    model = PIPE | {"boundaries": [{"name": "sink", "type": "inflow", "nodes": [1], "value": 0.01}]}
    members = [
        {"network": tmp_path / "cave_nodes.dat", "time.end": 120},
        {"diameter": 2, "network": in_memory},
    ]
    volume = ensemble.run(model, members, nodes="all", variables="volume")["volume"]
    assert volume.notnull().sum("node").values.tolist() == [[2, 2, 2, 0, 0, 0], [3] * 6]
    assert volume.sel(time=120).sum("node").values == pytest.approx(1.2)


def test_a_worker_needs_none_of_the_users_files(ensemble, reused_model, tmp_path, monkeypatch):
    (tmp_path / "rain.csv").write_text("time,flow\n0,1\n999,1\n")
    (tmp_path / "cave_nodes.csv").write_text("id,x,y,z\n0,0,0,1\n4,9,0,0\n")
    (tmp_path / "cave_links.csv").write_text("from,to\n0,4\n")
    network = {"file": tmp_path / "cave_links.csv", "defaults": PIPE["network"]["defaults"]}
    reused_model.initialize(PIPE | {"network": network})
    (tmp_path / "start.bin").write_bytes(reused_model.save_state())
    changes = {
        "initial.state": tmp_path / "start.bin",
        "boundaries.sink.value": {"file": tmp_path / "rain.csv"},
    }
    run_member = runner.run_member
    monkeypatch.setattr(runner, "run_member", lambda *given: shutil.rmtree(tmp_path) or run_member(*given))
    runs = ensemble.run(PIPE, [changes | {"network": network}])
    assert runs["flow_volume"].sel(boundary="sink", time=250).item() == pytest.approx(250)


def test_the_tables_that_travel_together_are_those_that_the_solver_pairs():
    endings = re.search(
        r"const ENDINGS = \{(.*?)\};", (ROOT / "src/input/sources/file-pairs.ts").read_text(), re.S
    )[1]
    assert set(re.findall(r'"(\w+)"', endings)) == set(task.PAIR_ENDINGS.split("|"))


def test_failures_have_reasons_and_stop_nothing(ensemble, tmp_path):
    (tmp_path / "rain.csv").write_text("time,flow\n0,much\n")
    members = [
        {"diameter": -1},
        {"boundaries.sinc.value": 1},
        {"boundaries.sink.value": {"file": tmp_path / "rain.csv"}},
        {"network": tmp_path / "absent.3d"},
        {"network.generate.line.nodes": 3, "boundaries.spring.nodes.0": 2},
        {"diameter": 2},
    ]
    with pytest.warns(UserWarning, match="5 of 6 members failed"):
        runs = ensemble.run(PIPE, members, nodes=[4])
    reasons = ["diameter", "such as sink, spring", str(tmp_path / "rain.csv"), "absent.3d", 'no node "4"']
    for reason, error in zip(reasons, runs["error"].values, strict=False):
        assert reason in error
    assert (
        runs["finished"].values.tolist() == runs["flow"].notnull().all(["time", "boundary"]).values.tolist()
    )
    with pytest.warns(UserWarning, match="time limit of 0.2 s"):
        assert ensemble.run(PIPE, [ENDLESS], time_limit=0.2)["error_code"].item() == "time_limit"


def test_a_change_without_effect_is_pointed_out(ensemble):
    model = PIPE | {"network": network_from_arrays(np.eye(5, 3), [[0, 4]], diameter=[1], roughness=0.03)}
    with pytest.warns(UserWarning, match="same results"):
        ensemble.run(model, {"diameter": [1, 2]})


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ([], "no rows"),
        ({"diameter": 1}, "each member"),
        ({"a": [1], "b": []}, "length"),
        ([1], "must be like"),
    ],
)
def test_a_bad_table_is_refused(members, message):
    with refused("invalid_value", message):
        run_ensemble(PIPE, members)


def test_after_ctrl_c_no_server_is_left_and_finished_members_are_not_run_again(tmp_path, started, ensemble):
    def interrupt():
        wait_until(lambda: len(started) == 3 and len(list(tmp_path.glob("*.npz"))) == 2)
        os.kill(os.getpid(), signal.SIGINT)

    others = set(private_servers())
    members = [{"diameter": 1}, {"diameter": 2}, ENDLESS, {"diameter": 3}]
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        run_ensemble(PIPE, members, workers=1, store=tmp_path)
    signal.signal(signal.SIGINT, before)
    assert set(private_servers()) <= others
    del members[2], started[:]
    resumed = ensemble.run(PIPE, members, store=tmp_path)
    assert len(started) == 1
    xr.testing.assert_identical(resumed, ensemble.run(PIPE, members))


def test_a_changed_file_or_a_damaged_result_is_run_again(tmp_path, started, ensemble):
    def volume(rate):
        (tmp_path / "rain.csv").write_text(f"time,flow\n0,{rate}\n999,{rate}\n")
        runs = ensemble.run(
            PIPE, [{"boundaries.sink.value": {"file": tmp_path / "rain.csv"}}], store=tmp_path
        )
        return runs["flow_volume"].sel(boundary="sink", time=250).item(), len(started)

    assert [volume(1), volume(1), volume(2)] == pytest.approx(np.array([(250, 1), (250, 1), (500, 2)]))
    for stored in tmp_path.glob("*.npz"):
        stored.write_bytes(stored.read_bytes()[:300])
    assert volume(2) == pytest.approx((500, 3))


def test_a_store_of_format_1_opens(tmp_path, started):
    folder = shutil.copytree(Path(__file__).parent / "fixtures" / "ensemble-format-1", tmp_path / "copy")
    runs = run_ensemble(folder / "model.yaml", {"diameter": [1.5]}, nodes=["A"], store=folder)
    assert started == []
    assert runs["flow_volume"].sel(boundary="sink").values.ravel() == pytest.approx([0, 6, 12])
    assert runs["head"].attrs == {"units": "m"}


def test_a_column_of_one_friction_law_replaces_the_other():
    base = {"network": {"defaults": {"diameter": 1, "roughness": 0.03}}}
    assert apply_changes(base, {"manning": 0.02}) == {
        "network": {"defaults": {"diameter": 1, "manning": 0.02}}
    }
    assert base["network"]["defaults"] == {"diameter": 1, "roughness": 0.03}
