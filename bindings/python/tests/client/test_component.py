import datetime
import json
import pickle
import subprocess
from concurrent.futures import ThreadPoolExecutor

import bmipy
import numpy as np
import pandas as pd
import pytest

from estavelle import Estavelle, read_model
from estavelle._client.command import find_node

from support import ROOT, pipe_model, refused

STORM_IN_NODE = """
import { Estavelle } from "./dist/index.js";
const [config, rates] = JSON.parse(process.argv[1]);
const model = new Estavelle();
model.initialize(config);
for (const rate of rates) {
  model.set_value_at_indices("recharge", [3], [rate]);
  model.update();
  console.log(Buffer.from(model.get_value("head").buffer).toString("hex"));
}
"""


@pytest.fixture
def model(reused_model):
    reused_model.initialize(pipe_model())
    return reused_model


@pytest.mark.parametrize("through_mirrors", [False, True])
def test_a_storm_gives_the_same_bits_as_in_process(model, through_mirrors):
    config, rates = pipe_model(nodes=12), (3 * np.sin(np.linspace(0, np.pi, 20)) ** 2).tolist()
    command = [find_node(), "--input-type=module", "-e", STORM_IN_NODE, json.dumps([config, rates])]
    expected = subprocess.check_output(command, cwd=ROOT, text=True).split()
    model.initialize(config)
    if through_mirrors:
        recharge, head = model.get_value_ptr("recharge"), model.get_value_ptr("head")
    for rate, heads in zip(rates, expected, strict=True):
        if through_mirrors:
            recharge[3] = rate
            model.update()
        else:
            model.set_value_at_indices("recharge", [3], [rate])
            model.update()
            head = model.get_value("head")
        assert head.tobytes().hex() == heads
    assert len(set(expected)) == len(rates)


def test_every_method_of_the_server_is_wrapped(model):
    (hello,) = model.batch([("hello", {})])
    assert isinstance(model, bmipy.Bmi)
    assert [name for name in hello["methods"] if not hasattr(model, name)] == ["hello"]


def test_whole_numbers_from_the_wire_become_floats(model):
    times = [model.get_start_time(), model.get_current_time(), model.get_time_step(), model.get_end_time()]
    assert times == [0, 0, 60, 600]
    volumes = [*model.get_water_balance().values(), model.get_boundary_flows()[0]["volume"]]
    assert {type(value) for value in [*times, *volumes, *model.get_diagnostics(50).values()]} == {float}


def test_solutes_add_variables_and_results(model):
    assert "dye_concentration" not in [variable["short"] for variable in model.get_variables()]
    config = pipe_model(solutes=[{"name": "dye"}], initial={"steady": True})
    config["boundaries"].append({"type": "injection", "nodes": [0], "mass": 2, "particles": 10})
    model.initialize(config)
    concentration = model.get_value_ptr("dye_concentration")
    model.update()
    assert concentration.max() > 0
    model.update_until(3600)
    assert model.get_solute_balance()["dye"]["recovery"]["spring"] == pytest.approx(1)
    assert {flow["boundary"]: flow["mass"] for flow in model.get_solute_flows()}["spring"] == pytest.approx(2)
    assert model.get_particle_arrivals()[0]["exits"][0]["count"] == 10


def test_a_steady_pipe_carries_its_inflow(model):
    model.solve_steady_state()
    assert model.get_value("discharge") == pytest.approx(0.05, rel=1e-4)


def test_getters_fill_the_callers_array_or_make_one(model):
    column = np.zeros((5, 2), np.float32)[:, 1]
    assert model.get_grid_x(0, column) is column
    assert column.tolist() == [0, 10, 20, 30, 40]
    assert model.get_grid_edge_nodes(0, np.empty((4, 2), np.int64)).tolist() == [
        [0, 1],
        [1, 2],
        [2, 3],
        [3, 4],
    ]
    assert model.get_value_at_indices("depth", None, np.array([4, 0], np.int64)).tolist() == [0.1, 0]
    assert model.get_value("depth").flags.writeable


@pytest.mark.parametrize("dest", [np.empty(4), np.empty(5, int), [0] * 5, np.broadcast_to(0.0, 5)])
def test_an_unfit_destination_is_refused(model, dest):
    with refused("invalid_value", "destination for depth"):
        model.get_value("depth", dest)


