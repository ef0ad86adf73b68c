"""The ranked list of minimum cuts, on a path of seven vertices and an edge that lies apart."""

from itertools import pairwise

import pytest

from tests.app.support import GRAPH, add_edges, ok, refused

pytestmark = pytest.mark.anyio

CUTS = GRAPH + "/min-cut/cuts"


@pytest.fixture
async def path(http):
    ok(await http.put(GRAPH, json={}), 201)
    ok(await http.post(f"{GRAPH}/events", json=add_edges((u, v, 1) for u, v in [*pairwise("abcdefg"), "xy"])))
    return http


async def test_a_cursor_pages_through_the_cuts_of_its_component(path):
    first = ok(await path.get(CUTS, params={"largest": True, "limit": 4}))
    rest = ok(await path.get(CUTS, params={"cursor": first["next_cursor"]}))
    assert (first["value"], first["cut_count"], rest["next_cursor"]) == (1, 6, None)
    assert first["cuts"][0] == {"size": 3, "cut_edges": [["c", "d", 1]], "vertices": ["a", "b", "c"]}
    sides = ["".join(cut["vertices"]) for cut in first["cuts"] + rest["cuts"]]
    assert sides == ["abc", "efg", "ab", "fg", "a", "g"]


async def test_a_disconnected_graph_lists_its_smaller_components(path):
    whole = ok(await path.get(CUTS))
    assert (whole["value"], whole["cut_count"]) == (0, None)
    assert whole["cuts"] == [{"size": 2, "cut_edges": [], "vertices": ["x", "y"]}]
    assert ok(await path.get(CUTS, params={"within": "y"}))["cuts"][0]["cut_edges"] == [["x", "y", 1]]


async def test_bad_requests_are_refused(path):
    cursor = ok(await path.get(CUTS, params={"within": "a", "limit": 1}))["next_cursor"]
    refused(await path.get(CUTS, params={"cursor": cursor, "within": "x"}), 422, "invalid_request")
    refused(await path.get(CUTS, params={"within": "a", "largest": True}), 422, "invalid_request")
    refused(await path.get(CUTS, params={"limit": 0}), 422, "invalid_request")
    refused(await path.get(CUTS, params={"within": "nobody"}), 404, "unknown_vertex")
    ok(await path.post(f"{GRAPH}/events", json=add_edges([("a", "g", 1)])))
    refused(await path.get(CUTS, params={"cursor": cursor}), 409, "version_conflict")
