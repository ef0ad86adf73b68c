"""Scopes, caching, and the streams that must not fall back on the static solver."""

import random
from itertools import combinations, pairwise

import pytest

from core.errors import InvalidRequestError, UnknownVertexError
from core.model.progress import go_on
from core.verify import check_min_cut
from tests.core.mincut.harness import Tracked

MODES = [True, "largest"]


def braid(n):
    """A ring in which each vertex is also tied to the next but one: its minimum cut is 4."""
    return [(u, (u + step) % n) for u in range(n) for step in (1, 2)]


@pytest.mark.parametrize("mode", [*MODES, False])
def test_fewer_than_two_vertices_have_no_cut(mode):
    tracked = Tracked(mode=mode)
    for nodes in [], [{"id": 0, "vertices": ["a"]}]:
        assert tracked.tracker.value() is None
        assert tracked.tracker.min_cut(balanced=True, largest=True) == {
            "value": None,
            "side": [],
            "cut_edges": [],
            "components": len(nodes),
        }
        assert tracked.tracker.cactus()["nodes"] == nodes
        assert tracked.proven_value() is tracked.proven_value(largest=True) is None
        tracked.write(born=["a"])


def test_bad_scopes_are_refused():
    tracker = Tracked([("a", "b")]).tracker
    with pytest.raises(UnknownVertexError, match="'c'"):
        tracker.min_cut(within="c")
    with pytest.raises(InvalidRequestError, match="one of them"):
        tracker.cactus(within="a", largest=True)


def test_equal_components_go_by_smallest_name():
    tracked = Tracked([("x", "b", 1), ("y", "c", 2), ("z", "d", 3)], mode="largest")
    assert tracked.tracker.value() == 1
    tracked.write([("x", "e", 4)], died=["b"])
    assert tracked.tracker.value() == 2
    tracked.write([("z", "a", 5)], died=["d"])
    assert tracked.tracker.value() == 5
    assert sorted(tracked.tracker.certificate_job(largest=True)(go_on)["component"]) == ["a", "z"]


def test_reads_are_cached_until_the_next_write():
    tracked = Tracked(braid(20))
    first = tracked.tracker.cactus()
    assert tracked.tracker.cactus() is first
    tracked.write([(0, 10, 1)])
    assert len(tracked.tracker.min_cut()["cut_edges"]) == 4
    assert tracked.solves() == 1
    assert (first["cut_count"], tracked.tracker.cactus()["cut_count"]) == (20, 18)


def test_a_certificate_job_outlives_writes_and_can_be_stopped():
    tracked = Tracked(braid(3000))
    before = tracked.plain.copy()
    job = tracked.tracker.certificate_job()
    tracked.write([(0, 1, -1)], died=[5])
    reports = []
    assert check_min_cut(before.nodes, before.edges(data="weight"), job(reports.append)) == 4
    assert len(reports) > 1 and reports == sorted(set(reports))

    def stop(_):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        job(stop)


def test_mode_false_computes_nothing_unasked():
    tracked = Tracked(braid(20), mode=False)
    tracked.write([(0, 1, -1)])
    assert tracked.solves() == 0
    assert tracked.tracker.value() == 3


@pytest.mark.parametrize("mode", MODES)
def test_the_cactus_counts_again_when_the_value_returns(mode):
    tracked = Tracked([*pairwise(range(200)), (199, 0)], mode)
    for u in range(0, 100, 3):
        tracked.write([(u, u + 1, -1)])
        assert tracked.tracker.value() == 1
        tracked.write([(u, u + 1, 1)])
        assert tracked.tracker.value() == 2
    assert tracked.solves() == 1


@pytest.mark.parametrize("mode", MODES)
def test_a_leaf_comes_and_goes_without_a_fresh_start(mode):
    tracked = Tracked([*braid(200), ("leaf", 0)], mode)
    for u in range(50):
        tracked.write([("leaf", u, -1)])
        assert tracked.tracker.value() == (4 if mode == "largest" else 0)
        tracked.write([("leaf", u + 1, 1)])
        assert tracked.tracker.value() == 1
    assert tracked.solves() <= 2


@pytest.mark.parametrize("mode", MODES)
def test_a_graph_grows_without_fresh_starts(mode):
    rng, tracked = random.Random(1), Tracked(braid(20), mode)
    for vertex in range(20, 300):
        tracked.write(born=[vertex])
        for degree, other in enumerate(rng.sample(range(vertex), 4), 1):
            tracked.write([(vertex, other, 1)])
            assert tracked.tracker.value() == degree
    assert tracked.solves() == 1


@pytest.mark.parametrize("mode", MODES)
def test_a_lone_minimum_cut_rises_without_a_fresh_start_each_time(mode):
    tracked = Tracked([*((u, v, 100 + u) for u, v in braid(200)), ("leaf", 0, 1)], mode)
    for weight in range(2, 100):
        tracked.write([("leaf", weight, 1)])
        assert tracked.tracker.value() == weight
    assert tracked.solves() == 2


def test_removing_a_vertex_compares_all_its_neighbours():
    cliques = [(f"{group}{u}", f"{group}{v}") for group in "abc" for u, v in combinations(range(4), 2)]
    tracked = Tracked([*cliques, *(("hub", f"{group}0", 5) for group in "abc"), ("a1", "b1", 2)], "largest")
    assert tracked.tracker.value() == 3
    tracked.write(died=["hub"])
    assert (tracked.tracker.value(), tracked.tracker.min_cut()["components"]) == (2, 2)


@pytest.mark.parametrize("mode", MODES)
def test_big_batches(mode):
    tracked = Tracked(braid(400), mode)
    tracked.write([(u, (u + 2) % 400, -1) for u in range(400)])
    assert tracked.tracker.value() == 2
    tracked.write([(u, u + 1, -1) for u in range(0, 400, 5)])
    assert tracked.tracker.value() == (1 if mode == "largest" else 0)
    assert tracked.tracker.min_cut()["components"] == 80
