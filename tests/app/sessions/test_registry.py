import asyncio
import gc
import threading
import weakref

import pytest

import app.runtime.kernels
import core
from tests.app.support import GRAPH, add_edges, ok, refused

pytestmark = pytest.mark.anyio


@pytest.fixture
def gate():
    gate = threading.Event()
    yield gate
    gate.set()


@pytest.fixture
def slow_start(monkeypatch, gate):
    load = app.runtime.kernels.load_kernels
    monkeypatch.setattr(app.runtime.kernels, "load_kernels", lambda _: gate.wait() and load())


@pytest.fixture
def failed_start(monkeypatch):
    monkeypatch.setattr(app.runtime.kernels, "load_kernels", lambda _: 1 / 0)


async def test_alive_while_compiling_and_ready_after(slow_start, gate, http):
    creation = asyncio.ensure_future(http.put(GRAPH))
    ok(await http.get("/livez"))
    refused(await http.get("/readyz"), 503, "not_ready", "compiled")
    assert ok(await http.get("/v1/graphs")) == {"graphs": []}
    assert not creation.done()
    gate.set()
    ok(await creation, 201)
    ok(await http.get("/readyz"))


@pytest.mark.parametrize("edges", [3, 6])
async def test_ready_while_others_compile_only_if_the_stored_graphs_are_small(folder, monkeypatch, edges):
    monkeypatch.setattr("app.sessions.registry.SMALL_GRAPH", 10)
    async with folder.serving() as http:
        ok(await http.post(f"{GRAPH}/import?auto=0", content="".join(f"a v{n}\n" for n in range(edges))))
    async with folder.serving() as http:
        http.sessions.kernels.compiling = {"done": 3, "total": 7}
        response = await http.get("/readyz")
        if edges == 3:
            assert ok(response) == {"status": "ok", "compiling": {"done": 3, "total": 7}}
        else:
            refused(response, 503, "not_ready", "3 of 7")
        http.sessions.kernels.compiling = None
        assert ok(await http.get("/readyz")) == {"status": "ok"}


async def test_never_ready_if_the_engine_does_not_load(failed_start, http):
    refused(await http.put(GRAPH), 503, "not_ready", "failed")
    refused(await http.get("/readyz"), 503, "not_ready", "failed")


async def test_a_long_write_holds_its_graph_alone_even_if_its_client_leaves(friends, monkeypatch, gate):
    http, commit, begun = friends, core.LiveGraph.commit, threading.Event()

    def slow_commit(graph, batch):
        reply = commit(graph, batch)
        if not begun.is_set():
            begun.set()
            gate.wait()
        return reply

    monkeypatch.setattr(core.LiveGraph, "commit", slow_commit)
    write = asyncio.ensure_future(http.post(f"{GRAPH}/vertices", json={"vertex": "new"}))
    await asyncio.to_thread(begun.wait)
    write.cancel()
    reads = [asyncio.ensure_future(http.get(f"{GRAPH}/clustering")) for _ in range(60)]

    ok(await http.put("/v1/graphs/other"), 201)
    ok(await http.post("/v1/graphs/other/edges", json={"u": 1, "v": 2}))
    assert [graph["version"] for graph in ok(await http.get("/v1/graphs"))["graphs"]] == [1, 1]
    assert not any(read.done() for read in reads)
    gate.set()
    assert {ok(reply)["version"] for reply in await asyncio.gather(*reads)} == {2}


async def test_reads_between_concurrent_writes_see_whole_versions(http):
    await http.put(GRAPH, json={"alphas": [0.5]})

    async def write(writer):
        for step in range(10):
            rows = [(f"{writer}-{step}-{i}", f"{writer}-{step}-{i + 1}", 1) for i in range(5)]
            yield ok(await http.post(f"{GRAPH}/events", json=add_edges(rows)))["version"]

    async def write_and_read(writer):
        versions = []
        async for version in write(writer):
            seen = ok(await http.get(f"{GRAPH}/clustering"))
            assert seen["version"] >= version
            assert len(seen["assignment"]) == 6 * seen["version"]
            versions.append(version)
        return versions

    results = await asyncio.gather(*map(write_and_read, range(8)))
    assert sorted(version for versions in results for version in versions) == list(range(1, 81))


async def test_one_of_several_racing_requests_wins(http):
    creations = await asyncio.gather(*(http.put(GRAPH) for _ in range(8)))
    assert sorted(reply.status_code for reply in creations) == [200] * 7 + [201]
    assert len({reply.json()["uid"] for reply in creations}) == 1
    writes = [http.post(f"{GRAPH}/vertices", json={"vertex": n, "if_version": 0}) for n in range(8)]
    assert sorted(reply.status_code for reply in await asyncio.gather(*writes)) == [200] + [409] * 7


async def test_a_graph_whose_write_crashed_is_set_aside(friends, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(core.LiveGraph, "commit", lambda *_: 1 / 0)
        refused(await friends.post(f"{GRAPH}/vertices", json={"vertex": "q"}), 500, "graph_failed")
    refused(await friends.get(f"{GRAPH}/clustering"), 500, "graph_failed", "delete")
    assert (await friends.delete(GRAPH)).status_code == 204
    ok(await friends.put(GRAPH), 201)


async def test_nothing_is_kept_of_deleted_or_unknown_graphs(friends, sessions):
    graph = await sessions.run("g", lambda session: weakref.ref(session.read().graph))
    gc.disable()  # the server collects seldom, so a graph must not need it
    try:
        await friends.get("/v1/graphs/missing/edges")
        await friends.delete(GRAPH)
        assert graph() is None
    finally:
        gc.enable()
    assert not sessions._sessions
