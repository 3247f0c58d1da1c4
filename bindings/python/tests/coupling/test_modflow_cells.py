"""Which cells a conduit exchanges with, and the conductance that they give it."""

import numpy as np
import pytest
from coupling_support import aquifer, level_pipe, needs_modflow, refusal, row_of_cells, run_alone, saved_flows

pytestmark = needs_modflow
DAY = 86400


def held(mf6, flow, cells, heads):
    mf6.ModflowGwfchd(flow, stress_period_data=list(zip(cells, heads, strict=True)))


def test_a_long_conduit_exchanges_with_each_cell_by_its_length_there(tmp_path, mf6, coupled, monkeypatch):
    # With room for only two links at first, MODFLOW must be started again.
    monkeypatch.setattr("estavelle.coupling.modflow.model.SPARE_LINKS", -6)
    simulation, flow = aquifer(tmp_path / "f")
    row_of_cells(flow, 6, start=9)
    ties = [((0, 0, k), 9 + k, 1e9) for k in range(6)]
    mf6.ModflowGwfghb(flow, stress_period_data=ties)
    cave = level_pipe([30, 470], 50, 2, 8, 1e-8)
    results = coupled(simulation, cave)
    # The middle, at x = 250, is where one node's half ends and the other's begins.
    by_link = 1e-8 * np.array([70 * 1, 100 * 2, 50 * 3, 50 * 3, 100 * 4, 70 * 5])
    assert -saved_flows(tmp_path / "run" / "f.cbc", "ESTAVELLE")[1][0] / DAY == pytest.approx(
        by_link, rel=1e-3
    )
    assert results.exchange.iloc[0].tolist() == pytest.approx(
        [by_link[:3].sum(), by_link[3:].sum()], rel=1e-3
    )
    assert results.budget.inflow["conduits", "exchange"] == pytest.approx(
        results.budget.outflow["matrix", "exchange"]
    )
    at_nodes = coupled(simulation, cave, conductance=1e-6).exchange.iloc[0]
    assert at_nodes.tolist() == pytest.approx([1e-6, 5e-6], rel=1e-3)


def test_the_centre_picks_the_cell_unless_it_is_named(tmp_path, mf6, coupled):
    simulation, flow = aquifer(tmp_path / "f")
    row_of_cells(flow, 2, start=40, nlay=2, botm=[10, 0])
    held(mf6, flow, [(0, 0, 0), (0, 0, 1), (1, 0, 0), (1, 0, 1)], [41, 42, 43, 44])
    cave = level_pipe([50, 150], 50, 10.1, 40, 1e-8)
    cave["network"]["z"] = "centre"
    results = coupled(simulation, cave, {"cells": {1: (2, 1, 1)}})
    assert results.nodes.cell.tolist() == ["layer 1, row 1, column 1", "layer 2, row 1, column 1"]
    assert results.exchange.iloc[0].tolist() == pytest.approx([50e-8 * 1, 50e-8 * 3], rel=1e-4)


