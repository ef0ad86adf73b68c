import random

import numpy as np
import pytest

from core.graph.graph import begin_write, change_weight, change_weights, weight_between
from core.graph.named import NamedGraph


def adjacent(named, name):
    graph, vertex = named.graph, named.index[name]
    start = graph.lists.start[vertex]
    arcs = graph.lists.pool[start : start + graph.lists.count[vertex]]
    return {v: weight for _, v, weight in named.weighted_edges(arcs)}


def random_write(rng, named, model):
    begin_write(named.graph)
    u, v = (f"v{rng.randrange(14)}" for _ in range(2))
    if u in model and rng.random() < 0.1:
        named.remove_vertex(u)
        for other in model.pop(u):
            del model[other][u]
        return
    named.add_vertices([name for name in {u, v} if name not in model])
    model.setdefault(u, {}), model.setdefault(v, {})
    if u != v:
        weight = rng.choice([0, 1, 5])
        change_weight(named.graph, named.index[u], named.index[v], weight - model[u].pop(v, 0))
        model[v].pop(u, None)
        if weight:
            model[u][v] = model[v][u] = weight


@pytest.mark.parametrize("seed", range(3))
def test_follows_a_dictionary(seed):
    rng, named, model = random.Random(seed), NamedGraph(0), {}
    for _ in range(1000):
        random_write(rng, named, model)
        assert {name: adjacent(named, name) for name in named.names_of(named.vertices())} == model
        assert 2 * named.graph.edge_count == sum(map(len, model.values()))
        for u, neighbours in model.items():
            assert named.graph.degree[named.index[u]] == sum(neighbours.values())
            for v in model:
                assert weight_between(named.graph, named.index[u], named.index[v]) == neighbours.get(v, 0)


def test_reuses_freed_space():
    rng, named, model = random.Random(0), NamedGraph(0), {}
    for _ in range(20_000):
        random_write(rng, named, model)
    graph = named.graph
    assert graph.vertex_slots <= 14
    assert graph.edge_slots <= 91
    assert graph.lists.used <= 14 * (2 + 4 + 8 + 16 + 32)
    assert len(graph.names.text) < 200


def test_first_edges_add_up_and_skip_loops():
    named = NamedGraph(0)
    named.add_vertices(["a", "b", "c"])
    us, vs = np.array([[0, 1, 2, 1], [1, 0, 2, 2]], np.int32)
    change_weights(named.graph, us, vs, np.array([2, 3, 7, 0]))
    assert [adjacent(named, name) for name in "abc"] == [{"b": 5}, {"a": 5}, {}]
    assert named.graph.changed.size == 1


@pytest.mark.parametrize("vertices", [1, 6, 300])
def test_first_rows_that_repeat_leave_no_unused_room_and_the_graph_grows_on(vertices):
    named = NamedGraph(0)
    graph = named.graph
    named.add_vertices([str(i) for i in range(300)])
    rng = np.random.default_rng(0)
    model = np.zeros((300, 300), int)
    for bound in (vertices, 300):
        us, vs = rng.integers(0, bound, (2, 2000), np.int32)
        change_weights(graph, us, vs, np.ones(2000, np.int64))
        np.add.at(model, (np.minimum(us, vs), np.maximum(us, vs)), us != vs)
        assert graph.edge_count == np.count_nonzero(model)
        assert len(graph.weight) <= 2 * graph.edge_count + 16
        assert len(graph.index.cells) <= 8 * graph.edge_count + 16
        assert all(weight_between(graph, int(u), int(v)) == model[u, v] for u, v in np.argwhere(model))
        begin_write(graph)
