"""Results as real xarray, pandas, matplotlib and VTK read them, against the values that BMI gives."""

import gc
import json
import re
import shutil
import subprocess
import urllib.request
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

import estavelle
from estavelle import Estavelle, EstavelleError
from estavelle._client.command import cli_command

from support import ROOT, pipe_model

matplotlib.use("agg")
pytestmark = pytest.mark.filterwarnings("error")

NODES = ["007", "NA", '=1+1,"<b>&', "Šibje 🦇"]
CONDUITS = ["-1", "sump", "]]>"]
STORM = {"times": np.array([0, 120, 300]), "values": np.array([0.01, 1.5, 0.01])}
MODEL = {
    "network": {
        "nodes": [
            {"id": id_, "x": 402_000.125 + 30 * k, "y": 5e6, "z": 3 - k} for k, id_ in enumerate(NODES)
        ],
        "conduits": [
            {"id": CONDUITS[0], "from": NODES[0], "to": NODES[1], "diameter": 0.8},
            {"id": CONDUITS[1], "from": NODES[2], "to": NODES[1], "diameter": 0.5},
            {"id": CONDUITS[2], "from": NODES[2], "to": NODES[3], "shape": "rectangle", "width": 2},
        ],
        "defaults": {"roughness": 0.03},
    },
    "boundaries": [
        {"name": "@sink $^$", "type": "inflow", "nodes": NODES[:1], "value": STORM},
        {"name": "date", "type": "depth", "nodes": NODES[-1:], "value": 0.2},
    ],
    "time": {"start": "2024-05-01T08:00+02:00", "end": 600, "step": 30},
    "output": {"interval": 60, "variables": "all", "observe": {"nodes": "all", "interval": 30}},
}
DATES = np.datetime64("2024-05-01T06:00") + np.arange(11) * np.timedelta64(60, "s")


@pytest.fixture(scope="module")
def stepped(tmp_path_factory):
    """A recording from Python, and each output's values at each of its steps."""
    folder = tmp_path_factory.mktemp("stepped")
    with Estavelle() as model:
        model.initialize(MODEL)
        outputs = [variable for variable in model.get_variables() if variable["role"] != "input"]
        model.start_recording(folder)
        frames = []
        for time in range(0, 601, 30):
            model.update_until(time)
            model.record()
            frames.append([model.get_value(variable["short"]) for variable in outputs])
    values = {v["short"]: np.array([frame[k] for frame in frames]) for k, v in enumerate(outputs)}
    return folder, outputs, values


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return estavelle.run(MODEL, tmp_path_factory.mktemp("run"))


@pytest.mark.parametrize("options", [{}, {"consolidated": False}, {"chunks": None}])
def test_xarray_finds_the_solvers_values_under_ids_dates_and_units(results, stepped, options):
    _, outputs, values = stepped
    fields = xr.open_zarr(results.folder / "results.zarr", **options)
    assert (list(fields["node"].values), list(fields["conduit"].values)) == (NODES, CONDUITS)
    assert_array_equal(fields["time"], DATES)
    for variable in outputs:
        assert_array_equal(fields[variable["short"]], values[variable["short"]][::2])
        assert fields[variable["short"]].attrs["units"] == variable["units"]
    assert fields["discharge"].sel(conduit="sump", time="2024-05-01T06:02") == values["discharge"][4, 1] < 0
    assert set(np.unique(fields["pressurized"])) == {0, 1}


def test_the_mesh_can_be_followed_by_its_ugrid_attributes(results):
    fields = results.fields
    mesh = fields[fields["head"].attrs["mesh"]].attrs
    assert (mesh["cf_role"], mesh["topology_dimension"]) == ("mesh_topology", 1)
    assert fields[mesh["edge_node_connectivity"]].values.tolist() == [[0, 1], [2, 1], [2, 3]]
    assert fields[mesh["node_coordinates"].split()[0]].values[0] == 402_000.125
    assert (fields["discharge"].attrs["location"], fields["discharge"].dims[1]) == (
        "edge",
        mesh["edge_dimension"],
    )
    assert fields["height"].values.tolist() == [0.8, 0.5, np.inf]


