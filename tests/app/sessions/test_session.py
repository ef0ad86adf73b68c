"""Two servers in this process, on one database."""

import asyncio
import random
import threading
import time

import pytest

from app.sessions import maintenance
from app.store.postgres.notices import Notices
from tests.app.histories import SETTINGS, lasting, random_request
from tests.app.stores import eventually, lasting_state, metric
from tests.app.support import FRIENDS, GRAPH, add_edges, ok, refused

pytestmark = pytest.mark.anyio


@pytest.fixture
async def pair(database):
    async with database.serving(snapshot_events=40) as one, database.serving(snapshot_events=40) as two:
        yield one, two


def add(http, u, v, key=None, **query):
    headers = {"Idempotency-Key": key} if key else {}
    return http.post(f"{GRAPH}/edges", json={"u": u, "v": v}, headers=headers, params=query)


def meet_in(monkeypatch, pair, method):
    """The next call of that method waits on each server for the other's."""
    barrier = threading.Barrier(2, timeout=60)
    for store in (http.store for http in pair):

        def meet(*arguments, store=store):
            monkeypatch.delattr(store, method)
            barrier.wait()
            return getattr(store, method)(*arguments)

        monkeypatch.setitem(vars(store), method, meet)


@pytest.mark.parametrize("kind", SETTINGS)
async def test_any_server_answers_as_one_alone_would(pair, http, kind):
    source = random.Random(f"pair {kind}")
    for each in (pair[0], http):
        ok(await each.put(GRAPH, json=SETTINGS[kind]), 201)
    for version in range(1, 81):
        method, route, body = random_request(source, 1000 + version, SETTINGS[kind])
        shared, alone = [
            ok(await each.request(method, GRAPH + route, **body)) for each in (source.choice(pair), http)
        ]
        assert lasting(shared) == lasting(alone)
        if source.random() < 0.3:
            read = await source.choice(pair).get(GRAPH + source.choice(["", "/edges", "/changes"]))
            assert ok(read)["version"] == version
    assert ok(await pair[1].get("/v1/graphs"))["graphs"][0]["version"] == 80
    one, two, alone = [await lasting_state(each, "g") for each in (*pair, http)]
    assert one == two == alone | {"uid": one["uid"]}


async def test_a_write_is_judged_by_the_latest_version_not_the_one_in_memory(pair):
    one, two = pair
    ok(await one.put(GRAPH), 201)
    ok(await add(two, "a", "b"))
    assert ok(await one.delete(f"{GRAPH}/edges?u=a&v=b"))["version"] == 2
    refused(await two.delete(f"{GRAPH}/edges?u=a&v=b"), 404, "unknown_edge")
    ok(await add(one, "a", "b", if_version=2))
    refused(await add(two, "a", "b", if_version=2), 409, "version_conflict")


async def test_the_loser_of_a_race_checks_its_write_again(pair, monkeypatch):
    ok(await pair[0].post(f"{GRAPH}/import?auto=0", content="a b\n"))
    meet_in(monkeypatch, pair, "append")
    replies = await asyncio.gather(*(http.delete(f"{GRAPH}/edges?u=a&v=b") for http in pair))
    assert sorted(reply.status_code for reply in replies) == [200, 404]


async def test_one_key_sent_to_both_is_applied_once(pair, monkeypatch):
    ok(await pair[0].put(GRAPH), 201)
    meet_in(monkeypatch, pair, "append")
    replies = [ok(reply) for reply in await asyncio.gather(*(add(http, "a", "b", "k") for http in pair))]
    assert sorted((reply["version"], "replayed" in reply) for reply in replies) == [(1, False), (1, True)]


async def test_a_repeat_that_overtakes_its_log_gets_the_whole_reply(pair, monkeypatch):
    one, two = pair
    ok(await one.put(GRAPH, json={"alphas": [0.25]}), 201)
    loop, receipt, first = asyncio.get_running_loop(), two.store.receipt, []

    def late(*arguments):
        if not first:
            first.append(ok(asyncio.run_coroutine_threadsafe(add(one, "a", "b", "k"), loop).result()))
        return receipt(*arguments)

    monkeypatch.setattr(two.store, "receipt", late)
    assert lasting(ok(await add(two, "a", "b", "k"))) == lasting(first[0]) | {"replayed": True}


async def test_both_create_a_graph_at_once(pair, monkeypatch):
    meet_in(monkeypatch, pair, "create")
    replies = await asyncio.gather(*(http.put("/v1/graphs/put") for http in pair))
    assert sorted(reply.status_code for reply in replies) == [200, 201]
    assert replies[0].json()["uid"] == replies[1].json()["uid"]
    meet_in(monkeypatch, pair, "create")
    replies = await asyncio.gather(*(http.post(f"{GRAPH}/import?auto=0", content="a b\n") for http in pair))
    assert sorted(ok(reply)["version"] for reply in replies) == [1, 2]
    assert (await lasting_state(pair[0], "g"))["weights"] == {"a b": 2}


