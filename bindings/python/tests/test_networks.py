from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from estavelle import network_from_arrays, network_from_frames, network_from_graph

from support import refused

POINTS = np.array([[0, 0, 3], [30, 40, 2], [60, 0, 1], [90, 40, 0]], dtype=float)
ENDS = np.array([[0, 1], [1, 2], [2, 3]])
LENGTH = np.hypot(50, 1)
SIZES = {"diameter": 1, "roughness": 0.03}


def graph_with(attributes):
    graph = nx.Graph(ENDS.tolist())
    nx.set_node_attributes(graph, {node: attributes(point) for node, point in enumerate(POINTS)})
    return graph


def kgraph():
    """As karstnet's KGraph holds it: a graph with lengths and dips, and the positions apart."""
    graph = nx.Graph()
    graph.add_edges_from(ENDS, length=LENGTH, length2d=50.0, azimuth=37.0, dip=1.1)
    return SimpleNamespace(graph=graph, pos3d=dict(enumerate(POINTS.tolist())))


def pykasso_frames():
    nodes = {node: [*point, "junction"] for node, point in enumerate(POINTS)}
    return (
        pd.DataFrame.from_dict(nodes, orient="index", columns=["x", "y", "z", "type"]).assign(vadose=True),
        pd.DataFrame.from_dict(dict(enumerate(ENDS)), orient="index", columns=["n1", "n2"], dtype=int),
    )


def flood(model, network):
    """The volume of the network when it is just full, m³."""
    stiff = {"wave_speed": 1e5}
    model.initialize({"network": network, "initial": {"head": 9}, "physics": stiff, "time": {"end": 1}})
    return model.get_value("volume").sum()


SOURCES = {
    "pos": lambda: network_from_graph(graph_with(lambda point: {"pos": point}), **SIZES),
    "xyz": lambda: network_from_graph(
        graph_with(lambda point: dict(zip("xyz", point, strict=True))), **SIZES
    ),
    "positions": lambda: network_from_graph(nx.DiGraph(ENDS.tolist()), dict(enumerate(POINTS)), **SIZES),
    "karstnet": lambda: network_from_graph(kgraph(), **SIZES),
    "pykasso": lambda: network_from_frames(*pykasso_frames(), **SIZES),
    "spreadsheet": lambda: network_from_frames(
        pd.DataFrame(POINTS, columns=["X", "Y", "Z "], index=list("abcd")).assign(ID=[0.0, 1, 2, 3]),
        pd.DataFrame(ENDS.astype(float), columns=["From", "To"]).assign(diameter=pd.array([1, None, 1])),
        **SIZES,
    ),
    "openpnm": lambda: network_from_arrays(POINTS, ENDS, diameter=np.ones(3), roughness=np.float32(0.03)),
}


@pytest.mark.parametrize("source", SOURCES)
def test_each_source_gives_the_same_cave(reused_model, source):
    assert flood(reused_model, SOURCES[source]()) == pytest.approx(3 * LENGTH * np.pi / 4, rel=1e-3)
    assert reused_model.get_node_ids() == ["0", "1", "2", "3"]
    assert reused_model.get_grid_edge_nodes(0).tolist() == ENDS.ravel().tolist()
    assert reused_model.get_grid_y(0).tolist() == POINTS[:, 1].tolist()


def test_sizes_at_stations_give_ellipses(reused_model):
    graph = graph_with(lambda point: {"pos": tuple(point), "csdim": [4, 2]})
    graph.nodes[1]["csdim"] = [np.nan, np.nan]
    del graph.nodes[2]["csdim"]
    volume = flood(reused_model, network_from_graph(graph, roughness=0.03))
    assert volume == pytest.approx(3 * LENGTH * np.pi * 4 * 2 / 4, rel=1e-3)


def test_parallel_edges_tuple_names_and_stations_at_one_spot(reused_model):
    graph = nx.MultiGraph()
    graph.add_nodes_from([(0, 0), (0, np.int64(1))], pos=(0, 0, 0))
    graph.add_edge((0, 0), (0, 1), length=0.0)
    graph.add_edge((0, 0), (0, 1), length=7, diameter=2, id="bypass", flags=["dpl"])
    volume = flood(reused_model, network_from_graph(graph, **SIZES))
    assert volume == pytest.approx((0.1 + 7 * 2**2) * np.pi / 4, rel=1e-3)
    assert (reused_model.get_node_ids(), reused_model.get_conduit_ids()) == (["0,0", "0,1"], ["0", "bypass"])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: network_from_graph(nx.path_graph(2)), 'Node "0" has no x or y or z'),
        (lambda: network_from_graph(graph_with(lambda point: {"pos": point[:2]})), "three numbers"),
        (lambda: network_from_graph(graph_with(lambda point: {"pos": point, "csdim": 2})), "csdim"),
        (lambda: network_from_frames(pykasso_frames()[0], pd.DataFrame(ENDS)), "need from and to"),
        (lambda: network_from_arrays(POINTS, ENDS.T), r"shape \(2, 3\)"),
        (lambda: network_from_arrays(POINTS, ENDS, diameter=np.ones(4)), "one value, or 3"),
        (lambda: network_from_arrays(POINTS, ENDS, diametre=1), "not a conduit property"),
    ],
)
def test_what_is_lacking_is_named(make, message):
    with refused("invalid_model", message):
        make()
