import random
from itertools import pairwise

import networkx as nx
import pytest

from core.reads.cut_outline import cactus_outline, cut_outline, pair_outline, ranked_outlines
from tests.core.mincut.harness import Tracked


def grown_cactus(rng):
    """A graph of rings and twigs in which every cut of the drawing is a minimum cut."""
    edges = [(0, f"twin {i}", 9) for i in range(4)]
    size = 1
    for _ in range(8):
        start = rng.randrange(size)
        new = range(size, size := size + rng.choice([1, 1, 3, 5]))
        edges += pairwise([start, *new, start])
    return Tracked(edges).tracker


def blocks(cactus):
    return [*cactus["edges"], *cactus["cycles"]]


def lines(cactus):
    return {frozenset(pair) for block in blocks(cactus) for pair in pairwise([*block, block[0]])}


@pytest.mark.parametrize("seed", range(10))
def test_a_small_cactus_is_whole(seed):
    tracker = grown_cactus(random.Random(seed))
    whole = tracker.cactus()
    found = cactus_outline(tracker)
    assert lines(found) == lines(whole)
    assert (found["cut_count"], found["node_count"]) == (whole["cut_count"], len(whole["nodes"]))
    for shown, node in zip(found["nodes"], whole["nodes"], strict=True):
        assert (shown["id"], shown["size"]) == (node["id"], len(node["vertices"]))
        assert (
            len({*shown["vertices"]} & {*node["vertices"]}) == len(shown["vertices"]) == min(shown["size"], 3)
        )


@pytest.mark.parametrize("seed", range(10))
def test_a_part_hangs_together_around_the_centre(seed):
    tracker = grown_cactus(random.Random(seed))
    whole = tracker.cactus()
    for most in range(2, len(whole["nodes"]) + 1):
        found = cactus_outline(tracker, most)
        drawn = nx.Graph(list(map(tuple, lines(found))))
        assert sorted(drawn) == [node["id"] for node in found["nodes"]] == list(range(most))
        assert nx.is_connected(drawn)
        for block in blocks(found):
            assert block[0] == min(block)
            assert any({*block} <= {*other} for other in blocks(whole))


def broom():
    """A hub with many leaves, and a handle of three vertices."""
    return Tracked([*(("hub", leaf) for leaf in range(50)), ("hub", "x"), ("x", "y"), ("y", "z")]).tracker


def test_a_part_shows_the_largest_cuts():
    assert [node["vertices"] for node in cactus_outline(broom(), 4)["nodes"]] == [
        ["hub"],
        ["x"],
        ["y"],
        ["0"],
    ]


def test_the_ranked_cuts_start_with_the_balanced_one():
    tracker = broom()
    cuts = ranked_outlines(tracker, None, 2)
    assert [(cut["side_size"], cut["vertices"], cut["cut_edges"]) for cut in cuts] == [
        (3, ["x", "y", "z"], [("x", "hub", 1)]),
        (2, ["y", "z"], [("y", "x", 1)]),
    ]
    assert cut_outline(tracker, None)["cut_edges"] == cuts[0]["cut_edges"]
    assert len(ranked_outlines(tracker, None, 100)) == 53


def test_a_pair_lists_its_small_side():
    cut = pair_outline(broom(), None, "hub", "z")
    assert (cut["value"], cut["side_of"], cut["side_size"], cut["cut_edges"]) == (1, "z", 1, [("z", "y", 1)])


def test_a_lone_vertex_has_no_cut():
    tracked = Tracked()
    tracked.write(born=["a"])
    assert cactus_outline(tracked.tracker)["nodes"] == [{"id": 0, "vertices": ["a"], "size": 1}]
    assert cut_outline(tracked.tracker, None)["value"] is None
