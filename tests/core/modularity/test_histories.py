"""Seeded histories of every op. After each write, every level is proven, nested, and the same everywhere."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from core import LiveGraph
from core.verify import check_cluster, check_level, check_nesting
from tests.core.reference import Model, random_event, subset_cuts
from tests.core.test_histories import ALPHAS, NAMES, WEIGHTS, assert_same_levels, random_write, shaped_graph


def proven_model(graph, alphas):
    """A model that takes its clusters from the certificates, and works out ids and changes by itself."""

    def proven(vertices, edges, alpha):
        clusters = check_level(vertices, model.edge_rows(), graph.certificate(alpha), "modularity")
        return set(map(frozenset, clusters.values()))

    model = Model(alphas, solve=proven)
    return model


def assert_nested(model):
    for coarser, finer in pairwise(model.levels.values()):
        check_nesting(coarser, finer)


def assert_every_split_cuts_enough(members, edges, alpha):
    inside = {(u, v): weight for (u, v), weight in edges.items() if u in members and v in members}
    cuts, sizes, unit = subset_cuts(sorted(members), inside)
    scaled = alpha * unit
    assert (cuts * scaled.denominator >= np.minimum(sizes, len(members) - sizes) * scaled.numerator).all()


@pytest.mark.parametrize("seed", range(30))
def test_small_graphs_keep_the_bound_by_brute_force(seed):
    rng = random.Random(seed)
    names = rng.sample(NAMES, rng.randint(4, 10))
    weights = rng.choice(WEIGHTS)
    alphas = rng.sample(ALPHAS, 3)
    graph = LiveGraph(alphas, method="modularity", resolution=rng.choice([1, 1, 0.2, 3]))
    model = proven_model(graph, alphas)
    for _ in range(100):
        write = random_write(
            rng, graph, model, lambda: random_event(rng, model, names, weights, ALPHAS), [1, 1, 1, 1, 2, 6]
        )
        assert_same_levels(graph, model, write)
        assert_nested(model)
        for alpha, clusters in model.levels.items():
            for members in clusters.values():
                assert_every_split_cuts_enough(members, model.edges, alpha)


def churn(rng, model, start, alphas):
    """Draws events that mostly keep the shape of the graph `start`."""
    names = [str(vertex) for vertex in start]
    edges = list(start.edges)
    weights = rng.choice(WEIGHTS)

    def draw():
        if rng.random() < 0.7:
            u, v = rng.choice(edges)
            return {"op": "set_edge", "u": str(u), "v": str(v), "weight": rng.choice([0, *weights, *weights])}
        return random_event(rng, model, names, weights, alphas)

    return draw


LARGER_ALPHAS = ["1/200", "1/40", "1/16", "1/7", "1/3", "3/4"]


@pytest.mark.parametrize("seed", range(12))
def test_larger_graphs_pass_the_checker(seed):
    rng = random.Random(seed)
    start = shaped_graph(seed % 6, seed)
    graph = LiveGraph(LARGER_ALPHAS[::2], method="modularity", min_cut=False)
    model = proven_model(graph, LARGER_ALPHAS[::2])
    for u, v in start.edges:
        model.edit({"op": "add_edge", "u": str(u), "v": str(v)})
    assert_same_levels(graph, model, graph.add_edges(start.edges))
    draw = churn(rng, model, start, LARGER_ALPHAS)
    for _ in range(50):
        assert_same_levels(graph, model, random_write(rng, graph, model, draw, [1] * 30 + [3, 3, 8, 20, 150]))
        assert_nested(model)

    peer = nx.Graph()
    peer.add_nodes_from(model.vertices)
    peer.add_weighted_edges_from((u, v, float(weight)) for u, v, weight in model.edge_rows())
    for alpha, clusters in model.levels.items():
        assert graph.clustering(alpha)["modularity"] == pytest.approx(
            nx.community.modularity(peer, clusters.values())
        )
        for row in graph.cluster_page(alpha, limit=3)["clusters"]:
            check_cluster(model.vertices, model.edge_rows(), graph.cluster_certificate(row["id"]))
            if row["cut_weight"]:
                assert row["conductance"] == pytest.approx(
                    nx.conductance(peer, clusters[row["id"]], weight="weight")
                )


def shuffled(snapshot, rng):
    """The same graph with other vertex numbers, edge numbers and arc directions."""
    table = snapshot.table
    order = np.array(rng.sample(range(len(table.names)), len(table.names)), np.int32)
    place = np.argsort(order).astype(np.int32)
    rows = rng.sample(range(len(table.us)), len(table.us))
    names = [table.names[i] for i in order]
    table = replace(
        table, names=names, us=place[table.vs[rows]], vs=place[table.us[rows]], weights=table.weights[rows]
    )
    levels = [
        replace(
            level,
            ids=level.ids[order],
            representatives=place[level.representatives[order]],
            counters={
                name: values if name == "graph" else values[order] for name, values in level.counters.items()
            },
        )
        for level in snapshot.levels
    ]
    return replace(snapshot, table=table, levels=levels)


def state_of(graph):
    pages = [graph.cluster_page(alpha, limit=10**6) for alpha in graph.settings()["alphas"]]
    return pages, graph.vertex_page(limit=10**6)


@pytest.mark.parametrize("seed", range(18))
def test_neither_numbers_nor_flows_nor_restarts_change_a_decision(seed):
    rng = random.Random(seed)
    start = shaped_graph(seed % 6, seed)
    alphas = rng.sample(LARGER_ALPHAS, 3)
    edges = [(str(u), str(v)) for u, v in start.edges]
    original, replica = (LiveGraph(alphas, method="modularity", min_cut=False) for _ in range(2))
    original.add_edges(edges)
    replica.add_edges((v, u) for u, v in reversed(edges))
    model = Model(alphas)
    for u, v in edges:
        model.edit({"op": "add_edge", "u": u, "v": v})
    draw = churn(rng, model, start, LARGER_ALPHAS)
    for _ in range(300):
        events = []
        for _ in range(rng.choice([1] * 30 + [3, 3, 8, 20, 150])):
            events.append(draw())
            model.edit(events[-1])
        batch = original.check(events)
        logged = json.loads(json.dumps(batch.steps))
        assert original.commit(batch)["changes"] == replica.commit(replica.check_steps(logged))["changes"]
        if rng.random() < 0.2:
            replica = LiveGraph.restore(shuffled(replica.snapshot(), rng))
            assert state_of(replica) == state_of(original)
    assert list(map(Fraction, original.settings()["alphas"])) == sorted(model.lineage)
