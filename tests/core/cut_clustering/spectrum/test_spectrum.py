import random
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest

import core.reads.frozen
from benchmarks.inputs import planted_groups
from core import LiveCutError, LiveGraph
from core.cut_clustering.spectrum.choice import sample
from core.model.progress import go_on
from tests.core.reference import cut_clustering

NEARBY = Fraction(1, 10**5)


def summary(stretch):
    return stretch["cluster_count"], stretch["largest"]


def probes(stretch):
    """Alphas at both ends of a range."""
    low = Fraction(stretch["low"])
    return low or NEARBY, low + NEARBY, Fraction(stretch["high"]) - NEARBY if stretch["high"] else 2 * low + 1


@pytest.mark.parametrize("seed", range(60))
def test_every_breakpoint_against_brute_force(seed):
    rng = random.Random(seed)
    names, weights = (
        list("abcdefghi"[: rng.randint(1, 9)]),
        rng.choice([[1], [1, 2], [1, 5, 20, Fraction(1, 2)]]),
    )
    density = rng.choice([0.25, 0.4, 0.8])
    edges = {pair: rng.choice(weights) for pair in combinations(names, 2) if rng.random() < density}
    graph, peer = LiveGraph(), nx.Graph()
    graph.add_edges([("gone", "a"), *((name, name) for name in names), *((*p, w) for p, w in edges.items())])
    graph.remove_vertex("gone")
    peer.add_nodes_from(names)
    peer.add_weighted_edges_from((*pair, weight) for pair, weight in edges.items())
    ranges = graph.spectrum()["ranges"]
    assert (ranges[0]["low"], ranges[-1]["high"]) == ("0", None)
    assert all(a["high"] == b["low"] and a["cluster_count"] < b["cluster_count"] for a, b in pairwise(ranges))
    for stretch in ranges:
        for alpha in probes(stretch):
            clusters = cut_clustering(names, edges, alpha)
            assert summary(stretch) == (len(clusters), max(map(len, clusters)))
        assert stretch["modularity"] == pytest.approx(nx.community.modularity(peer, clusters) if edges else 0)


@pytest.mark.parametrize("seed", range(4))
def test_larger_graphs_against_kept_levels(seed):
    shape = nx.powerlaw_cluster_graph(150, 1 + seed % 2, 0.7, seed=seed)
    graph = LiveGraph(["1"], precision=0)
    graph.add_edges((u, v, 1 + (u * v) % 4 * (seed > 1)) for u, v in shape.edges)
    for stretch in graph.spectrum()["ranges"]:
        for alpha in probes(stretch):
            graph.change_alpha(graph.settings()["alphas"][0], alpha)
            assert summary(stretch) == (len(graph.clusters()), max(map(len, graph.clusters().values())))
        assert stretch["modularity"] == pytest.approx(graph.clustering()["modularity"])


def test_a_giant_cluster_that_sheds_one_member_at_a_time_is_not_searched_each_time():
    rng, graph, steps = random.Random(0), LiveGraph(precision=0), []
    graph.add_edges(
        (int(2000 * rng.random() ** 4), v, int(rng.lognormvariate(8, 2)) + 1) for v in range(2000)
    )
    ranges = graph.freeze().spectrum(steps.append)["ranges"]
    assert len(ranges) > 1000
    assert steps[-1] < 100 * graph.edge_count
    graph.add_alpha(1)
    for stretch in ranges[1::20]:
        graph.change_alpha(graph.settings()["alphas"][0], stretch["low"])
        assert summary(stretch) == (len(graph.clusters()), max(map(len, graph.clusters().values())))


def test_a_path_whose_clusters_lose_their_representative_at_every_breakpoint_is_not_searched_each_time():
    graph, steps = LiveGraph(precision=0), []
    graph.add_edges(pairwise(range(4000)))
    ranges = graph.freeze().spectrum(steps.append)["ranges"]
    assert [Fraction(stretch["low"]) for stretch in ranges[2:]] == [
        Fraction(1, k) for k in range(1999, 0, -1)
    ]
    assert [stretch["largest"] for stretch in ranges[1:]] == list(range(2000, 0, -1))
    assert steps[-1] < 400 * graph.edge_count


