"""Outlines against what follows from the whole graph and its whole clustering."""

import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from core import LiveCutError, LiveGraph
from core.reads import outline
from tests.core.reference import edges_of

ALPHAS = ["0.05", "0.4", "1.5"]


def versions(seed, method="cut"):
    """A graph of knots as it changes, and a copy of each version. Removals leave unused slots behind."""
    rng = random.Random(seed)
    graph = LiveGraph(ALPHAS, method=method)
    for _ in range(12):
        for _ in range(15):
            u = rng.randrange(60)
            v = rng.randrange(60) if rng.random() < 0.15 else u - u % 6 + rng.randrange(6)
            graph.set_edge(u, v, rng.choice([0, "0.25", 1, 1, 3]))
        graph.remove_vertex(rng.choice(list(graph.clustering()["assignment"])))
        peer = nx.Graph()
        peer.add_nodes_from(graph.clustering()["assignment"])
        peer.add_weighted_edges_from((*ends, weight) for ends, weight in edges_of(graph).items())
        yield rng, graph, peer


def by_size(clusters, peer):
    def rank(cluster):
        return -len(clusters[cluster]) * any(map(peer.degree, clusters[cluster])), cluster

    return sorted(clusters, key=rank)


def assert_heaviest(rows, weights, most):
    """`rows` are the `most` heaviest of `weights`, a mapping from unordered pairs."""
    found = {frozenset((u, v)): weight for u, v, weight in rows}
    assert found.items() <= weights.items()
    assert len(found) == len(rows)
    assert [weight for *_, weight in rows] == sorted(weights.values(), reverse=True)[:most]


def weights_of(edges):
    return {frozenset((u, v)): data["weight"] for u, v, data in edges}


def assert_best_connected(found, members, most, peer):
    degrees = dict(peer.degree(members, "weight"))
    assert (
        sorted((degrees[name] for name in set(found)), reverse=True)[:most]
        == (sorted(degrees.values(), reverse=True)[:most])
    )


@pytest.mark.parametrize("seed", range(4))
def test_greatest_is_the_start_of_a_full_sort(seed):
    rng = np.random.default_rng(seed)
    keys, ties = rng.integers(0, 1 + 3 * seed, 20), rng.permutation(20)
    order = sorted(range(20), key=lambda place: (-keys[place], ties[place]))
    for count in range(23):
        assert outline.greatest(keys, ties, count).tolist() == order[:count]


@pytest.mark.parametrize("seed", range(15))
def test_the_picture(seed, monkeypatch):
    monkeypatch.setattr(outline, "EDGES_PER_MEMBER", 1 + seed % 2 * 4)
    monkeypatch.setattr(outline, "LINKS_PER_CLUSTER", 1 + seed % 2 * 4)
    for rng, graph, peer in versions(seed):
        alpha, limit, most = rng.choice(ALPHAS), rng.choice([1, 4, 100]), rng.choice([0, 5, 1000])
        clusters, ids = graph.clusters(alpha), graph.clustering(alpha)["assignment"]
        opened, vertex = rng.sample(list(clusters), rng.randrange(2)), rng.choice([None, *list(peer)[:2]])
        reply = graph.outline(alpha, limit=limit, members=most, opened=[*opened, 10**9], vertex=vertex)
        opened = {*opened, *([ids[vertex]] if vertex else [])}

        listed, largest = [row["id"] for row in reply["clusters"]], by_size(clusters, peer)[:limit]
        assert listed[: len(largest)] == largest
        assert sorted(listed) == sorted({*largest, *opened})
        size = sum(len(clusters[each]) for each in listed)
        for row in reply["clusters"]:
            shown, members = row["members"], clusters[row["id"]]
            assert {**row, "members": None}.items() <= {**graph.cluster(row["id"]), "members": None}.items()
            if size <= most or len(members) == 1:
                assert sorted(shown) == members
            elif row["id"] in opened:
                share = most // len(opened)
                assert len(shown) <= share + (vertex in members)
                assert (vertex in shown) == (vertex in members)
                assert_best_connected(shown, members, share, peer)
            else:
                assert shown == []

        drawn = [name for row in reply["clusters"] for name in row["members"]]
        among = weights_of(peer.subgraph(drawn).edges(data=True))
        assert_heaviest(reply["edges"], among, outline.EDGES_PER_MEMBER * max(most, len(drawn)))
        links = Counter()
        for u, v, weight in peer.edges(data="weight"):
            if ids[u] != ids[v] and ids[u] in listed and ids[v] in listed:
                links[frozenset((ids[u], ids[v]))] += weight
        assert_heaviest(reply["links"], links, outline.LINKS_PER_CLUSTER * len(listed))
        assert reply["left_out"] == {
            "clusters": len(clusters) - len(listed),
            "vertices": len(peer) - size,
            "edges": len(among) - len(reply["edges"]),
        }


