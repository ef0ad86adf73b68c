"""Graphs whose minimum cuts are known, at sizes where a quadratic algorithm would not finish."""

import random
from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import pytest

from core.model.progress import go_on
from tests.core.mincut.harness import Tracked, check_cut, read_metis, tracker_of


def path(n):
    return list(pairwise(range(n)))


def ring(n):
    return [*path(n), (n - 1, 0)]


def star(n):
    return [(0, leaf) for leaf in range(1, n)]


def grid(rows, columns, periodic=False):
    return list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns, periodic)).edges)


def ring_of_cliques(count, size):
    return list(nx.ring_of_cliques(count, size).edges)


def falling_bridges(count):
    """Heavy pairs in a row, each bridge lighter than the last."""
    return [(u, v, count - u // 2 if u % 2 else 10**9) for u, v in path(2 * count)]


def heavy_ring_with_light_chords(n):
    odd = random.Random(0).sample(range(1, n, 2), n // 2)
    return [(u, v, 10**9) for u, v in ring(n)] + [(u, v, 1) for u, v in pairwise(odd)]


# edges, value, cuts, vertices on the smaller side of the most balanced one
SHAPES = {
    "edge": (lambda: path(2), 1, 1, 1),
    "triangle": (lambda: ring(3), 2, 3, 1),
    "K4": (lambda: list(combinations(range(4), 2)), 3, 4, 1),
    "K300": (lambda: list(combinations(range(300), 2)), 299, 300, 1),
    "barbell": (lambda: list(nx.barbell_graph(5, 0).edges), 1, 1, 5),
    "path": (lambda: path(100_000), 1, 99_999, 50_000),
    "ring": (lambda: ring(100_000), 2, 100_000 * 99_999 // 2, 50_000),
    "star": (lambda: star(100_000), 1, 99_999, 1),
    "wheel": (lambda: list(nx.wheel_graph(10_000).edges), 3, 9_999, 1),
    "two hubs": (lambda: [(hub, v) for hub in (0, 1) for v in range(2, 20_002)], 2, 20_000, 1),
    "grid": (lambda: grid(80, 80), 2, 4, 1),
    "torus": (lambda: grid(80, 80, periodic=True), 4, 6_400, 1),
    "ladder": (lambda: grid(2, 5_000), 2, 4_999 + 4, 5_000),
    "closed ladder": (lambda: list(nx.circular_ladder_graph(5_000).edges), 3, 10_000, 1),
    "ring of cliques": (lambda: ring_of_cliques(2_000, 5), 2, 2_000 * 1_999 // 2, 5_000),
    "falling bridges": (lambda: falling_bridges(10_000), 2, 1, 2),
    "light chords": (lambda: heavy_ring_with_light_chords(20_000), 2 * 10**9, 10_000, 1),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_known_shapes(shape):
    make_edges, value, cut_count, balance = SHAPES[shape]
    edges = make_edges()
    tracker = tracker_of(edges)
    assert tracker.value() == value
    assert tracker.cactus()["cut_count"] == cut_count
    balanced = tracker.min_cut(balanced=True)
    assert len(balanced["side"]) == balance
    assert sum(weight for *_, weight in balanced["cut_edges"]) == value
    rows = sum(len(step["flow"]) for step in tracker.certificate_job()(go_on)["steps"])
    assert rows < 2 * len(edges) * len(edges).bit_length()


@pytest.mark.parametrize(
    "edges",
    [ring(500), grid(15, 15, periodic=True), ring_of_cliques(30, 6), heavy_ring_with_light_chords(300)],
)
def test_certificates_of_larger_graphs_pass_the_checker(edges):
    tracked = Tracked(edges)
    assert tracked.proven_value() == tracked.tracker.value()
    check_cut(tracked.plain, tracked.tracker.min_cut(), tracked.tracker.value())


def test_a_ring_is_one_cycle_in_its_own_order():
    cactus = tracker_of(ring(50)).cactus()
    (cycle,) = cactus["cycles"]
    vertices = [int(vertex) for node in cycle for vertex in cactus["nodes"][node]["vertices"]]
    assert len(vertices) == len(cactus["nodes"]) == 50 and cactus["edges"] == []
    assert {(u - v) % 50 for u, v in pairwise(vertices)} in ({1}, {49})


def test_tenths_tie_exactly():
    tracked = Tracked([("a", "b", 1), ("a", "b", 2), ("b", "c", 3)], precision=1)
    assert tracked.tracker.cactus()["cut_count"] == 2
    assert tracked.tracker.value() == tracked.proven_value() == Fraction(3, 10)


def test_weights_near_the_limit():
    heavy = 2**59
    tracked = Tracked([("a", "b", heavy), ("b", "c", heavy + 1), ("c", "a", heavy + 2)])
    assert tracked.tracker.min_cut()["side"] == ["b"]
    tracked.write([("a", "c", -2)])
    assert tracked.tracker.min_cut()["side"] == ["a"]
    assert tracked.proven_value() == 2 * heavy


def test_public_graphs(data_dir, expected):
    for name in (name for name in expected if name.endswith(".graph")):
        count, edges = read_metis(data_dir / name)
        tracker = tracker_of(edges, count)
        cut, answers = tracker.min_cut(), expected[name]
        assert (cut["value"], cut["components"]) == (answers["min_cut"], answers["components"]), name
        assert tracker.cactus()["cut_count"] == answers.get("min_cut_count"), name
