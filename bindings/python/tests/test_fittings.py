"""Weirs, valves and chambers from Python, and the warnings of a run."""

import json

import networkx as nx
import pandas as pd
import pytest

import estavelle
from estavelle import (
    EstavelleError,
    EstavelleWarning,
    network_from_arrays,
    network_from_frames,
    network_from_graph,
)

from support import pipe_model

POINTS = [(0, 0, 0), (2, 0, -1), (50, 0, -2)]
NODES = pd.DataFrame(POINTS, columns=list("xyz"))
WEIR = {"type": "weir", "shape": "rectangle", "width": 2, "from_offset": 1, "coefficient": 1.8}
ROWS = [{"from": 0, "to": 1, **WEIR}, {"from": 1, "to": 2, "loss": 2, "to_offset": 0.25, "one_way": True}]


def graph_of(kind):
    graph = kind()
    graph.add_nodes_from((node, {"pos": point}) for node, point in enumerate(POINTS))
    graph.add_edges_from((row["from"], row["to"], row) for row in ROWS)
    return graph


def test_frames_and_directed_graphs_keep_the_keys():
    assert network_from_frames(NODES, pd.DataFrame(ROWS))["conduits"] == ROWS
    assert network_from_graph(graph_of(nx.DiGraph))["conduits"] == ROWS
    with pytest.raises(EstavelleError, match="DiGraph"):
        network_from_graph(graph_of(nx.Graph))


def test_a_keyword_goes_to_each_row():
    network = network_from_arrays(POINTS, [(0, 1), (1, 2)], loss=2, one_way=[0, 1])
    assert (
        json.dumps([[row["loss"], row["one_way"]] for row in network["conduits"]])
        == "[[2, false], [2, true]]"
    )


def test_a_type_that_describes_passages_is_left_out_with_a_warning():
    with pytest.warns(UserWarning, match="canyon"):
        network = network_from_frames(NODES, pd.DataFrame([{"from": 0, "to": 1, "type": "canyon"}]))
    assert network["conduits"] == [{"from": 0, "to": 1}]


def test_an_ensemble_varies_a_weir_and_finds_added_tables(tmp_path):
    (tmp_path / "more.csv").write_text("from,to,loss\n1,2,2\n")
    network = network_from_frames(NODES, pd.DataFrame([ROWS[0] | {"id": "dam"}]), diameter=1, manning=0.03)
    model = {
        "network": network | {"add": {"conduits": "more.csv"}},
        "boundaries": [
            {"name": "sink", "type": "inflow", "nodes": [0], "value": 0.2},
            {"name": "lake", "type": "storage", "nodes": [0], "area": {"heights": [0, 2], "areas": [5, 9]}},
            {"name": "spring", "type": "outfall", "nodes": [2]},
        ],
        "time": {"end": 600},
    }
    (tmp_path / "model.json").write_text(json.dumps(model))
    members = {"network.conduits.dam.coefficient": [1.5, 2.0], "boundaries.lake.area.areas.1": [9, 12]}
    runs = estavelle.run_ensemble(tmp_path / "model.json", members, nodes=[0], workers=1)
    heads = runs["head"].isel(time=-1).values.ravel()
    assert heads - 1 == pytest.approx([(0.2 / (2 * c)) ** (2 / 3) for c in (1.5, 2.0)], rel=0.01)


def test_run_issues_the_warnings_of_its_summary():
    model = pipe_model()
    del model["boundaries"][1]
    model["time"]["end"] = 1200
    with pytest.warns(EstavelleWarning, match="no way out") as caught:
        results = estavelle.run(model)
    assert [each.message.code for each in caught] == ["water_above_cave"]
    assert results.summary["warnings"][0]["message"] == str(caught[0].message)
