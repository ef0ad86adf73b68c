"""Idempotency keys, and writes that are logged together."""

import asyncio
import threading

import pytest

from app.errors import StoreError, StoreFullError
from app.sessions import registry
from tests.app.stores import eventually, lasting_state, metric
from tests.app.support import FRIENDS, GRAPH, add_edges, ok, refused

pytestmark = pytest.mark.anyio

WRITES = [
    ("POST", "/import?alpha=0.5", {"content": "a b\nb c\nc a\n"}),
    ("POST", "/import", {"content": "c d\n"}),
    ("POST", "/events", {"json": add_edges(FRIENDS) | {"if_version": 2}}),
    ("POST", "/edges", {"json": {"u": "a", "v": "q", "weight": 0.1234567}}),
    ("PUT", "/edges", {"json": {"u": "a", "v": "r", "weight": 2}}),
    ("DELETE", "/edges?u=a&v=r", {}),
    ("POST", "/vertices", {"json": {"vertex": "s"}}),
    ("DELETE", "/vertices?vertex=s", {}),
    ("PUT", "/alphas", {"json": {"auto": 2}}),
    ("PATCH", "", {"json": {"steady": 3}}),
]


def key(text):
    return {"Idempotency-Key": str(text)}


async def send_all(http):
    return [
        ok(await http.request(method, GRAPH + route, headers=key(number), **body))
        for number, (method, route, body) in enumerate(WRITES)
    ]


def add(http, u, v, text=None):
    return http.post(f"{GRAPH}/edges", json={"u": u, "v": v}, headers=key(text) if text else {})


async def together(http, requests):
    """They all wait for the graph before the first is checked."""
    gate, tasks = threading.Event(), []
    busy = http.sessions.run("g", lambda _: gate.wait(60))
    for request in requests:
        tasks.append(asyncio.ensure_future(request))
        await eventually(lambda: metric(http, "waiting_writes") == len(tasks))
    gate.set()
    await busy
    return await asyncio.gather(*tasks)


async def test_every_write_is_answered_once_in_memory(http):
    first = await send_all(http)
    assert not any("replayed" in reply for reply in first)
    state = await lasting_state(http, "g")
    again = await send_all(http)
    assert again[2:] == [reply | {"replayed": True} for reply in first[2:]]
    assert [(reply["version"], reply["replayed"]) for reply in again[:2]] == [(1, True), (2, True)]
    assert await lasting_state(http, "g") == state


@pytest.mark.parametrize("snapshot_events", [1, 10**6])
async def test_keys_outlast_snapshots_and_restarts(place, snapshot_events):
    async with place.serving(snapshot_events=snapshot_events) as http:
        first, state = await send_all(http), await lasting_state(http, "g")
    async with place.serving() as http:
        for before, after in zip(first, await send_all(http), strict=True):
            assert after["replayed"] is True
            for field in ("version", "applied", "rounded", "report", "auto"):
                assert after.get(field) == before.get(field)
        refused(await add(http, "a", "other", 3), 422, "idempotency_key_reused", "version 4")
        other_query = await http.delete(f"{GRAPH}/edges?u=a&v=b", headers=key(5))
        refused(other_query, 422, "idempotency_key_reused")
        assert await lasting_state(http, "g") == state


async def test_a_known_key_among_new_ones_is_found_without_asking_for_each(place, monkeypatch):
    async with place.serving() as http:
        ok(await http.put(GRAPH, json={"window": 3600}), 201)
        with monkeypatch.context() as patch:
            patch.setattr(http.store, "receipt", None)
            ok(await add(http, "a", "b", "known"))
        replies = await together(http, [add(http, "a", "b", text) for text in ("new", "known", "newer")])
        assert [(ok(each)["version"], "replayed" in ok(each)) for each in replies] == [
            (2, False), (1, True), (3, False)
        ]  # fmt: skip
        refused(await add(http, "a", "c", "known"), 422, "idempotency_key_reused")
        assert (await lasting_state(http, "g"))["weights"] == {"a b": 3}
        assert metric(http, "write_conflicts_total") == 0


