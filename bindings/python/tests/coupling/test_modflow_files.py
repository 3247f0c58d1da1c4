"""The working copy of a simulation. These need no library."""

import pytest
from coupling_support import refusal

from estavelle.coupling import Modflow6
from estavelle.coupling.modflow.find_library import NAME, find_library
from estavelle.coupling.modflow.prepare import prepare
from estavelle.coupling.modflow.working_copy import WorkingCopy

SIMULATION = """\
BEGIN timing
  TDIS6 sim.tdis
END timing
BEGIN models
  gwf6 flow/a.nam Upper # the aquifer
END models
BEGIN solutiongroup 1
  ims6 sim.ims upper
END solutiongroup 1
"""
FILES = {
    "sim/mfsim.nam": SIMULATION,
    "sim/sim.tdis": "",
    "sim/sim.ims": "BEGIN options\n COMPLEXITY moderate\nEND options\n",
    "sim/flow/a.nam": "BEGIN packages\n DIS6 a.dis\nEND packages\n",
    "sim/a.dis": "",
}


def write(folder, changes=()):
    for name, text in (FILES | dict(changes)).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode("latin-1"))


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def prepared(folder, changes=(), model=None):
    write(folder / "user", changes)
    return prepare(WorkingCopy(folder / "user" / "sim", folder / "copy"), model, 7)


def test_the_copy_gains_a_package_and_room_to_iterate(tmp_path):
    setup = prepared(tmp_path, {"sim/old.hds": "large"})
    assert (setup.model, setup.solution, setup.outer_maximum, setup.has_time_series) == (
        "UPPER",
        1,
        50,
        False,
    )
    copy = contents(tmp_path / "copy")
    assert (
        b"GHB6 estavelle-exchange.ghb ESTAVELLE\n  OC6 estavelle-gwf6.oc\nEND packages" in copy["flow/a.nam"]
    )
    assert b"MAXBOUND 7" in copy["estavelle-exchange.ghb"]
    assert b"ims6 estavelle-solver.ims upper" in copy["mfsim.nam"]
    assert b"OUTER_MAXIMUM 5050" in copy["estavelle-solver.ims"]
    assert "old.hds" not in copy
    assert contents(tmp_path / "user") == {
        k: v.encode() for k, v in (FILES | {"sim/old.hds": "large"}).items()
    }


def test_paths_that_leave_the_folder_are_brought_inside(tmp_path):
    absolute = tmp_path / "user" / "heads.hds"
    changes = {
        "sim/flow/a.nam": "begin options\r\n list ../a.lst\r\nend options\r\n"
        "begin packages\r\n DIS6 a.dis\r\n oc6 '..\\shared files\\a.oc'\r\nend packages\r\n",
        "sim/a.dis": "# H\xf6he, was OPEN/CLOSE gone.txt\n open/close arrays\\top.bin (binary)\n"
        " TS6 FILEIN ../rain.ts ! FILEIN old.ts\n",
        "sim/arrays/top.bin": "\0\1FILEIN \xff",
        "rain.ts": "1 2",
        "shared files/a.oc": f"HEAD FILEOUT {absolute}\nBUDGET FILEOUT out/a.cbc\n",
    }
    assert prepared(tmp_path, changes).has_time_series
    copy = contents(tmp_path / "copy")
    assert (
        b"list outside/1-a.lst\r\n" in copy["flow/a.nam"] and b"oc6 outside/3-a.oc\r\n" in copy["flow/a.nam"]
    )
    assert copy["a.dis"] == (
        b"# H\xf6he, was OPEN/CLOSE gone.txt\n open/close arrays/top.bin (binary)\n"
        b" TS6 FILEIN outside/2-rain.ts ! FILEIN old.ts\n"
    )
    assert copy["arrays/top.bin"] == b"\0\1FILEIN \xff" and copy["outside/2-rain.ts"] == b"1 2"
    assert copy["outside/3-a.oc"] == b"HEAD FILEOUT outside/4-heads.hds\nBUDGET FILEOUT out/a.cbc\n"
    assert (tmp_path / "copy" / "out").is_dir()


