"""Converted models, run in EPA's own SWMM."""

import json
import subprocess

import numpy as np
import pytest
from swmm.toolkit import solver
from swmm.toolkit.shared_enum import LinkResult, NodeResult, ObjectType

from estavelle import Estavelle
from estavelle._client.command import cli_command

from support import ROOT

FIXTURES = ROOT / "test" / "fixtures" / "swmm"
STEP = 60


def convert(source, target):
    subprocess.run([*cli_command(), "convert", source, target], check=True, capture_output=True)
    return target


def run_swmm(inp, folder, link, node):
    """The flow in one conduit and the depth at one node, at each minute but the last."""
    solver.swmm_open(str(inp), str(folder / "swmm.rpt"), str(folder / "swmm.out"))
    try:
        link, node = (
            solver.project_get_index(ObjectType.LINK, link),
            solver.project_get_index(ObjectType.NODE, node),
        )
        solver.swmm_start(False)
        rows = []
        while solver.swmm_stride(STEP) > 0:
            rows.append(
                [
                    solver.link_get_result(link, LinkResult.FLOW),
                    solver.node_get_result(node, NodeResult.DEPTH),
                ]
            )
        solver.swmm_end()
    finally:
        solver.swmm_close()
    return np.array(rows)


def run_estavelle(path, link, node, steps):
    model = Estavelle()
    model.initialize(str(path))
    try:
        link, node = list(model.get_conduit_ids()).index(link), list(model.get_node_ids()).index(node)
        rows = []
        for _ in range(steps):
            model.update()
            rows.append([model.get_value("discharge")[link], model.get_value("depth")[node]])
    finally:
        model.finalize()
    return np.array(rows)


def assert_agree(ours, swmm):
    assert ours.max(axis=0) == pytest.approx(swmm.max(axis=0), rel=0.03)
    assert ours.sum(axis=0) == pytest.approx(swmm.sum(axis=0), rel=0.03)
    assert (np.sqrt(np.mean((ours - swmm) ** 2, axis=0)) < 0.03 * swmm.max(axis=0)).all()


def test_a_gentle_network_with_every_shape_agrees_within_3_percent(tmp_path):
    # SWMM has no velocity heads at its nodes, and no losses where passages narrow and widen.
    model = tmp_path / "gentle.json"
    gentle = json.loads((FIXTURES / "gentle.json").read_text())
    model.write_text(json.dumps({**gentle, "physics": {"convection": False}}))
    swmm = run_swmm(convert(model, tmp_path / "gentle.inp"), tmp_path, "6", "lake")
    assert len(swmm) == 179
    assert_agree(run_estavelle(model, "6", "lake", len(swmm)), swmm)


def test_a_swmm_file_in_feet_agrees_with_its_model(tmp_path):
    inp = FIXTURES / "creek.inp"
    swmm = run_swmm(inp, tmp_path, "Lower", "Lake") * [0.3048**3, 0.3048]
    assert_agree(run_estavelle(convert(inp, tmp_path / "creek.yaml"), "Lower", "Lake", len(swmm)), swmm)


def test_structures_agree_on_the_way_in_and_on_the_way_back_out(tmp_path):
    swmm = run_swmm(FIXTURES / "works.inp", tmp_path, "Upper", "Basin")
    model = convert(FIXTURES / "works.inp", tmp_path / "works.yaml")
    assert_agree(run_estavelle(model, "Upper", "Basin", len(swmm)), swmm)

    # Walls that lean in, as the weir's end contractions made them, have no counterpart on the way out.
    plain = tmp_path / "plain.inp"
    plain.write_text((FIXTURES / "works.inp").read_text().replace("NO  2", "NO  0"))
    again = convert(convert(plain, tmp_path / "plain.yaml"), tmp_path / "again.inp")
    assert_agree(run_swmm(again, tmp_path, "Upper", "Basin"), run_swmm(plain, tmp_path, "Upper", "Basin"))


@pytest.mark.parametrize(
    "boundaries",
    [[], [{"type": "outfall", "nodes": [4]}], [{"type": "depth", "nodes": [4, 5], "value": 0.1}]],
)
def test_swmm_takes_outlets_at_junctions_and_none_at_all(tmp_path, boundaries):
    network = {
        "generate": {"lattice": {"shape": [3, 3], "spacing": 20}},
        "defaults": {"diameter": 1, "roughness": 0.03},
    }
    inflow = {"type": "inflow", "nodes": [0], "value": 0.05}
    model = tmp_path / "model.json"
    model.write_text(
        json.dumps({"network": network, "boundaries": [inflow, *boundaries], "time": {"end": 1800}})
    )
    flow, _ = run_swmm(convert(model, tmp_path / "model.inp"), tmp_path, "0", "0")[-1]
    # The inflow divides between two conduits, evenly unless a held node draws more to one side.
    assert flow == pytest.approx(0.025, rel=0.2)
