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

from estavelle.coupling import Modflow6, couple
from estavelle.coupling.command import main
from estavelle.coupling.modflow.find_library import find_library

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
    assert 'constant head: "100" (layer 1, row 1, column 101)' in printed.err
    assert len((tmp_path / "out" / "boundaries.csv").read_text().splitlines()) == 11
    assert "Normal termination" in (tmp_path / "out" / "modflow" / "mfsim.lst").read_text()
    assert main(COMMAND) == 2
    assert "--force" in capsys.readouterr().err
    assert main([*COMMAND, "--force", "--single-pass"]) == 0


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


def test_modflow_failing_to_converge_says_when_and_where(strip, capsys):
    strip(outer_maximum=1, outer_dvclose=1e-9)
    assert main(COMMAND) == 1
    said = capsys.readouterr().err
    assert re.search(r"In period 1, step 1, from 0 s to 1800 s: MODFLOW did not .* row 1, column 1\.", said)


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
    page = (ROOT / "docs/guide/coupling.md").read_text().replace("/path/to/libmf6.so", str(find_library()))
    exec(re.search(r"(?s)```python\n(.*?)```", page)[1], {})
    assert (tmp_path / "results" / "modflow" / "plateau.hds").exists()
    assert main(re.search(r"(?m)^estavelle couple (.*)", page)[1].split()) == 0
