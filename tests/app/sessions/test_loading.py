"""A graph that is loaded is the graph that was stored, and one that cannot be loaded harms no other."""

import asyncio
import random
import time

import pytest

import core
from app.sessions import RequestIdentity, lifecycle, loading
from tests.app.histories import SETTINGS, lasting, random_events, random_request
from tests.app.stores import eventually, lasting_state, metric
from tests.app.support import FRIENDS, GRAPH, add_edges, ok, refused

pytestmark = pytest.mark.anyio


async def befriend(http, path=GRAPH):
    ok(await http.put(path, json={"alphas": ["1/2"]}), 201)
    for row in FRIENDS:
        ok(await http.post(f"{path}/events", json=add_edges([row])))


@pytest.fixture
def failing(monkeypatch):
    """Makes the engine fail, halfway, in a write that adds the vertex "poison"."""

    def arrange(even_afresh):
        commit = core.LiveGraph.commit

        def poisoned(graph, batch, afresh=False):
            if "poison" in batch.present and (even_afresh or not afresh):
                batch.changes = dict(list(batch.changes.items())[:1])
                commit(graph, batch)
                raise ZeroDivisionError
            return commit(graph, batch, afresh)

        monkeypatch.setattr(core.LiveGraph, "commit", poisoned)

    return arrange


@pytest.mark.parametrize("snapshot_events", [30, 10**6])
@pytest.mark.parametrize("kind", SETTINGS)
async def test_restarts_change_no_answer(place, http, kind, snapshot_events):
    """`http` is a server that never restarts."""
    source, clock, held = random.Random(kind), iter(range(1000, 2000)), []
    await http.put(GRAPH, json=SETTINGS[kind])
    before = None
    for _ in range(5):
        async with place.serving(snapshot_events=snapshot_events) as stored:
            ok(await stored.put(GRAPH, json=SETTINGS[kind]), 200 if before else 201)
            assert not before or await lasting_state(stored, "g") == before
            for _ in range(20):
                method, route, body = random_request(source, next(clock), SETTINGS[kind])
                replies = [ok(await each.request(method, GRAPH + route, **body)) for each in (stored, http)]
                assert lasting(replies[0]) == lasting(replies[1])
            before = await lasting_state(stored, "g")
            assert before | {"uid": ""} == await lasting_state(http, "g") | {"uid": ""}
            held += (not before[alpha]["exact"] for alpha in before["alphas"])
    assert any(held) == (kind not in ("plain", "windowed"))
    assert (place.sql("SELECT snapshot_version FROM livecut_graphs") != [(0,)]) == (snapshot_events == 30)


async def test_graphs_load_when_first_used(place):
    async with place.serving() as http:
        for name in "ab":
            await befriend(http, f"/v1/graphs/{name}")
        listed = ok(await http.get("/v1/graphs"))
    async with place.serving() as http:
        assert ok(await http.get("/v1/graphs")) == listed
        assert ok(await http.get("/v1/graphs/a")) == listed["graphs"][0]
        assert metric(http, "graphs_in_memory") == 0
        ok(await http.get("/v1/graphs/a/clustering"))
        assert metric(http, "graphs_in_memory") == metric(http, "graph_loads_total") == 1


