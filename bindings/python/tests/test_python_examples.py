"""The examples, and the snippets in the docs."""

import re
import runpy

import calibrate
import pytest

from support import ROOT


def test_step_by_step(capsys):
    runpy.run_module("step_by_step")
    printed = capsys.readouterr().out
    assert re.search(r"hour 3: the spring gives 0\.05\d m³/s", printed)
    assert abs(float(printed.split()[-1])) < 1e-6


def test_calibration_recovers_the_values_that_made_the_records():
    assert calibrate.main() == pytest.approx(calibrate.TRUTH, rel=0.05)


def test_the_snippets_of_the_python_page_run_in_turn(tmp_path, monkeypatch):
    page = ROOT / "docs/guide/python.md"
    snippets = re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)
    assert snippets
    monkeypatch.chdir(tmp_path)
    exec(compile("\n".join(snippets), page, "exec"), {})