def test_a_recording_from_python_equals_the_run(results, stepped):
    recorded = estavelle.open_results(stepped[0])
    assert recorded.fields.identical(results.fields)
    assert recorded.diagnostics.equals(results.diagnostics)
    assert recorded.summary | {"solver_seconds": 0} == results.summary | {"solver_seconds": 0}


def test_tables_keep_ids_as_text_and_every_digit(results, stepped):
    values = stepped[2]
    heads = results.observations.query("variable == 'head'").pivot(index="time", columns="id", values="value")
    assert_array_equal(heads[NODES], values["head"])
    assert_array_equal(heads.index[::2], DATES)
    assert list(results.boundaries.columns) == ["@sink $^$", "date"]
    assert_array_equal(results.boundaries["date"], values["outflow"][::2, 3])
    assert results.balance.iloc[-1].to_dict() == results.summary["water_balance"]
    assert_array_equal(results.diagnostics["pressurized_share"], values["pressurized"][::2].mean(axis=1))


def test_vtk_finds_the_solvers_values(results, stepped, tmp_path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

    _, outputs, values = stepped
    folder = shutil.copytree(results.folder, tmp_path / "a & b")
    subprocess.run([*cli_command(), "export", folder], check=True)
    entries = ElementTree.parse(folder / "results.pvd").findall("Collection/DataSet")
    assert [float(entry.get("timestep")) for entry in entries] == list(range(0, 601, 60))
    for index, entry in enumerate(entries):
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(str(folder / entry.get("file")))
        reader.Update()
        mesh = reader.GetOutput()
        data = {"node": mesh.GetPointData(), "edge": mesh.GetCellData()}
        for name, location in ((variable["short"], variable["location"]) for variable in outputs):
            assert_array_equal(vtk_to_numpy(data[location].GetArray(name)), values[name][2 * index])
    assert vtk_to_numpy(mesh.GetPoints().GetData())[1].tolist() == [402_030.125, 5e6, 2]
    assert vtk_to_numpy(mesh.GetLines().GetConnectivityArray()).tolist() == [0, 1, 2, 1, 2, 3]
    assert [data["node"].GetAbstractArray("node_id").GetValue(row) for row in range(4)] == NODES
    assert [data["edge"].GetAbstractArray("conduit_id").GetValue(row) for row in range(3)] == CONDUITS


def test_the_plot_draws_the_flows_under_their_names(results):
    ax = results.plot_hydrographs()
    ax.figure.canvas.draw()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["@sink $^$", "date"]
    assert ax.get_lines()[0].get_ydata().max() == 1.5
    with pytest.raises(EstavelleError, match="no boundary 'sprng'"):
        results.plot_hydrographs("sprng")


def test_results_without_a_folder_go_with_their_last_user_and_leave_their_values():
    results = estavelle.run(pipe_model(output={"precision": "single"}))
    folder, depth = results.folder, results["depth"]
    del results
    gc.collect()
    assert not folder.exists()
    assert depth.sel(node="4", time=600) == np.float32(0.1)


def test_a_failed_run_raises_and_keeps_its_results(tmp_path):
    flood = {"times": [0, 130], "values": [0.01, 1e300], "interpolation": "step"}
    with pytest.raises(EstavelleError) as failure:
        estavelle.run(pipe_model(boundaries=[{"type": "inflow", "nodes": [0], "value": flood}]), tmp_path)
    assert failure.value.code == "no_convergence"
    assert estavelle.open_results(tmp_path)["head"]["time"].values.tolist() == [0, 60, 120]


def test_refusals_have_codes(results, tmp_path):
    for code, message, call in [
        ("results_exist", "already holds", lambda: estavelle.run(MODEL, results)),
        ("invalid_model", r"time\.step", lambda: estavelle.run(pipe_model(time={"end": 1, "step": np.nan}))),
        ("invalid_results", "no such folder", lambda: estavelle.open_results(tmp_path / "absent")),
        ("invalid_results", "no results", lambda: estavelle.view(tmp_path, browser=False)),
    ]:
        with pytest.raises(EstavelleError, match=message) as refusal:
            call()
        assert refusal.value.code == code


def test_a_killed_run_opens_in_xarray_and_resumes(results, tmp_path):
    node, script = cli_command()
    path = tmp_path / "model.json"
    path.write_text(json.dumps(MODEL, default=np.ndarray.tolist))
    mishap = (ROOT / "test/support/mishap.mjs").as_uri() + "?SIGKILL=300"
    assert subprocess.run([node, "--import", mishap, script, "run", path], cwd=tmp_path).returncode != 0
    killed = estavelle.open_results(tmp_path / "out")
    assert killed.summary is None
    assert 1 < killed.fields.sizes["time"] < 11
    assert killed.fields.identical(results.fields.isel(time=slice(killed.fields.sizes["time"])))
    assert estavelle.run(path, killed, resume=True).fields.identical(results.fields)


def test_a_shared_server_records_inside_its_root_only(server):
    with Estavelle(server.endpoint) as model:
        model.initialize(pipe_model())
        with pytest.raises(EstavelleError, match="outside the root"):
            model.start_recording("../recorded")
        model.start_recording("recorded")
        model.update_until(model.record())
        assert model.stop_recording()["time"] == 60
    assert estavelle.open_results(server.root / "recorded").boundaries.index.tolist() == [0, 60]


def test_view_serves_a_page_until_closed(results):
    with estavelle.view(results, browser=False) as page:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(page.url) as reply:
            assert b"<html" in reply.read()
        assert page.url in page._repr_html_()
    with pytest.raises(OSError, match="refused"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(page.url)


def test_stored_results_still_open():
    first = estavelle.open_results(ROOT / "test/fixtures/format-1")
    assert (first.boundaries.loc[600, "storm"], first.summary["steps"]) == (0.3, 68)
    assert first.plot_hydrographs("spring").get_xlabel() == "Time (minutes)"
    with pytest.raises(EstavelleError, match="no network or fields"):
        first["head"]

    folder = ROOT / "test/fixtures/results-1"
    expected = json.loads((folder / "values.json").read_text())
    stopped, finished = (estavelle.open_results(folder / name) for name in ("stopped", "finished"))
    for name, values in expected["fields"].items():
        assert_array_equal(stopped[name][-1], values)
    assert stopped.breakthrough["mass"].iloc[-1] == expected["spring_mass"]
    assert stopped.observations["value"].iloc[-1] == expected["fields"]["velocity"][1]
    assert finished.solute_balance["injected"].iloc[-1] == 0.5
    assert finished.particles["boundary"].tolist() == ["spring"] * 20


def test_the_python_in_the_manual_runs(tmp_path, monkeypatch):
    page = (ROOT / "docs/guide/running.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    Path("model.yaml").write_text(re.search(r"```yaml\n(.*?)```", page, re.S)[1])
    names = {}
    for snippet in re.findall(r"```python\n(.*?)```", page, re.S):
        exec(snippet, names)
    assert names["fields"].sizes["time"] == 13
    assert Path("hydrographs.png").stat().st_size > 0


def test_dates_carry_the_models_zone(tmp_path):
    time = {"start": "2024-05-01 08:00", "zone": "Europe/Paris", "end": 60, "step": 60}
    for zone in ("Europe/Paris", "UTC+2"):
        flows = estavelle.run({**MODEL, "time": {**time, "zone": zone}}, tmp_path / zone[:3]).boundaries
        assert flows.index[0].isoformat() == "2024-05-01T08:00:00+02:00"
