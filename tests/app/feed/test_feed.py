import asyncio
import random
import tracemalloc
from collections import defaultdict
from fractions import Fraction

import pytest

from app.feed import Feed, entry_of
from core import LiveGraph
from core.errors import LiveCutError
from livecut.client import apply_change

ALPHAS = ["0.2", "1/3", "0.5", "1", "2"]


class FollowedGraph:
    def __init__(self, most=10_000, budget=1 << 25, **settings):
        self.graph = LiveGraph(**settings)
        self.graph.record_moves(most)
        self.feed = Feed(0, None, self.graph.settings()["alphas"], budget)

    def apply(self, *events):
        self.feed.add(self.graph.apply(events), self.graph.take_moves())

    def last(self):
        (record,) = self.feed.after(self.graph.version - 1, 1)
        return entry_of(record)

    def levels(self):
        return {
            alpha: self.graph.clustering(alpha)["assignment"] for alpha in self.graph.settings()["alphas"]
        }


def edge(u, v, weight=1):
    return {"op": "add_edge", "u": u, "v": v, "weight": weight}


def random_event(rng, step):
    u, v = rng.sample(range(10), 2)
    first, second = rng.sample(ALPHAS, 2)
    return rng.choice(
        [
            *[edge(u, v, rng.randint(1, 3)) | {"time": step}] * 5,
            *[{"op": "set_edge", "u": u, "v": v, "weight": 0}] * 4,
            {"op": "remove_vertex", "vertex": u},
            {"op": "add_alpha", "alpha": first},
            {"op": "remove_alpha", "alpha": first},
            {"op": "change_alpha", "alpha": first, "to": second},
        ]
    )


def regrouping(old, new):
    sources, heirs = defaultdict(set), defaultdict(set)
    for vertex in old.keys() & new.keys():
        sources[new[vertex]].add(old[vertex])
        heirs[old[vertex]].add(new[vertex])
    return (
        [{"from": sorted(ids), "into": id} for id, ids in sorted(sources.items()) if len(ids) > 1],
        [{"from": id, "into": sorted(ids)} for id, ids in sorted(heirs.items()) if len(ids) > 1],
    )


@pytest.mark.parametrize(
    "settings", [{}, {"steady": 7}, {"window": 15, "drop_isolated": True, "min_cut": "largest"}]
)
@pytest.mark.parametrize("seed", range(3))
def test_each_entry_is_the_difference_between_two_versions(seed, settings):
    rng, followed = random.Random(seed), FollowedGraph(alphas=ALPHAS[1:4], **settings)
    copy, seen = followed.levels(), set()
    for step in range(500):
        before, cut = followed.levels(), followed.graph.min_cut_value()
        try:
            followed.apply(*(random_event(rng, step) for _ in range(rng.randint(1, 4))))
        except LiveCutError:
            continue
        entry, after = followed.last(), followed.levels()
        apply_change(copy, entry)
        assert copy == after
        assert entry["min_cut"] == followed.graph.min_cut_value()
        assert entry.get("previous_min_cut", "same") == ("same" if cut == entry["min_cut"] else cut)
        for level in entry["changes"]:
            seen |= {field for field, value in level.items() if value}
            if not level.get("dropped"):
                old = {} if level.get("added") else before[level.get("previous_alpha", level["alpha"])]
                assert (level["merges"], level["splits"]) == regrouping(old, after[level["alpha"]])
                assert all(old.get(vertex) == was != now for vertex, was, now in level["moves"])
    assert seen >= {"merges", "splits", "added", "dropped", "previous_alpha"}


@pytest.mark.parametrize(
    "ops",
    [
        [("change_alpha", 1, 5), ("change_alpha", 3, 1), ("change_alpha", 5, 3)],
        [("change_alpha", 1, 5), ("add_alpha", 1)],
        [("change_alpha", 3, "0.1"), ("add_alpha", 3)],
        [("remove_alpha", 1), ("change_alpha", 3, 1)],
        [("remove_alpha", 1), ("add_alpha", 1)],
    ],
)
def test_levels_may_take_each_others_alphas(ops):
    followed = FollowedGraph(alphas=[1, 3])
    followed.apply(edge("a", "b", 2), edge("c", "d", 4))
    copy = followed.levels()
    followed.apply(edge("a", "e"), *(dict(zip(("op", "alpha", "to"), op, strict=False)) for op in ops))
    apply_change(copy, followed.last())
    assert copy == followed.levels()


def test_merges_are_whole_where_the_lists_of_ids_are_cut_short():
    followed = FollowedGraph(alphas=[Fraction(1, 2)])
    followed.apply(*({"op": "add_vertex", "vertex": vertex} for vertex in range(2400)))
    before = followed.levels()["0.5"]
    followed.apply(*(edge(vertex, vertex + 1) for vertex in range(0, 2400, 2)))
    (level,) = followed.last()["changes"]
    assert (level["truncated"], len(level["merges"])) == (True, 1200)
    assert (level["merges"], level["splits"]) == regrouping(before, followed.levels()["0.5"])


def test_a_write_with_too_many_moves_ends_the_feed_before_it():
    followed = FollowedGraph(most=3, alphas=[1])
    followed.apply(edge(1, 2))
    followed.apply(edge(3, 4), edge(5, 6))
    followed.apply({"op": "remove_alpha", "alpha": 1})
    assert [followed.feed.after(version, 9) for version in (0, 1, 3, 4)] == [None, None, [], None]
    assert followed.last()["changes"][0]["dropped"]


@pytest.mark.parametrize("alphas", [[], [1, 2]])
def test_memory_stays_within_the_budget(alphas):
    followed = FollowedGraph(budget=200_000, alphas=alphas)
    followed.apply(edge(1, 2, 3))
    tracemalloc.start()
    for step in range(1500):
        followed.apply({"op": "set_edge", "u": 1, "v": 2, "weight": step % 2 * 3})
    held = tracemalloc.get_traced_memory()[0]
    feed, followed.feed = followed.feed, None
    assert feed.after(0, 1) is None
    assert len(feed.after(feed.oldest, 10_000)) == feed.version - feed.oldest > 20
    del feed
    held -= tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert 50_000 < held < 200_000


@pytest.mark.anyio
async def test_a_waiting_reader_is_woken_from_another_thread():
    followed = FollowedGraph()
    for version, action in enumerate([lambda: followed.apply(edge(1, 2)), followed.feed.close]):
        waiting = asyncio.create_task(followed.feed.wait_past(version))
        await asyncio.sleep(0.01)
        assert not waiting.done()
        await asyncio.to_thread(action)
        await asyncio.wait_for(waiting, 10)