async def test_a_key_belongs_to_one_graph_and_to_accepted_writes(place):
    async with place.serving() as http:
        for other in "bc":
            ok(await http.put(GRAPH), 201)
            refused(await add(http, "a", "", "k"), 422, "invalid_request")
            assert "replayed" not in ok(await add(http, "a", other, "k"))
            await http.delete(GRAPH)


async def test_old_keys_go_with_a_snapshot(place):
    async with place.serving(snapshot_events=12) as http:
        ok(await http.put(GRAPH), 201)
        ok(await add(http, "a", "b", "old"))
        place.sql("UPDATE livecut_receipts SET time = time - 86402")
        for text in ("new", "newer"):
            ok(await add(http, "a", "b", text))
        kept = "SELECT key FROM livecut_receipts ORDER BY key"
        await eventually(lambda: place.sql(kept) == [("new",), ("newer",)])


@pytest.mark.parametrize("text", ["", "x" * 256, b"\xe9"])
async def test_a_malformed_key_is_refused(friends, text):
    response = await friends.post(f"{GRAPH}/vertices", json={"vertex": 1}, headers={"Idempotency-Key": text})
    refused(response, 422, "invalid_request", "Idempotency-Key")


async def test_waiting_writes_share_a_commit_and_see_each_other(place):
    async with place.serving() as http:
        ok(await http.put(GRAPH), 201)
        removals = [http.delete(f"{GRAPH}/edges?u=0&v=hub") for _ in range(2)]
        replies = await together(
            http, [*(add(http, n, "hub") for n in range(10)), *removals, add(http, 1, 2)]
        )
        assert [reply.json().get("version") for reply in replies] == [*range(1, 12), None, 12]
        refused(replies[11], 404, "unknown_edge")
        assert metric(http, "log_commit_duration_seconds_count") == 2


async def test_waiting_writes_to_different_graphs_share_a_commit_and_no_fault(folder, monkeypatch):
    monkeypatch.setattr(registry, "_PATIENCE_SECONDS", 60)
    async with folder.serving() as http:
        for name in "abcd":
            ok(await http.put(f"/v1/graphs/{name}"), 201)
        folder.sql("UPDATE livecut_graphs SET version = 9 WHERE name = 'b'")
        commit, sizes = http.store._writer._commit, []

        def counted(group):
            sizes.append(sum(bool(each.appends) for each in group))
            commit(group)

        monkeypatch.setattr(http.store._writer, "_commit", counted)
        writes = [http.sessions.write(name, lambda context: context.events([])) for name in "abcd"]
        outcomes = await asyncio.gather(*writes, return_exceptions=True)
        assert [isinstance(outcome, Exception) for outcome in outcomes] == [False, True, False, False]
        assert max(sizes) == 4


async def test_a_key_that_is_sent_many_times_at_once_is_applied_once(place):
    async with place.serving() as http:
        ok(await http.put(GRAPH), 201)
        replies = list(map(ok, await together(http, [add(http, "a", "b", "k") for _ in range(8)])))
        assert [(reply["version"], "replayed" in reply) for reply in replies] == [(1, False)] + [
            (1, True)
        ] * 7


@pytest.mark.parametrize(("error", "status", "stored"), [(StoreFullError, 507, 0), (StoreError, 503, 1)])
async def test_a_failed_append_shows_only_if_the_store_has_it(place, monkeypatch, error, status, stored):
    async with place.serving() as http:
        ok(await http.put(GRAPH, json={"window": 3600}), 201)
        start_append = http.store.start_append

        def fail(*arguments):
            if stored:
                start_append(*arguments)()
            raise error("it failed")

        with monkeypatch.context() as patch:
            patch.setattr(http.store, "start_append", fail)
            refused(await add(http, "a", "b", "k"), status, error.code)
        assert ok(await http.get(GRAPH))["version"] == stored
        assert len(ok(await http.get(f"{GRAPH}/edges"))["edges"]) == stored
        assert ("replayed" in ok(await add(http, "a", "b", "k"))) == stored
        assert (await lasting_state(http, "g"))["weights"] == {"a b": 1}