@pytest.mark.parametrize("seed", range(4))
def test_long_weighted_chains_against_kept_levels(seed):
    rng, graph = random.Random(seed), LiveGraph(["1"], precision=0)
    graph.add_edges((u, u + 1, rng.randint(1000, 1000 + 4**seed)) for u in range(400))
    graph.add_edges((u, u + 2, 1) for u in rng.sample(range(399), 10 * seed))
    for stretch in graph.spectrum()["ranges"]:
        for alpha in probes(stretch):
            graph.change_alpha(graph.settings()["alphas"][0], alpha)
            assert summary(stretch) == (len(graph.clusters()), max(map(len, graph.clusters().values())))


def test_an_empty_graph():
    graph = LiveGraph()
    only = {"low": "0", "high": None, "cluster_count": 0, "largest": 0, "modularity": 0}
    assert graph.spectrum() == {"method": "cut", "ranges": [only]}
    assert graph.choose_alphas(3)["alphas"] == ["1"]


def test_a_frozen_graph_ignores_later_writes_and_can_be_stopped():
    graph = LiveGraph()
    graph.add_edges([("a", "b", 3)])
    frozen = graph.freeze()
    graph.add_edges([("b", "c", 1), ("c", "d", 9)])

    def stop(_):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        frozen.spectrum(stop)
    assert [stretch["high"] for stretch in frozen.spectrum()["ranges"]] == ["3", None]


def test_weights_that_leave_no_room_are_refused():
    graph = LiveGraph()
    graph.add_edges((0, leaf, 10**11 + Fraction(leaf == 1, 10**6)) for leaf in range(1, 8))
    with pytest.raises(LiveCutError, match="precision"):
        graph.spectrum()


def test_chosen_alphas_are_simple_distinct_and_include_the_best():
    graph = LiveGraph()
    graph.add_table(planted_groups(400))
    ranges, choice = graph.spectrum()["ranges"], graph.choose_alphas(3)
    assert choice["complete"]
    graph.configure(choice["alphas"])
    levels = [graph.clustering(alpha) for alpha in choice["alphas"]]
    assert len({level["cluster_count"] for level in levels}) == 3
    assert graph.clustering()["modularity"] == pytest.approx(max(r["modularity"] for r in ranges))
    assert all(len(alpha) <= 6 and "/" not in alpha for alpha in choice["alphas"])
    assert len(graph.choose_alphas(1000)["alphas"]) == len(ranges)


@pytest.mark.parametrize("seed", range(30))
def test_each_sampled_level_is_the_one_from_scratch(seed):
    rng = random.Random(seed)
    graph = LiveGraph(min_cut=False, precision=seed % 2)
    table = planted_groups(300, seed)
    heaviest = rng.choice([1, 3, 40])
    graph.add_edges(
        (int(u), int(v), rng.randint(1, heaviest)) for u, v in zip(table.us, table.vs, strict=True)
    )
    graph.remove_vertex(7)
    found = sample(graph._engine.named, go_on)
    assert len(found) > 1
    for level in found:
        graph.configure([level.low])
        sizes = [len(members) for members in graph.clusters().values()]
        assert (level.cluster_count, level.largest) == (len(sizes), max(sizes))
        assert float(level.modularity) == pytest.approx(graph.clustering()["modularity"])


@pytest.mark.parametrize("bound", ["_SPECTRUM_SIZE", "_SPECTRUM_STEPS"])
def test_a_large_graph_gets_a_bounded_search(monkeypatch, bound):
    monkeypatch.setattr(core.reads.frozen, bound, 100)
    graph = LiveGraph()
    graph.add_table(planted_groups(2000))
    choice = graph.choose_alphas(2)
    assert not choice["complete"]
    assert len(choice["alphas"]) == 2 <= choice["searched"] <= 12
    graph.configure(choice["alphas"])
    assert graph.clustering()["modularity"] > 0.8
