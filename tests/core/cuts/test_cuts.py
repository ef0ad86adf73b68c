"""The cut between two vertices and the cut tree, against brute force and networkx."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from core import LiveGraph
from core.cuts.cut_tree import cut_tree
from core.errors import InvalidRequestError, UnknownVertexError
from tests.core.mincut.harness import Tracked

WEIGHTS = [(1,), (1, 2, 3), (1, 50, 10**15)]


def random_graph(rng, count, edges):
    """With gaps in its numbering, and often disconnected."""
    weights = rng.choice(WEIGHTS)
    rows = [(*rng.sample(range(count + 1), 2), rng.choice(weights)) for _ in range(edges)]
    tracked = Tracked(mode=False)
    tracked.write(rows, born=range(count + 1))
    tracked.write(died=[rng.randrange(count + 1)])
    return tracked


def weight_around(plain, side):
    return nx.cut_size(plain, side, weight="weight")


def check_flow(plain, cut, source, target):
    balance = Counter()
    for u, v, amount in cut["flow"]:
        assert 0 < amount <= plain[u][v]["weight"]
        balance.update({u: -amount, v: amount})
    assert len({frozenset(row[:2]) for row in cut["flow"]}) == len(cut["flow"])
    assert balance == Counter({source: -cut["value"], target: cut["value"]})


@pytest.mark.parametrize("seed", range(40))
def test_st_cut_is_the_smallest_of_the_lightest(seed):
    rng = random.Random(seed)
    tracked = random_graph(rng, rng.randint(2, 8), rng.randint(0, 20))
    plain = tracked.plain
    source, target = rng.sample(list(plain), 2)
    others = set(plain) - {source, target}
    sides = [{source, *more} for size in range(len(others) + 1) for more in combinations(others, size)]
    best = min(sides, key=lambda side: weight_around(plain, side))
    cut = tracked.tracker.cut(source, target)
    assert (cut["value"], sorted(cut["side"])) == (weight_around(plain, best), sorted(best))
    assert sorted(cut["cut_edges"]) == sorted(nx.edge_boundary(plain, best, data="weight"))
    check_flow(plain, cut, source, target)


def test_st_cut_refuses_bad_ends():
    tracker = Tracked([(1, 2)]).tracker
    with pytest.raises(InvalidRequestError, match="must differ"):
        tracker.cut(1, "1")
    with pytest.raises(UnknownVertexError, match="'3'"):
        tracker.cut(1, 3)


def check_tree(plain, edges):
    """Each tree edge parts the graph along a minimum cut between its ends."""
    tree = nx.Graph(edge[:2] for edge in edges)
    assert set(tree) == set(plain) and len(edges) == len(plain) - 1 and nx.is_tree(tree)
    for u, v, value in edges:
        side = nx.node_connected_component(nx.restricted_view(tree, [], [(u, v)]), u)
        assert value == weight_around(plain, side) == nx.maximum_flow_value(plain, u, v, capacity="weight")


@pytest.mark.parametrize("seed", range(60))
def test_cut_tree_is_a_true_cut_tree(seed):
    rng = random.Random(seed)
    count = rng.choice([2, 5, 9, 14, 30])
    tracked = random_graph(rng, count, rng.randint(0, 3 * count))
    check_tree(tracked.plain, cut_tree(tracked.named.frozen_copy())["edges"])


@pytest.mark.parametrize("seed", range(40))
def test_cut_trees_of_graphs_with_chains_and_twigs(seed):
    rng = random.Random(seed)
    weights = rng.choice([(1,), (1, 2), (1, 2, 3, 5, 9)])
    core = rng.choice([2, 2, 5])
    edges = list(combinations(range(core), 2))
    for new in range(core, rng.randint(6, 18)):
        u, v = edges.pop(rng.randrange(len(edges)))
        edges += rng.choice([[(u, new), (new, v)], [(u, new), (new, v), (u, v)], [(u, new), (u, v)]])
    tracked = Tracked([(u, v, rng.choice(weights)) for u, v in edges], mode=False)
    check_tree(tracked.plain, cut_tree(tracked.named.frozen_copy())["edges"])


def test_the_cut_tree_of_a_ring_needs_no_flow():
    reports = []
    named = Tracked(((v, (v + 1) % 20_000) for v in range(20_000)), mode=False).named
    assert [value for *_, value in cut_tree(named, reports.append)["edges"]] == [2] * 19_999
    assert set(reports) == {0}


def test_the_cut_tree_of_k4_is_a_star():
    tracked = Tracked(combinations(range(4), 2))
    edges = cut_tree(tracked.named.frozen_copy())["edges"]
    check_tree(tracked.plain, edges)
    assert sorted(Counter(name for edge in edges for name in edge[:2]).values()) == [1, 1, 1, 3]


def test_the_copy_outlives_writes():
    tracked = Tracked([("a", "b", 15)], precision=1)
    copy = tracked.named.frozen_copy()
    tracked.write(died=["a", "b"])
    assert cut_tree(tracked.named.frozen_copy()) == {"edges": []}
    tracked.write([("c", "d", 7)])
    ((u, v, value),) = cut_tree(copy)["edges"]
    assert ({u, v}, value) == ({"a", "b"}, Fraction(3, 2))


def test_a_cut_tree_reports_its_progress_and_can_be_stopped():
    graph = LiveGraph(min_cut=False)
    reports = []
    graph.add_edges((v, (v + step) % 3000) for v in range(3000) for step in (1, 55))
    frozen = graph.freeze()
    whole = frozen.cut_tree(reports.append)
    assert len(reports) > 1 and reports == sorted(set(reports))
    assert [value for _, _, value in whole["edges"]] == [4] * 2999

    def stop(_):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        frozen.cut_tree(stop)
