"""Long reads hold up no one, and stop when nobody waits for them."""

import asyncio
import socket
import threading
import time

import httpx
import pytest

from app.sessions.background_queries import MOST_RUNNING, BackgroundQueries
from core import LiveGraph
from core.reads.frozen import FrozenGraph
from tests.app.guarded import serving
from tests.app.servers import running_server
from tests.app.stores import eventually
from tests.app.support import GRAPH, ok, refused

ROUTES = ["spectrum", "cut-tree", "certificate", "min-cut/certificate", "certificates"]


class EndlessJobs:
    """Stands in for every long query of a graph that is past version 1."""

    def __init__(self, monkeypatch):
        self.running, self.pausing, self.ending = set(), set(), threading.Event()
        self.started = False
        for name in ("spectrum", "cut_tree", "choose_alphas"):
            monkeypatch.setattr(FrozenGraph, name, self._query(getattr(FrozenGraph, name)))
        for name in ("certificate_job", "min_cut_certificate_job"):
            monkeypatch.setattr(LiveGraph, name, self._preparation(getattr(LiveGraph, name)))

    def _query(self, real):
        return lambda frozen, *rest: self.run(rest[-1]) if frozen.version > 1 else real(frozen, *rest)

    def _preparation(self, real):
        return lambda graph, *rest, **named: self.run if graph.version > 1 else real(graph, *rest, **named)

    def run(self, progress):
        job = threading.get_ident()
        self.running.add(job)
        self.started = True
        try:
            while not self.ending.wait(0.002):
                self.pausing.add(job)
                progress(0)
                self.pausing.discard(job)
        finally:
            self.running.discard(job)


@pytest.fixture
def jobs(monkeypatch):
    endless = EndlessJobs(monkeypatch)
    yield endless
    endless.ending.set()


async def make_endless(http, path=GRAPH):
    while ok(await http.post(f"{path}/import?alpha=1/2", content="p q\n"))["version"] < 2:
        pass


@pytest.mark.anyio
@pytest.mark.parametrize("route", ROUTES)
async def test_a_long_read_holds_up_no_write_and_stops_with_its_graph(jobs, route):
    async with serving() as http:
        await make_endless(http)
        read = asyncio.ensure_future(http.get(f"{GRAPH}/{route}"))
        await eventually(lambda: jobs.running)
        ok(await http.post(f"{GRAPH}/vertices", json={"vertex": "meanwhile"}))
        await http.delete(GRAPH)
        refused(await read, 404, "unknown_graph", "deleted")
        await eventually(lambda: not jobs.running)


@pytest.mark.anyio
@pytest.mark.parametrize("route", ROUTES)
async def test_a_long_read_stops_at_the_time_limit(jobs, route):
    async with serving(max_read_seconds=0.5) as http:
        await make_endless(http)
        async with asyncio.timeout(60):
            while not jobs.started:  # a stalled machine may use up the limit before the job starts
                refused(await http.get(f"{GRAPH}/{route}"), 422, "limit_exceeded", "max_read_seconds")
        await eventually(lambda: not jobs.running)


@pytest.mark.anyio
@pytest.mark.parametrize("route", ["", "/cuts", "/cactus", "/certificate"])
async def test_a_minimum_cut_that_is_being_solved_is_stopped(monkeypatch, route):
    def endless(*arguments):
        entered.set()
        while not ending.wait(0.002):
            arguments[-1](0)

    entered, ending = threading.Event(), threading.Event()
    async with serving(max_read_seconds=0.5) as http:
        ok(await http.patch(GRAPH, json={"min_cut": False}))
        value = ok(await http.get(f"{GRAPH}/min-cut"))["value"]
        ok(await http.post(f"{GRAPH}/vertices", json={"vertex": "passing"}))
        ok(await http.delete(f"{GRAPH}/vertices?vertex=passing"))
        with monkeypatch.context() as patch:
            patch.setattr("core.mincut.dynamic.largest_cut.solve_component", endless)
            refused(await http.get(f"{GRAPH}/min-cut{route}"), 422, "limit_exceeded", "max_read_seconds")
        try:
            ok(await asyncio.wait_for(http.patch(GRAPH, json={"min_cut": True}), 30))
        finally:
            ending.set()
        assert entered.is_set()
        assert ok(await http.get(f"{GRAPH}/min-cut"))["value"] == value


@pytest.mark.anyio
async def test_a_small_query_waits_for_no_other_graphs_long_ones_of_which_few_run_at_a_time(jobs):
    async with serving() as http:
        reads = []
        for number in range(3 * MOST_RUNNING):
            await make_endless(http, f"{GRAPH}{number}")
            reads.append(asyncio.ensure_future(http.get(f"{GRAPH}{number}/spectrum")))
        await eventually(lambda: len(jobs.running) == len(reads))
        async with asyncio.timeout(30):
            for route in ROUTES:
                ok(await http.get(f"{GRAPH}/{route}"))
            ok(await http.put(f"{GRAPH}/alphas", json={"auto": 1}))
        await eventually(lambda: len(jobs.pausing) == len(reads) - MOST_RUNNING)
        for read in reads:
            read.cancel()
        await eventually(lambda: not jobs.running)


@pytest.mark.anyio
async def test_nor_does_one_that_long_ones_overtake(jobs):
    queries, overtaken = BackgroundQueries(), threading.Event()

    def short(progress):
        overtaken.wait(30)
        for _ in range(50):
            time.sleep(0.002)
            progress(0)
        return "done"

    def start(uid, job):
        return asyncio.ensure_future(queries.run(uid, 0, lambda: asyncio.sleep(0, job)))

    first, *others = start("short", short), *(start(str(n), jobs.run) for n in range(2 * MOST_RUNNING))
    await eventually(lambda: len(jobs.running) == len(others))
    overtaken.set()
    assert await asyncio.wait_for(first, 30) == "done"
    for other in others:
        other.cancel()
    await eventually(lambda: not jobs.running)
    queries.close()


# Loaded by the server's interpreter, so that no graph need be large.
ENDLESS_ENGINE = """
import sys, time
from core import LiveGraph
from core.reads.frozen import FrozenGraph

def endless(*arguments):
    print("job begins", flush=True, file=sys.stderr)
    try:
        while True:
            time.sleep(0.002)
            arguments[-1](0)
    finally:
        print("job ends", flush=True, file=sys.stderr)

FrozenGraph.spectrum = FrozenGraph.cut_tree = FrozenGraph.choose_alphas = endless
LiveGraph.certificate_job = LiveGraph.min_cut_certificate_job = lambda *_, **__: endless
"""


def test_work_stops_when_its_client_hangs_up(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(ENDLESS_ENGINE)
    requests = [f"GET {GRAPH}/{route} HTTP/1.1\r\n\r\n" for route in ROUTES]
    requests.append(f'PUT {GRAPH}/alphas HTTP/1.1\r\nContent-Length: 10\r\n\r\n{{"auto":2}}')
    with running_server(PYTHONPATH=str(tmp_path)) as server:
        ok(httpx.post(f"{server.url}{GRAPH}/import?alpha=1", content="a b\n", timeout=60))
        for number, request in enumerate(requests, 1):
            with socket.create_connection(("127.0.0.1", httpx.URL(server.url).port)) as connection:
                connection.sendall(request.encode())
                server.wait_for(f"(?s)(job begins.*){{{number}}}", 30)
            server.wait_for(f"(?s)(job ends.*){{{number}}}", 30)
        assert ok(httpx.get(server.url + GRAPH))["version"] == 1
        assert "Traceback" not in server.log.read_text()
