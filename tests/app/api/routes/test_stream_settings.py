"""Windows and steady clusters, as clients see them."""

import pytest

from core.verify import check_cluster
from tests.app.support import FRIENDS, GRAPH, add_edges, groups, ok, refused

pytestmark = pytest.mark.anyio


async def send(http, *events):
    return ok(await http.post(f"{GRAPH}/events", json={"events": events}))


async def test_a_window_on_the_event_clock(http):
    settings = {"window": 60, "drop_isolated": True, "min_cut": "largest"}
    assert ok(await http.put(GRAPH, json=settings), 201).items() >= (settings | {"clock": None}).items()
    refused(await http.put(GRAPH, json={"clock": "event"}), 409, "settings_conflict", "first edge chooses")
    await http.post(f"{GRAPH}/edges", json={"u": "a", "v": "b", "time": "1970-01-01T00:01:40"})
    rows = [("c", "d", 130), ("d", "e", 130), ("c", "e", 130), ("x", "y", 70)]
    reply = await send(http, *({"op": "add_edge", "u": u, "v": v, "time": time} for u, v, time in rows))
    assert (reply["late"], reply["expired"], reply["min_cut"]) == (1, 0, 2)
    assert (await send(http, {"op": "advance_time", "time": 160}))["expired"] == 1
    assert ok(await http.get(GRAPH)).items() >= {"clock": "event", "vertices": 3, "edges": 3}.items()


async def test_steady_clusters_are_held_until_they_are_settled(http):
    await http.put(GRAPH, json={"alphas": ["1/2"]})
    await http.post(f"{GRAPH}/events", json=add_edges(FRIENDS))
    ok(await http.patch(GRAPH, json={"steady": 10}))
    reply = await send(http, {"op": "set_edge", "u": "c", "v": "x", "weight": "0.3"})
    await send(http, {"op": "add_edge", "u": "q", "v": "a"})
    level = ok(await http.get(f"{GRAPH}/clustering"))
    assert (reply["exact"], level["exact"], level["cluster_count"]) == (False, False, 3)
    refused(await http.get(f"{GRAPH}/certificate"), 409, "not_exact", "settle")
    edges = ok(await http.get(f"{GRAPH}/edges"))["edges"]
    for id in set(level["assignment"].values()):
        check_cluster(level["assignment"], edges, ok(await http.get(f"{GRAPH}/clusters/{id}/certificate")))
    assert (await send(http, {"op": "settle"}))["exact"] is True
    ok(await http.get(f"{GRAPH}/certificate"))
    assert groups(ok(await http.get(f"{GRAPH}/clustering"))["assignment"]) != groups(level["assignment"])


def edge(year):
    return {"u": "a", "v": "b", "time": f"{year}-01-01T00:00"}


async def test_a_wrong_year_is_warned_of_and_the_clock_can_be_set_back(place):
    async with place.serving() as http:
        assert ok(await http.put(GRAPH, json={"window": "72h"}), 201)["window"] == 72 * 3600
        assert "warning" not in ok(await http.post(f"{GRAPH}/edges", json=edge(2026)))
        right = ok(await http.get(GRAPH))["clock_time"]
        warning = ok(await http.post(f"{GRAPH}/edges", json=edge(2062)))["warning"]
        assert "set_clock" in warning
        assert ok(await http.get(f"{GRAPH}/changes?since=1"))["changes"][0]["warning"] == warning
        assert ok(await http.post(f"{GRAPH}/edges", json=edge(2026)))["late"] == 1
        ok(await http.post(f"{GRAPH}/events", json={"events": [{"op": "set_clock", "time": right}]}))
    async with place.serving() as http:
        assert ok(await http.get(GRAPH))["clock_time"] == right == 1_767_225_600
        assert ok(await http.post(f"{GRAPH}/edges", json=edge(2026)))["late"] == 0
        assert ok(await http.get(GRAPH))["pending_expiries"] > 0


async def test_max_jump_refuses_a_wrong_year_until_it_is_turned_off(http):
    ok(await http.put(GRAPH, json={"window": 60, "max_jump": "2d"}), 201)
    ok(await http.post(f"{GRAPH}/edges", json=edge(2026)))
    refused(await http.post(f"{GRAPH}/edges", json=edge(2062)), 422, "invalid_request", "max_jump")
    for off in (None, 0):
        ok(await http.patch(GRAPH, json={"max_jump": 0.5}))
        assert ok(await http.get(GRAPH))["max_jump"] == 0.5
        ok(await http.patch(GRAPH, json={"max_jump": off}))
        assert ok(await http.get(GRAPH))["max_jump"] is None
    ok(await http.post(f"{GRAPH}/edges", json=edge(2062)))