@pytest.mark.parametrize(
    "values",
    [np.arange(5), np.arange(10.0)[::2] / 2, np.arange(5, dtype=">f4"), range(5), pd.Series(range(5))],
)
def test_values_may_be_of_any_real_type_and_layout(model, values):
    model.set_value("recharge", values)
    assert model.get_value("recharge").tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("indices", "values"),
    [
        ([0], ["1"]),
        ([0], [1j]),
        ([0], [None]),
        ([0], [np.nan]),
        ([0], np.ma.masked_all(1)),
        ([0, 1], [1]),
        ([0, 1], [[1], [1, 2]]),
        ([-1], [1]),
        ([0.5], [1]),
        ([2**32], [1]),
        ([True], [1]),
        (None, np.ones(5)),
    ],
)
def test_bad_values_and_indices_change_nothing(model, indices, values):
    with refused("invalid_value", "recharge"):
        model.set_value_at_indices("recharge", indices, values)
    assert not model.get_value("recharge").any()


def test_a_model_may_hold_numpy_and_pandas_objects(model):
    start = np.datetime64("2025-03-04T12:00", "ns")
    times = start + np.array([0, 1, 2], "timedelta64[m]")
    model.initialize(
        {
            "network": {
                "nodes": np.rec.fromrecords(
                    [(1, 0, 0, 1.0), (2, 9, 0, 0.5), (3, 18, 0, 0)], names="id,x,y,z"
                ),
                "conduits": pd.DataFrame({"from": [1, 2], "to": [2, 3], "diameter": [2, None]}),
                "defaults": {"diameter": np.float32(1), "roughness": np.array(0.03)},
            },
            "boundaries": (
                {
                    "type": "inflow",
                    "nodes": np.array([1]),
                    "value": {"times": times, "values": pd.Series([0, 0.1, 0])},
                },
            ),
            "time": {"start": datetime.datetime(2025, 3, 4, 12), "end": datetime.timedelta(minutes=5)},
        }
    )
    model.update_until(np.int64(300))
    assert model.get_end_time() == 300
    assert model.get_water_balance()["inflow"] == pytest.approx(0.1 * 120 / 2)


def test_an_error_keeps_its_code_and_problems_and_leaves_the_model(model):
    model.update()
    with refused("invalid_model", "diameter") as caught:
        model.initialize(
            pipe_model(network={"generate": {"line": {"nodes": 5}}, "defaults": {"diameter": -1}})
        )
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.code, str(copy), copy.problems) == (
        "invalid_model",
        str(caught.value),
        caught.value.problems,
    )
    assert copy.problems
    with refused("invalid_model", "cannot be sent"):
        model.initialize(pipe_model(time={"end": object()}))
    assert model.get_current_time() == 60


def test_a_saved_state_repeats_a_step(model):
    state = model.save_state()
    model.update()
    first = model.get_value("head")
    model.load_state(state)
    assert model.get_current_time() == 0
    model.update()
    assert model.get_value("head").tobytes() == first.tobytes()


def test_threads_take_turns(model):
    def work(_):
        model.update()
        return len(model.get_value("discharge")), model.get_var_units("head")

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(40))) == {(4, "m")}
    assert model.get_current_time() == 40 * 60


def test_paths_follow_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "stations.csv").write_text("id,x,y,z\n007,0,0,1\nB,9,0,0\n")
    (tmp_path / "cave é.yaml").write_text(
        "network:\n  nodes: stations.csv\n  conduits: [{from: 007, to: B}]\n"
        "  defaults: {diameter: 1, roughness: 3e-2}\n"
        "time: {end: 60}\n"
    )
    as_dict = read_model(tmp_path / "cave é.yaml")
    assert as_dict["network"]["defaults"]["roughness"] == 0.03
    relative = as_dict | {"network": as_dict["network"] | {"nodes": "stations.csv"}}
    with Estavelle() as model:
        model.initialize(as_dict)
        monkeypatch.chdir(tmp_path)
        for config in ("cave é.yaml", relative):
            model.initialize(config)
            assert model.get_node_ids() == ["007", "B"]
    with refused("invalid_model", "no file"):
        read_model("absent.yaml")
