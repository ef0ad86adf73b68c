"""One wrong time must not ruin a window for good."""

import pytest

from core import LiveCutError, LiveGraph
from tests.core.reference import edges_of


def hour(**settings):
    graph = LiveGraph(window="1h", **settings)
    graph.add_edge("a", "b", time="2026-03-01T12:00")
    return graph


def test_a_jump_that_empties_the_window_is_reported_and_can_be_undone():
    graph = hour()
    assert "warning" not in graph.add_edge("b", "c", time="2026-03-01T12:59")
    assert (
        "2026-03-01T12:59:00Z to 2062-03-01" in graph.add_edge("c", "d", time="2062-03-01T13:00")["warning"]
    )
    assert graph.add_edge("d", "e", time="2026-03-01T13:01")["late"] == 1
    graph.set_clock("2026-03-01T13:00")
    graph = LiveGraph.restore(graph.snapshot())
    assert graph.add_edge("d", "e", time="2026-03-01T13:02")["late"] == 0
    assert graph.pending_expiries == 2
    graph.advance_time("2026-03-01T14:01")
    assert (edges_of(graph), graph.pending_expiries) == ({("d", "e"): 1}, 1)


@pytest.mark.parametrize("event", [{"op": "add_edge", "u": "x", "v": "y"}, {"op": "advance_time"}])
def test_max_jump_refuses_the_whole_write(event):
    graph = hour(max_jump="1d")
    before = graph.clock_time(), edges_of(graph), graph.pending_expiries
    good = {"op": "add_edge", "u": "b", "v": "c", "time": "2026-03-02T12:00"}
    with pytest.raises(LiveCutError, match="max_jump") as refusal:
        graph.apply([good, {**event, "time": "2026-03-03T12:00:01"}])
    assert refusal.value.event == 1
    assert (graph.clock_time(), edges_of(graph), graph.pending_expiries) == before


def test_the_guard_can_be_passed_and_turned_off():
    graph = hour(max_jump=60)
    assert graph.set_clock("2027-01-01")["expired"] == 1
    graph.configure(max_jump=0)
    assert graph.settings()["max_jump"] is None
    assert graph.add_edge("a", "b", time="2030-01-01")["late"] == 0


def test_a_refused_write_leaves_the_clock_where_it_was():
    graph = hour()
    before = graph.clock_time(), graph.next_expiry()
    with pytest.raises(LiveCutError):
        graph.apply([{"op": "set_clock", "time": 0}, {"op": "remove_vertex", "vertex": "nobody"}])
    assert (graph.clock_time(), graph.next_expiry()) == before


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: LiveGraph(max_jump=5), "no `window`"),
        (lambda: LiveGraph().set_clock(5), "no `window`"),
        (lambda: LiveGraph(window=5, clock="server").set_clock(5), "server's clock"),
        (lambda: LiveGraph(window=5, max_jump=-1), "max_jump must be"),
        (lambda: LiveGraph(window="3 fortnights"), "72h"),
    ],
)
def test_what_makes_no_sense_is_refused(attempt, cause):
    with pytest.raises(LiveCutError, match=cause):
        attempt()


@pytest.mark.parametrize(
    ("text", "seconds"), [("90s", 90), ("1.5 min", 90), ("72h", 259200), ("2w", 1209600)]
)
def test_durations_with_a_unit(text, seconds):
    assert LiveGraph(window=text).settings()["window"] == seconds
