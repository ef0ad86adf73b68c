"""Levels that lean on each other give what each gives alone, and for fewer flows."""

import random

import networkx as nx
import pytest

from core import LiveGraph
from core.cut_clustering import method

ALPHAS = ["1/100", "1/30", "1/12", "1/7", "1/4", "1/2", "1"]


def partition(graph, alpha):
    return sorted(graph.clusters(alpha).values())


@pytest.mark.parametrize("side_by_side", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_levels_together_equal_levels_alone(seed, side_by_side, monkeypatch):
    if side_by_side:
        monkeypatch.setattr(method, "_LARGE", 1)
    rng, edges = random.Random(seed), list(nx.gnm_random_graph(30, 40, seed=seed).edges)
    together = LiveGraph(ALPHAS, min_cut=False)
    alone = {alpha: LiveGraph([alpha], min_cut=False) for alpha in ALPHAS}
    for step in range(150):
        events = [
            {"op": "set_edge", "u": u, "v": v, "weight": rng.choice([0, 1, 1, 2, 5])}
            for u, v in rng.sample(edges, rng.choice([1, 1, 1, 4]))
        ]
        for graph in (together, *alone.values()):
            graph.apply(events)
        if step % 10 == 9:
            together.configure(rng.sample(ALPHAS, 5))
        if step % 50 == 25:
            together = LiveGraph.restore(together.snapshot())
        for alpha in together.settings()["alphas"]:
            (graph,) = (graph for graph in alone.values() if graph.settings()["alphas"] == [alpha])
            assert partition(together, alpha) == partition(graph, alpha)


def test_a_level_that_equals_the_coarser_one_needs_no_flows():
    def flows(alphas):
        graph = LiveGraph(alphas, min_cut=False)
        graph.add_edges(nx.circulant_graph(200, [1, 2, 3]).edges)
        return sum(graph.remove_edge(v, v + 1)["flows"] for v in range(0, 200, 20))

    assert flows(["1/2"]) > 0
    assert flows(["1/4", "1/2"]) == flows(["1/4"])


@pytest.mark.parametrize("seed", range(4))
def test_proofs_are_completed_when_the_coarser_level_goes(seed):
    rng, edges = random.Random(seed), list(nx.gnm_random_graph(40, 50, seed=seed).edges)
    together, alone = LiveGraph(["0.24", "0.25"], min_cut=False), LiveGraph(["0.25"], min_cut=False)
    for graph in (together, alone):
        graph.add_edges(edges)
    together.remove_alpha("0.24")
    for u, v in rng.choices(edges, k=40):
        weight = rng.choice([0, 1, 2, 5])
        for graph in (together, alone):
            graph.set_edge(u, v, weight)
        assert partition(together, "0.25") == partition(alone, "0.25")
