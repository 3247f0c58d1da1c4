"""`estavelle couple` and the errors that reach its user, with the real library."""

import json
import os
import re
import subprocess
import sys

import karst_aquifer
import pytest
from confined_strip import pipe
from coupling_support import STORM, modflow_strip, needs_modflow, refusal

from estavelle import open_results
from estavelle.coupling import Modflow6, couple
from estavelle.coupling.command import main

from support import ROOT

pytestmark = needs_modflow
COMMAND = ["pipe.json", "strip"]


@pytest.fixture
def strip(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pipe.json").write_text(json.dumps(pipe(inflow=STORM)))

    def write(change=lambda flow: None, **options):
        simulation, flow = modflow_strip("strip", [(1800, 1), (7200, 4)], [True, False], **options)
        change(flow)
        simulation.write_simulation()

    return write


def test_runs_writes_and_keeps_earlier_results(strip, tmp_path, capsys):
    strip()
    assert main([*COMMAND, "--interval", "900"]) == 0
    printed = capsys.readouterr()
    assert "Ran 5 steps" in printed.out and "boundary spring" in printed.out
    assert len((tmp_path / "out" / "boundaries.csv").read_text().splitlines()) == 11
    assert "Normal termination" in (tmp_path / "out" / "modflow" / "mfsim.lst").read_text()
    assert main(COMMAND) == 2
    assert "--force" in capsys.readouterr().err
    assert main([*COMMAND, "--force", "--single-pass"]) == 0


def test_the_folder_opens_and_exports_as_that_of_a_run(strip, tmp_path):
    strip()
    model = pipe(inflow=STORM) | {
        "output": {"observe": {"nodes": [0], "variables": ["head"], "interval": 600}}
    }
    (tmp_path / "pipe.json").write_text(json.dumps(model))
    assert main([*COMMAND, "--interval", "2700", "--conductance", "auto", "--cell", "0=1,1,2"]) == 0
    results = open_results("out")
    times = [0, 1800, 2700, 3600, 5400, 7200, 8100, 9000]
    assert results.fields.time.values.tolist() == results.boundaries.index.tolist() == times
    assert results["discharge"][:, 0].values[1] > 0
    assert set(results.observations.time) == {*times, *range(1800, 9001, 600)}
    observed = results.observations.set_index("time").value
    assert observed[times].tolist() == results["head"].sel(node="0").values.tolist()
    assert observed[0] == pytest.approx(observed[1800]) and observed[7200] > observed[0] > 10
    assert results.summary["steps"] == 5 and results.summary["boundaries"][0]["peak_time"] == 7200
    subprocess.run([sys.executable, "-m", "estavelle", "export", "out"], check=True)
    assert len(list((tmp_path / "out").rglob("*.vtp"))) == len(times)

    couple("pipe.json", Modflow6("strip"), conductance=0).write("out")
    assert open_results("out").fields.time.values.tolist() == list(range(0, 9001, 1800))
    assert not list((tmp_path / "out").rglob("*.vtp"))


def test_a_start_on_another_day_is_refused(strip, tmp_path, capsys):
    strip(lambda flow: flow.simulation.tdis.start_date_time.set_data("2021-05-01T00:00:00"))
    (tmp_path / "pipe.json").write_text(json.dumps(pipe() | {"time": {"start": "2021-04-30", "end": 60}}))
    assert main(COMMAND) == 2
    assert "Set time.start to 2021-05-01" in capsys.readouterr().err


def test_a_terminal_is_asked_for_units_and_shown_progress(strip, capsys):
    import pty
    import termios

    strip(state_units=False)
    assert main(COMMAND) == 2
    assert "does not state its time units" in capsys.readouterr().err
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    os.write(ours, b"seconds\nmetres\n")
    command = [sys.executable, "-m", "estavelle", "couple", *COMMAND]
    subprocess.run(command, stdin=theirs, stdout=theirs, stderr=theirs, check=True, timeout=120)
    os.close(theirs)
    screen = ""
    while "Results are in" not in screen:
        screen += os.read(ours, 65536).decode(errors="replace")
    os.close(ours)
    assert "length units (feet, meters, centimeters): " in screen and "0% |" in screen


def test_bad_input_is_an_error_and_not_the_end_of_the_process(strip):
    strip(lambda flow: flow.npf.k.set_data(-1.0))
    with refusal("invalid_model", "(?s)MODFLOW refused its input.*K is <= 0"):
        couple("pipe.json", Modflow6("strip"))


def test_bad_input_in_a_later_period_keeps_the_steps_before(strip, tmp_path, capsys):
    import flopy

    strip(lambda flow: flopy.mf6.ModflowGwfriv(flow, stress_period_data={1: [((0, 0, 5), 1.0, 1.0, 2.0)]}))
    assert main(COMMAND) == 2
    assert "RIV" in capsys.readouterr().err
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert (summary["status"], summary["time"], summary["error"]["code"]) == ("failed", 1800, "invalid_model")


def test_a_first_step_that_fails_leaves_no_earlier_results_behind(tmp_path, strip):
    strip()
    assert main(COMMAND) == 0
    modflow_strip("strip", [(3600, 1)], [False], outer_maximum=1, outer_dvclose=1e-12)[0].write_simulation()
    assert main([*COMMAND, "--force", "--head-tolerance", "1e-9"]) == 1
    results = open_results("out")
    assert (results.summary["status"], results.summary["time"], results.summary["steps"]) == ("failed", 0, 0)
    assert results.fields.time.values.tolist() == [0]


def test_modflow_failing_to_converge_says_when_and_where(strip, capsys):
    strip(outer_maximum=1, outer_dvclose=1e-9)
    assert main(COMMAND) == 1
    said = capsys.readouterr().err
    assert re.search(r"In period \d, step \d, from \d+ s to \d+ s: MODFLOW did not .* row 1, column \d", said)


def test_refuses_a_file_that_is_not_the_library_and_sinkholes_without_recharge(strip):
    strip()
    with refusal("invalid_value", "cannot be loaded as MODFLOW 6's library"):
        couple("pipe.json", Modflow6("strip", "pipe.json"))
    with refusal("invalid_model", "model STRIP has none"):
        couple("pipe.json", Modflow6("strip", sinkholes={0: 0.5}))


def test_the_snippets_in_the_docs_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    karst_aquifer.aquifer(tmp_path / "aquifer").write_simulation()
    (tmp_path / "cave.json").write_text(json.dumps(karst_aquifer.cave()))
    page = (ROOT / "docs/guide/coupling.md").read_text()
    exec(re.search(r"(?s)```python\n(.*?)```", page)[1], {})
    assert (tmp_path / "results" / "modflow" / "plateau.hds").exists()
    assert main(re.search(r"(?m)^estavelle couple (.*)", page)[1].split()) == 0