def two_layers_as_disu(mf6, folder, vertices):
    """Cells 1 and 2 lie on 3 and 4. The water table is at 6 m, in the lower two."""
    simulation, flow = aquifer(folder)
    grid = {"nodes": 4, "nja": 12, "iac": [3] * 4, "ja": [0, 1, 2, 1, 0, 3, 2, 0, 3, 3, 1, 2]}
    grid |= {"ihc": [1, 1, 0] * 2 + [1, 0, 1] * 2, "cl12": [0, 50, 5] * 2 + [0, 5, 50] * 2}
    grid |= {"hwva": [0, 100, 1e4] * 2 + [0, 1e4, 100] * 2, "top": [20, 20, 10, 10], "bot": [10, 10, 0, 0]}
    if vertices:
        rings = [(50 + 100 * (k % 2), 50, 4, *(2 * (k % 2) + np.array([0, 1, 3, 2]))) for k in range(4)]
        grid |= {"nvert": 6, "vertices": [(k, 100 * (k // 2), 100 * (k % 2)) for k in range(6)]}
        grid |= {"cell2d": [(k, *ring) for k, ring in enumerate(rings)]}
    mf6.ModflowGwfdisu(flow, length_units="meters", area=1e4, **grid)
    mf6.ModflowGwfnpf(flow, icelltype=1, k=5)
    mf6.ModflowGwfic(flow, strt=6)
    held(mf6, flow, [(3,)], [6])
    return simulation


def test_a_stream_in_dry_disu_cells_leaks_to_those_below(tmp_path, mf6, coupled):
    results = coupled(two_layers_as_disu(mf6, tmp_path / "f", True), level_pipe([50, 150], 50, 14, 15, 1e-7))
    assert results.nodes.cell.tolist() == ["cell 1", "cell 2"]
    assert results.exchange.iloc[0].tolist() == pytest.approx([-5e-6, -5e-6], rel=1e-4)
    assert abs(results.water_balance["relative_error"]) < 1e-5


def test_disu_without_vertices_needs_named_cells(tmp_path, mf6, coupled):
    simulation, cave = two_layers_as_disu(mf6, tmp_path / "f", False), level_pipe([0, 100], 0, 2, 5, 1e-7)
    with refusal("invalid_model", "no vertices.*--cell NODE=CELL"):
        coupled(simulation, cave)
    results = coupled(simulation, cave, {"cells": {0: 4}})
    assert results.nodes.cell.tolist() == ["cell 4", "no cell named"]
    assert results.exchange.iloc[0].tolist() == pytest.approx([5e-6, 0], rel=1e-4)


@pytest.mark.parametrize(("k33", "skin", "per_length"), [(1e-5, None, 1.874e-5), (1e-6, 2, 4.167e-6)])
def test_auto_is_peacemans_conductance(tmp_path, mf6, coupled, k33, skin, per_length):
    # With a = Kx/Kz, C/l = 2π Kx / (√a (ln(r₀/r) + S)), and r₀ = 0.28 √(Δy²/√a + Δz² √a) / (a^−¼ + a^¼).
    simulation, flow = aquifer(tmp_path / "f")
    row_of_cells(flow, 2, start=9, k=1e-5 * DAY, top=20)
    flow.npf.k33 = k33 * DAY
    held(mf6, flow, [(0, 0, 0), (0, 0, 1)], [9, 9])
    cave = level_pipe([50, 150], 50, 2, 8, 0)
    cave["network"]["defaults"]["diameter"] = 1
    cave["boundaries"].pop()
    results = coupled(simulation, cave, conductance="auto", skin=skin)
    assert results.nodes.conductance.tolist() == pytest.approx([50 * per_length] * 2, rel=0.002)
    assert results.boundaries.spring.iloc[-1] == pytest.approx(100 * per_length, rel=0.002)


def block(mf6, folder, across, down, k33):
    """Rock 200 m long, seen across the pipe as these widths and thicknesses, between two rivers at 10 m."""
    simulation, flow = aquifer(folder, inner_maximum=2000, linear_acceleration="cg")
    grid = {"nlay": len(down), "nrow": len(across), "ncol": 1, "delr": 200, "delc": across}
    mf6.ModflowGwfdis(flow, length_units="meters", top=0, botm=-np.cumsum(down), **grid)
    mf6.ModflowGwfnpf(flow, k=1, k33=k33)
    mf6.ModflowGwfic(flow, strt=10)
    sides = [(k, row) for k in range(len(down)) for row in (0, len(across) - 1)]
    rivers = [((k, row, 0), 10, 200 * down[k] / (across[row] / 2)) for k, row in sides]
    mf6.ModflowGwfghb(flow, stress_period_data=rivers)
    return simulation, flow


def graded(half):
    """Cells that are 0.1 m at the pipe and its wall, and grow away from it."""
    outer = np.diff(np.geomspace(0.5, half, 40))
    return np.r_[outer[::-1], np.full(10, 0.1), outer]


@pytest.mark.parametrize("k33", [1, 0.1])
def test_auto_gives_the_spring_of_a_grid_refined_round_the_pipe(tmp_path, mf6, coupled, k33):
    # The refined grid has no conduit and no conductance: its cells within 0.5 m of the axis are held at 0.
    across, down = graded(75), graded(45)
    simulation, flow = block(mf6, tmp_path / "fine", across, down, k33)
    y, z = np.cumsum(across) - across / 2 - 75, np.cumsum(down) - down / 2 - 45
    inside = [(k, row, 0) for k, row in np.argwhere(np.hypot(y, z[:, None]) < 0.52)]
    mf6.ModflowGwfchd(flow, pname="pipe", stress_period_data=[(cell, 0) for cell in inside], save_flows=True)
    run_alone(simulation)
    refined = -saved_flows(tmp_path / "fine" / "f.cbc", "PIPE")[1].sum() / DAY
    cave = level_pipe([0, 200], 75, -45, 0, 0)
    cave["network"] |= {"z": "centre", "defaults": {"diameter": 1, "roughness": 0.02}}
    for rows, layers in ((3, 3), (5, 9), (15, 15)):
        coarse, _ = block(mf6, tmp_path / "f", np.full(rows, 150 / rows), np.full(layers, 90 / layers), k33)
        spring = coupled(coarse, cave, conductance="auto").boundaries.spring.iloc[-1]
        print(f"Kz/Kx = {k33}, {150 / rows:g} m × {90 / layers:g} m: {spring / refined - 1:+.1%}")
        assert spring == pytest.approx(refined, rel=0.1)