async def test_a_summary_that_a_crash_left_behind_is_not_believed(place):
    async with place.serving() as http:
        ok(await http.put(GRAPH), 201)
        old = http.store.head("g").summary
        ok(await http.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
    for summary in (old, b"damaged"):
        place.sql("UPDATE livecut_graphs SET summary = ?, summary_version = 0", summary)
        async with place.serving() as http:
            assert [graph["edges"] for graph in ok(await http.get("/v1/graphs"))["graphs"]] == [len(FRIENDS)]


async def test_snapshots_bound_the_log(place):
    async with place.serving(snapshot_events=50) as http:
        ok(await http.put(GRAPH), 201)
        for step in range(100):
            ok(await http.post(f"{GRAPH}/edges", json={"u": step % 7, "v": "hub"}))
            await eventually(lambda: metric(http, "log_lag_writes") < 10)
        await eventually(lambda: place.sql("SELECT count(*) FROM livecut_writes")[0][0] <= 20)


@pytest.mark.parametrize(
    "harm",
    [
        "UPDATE livecut_writes SET data = substr(data, 2) WHERE graph = ? AND version = 3",
        "DELETE FROM livecut_writes WHERE graph = ? AND version = 7",
        "UPDATE livecut_writes SET version = 8 - version + 100 WHERE graph = ?",
        "UPDATE livecut_snapshots SET data = substr(data, 1, 40) WHERE graph = ?",
        "DELETE FROM livecut_snapshots WHERE graph = ?",
    ],
)
async def test_one_damaged_graph_takes_no_other_down(place, harm):
    async with place.serving() as http:
        await befriend(http)
        await befriend(http, "/v1/graphs/sound")
        sound, graph = await lasting_state(http, "sound"), http.store.head("g").id
    place.sql(harm, graph)
    rows = [place.sql(f"SELECT * FROM livecut_{table} ORDER BY 1, 2") for table in ("writes", "snapshots")]
    async with place.serving() as http:
        refused(await http.get(f"{GRAPH}/clustering"), 500, "graph_failed", "'g' is damaged")
        refused(await http.post(f"{GRAPH}/import", content="p q\n"), 500, "graph_failed")
        refused(await http.put(GRAPH), 500, "graph_failed")
        ok(await http.get("/readyz"))
        assert len(ok(await http.get("/v1/graphs"))["graphs"]) == 2
        assert await lasting_state(http, "sound") == sound
        for table, before in zip(("writes", "snapshots"), rows, strict=True):
            assert place.sql(f"SELECT * FROM livecut_{table} ORDER BY 1, 2") == before
        assert (await http.delete(GRAPH)).status_code == 204
        await befriend(http)


async def test_a_damaged_page_of_one_graph_takes_no_other_down(folder):
    async with folder.serving() as http:
        await befriend(http, "/v1/graphs/sound")
        sound = await lasting_state(http, "sound")
        path = "".join(f"marked{number} marked{number + 1}\n" for number in range(5000))
        ok(await http.post(f"{GRAPH}/import?auto=0", content=path))
    content = bytearray(folder.file.read_bytes())
    page = content.index(b"marked2500") // 4096 * 4096
    content[page : page + 4096] = b"\xff" * 4096
    folder.file.write_bytes(content)
    async with folder.serving() as http:
        refused(await http.get(f"{GRAPH}/edges"), 500, "graph_failed", "damaged")
        assert await lasting_state(http, "sound") == sound
        assert (await http.delete(GRAPH)).status_code == 204
        await befriend(http)


async def test_an_engine_error_after_logging_rebuilds_the_graph(place, http, failing):
    bodies = [add_edges([("a", name, 5), (name, "x", 5)]) for name in ("before", "poison", "after")]
    await befriend(http)
    expected = [lasting(ok(await http.post(f"{GRAPH}/events", json=body))) for body in bodies]
    failing(even_afresh=False)
    async with place.serving() as stored:
        await befriend(stored)
        busy = stored.sessions.run("g", lambda _: time.sleep(0.2))  # so that they are logged together
        writes = [
            stored.sessions.write("g", lambda context, b=b: context.events(b["events"])) for b in bodies
        ]
        _, *replies = await asyncio.gather(busy, *writes)
        assert [reply["changes"] for reply in replies] == [reply["changes"] for reply in expected]
        state = await lasting_state(stored, "g")
        assert state | {"uid": ""} == await lasting_state(http, "g") | {"uid": ""}
        assert metric(stored, "engine_failures_total") == 1
        await eventually(lambda: metric(stored, "log_lag_writes") == 0)  # so no later load meets that write


@pytest.mark.parametrize("kind", ["steady", "modularity"])
async def test_servers_agree_on_clusters_that_one_had_to_compute_from_scratch(database, failing, kind):
    source, poison = random.Random(3), add_edges([("1", "poison", 1), ("2", "poison", 1)])
    async with database.serving() as one, database.serving() as two:
        ok(await one.put(GRAPH, json=SETTINGS[kind]), 201)
        for _ in range(60):
            ok(await one.post(f"{GRAPH}/events", json={"events": random_events(source, 0)}))
        written = ok(await two.post(f"{GRAPH}/events", json=poison, headers={"Idempotency-Key": "k"}))
        before = await lasting_state(two, "g")
        failing(even_afresh=False)  # so only the server that has yet to apply it fails
        after = await lasting_state(one, "g")
        assert after == await lasting_state(two, "g")
        assert (after["version"], after["weights"]) == (written["version"] + 1, before["weights"])
        assert kind == "steady" or any(after[alpha] != before[alpha] for alpha in after["alphas"])
        for http in (one, two):
            refused(await http.get(f"{GRAPH}/changes?since={written['version']}"), 410, "changes_gone")
            assert ok(await http.post(f"{GRAPH}/events", json=poison, headers={"Idempotency-Key": "k"}))[
                "replayed"
            ]
            ok(await http.post(f"{GRAPH}/events", json={"events": random_events(source, 0)}))
        assert await lasting_state(one, "g") == await lasting_state(two, "g")


@pytest.mark.parametrize("settings", [SETTINGS["steady"], SETTINGS["modularity"], {}])
async def test_mere_suspicion_changes_no_cluster(folder, settings):
    source = random.Random(3)
    async with folder.serving() as http:
        ok(await http.put(GRAPH, json=settings), 201)
        if not settings:  # the snapshot is of the other method
            ok(await http.patch(GRAPH, json=SETTINGS["modularity"]))
        for _ in range(60):
            ok(await http.post(f"{GRAPH}/events", json={"events": random_events(source, 0)}))
        state = await lasting_state(http, "g")
    async with folder.serving() as http:
        for _ in range(3):
            http.store.begin_load(http.store.head("g").id, 0)
        assert await lasting_state(http, "g") == state


async def test_a_graph_that_cannot_be_rebuilt_is_set_aside_not_retried(place, failing, monkeypatch, caplog):
    async with place.serving() as http:
        await befriend(http)
        failing(even_afresh=True)
        write = http.post(f"{GRAPH}/events", json=add_edges([("a", "poison", 1), ("b", "poison", 1)]))
        refused(await write, 500, "graph_failed", "cannot rebuild")
        for _ in range(3):
            refused(await http.get(f"{GRAPH}/edges"), 500, "graph_failed")
        assert caplog.text.count("is set aside") == 1
        await befriend(http, "/v1/graphs/other")
    monkeypatch.undo()  # as after an upgrade
    async with place.serving() as http:
        assert len(ok(await http.get(f"{GRAPH}/edges?vertex=poison"))["edges"]) == 2


async def test_a_graph_whose_loading_ends_the_process_gets_a_pause(place, monkeypatch):
    async with place.serving() as http:
        await befriend(http)
        state = await lasting_state(http, "g")
    monkeypatch.setattr(loading, "_FIRST_PAUSE_SECONDS", 1000)
    async with place.serving() as http:
        for _ in range(3):
            http.store.begin_load(http.store.head("g").id, int(time.time()))
        refused(await http.get(f"{GRAPH}/edges"), 503, "not_ready", "ended 3 times")
        await befriend(http, "/v1/graphs/other")
        place.sql("UPDATE livecut_loads SET time = time - 1000")
        assert await lasting_state(http, "g") == state
        assert not place.sql("SELECT * FROM livecut_loads")


async def test_a_graph_in_memory_only_is_not_stored(place):
    async with place.serving(memory_budget_mib=0) as http:
        assert await http.sessions.run(
            "g", lambda session: lifecycle.create_graph(session, {}, RequestIdentity(), memory_only=True)
        )
        ok(await http.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
        assert [graph["version"] for graph in ok(await http.get("/v1/graphs"))["graphs"]] == [1]
        assert http.store.count() == 0