TWO_MODELS = SIMULATION.replace("END models", " GWF6 flow/a.nam lower\nEND models")


def test_a_named_model_and_its_solution(tmp_path):
    changes = {"sim/mfsim.nam": TWO_MODELS.replace("END sol", " IMS6 b.ims LOWER\nEND sol")}
    changes["sim/b.ims"] = "BEGIN nonlinear\n outer_maximum 12\nEND nonlinear\n"
    setup = prepared(tmp_path, changes, "Lower")
    assert (setup.model, setup.solution, setup.outer_maximum) == ("LOWER", 2, 12)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"sim/a.dis": "OPEN/CLOSE top.txt"}, "a.dis names top.txt, but there is no file"),
        ({"sim/mfsim.nam": TWO_MODELS}, "several flow models.*: Upper, lower"),
        ({"sim/mfsim.nam": SIMULATION.replace("gwf6", "gwt6")}, "no groundwater flow model"),
        ({"sim/mfsim.nam": SIMULATION.replace("ims upper", "ims other")}, "gives model UPPER no solution"),
        ({"sim/mfsim.nam": SIMULATION.replace("  ims6", " MXITER 5\n ims6")}, "Remove MXITER"),
        (
            {"sim/mfsim.nam": SIMULATION + "BEGIN solutiongroup 2\n ims6 sim.ims b\nEND"},
            "several solution groups",
        ),
    ],
)
def test_refusals_give_the_reason(tmp_path, changes, reason):
    with refusal("invalid_model", reason):
        prepared(tmp_path, changes)


def test_only_an_earlier_copy_is_overwritten(tmp_path):
    prepared(tmp_path)
    assert contents(tmp_path / "copy")["flow/a.nam"].count(b"GHB6") == 1
    prepared(tmp_path)
    assert contents(tmp_path / "copy")["flow/a.nam"].count(b"GHB6") == 1
    for source, folder in (("user/sim", "user/sim"), ("user/sim", "user"), ("copy", "copy")):
        with refusal("invalid_value", "holds other files"):
            WorkingCopy(tmp_path / source, tmp_path / folder)
    with refusal("invalid_model", r"has no mfsim\.nam"):
        WorkingCopy(tmp_path / "user", tmp_path / "new")


def test_the_library_is_found_by_name_then_in_conda_then_beside_mf6(tmp_path, monkeypatch):
    for name in (f"named/{NAME}", f"conda/lib/{NAME}", f"release/bin/{NAME}", "release/bin/mf6"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch(0o755)
    (tmp_path / "links").mkdir()
    (tmp_path / "links" / "mf6").symlink_to(tmp_path / "release" / "bin" / "mf6")
    monkeypatch.setattr("sys.prefix", str(tmp_path))
    places = {"LIBMF6": f"named/{NAME}", "CONDA_PREFIX": "conda", "PATH": "links"}
    for variable, place in places.items():
        monkeypatch.setenv(variable, str(tmp_path / place))
    assert find_library(tmp_path / "release") == tmp_path / "release" / "bin" / NAME
    with refusal("invalid_value", r"There is no file .*missing\.so"):
        find_library(tmp_path / "missing.so")
    for variable, folder in zip(places, ("named", "conda/lib", "release/bin"), strict=True):
        assert find_library() == tmp_path / folder / NAME
        monkeypatch.setenv(variable, "")
    with refusal("invalid_value", "neither in a conda environment nor beside mf6.*modflow6/releases"):
        Modflow6(tmp_path)


def test_bad_arguments_are_refused_at_once(tmp_path):
    with refusal("invalid_value", 'share of sinkhole "3" is 30.0'):
        Modflow6(tmp_path, __file__, sinkholes={3: 30})