@pytest.mark.parametrize("first_use", ["read", "write"])
async def test_a_graph_made_again_under_its_name_is_another_graph(pair, first_use):
    one, two = pair
    old = ok(await one.put(GRAPH), 201)["uid"]
    ok(await add(one, "old", "edge", "k"))
    assert (await two.delete(GRAPH)).status_code == 204
    ok(await two.put(GRAPH), 201)
    ok(await add(two, "new", "edge"))  # the same version as the old one's
    if first_use == "read":
        assert (await lasting_state(one, "g"))["weights"] == {"edge new": 1}
    assert "replayed" not in ok(await add(one, "newer", "edge", "k"))
    state = await lasting_state(one, "g")
    assert (state["uid"] != old, state["weights"]) == (True, {"edge new": 1, "edge newer": 1})
    await two.delete(GRAPH)
    for response in (await add(one, "a", "b"), await one.get(GRAPH), await one.delete(GRAPH)):
        refused(response, 404, "unknown_graph")


async def test_a_server_behind_a_compacted_log_starts_from_the_snapshot(pair, database):
    one, two = pair
    ok(await one.put(GRAPH, json={"alphas": ["1/2"]}), 201)
    ok(await one.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
    version = 1
    while database.sql("SELECT 1 FROM livecut_writes WHERE version = 1") or version < 30:
        version = ok(await add(two, version % 9, "a"))["version"]
        assert version < 5000
    await eventually(lambda: not database.sql("SELECT 1 FROM livecut_writes WHERE version = 2"))
    assert ok(await add(one, "x", "a"))["version"] == version + 1
    assert metric(one, "graph_loads_total") == 1
    assert await lasting_state(one, "g") == await lasting_state(two, "g")


async def test_expiry_that_fires_on_both_is_one_write(pair, monkeypatch):
    one, two = pair
    ok(await one.put(GRAPH, json={"window": 3600}), 201)
    ok(await one.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
    ok(await two.get(f"{GRAPH}/edges"))
    meet_in(monkeypatch, pair, "append")
    later = time.time() + 3601
    monkeypatch.setattr(time, "time", lambda: later)
    await asyncio.gather(*(http.sessions.run("g", lambda session: session.expire()) for http in pair))
    assert sum(metric(http, "write_conflicts_total") for http in pair) == 1
    for http in pair:
        state = await lasting_state(http, "g")
        assert (state["version"], state["weights"]) == (2, {})


@pytest.fixture(params=["notices alone", "polling alone"])
def one_way_to_hear(request, monkeypatch):
    if request.param == "notices alone":
        monkeypatch.setattr(maintenance, "_ROUND_SECONDS", 1000)
    else:
        monkeypatch.setattr(maintenance, "_ROUND_SECONDS", 0.05)
        monkeypatch.setattr(Notices, "announce", lambda *_: None)


async def test_a_feed_follows_another_servers_writes(one_way_to_hear, pair, database):
    one, two = pair
    listening = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND query LIKE ?"
    await eventually(lambda: len(database.sql(listening, "LISTEN%")) == 2)
    ok(await one.put(GRAPH), 201)
    feed = await two.sessions.run("g", lambda session: session.require().feed)
    with two.sessions.following("g"):
        ok(await add(one, "a", "b"))
        await eventually(lambda: feed.version == 1)
        await one.delete(GRAPH)
        await eventually(lambda: feed.closed)


async def test_a_graph_that_was_deleted_elsewhere_leaves_memory(monkeypatch, database):
    monkeypatch.setattr(maintenance, "_ROUND_SECONDS", 0.005)
    async with database.serving() as one, database.serving() as two:
        ok(await one.put(GRAPH), 201)
        await two.delete(GRAPH)
        await eventually(lambda: metric(one, "graphs_in_memory") == 0)


async def test_503_while_the_database_is_away(pair, postgres):
    one, two = pair
    ok(await one.put(GRAPH), 201)
    ok(await add(one, "a", "b"))
    with postgres.stopped():
        ok(await one.get("/livez"))
        reads = [one.get(path) for path in ("/readyz", "/v1/graphs", GRAPH, f"{GRAPH}/edges")]
        for request in (*reads, add(one, "b", "c", "k"), two.put("/v1/graphs/h"), two.delete(GRAPH)):
            problem = refused(response := await request, 503, "store_unavailable")
            assert "retry-after" in response.headers
            assert str(postgres.port) not in problem.detail
    ok(await one.get("/readyz"))
    assert ok(await add(one, "b", "c", "k"))["version"] == 2
    assert await lasting_state(one, "g") == await lasting_state(two, "g")
