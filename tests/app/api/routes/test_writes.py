from decimal import Decimal

import pytest

from tests.app.histories import lasting
from tests.app.support import GRAPH, add_edges, groups, ok, refused

pytestmark = pytest.mark.anyio


async def weights(http, **query):
    edges = ok(await http.get(f"{GRAPH}/edges", params=query))["edges"]
    return {frozenset((u, v)): weight for u, v, weight in edges}


@pytest.mark.parametrize(
    ("method", "route", "op", "fields"),
    [
        ("POST", "edges", "add_edge", {"u": "c", "v": "x"}),
        ("POST", "edges", "add_edge", {"u": "c", "v": 7, "weight": "2.5"}),
        ("PUT", "edges", "set_edge", {"u": "c", "v": "x", "weight": 0}),
        ("DELETE", "edges", "remove_edge", {"u": "x", "v": "c"}),
        ("DELETE", "edges", "remove_edge", {"u": "a", "v": "b", "weight": 0.5}),
        ("POST", "vertices", "add_vertex", {"vertex": "q"}),
        ("DELETE", "vertices", "remove_vertex", {"vertex": "c"}),
    ],
)
async def test_a_shorthand_equals_its_event(friends, method, route, op, fields):
    twin = "/v1/graphs/twin"
    await friends.put(twin, json={"alphas": ["1/16", "1/2"]})
    await friends.post(
        f"{twin}/events", json=add_edges((await friends.get(f"{GRAPH}/edges")).json()["edges"])
    )
    given = {"params" if method == "DELETE" else "json": fields}
    short = ok(await friends.request(method, f"{GRAPH}/{route}", **given))
    long = ok(await friends.post(f"{twin}/events", json={"events": [{"op": op, **fields}], "if_version": 1}))
    assert lasting(short) == lasting(long)
    assert (short["version"], short["applied"]) == (2, 1)
    edges = [ok(await friends.get(f"{graph}/edges"))["edges"] for graph in (GRAPH, twin)]
    assert edges[0] == edges[1]


async def test_the_reply_tells_what_moved(friends):
    before = ok(await friends.get(f"{GRAPH}/clustering?alpha=0.5"))["assignment"]
    reply = ok(await friends.put(f"{GRAPH}/edges", json={"u": "c", "v": "x", "weight": 3}))
    merge = {"alpha": "0.5", "created": [], "removed": [before["x"]], "changed": [before["a"]], "moved": 3}
    merge["truncated"] = False
    assert (reply["changes"], reply["min_cut"]) == ([merge], 3)


async def test_levels_that_stay_keep_their_ids(friends):
    before = ok(await friends.get(f"{GRAPH}/clustering?alpha=0.5"))["assignment"]
    assert ok(await friends.put(f"{GRAPH}/alphas", json={"alphas": [100, 0.5]}))["version"] == 2
    assert ok(await friends.get(GRAPH))["alphas"] == ["0.5", "100"]
    assert ok(await friends.get(f"{GRAPH}/clustering?alpha=0.5"))["assignment"] == before


async def test_if_version_in_the_body(friends):
    body = add_edges([("a", "q", 1)])
    refused(await friends.post(f"{GRAPH}/events", json=body | {"if_version": 0}), 409, "version_conflict")
    assert ok(await friends.post(f"{GRAPH}/events", json=body | {"if_version": 1}))["version"] == 2


@pytest.mark.parametrize("kind", [None, "application/x-www-form-urlencoded", "text/plain"])
async def test_json_needs_no_content_type(friends, kind):
    headers = {"content-type": kind} if kind else {}
    ok(
        await friends.post(
            f"{GRAPH}/edges", content=b'\xef\xbb\xbf{"u": "a&b=c", "v": "%41"}', headers=headers
        )
    )
    assert await weights(friends, vertex="%41") == {frozenset(["a&b=c", "%41"]): 1}


async def test_numbers_keep_every_digit_both_ways(http):
    await http.put(GRAPH, content='{"precision": 18, "alphas": [0.123456789012345678]}')
    assert ok(await http.get(GRAPH))["alphas"] == ["0.123456789012345678"]
    body = '{"u": 123456789012345678901234567890, "v": "b", "weight": 1.000000000000000001}'
    reply = ok(await http.post(f"{GRAPH}/edges", content=body))
    weight = Decimal("1.000000000000000001")
    assert (reply["min_cut"], reply["rounded"]) == (weight, 0)
    assert await weights(http) == {frozenset(["123456789012345678901234567890", "b"]): weight}


async def test_tenths_add_up_and_finer_weights_are_rounded(http):
    await http.put(GRAPH, json={"precision": 1})
    reply = ok(await http.post(f"{GRAPH}/events", json=add_edges([(1, 2, 0.1), ("2", "1", 0.25)])))
    assert (reply["min_cut"], reply["rounded"]) == (Decimal("0.3"), 1)


@pytest.mark.parametrize("name", ["..", "a/b?c#d", "a+b c", "007", "é😀", '"\\\n', "<img src=x>", "\ufffd"])
async def test_names_stay_as_typed(friends, name):
    ok(await friends.post(f"{GRAPH}/vertices", json={"vertex": name}))
    assert ok(await friends.get(f"{GRAPH}/community", params={"vertex": name}))["members"] == [name]
    ok(await friends.delete(f"{GRAPH}/vertices", params={"vertex": name}))
    assert ok(await friends.get(GRAPH))["vertices"] == 6


async def test_a_large_batch_and_a_large_reply(http):
    await http.put(GRAPH, json={"alphas": [0.25]})
    rows = [(f"a{n}", f"b{n}", 1.5) for n in range(10_000)]
    reply = ok(await http.post(f"{GRAPH}/events", json=add_edges(rows)))
    assert (reply["applied"], reply["changes"][0]["truncated"]) == (10_000, True)
    assignment = ok(await http.get(f"{GRAPH}/clustering"))["assignment"]
    assert groups(assignment) == sorted([u, v] for u, v, _ in rows)
