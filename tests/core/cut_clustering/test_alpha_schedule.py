"""Tight groups at an alpha far below their weights."""

import random
from dataclasses import replace

import pytest

import core.cut_clustering.level
from benchmarks.inputs import nearest_neighbours
from core import LiveGraph
from tests.core.cut_clustering.test_levels import certified


def test_groups_merge_before_their_flows_grow_long():
    graph = LiveGraph(["0.3"], min_cut=False, precision=0)
    graph.add_table(nearest_neighbours(5000))
    assert graph._engine.hierarchy.levels[0].state.proofs.used < 5 * graph.edge_count
    assert certified(graph, "0.3") == graph.clusters()


@pytest.mark.parametrize("seed", range(8))
def test_levels_stay_exact_under_writes(monkeypatch, seed):
    monkeypatch.setattr(core.cut_clustering.level, "waste_limit", lambda _: 1 + 100 * seed)
    rng, table = random.Random(seed), nearest_neighbours(300, seed)
    alphas = rng.sample(["2", "4", "7", "20"], 2)
    graph = LiveGraph(alphas, min_cut=False, precision=0)
    graph.add_table(table)
    for _ in range(15):
        rows = rng.sample(range(len(table.us)), rng.choice([1, 5, 200]))
        graph.apply(
            {
                "op": "set_edge",
                "u": int(table.us[i]),
                "v": int(table.vs[i]),
                "weight": rng.choice([0, 9, 3000]),
            }
            for i in rows
        )
        for alpha in alphas:
            assert certified(graph, alpha) == graph.clusters(alpha)


def test_greater_alphas_on_the_way_give_the_same_ids_and_changes(monkeypatch):
    def history(waste_limit):
        monkeypatch.setattr(core.cut_clustering.level, "waste_limit", lambda _: waste_limit)
        graph = LiveGraph(["300", "5"], min_cut=False, precision=0)
        writes = [
            graph.add_table(nearest_neighbours(400)),
            graph.change_alpha("300", "8"),
            graph.remove_vertex(7),
        ]
        writes.append(graph.add_table(nearest_neighbours(100, seed=1)))
        return [write["changes"] for write in writes], graph.hierarchy(), graph.stats()["flows"]

    direct, stepwise = history(10**9), history(1)
    assert direct[:2] == stepwise[:2]
    assert direct[2] != stepwise[2]


def test_no_alpha_on_the_way_overflows():
    table = nearest_neighbours(3000)
    factor = (2**61 - 10**4) // int(table.weights.sum())
    graph = LiveGraph([1], min_cut=False, precision=0)
    graph.add_table(replace(table, weights=table.weights * factor))
    assert certified(graph, 1) == graph.clusters()