@pytest.mark.parametrize("method", ["cut", "modularity"])
@pytest.mark.parametrize("seed", range(6))
def test_hidden_links_connect_just_what_the_graph_connects(seed, method, monkeypatch):
    monkeypatch.setattr(outline, "LINKS_PER_CLUSTER", seed % 2)
    found = 0
    for rng, graph, peer in versions(seed, method):
        reply = graph.outline(rng.choice(ALPHAS), limit=rng.choice([2, 6, 12]))
        drawn = nx.Graph([link[:2] for link in reply["links"]])
        drawn.add_nodes_from(row["id"] for row in reply["clusters"])
        for first, second in reply["hidden_links"]:
            assert not nx.has_path(drawn, first, second)
            drawn.add_edge(first, second)
            found += 1
        expected = [
            {row["id"] for row in reply["clusters"] if row["representative"] in component}
            for component in nx.connected_components(peer)
        ]
        assert set(map(frozenset, nx.connected_components(drawn))) == set(
            map(frozenset, filter(None, expected))
        )
        assert reply["components"] == nx.number_connected_components(peer)
    assert found


def test_the_search_for_hidden_links_is_bounded(monkeypatch):
    graph = LiveGraph([2])
    graph.add_edges([("a", 0, 9), *pairwise(range(41)), (40, "z", 9)])
    assert len(graph.outline(limit=2)["hidden_links"]) == 1
    monkeypatch.setattr(outline, "SEARCHED_ARCS", 30)
    assert graph.outline(limit=2)["hidden_links"] == []


def test_a_chosen_cut_has_its_ends_listed():
    graph = LiveGraph(["0.01"])
    graph.add_edges([*(("hub", leaf, 2) for leaf in range(30)), ("hub", "x", 1), ("x", "y", 1)])

    def listed(**options):
        reply = graph.outline(members=2, cuts=2, **options)
        return reply, {name for row in reply["clusters"] for name in row["members"]}

    assert listed()[1] == listed(cut_rank=2)[1] == set()
    reply, names = listed(cut_rank=1)
    assert reply["cuts"][1]["cut_edges"] == [("y", "x", 1)]
    assert names >= {"x", "y"}
    reply, names = listed(pair=("28", "29"))
    assert reply["pair_cut"]["value"] == 2
    assert names >= {"28", "29", "hub"}
    assert listed(pair=("28", "gone"))[0]["pair_cut"] is None


def test_only_a_poor_best_cut_level_draws_advice():
    graph = LiveGraph(["0.5", 100])
    graph.add_edges(nx.ring_of_cliques(2, 5).edges)
    graph.add_edges([(0, leaf, 9) for leaf in range(1, 5)] + [(5, leaf, 9) for leaf in range(6, 10)])
    assert graph.outline(100)["advice"] is None
    graph.remove_alpha("0.5")
    assert "10 clusters for 10 vertices" in graph.outline()["advice"]
    graph.configure(method="modularity")
    assert graph.outline()["advice"] is None


