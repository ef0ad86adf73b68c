"""Known answers, and shapes on which a careless flow is quadratic or recurses deeply."""

import random

import numpy as np
import pytest

from benchmarks import inputs, shapes
from core import LiveGraph
from core.model.table import EdgeTable
from core.verify import check_level

COUNT = 100_000


def certified(graph, alpha):
    certificate = graph.certificate(alpha, include_graph=True)
    proven = check_level(certificate["vertices"], certificate["edges"], certificate)
    return {i: sorted(members) for i, members in proven.items()}


def test_public_graphs(data_dir):
    for row in inputs.rows(data_dir):
        graph = LiveGraph(min_cut=False)
        graph.add_table(inputs.table_of(*inputs.read_unweighted(data_dir / row.file)), [row.alpha])
        assert inputs.digest(graph.clusters().values()) == row.digest, row


def test_levels_built_side_by_side_then_churned_and_moved():
    table, graph = inputs.planted_groups(5000), LiveGraph(["1/2", "1/4", "1/100"], min_cut=False)
    graph.add_table(table)
    edges = [(table.names[u], table.names[v]) for u, v in zip(table.us, table.vs, strict=True)]
    for inserted, u, v in inputs.churn_of_strangers(table.names, edges):
        (graph.add_edge if inserted else graph.remove_edge)(u, v)
    graph.apply({"op": "set_edge", "u": u, "v": v, "weight": 0} for u, v in edges[::14])
    graph.apply([{"op": "change_alpha", "alpha": "1/100", "to": "1/8"}, {"op": "add_alpha", "alpha": "1/3"}])
    for alpha in graph.settings()["alphas"]:
        assert certified(graph, alpha) == graph.clusters(alpha)


@pytest.mark.parametrize(
    ("shape", "counts"),
    [("path", [1, COUNT - 6, COUNT]), ("ring", [1, COUNT, COUNT]), ("star", [1, 1, COUNT])],
)
def test_long_and_wide_graphs(shape, counts):
    heads = np.arange(1, COUNT + (shape == "ring"))
    tails = np.zeros_like(heads) if shape == "star" else heads - 1
    table = EdgeTable([str(i) for i in range(COUNT)], tails, heads % COUNT, np.ones_like(heads), 0)
    graph, alphas = LiveGraph(min_cut=False, precision=0), ["1/1000000", "1/4", "2"]
    graph.add_table(table, alphas)
    assert [graph.clustering(alpha)["cluster_count"] for alpha in alphas] == counts


def test_updates_at_a_hub_and_in_a_giant_cluster_stay_local():
    graph = LiveGraph(["1/2", "2"], min_cut=False)
    graph.add_edges(("hub", leaf) for leaf in range(30_000))
    network = graph._engine.hierarchy.work.network
    for leaf in range(29_990, 30_010):
        graph.remove_edge("hub", leaf) if leaf < 30_000 else graph.add_edge("hub", leaf)
    assert 0 < len(network.key) < 100
    assert len(graph._engine.hierarchy.work.seen.members.items) < 100
    assert graph.clustering("1/2")["cluster_count"] == 11


def test_a_chain_of_merges_walks_its_cluster_once():
    graph = LiveGraph(min_cut=False, precision=0)
    graph.add_table(shapes.path(3000), ["1/100000"])
    assert graph.clustering()["cluster_count"] == 1
    assert sum(graph._engine.hierarchy.work.effort.array()) < 3 * 3000


@pytest.mark.parametrize("seed", range(24))
def test_large_parts_of_deep_trees_leave_and_return(seed):
    rng = random.Random(seed)
    alphas = rng.sample(["1/2000", "1/300", "1/100", "1/40", "1/15"], 1 + seed % 3)
    graph = LiveGraph(alphas, min_cut=False, steady=3 * (seed % 4 == 3))
    edges = [(v, max(v - rng.randint(1, 4), 0)) for v in range(1, 250)]
    edges += [rng.sample(range(250), 2) for _ in range(seed % 5)]
    graph.add_edges((u, v, rng.randint(1, 4)) for u, v in edges)
    for _ in range(30):
        chosen = rng.sample(edges, rng.choice([1, 1, 4]))
        graph.apply(
            {"op": "set_edge", "u": u, "v": v, "weight": rng.choice([0, 0.25, 1, 4])} for u, v in chosen
        )
        if seed % 4 == 3 and rng.random() < 0.5:
            continue
        graph.settle()
        for alpha in alphas:
            assert certified(graph, alpha) == graph.clusters(alpha)


def test_a_helper_that_is_caught_up_with_stops_helping():
    graph = LiveGraph([1])
    graph.add_edges([("a", "h"), ("h", "x")])
    graph.add_edge("a", "x", 2)
    assert list(graph.clusters().values()) == [["a", "h", "x"]]


def test_a_boundary_edge_can_split_a_cluster():
    graph = LiveGraph([1])
    graph.add_edges([("y", "r", 1), ("r", "b", 2), ("d", "d")])
    assert ["b", "r"] in graph.clusters().values()
    graph.add_edge("b", "d")
    assert len(graph.clusters()) == 4
