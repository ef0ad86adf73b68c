import random
from collections import Counter
from fractions import Fraction

import pytest

from benchmarks.inputs import digest, messages
from core import LiveCutError, LiveGraph
from tests.core.reference import cut_clustering, edges_of


class WindowModel:
    """Keeps every portion of weight in one list, as [pair, time or None if it never expires, weight]."""

    def __init__(self, window, drop_isolated):
        self.window, self.drop_isolated = window, drop_isolated
        self.portions, self.vertices, self.now = [], set(), 0

    def edges(self):
        weights = Counter()
        for pair, _, weight in self.portions:
            weights[pair] += weight
        return dict(+weights)

    def keep(self, wanted):
        before = {name for pair in self.edges() for name in pair}
        self.portions = [portion for portion in self.portions if wanted(*portion) and portion[2]]
        if self.drop_isolated:
            self.vertices -= before - {name for pair in self.edges() for name in pair}

    def advance(self, time):
        self.now = max(self.now, time)
        self.keep(lambda pair, time, weight: time is None or time + self.window > self.now)

    def random_event(self, rng):
        """Draw a valid event and apply it; also say whether it came too late."""
        pair, draw, weight = tuple(sorted(rng.sample("abcdef", 2))), rng.random(), rng.randint(1, 3)
        event = {"u": pair[1], "v": pair[0], "weight": weight}
        if draw < 0.15 and weight <= self.edges().get(pair, 0):
            left = []
            for portion in sorted(self.portions, key=lambda p: -1000 if p[1] is None else p[1]):
                taken = min(weight, portion[2]) if portion[0] == pair else 0
                left.append((portion[0], portion[1], portion[2] - taken))
                weight -= taken
            if self.drop_isolated:
                self.vertices -= {name for name in pair if not any(name in p and w for p, _, w in left)}
            self.portions = [portion for portion in left if portion[2]]
            return {"op": "remove_edge", **event}, False
        if draw < 0.22:
            self.portions = [p for p in self.portions if p[0] != pair] + [(pair, None, weight)]
            self.vertices.update(pair)
            return {"op": "set_edge", **event}, False
        if draw < 0.3:
            self.keep(lambda other, *_: other != pair)
            return {"op": "set_edge", **event, "weight": 0}, False
        if draw < 0.34 and pair[0] in self.vertices:
            self.keep(lambda other, *_: pair[0] not in other)
            self.vertices.discard(pair[0])
            return {"op": "remove_vertex", "vertex": pair[0]}, False
        time = self.now + rng.randint(-12, 3) if draw < 0.9 else None
        self.advance(self.now if time is None else time)
        if 0.34 <= draw < 0.4:
            return {"op": "advance_time", "time": time}, False
        late = time is not None and time + self.window <= self.now
        self.vertices.update(() if late and self.drop_isolated else pair)
        self.portions += [] if late else [(pair, self.now if time is None else time, weight)]
        return {"op": "add_edge", **event, "time": time}, late


@pytest.mark.parametrize("seed", range(12))
def test_follows_a_plain_list_of_portions(seed):
    rng, model = random.Random(seed), WindowModel(10, seed % 2 == 1)
    graph = LiveGraph(["1/2"], window=10, clock="event", drop_isolated=model.drop_isolated)
    graph.advance_time(0)
    for _ in range(150):
        if rng.random() < 0.3:  # neither a refused write nor an abandoned one may leave a trace
            events = [{"op": "add_edge", "u": "a", "v": "b", "time": model.now + rng.randint(0, 12)}]
            with pytest.raises(LiveCutError):
                graph.apply([*events, {"op": "set_edge", "u": "a", "v": "c", "weight": 1}, {"op": "?"}])
            graph.check(events), graph.check([{"op": "remove_vertex", "vertex": "a"}]), graph.abandon()
        writes = [[model.random_event(rng) for _ in range(rng.choice([1, 1, 4]))] for _ in range(2)]
        batches = [graph.check([event for event, _ in write]) for write in writes]
        assert [graph.commit(batch)["late"] for batch in batches] == [sum(x for _, x in w) for w in writes]
        assert edges_of(graph) == model.edges()
        clusters = set(map(frozenset, graph.clusters().values()))
        assert clusters == cut_clustering(sorted(model.vertices), model.edges(), Fraction(1, 2))
        times = [time + 10 for _, time, _ in model.portions if time is not None]
        assert graph.next_expiry() == min(times, default=None)


def test_the_first_edge_chooses_the_clock():
    timed, untimed = LiveGraph(window=60), LiveGraph(window=60)
    assert timed.settings()["clock"] is None
    timed.add_edge("a", "b", time="2024-05-01T12:00:00+02:00")
    untimed.add_edge("a", "b")
    assert (timed.settings()["clock"], untimed.settings()["clock"]) == ("event", "server")
    assert timed.next_expiry() == 1714557600 + 60


def test_edges_without_a_time_take_the_first_one_seen():
    graph = LiveGraph(window=5, clock="event")
    graph.add_edge("a", "b")
    assert graph.next_expiry() is None
    graph.advance_time(100)
    assert graph.advance_time(104.999999)["expired"] == 0
    assert graph.advance_time(105)["expired"] == 1


def test_the_server_clock_refuses_the_future_and_expires_without_events():
    graph, edge = LiveGraph(window=60, clock="server"), {"op": "add_edge", "u": "a", "v": "b"}
    graph.commit(graph.check([edge, {**edge, "time": 970}], now=1000))
    for event in ({**edge, "time": 1050}, {"op": "advance_time", "time": 1050}):
        with pytest.raises(LiveCutError, match="future"):
            graph.check([event], now=1040)
    assert edges_of(graph) == {("a", "b"): 2}
    assert graph.commit(graph.check([], now=1030))["expired"] == 1
    assert graph.next_expiry() == 1060


def test_an_endless_stream_stays_small():
    graph = LiveGraph(["1/2"], window=20, drop_isolated=True)
    for time in range(3000):
        graph.add_edge(time, time + 1, time=time)
        graph.add_edge("x", "y"), graph.remove_edge("x", "y")
    assert graph.vertex_count == 21
    assert graph._engine.named.graph.vertex_slots < 30
    assert len(graph._engine.validator.window._expiries) < 200


@pytest.mark.parametrize("size", [1, 1000])
def test_college_messages(data_dir, expected, size):
    answers = expected["CollegeMsg.txt"]
    graph = LiveGraph(["3/20", "1/2"], min_cut=False, window=answers["window_seconds"])
    events = [{"op": "add_edge", "u": u, "v": v, "time": time} for u, v, time in messages(data_dir)]
    checked = 0
    for start in range(0, len(events), size):
        graph.apply(events[start : start + size])
        if answer := answers["after_rows"].get(str(min(start + size, len(events)))):
            assert (graph.vertex_count, graph.edge_count) == (answer["vertices"], answer["edges"])
            for alpha, clustering in answer["clustering"].items():
                assert digest(graph.clusters(alpha).values()) == clustering["digest"]
            checked += 1
    assert checked == 3