@pytest.mark.parametrize("seed", range(4))
def test_the_levels(seed):
    for _, graph, peer in versions(seed):
        reply = graph.outline(limit=5)
        assert reply["alpha"] == graph.clustering()["alpha"]
        assert (reply["vertex_count"], reply["edge_count"]) == (len(peer), peer.size())
        for level, whole in zip(reply["levels"], graph.hierarchy()["levels"], strict=True):
            clusters, rows = graph.clusters(whole["alpha"]), {row["id"]: row for row in whole["clusters"]}
            assert level == {
                "alpha": whole["alpha"],
                "cluster_count": len(clusters),
                "modularity": pytest.approx(nx.community.modularity(peer, clusters.values())),
                "clusters": [rows[each] for each in by_size(clusters, peer)[:5]],
            }


@pytest.mark.parametrize("seed", range(6))
def test_the_cluster_and_the_vertex_in_focus(seed, monkeypatch):
    monkeypatch.setattr(outline, "MOST_ROWS", 3)
    for rng, graph, peer in versions(seed):
        vertex, alpha = rng.choice(list(peer)), rng.choice(ALPHAS)
        cluster, members = rng.choice(list(graph.clusters(alpha).items()))
        reply = graph.outline("0.4", cluster=cluster, vertex=vertex)

        found, whole = reply["cluster"], graph.cluster(cluster)
        leaving = weights_of(nx.edge_boundary(peer, members, data=True))
        assert (found["alpha"], found["size"], found["cut_edge_count"]) == (alpha, len(members), len(leaving))
        assert_heaviest(found["cut_edges"], leaving, 3)
        assert all(u in members for u, _, _ in found["cut_edges"])
        assert all(row in whole["members"] for row in found["members"])
        assert len(found["members"]) <= 3
        assert_best_connected([row["vertex"] for row in found["members"]], members, 3, peer)

        found = reply["vertex"]
        assert found["cluster"] == graph.clustering("0.4")["assignment"][vertex]
        assert (found["degree"], found["edge_count"]) == (peer.degree(vertex, "weight"), peer.degree(vertex))
        assert_heaviest(found["edges"], weights_of(peer.edges(vertex, data=True)), 3)
        assert all(u == vertex for u, _, _ in found["edges"])


@pytest.mark.parametrize("seed", range(4))
def test_the_minimum_cut_is_of_the_largest_component_and_its_clusters_are_listed(seed):
    for _, graph, peer in versions(seed):
        reply = graph.outline("1.5", limit=1, include=["min_cut"])
        cut, ids = reply["min_cut"], graph.clustering("1.5")["assignment"]
        component = max(
            nx.connected_components(peer), key=lambda each: (len(each), each & {*cut["clusters"]})
        )
        assert cut["value"] == nx.stoer_wagner(peer.subgraph(component))[0]
        assert cut["value"] == sum(weight for *_, weight in cut["cut_edges"])
        assert cut["components"] == nx.number_connected_components(peer)
        assert cut["clusters"] == {end: ids[end] for u, v, _ in cut["cut_edges"] for end in (u, v)}
        assert {*cut["clusters"].values()} <= {row["id"] for row in reply["clusters"]}


def test_what_is_gone_is_passed_over_but_an_unknown_level_is_refused():
    graph = LiveGraph([1])
    graph.add_edge("a", "b", Fraction(1, 2))
    graph.remove_vertex("b")
    reply = graph.outline(opened=[2], cluster=2, vertex="b")
    assert (reply["cluster"], reply["vertex"]) == (None, None)
    assert [row["members"] for row in reply["clusters"]] == [["a"]]
    with pytest.raises(LiveCutError, match="alpha"):
        graph.outline(2)


def test_a_graph_without_levels():
    graph = LiveGraph()
    graph.add_edge("a", "b")
    reply = graph.outline(vertex="a", include=["min_cut", "cactus"])
    assert (reply["alpha"], reply["clusters"], reply["left_out"]["vertices"]) == (None, [], 2)
    assert (reply["vertex"]["cluster"], reply["min_cut"]["value"], reply["cactus"]["cut_count"]) == (
        None,
        1,
        1,
    )
