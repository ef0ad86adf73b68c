"""What the service adds to the engine, and how it answers beside long work.

Requests go over a bare socket: a client library's own time would flatter every ratio.
"""

import json
import socket
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from functools import partial
from time import perf_counter, sleep
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from app.runtime.kernels import load_kernels
from benchmarks.inputs import Edge, Update, churn, planted_groups
from benchmarks.measure import Spread, duration, print_table, print_target, require, timed
from benchmarks.traffic import edge_list, raw_request
from core import LiveGraph
from tests.app.servers import running_server

_ALPHA = "1/4"
_SMALL = 10_000  # vertices
_BATCH = 1_000  # events
_ONE_LEVEL = json.dumps({"alphas": [_ALPHA]}).encode()
_NO_LEVEL = json.dumps({"alphas": []}).encode()


class _Connection:
    """HTTP/1.1 with keep-alive, as far as this server needs it."""

    def __init__(self, url: str) -> None:
        address = urlsplit(url)
        self._socket = socket.create_connection((address.hostname, address.port), timeout=600)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._replies = self._socket.makefile("rb")

    def close(self) -> None:
        self._replies.close()
        self._socket.close()

    def timed(self, method: str, path: str, body: bytes = b"") -> tuple[float, bytes]:
        """The seconds until the reply has arrived, and its body."""
        request = raw_request(method, path, body)
        start = perf_counter()
        self._socket.sendall(request)
        status = self._replies.readline()
        length = 0
        while (header := self._replies.readline().lower()).strip():
            if header.startswith(b"content-length:"):
                length = int(header.partition(b":")[2])
        reply = self._replies.read(length)
        seconds = perf_counter() - start
        require(status.startswith(b"HTTP/1.1 2"), f"{method} {path}: {reply[:200]!r}")
        return seconds, reply

    def json(self, method: str, path: str, body: bytes = b"") -> Any:
        return json.loads(self.timed(method, path, body)[1])


class _Twins:
    """The same small graph on the server and in this process, and updates for it."""

    def __init__(self, connection: _Connection, name: str, updates: int) -> None:
        edges = list(_planted_edges(_SMALL))
        start, stream = churn(edges, share=updates / 2 / len(edges))
        self.events = list(map(event_of, stream))
        self.local = LiveGraph(alphas=[_ALPHA])
        self.local.add_edges(start)
        self._connection = connection
        self._path = f"/v1/graphs/{name}"
        connection.json("POST", f"{self._path}/import?alpha={_ALPHA}", edge_list(start))

    def send(self, events: list[dict[str, str]]) -> float:
        body = json.dumps({"events": events}).encode()
        return self._connection.timed("POST", f"{self._path}/events", body)[0]

    def require_equal(self) -> None:
        clustering, cut = (
            self._connection.json("GET", self._path + at) for at in ("/clustering", "/min-cut")
        )
        require(clustering["assignment"] == self.local.clustering()["assignment"], "the served clusters")
        require(cut["value"] == self.local.min_cut_value(), "the served minimum cut")


def _planted_edges(vertices: int) -> Iterable[Edge]:
    table = planted_groups(vertices)
    return zip(map(str, table.us.tolist()), map(str, table.vs.tolist()), strict=True)


def event_of(update: Update) -> dict[str, str]:
    inserted, u, v = update
    return {"op": "add_edge" if inserted else "remove_edge", "u": u, "v": v}


def _request_alone(url: str, method: str, path: str, body: bytes = b"") -> tuple[float, bytes]:
    with closing(_Connection(url)) as connection:
        return connection.timed(method, path, body)


def _overhead(connection: _Connection) -> None:
    times: dict[str, list[float]] = {}
    probes, writes = times["`GET /livez`"], times["One event"] = [], []
    served, direct = times[f"{_BATCH:,} events"], times["Those in process"] = [], []

    twins = _Twins(connection, "single", 4000)
    for event in twins.events:
        probes.append(connection.timed("GET", "/livez")[0])
        writes.append(twins.send([event]))
    for event in twins.events:
        twins.local.apply([event])
    twins.require_equal()

    twins = _Twins(connection, "batches", 16 * _BATCH)
    for start in range(0, len(twins.events), _BATCH):
        batch = twins.events[start : start + _BATCH]
        served.append(twins.send(batch))
        direct.append(timed(partial(twins.local.apply, batch))[0])
    twins.require_equal()

    lines = [(what, duration(float(np.median(each))), Spread.of(each)) for what, each in times.items()]
    print_table(
        f"Requests to a graph of {_SMALL:,} vertices", ["Request", "Median", "Mean / p99 / worst"], lines
    )
    print_target(
        "One event against `GET /livez`, medians", np.median(writes) / np.median(probes), at_most=2.5
    )
    print_target("One event against `GET /livez`, means", sum(writes) / sum(probes), at_most=2.5)
    print_target("A batch over HTTP against in process", sum(served) / sum(direct), at_most=3)


def _probe_while(work: Future[Any], connection: _Connection, twins: _Twins) -> tuple[Spread, Spread]:
    """The times of /livez and of single writes, a few milliseconds apart, until `work` ends."""
    probes: list[float] = []
    writes: list[float] = []
    while not (probes and work.done()):
        event = twins.events[twins.local.version % len(twins.events)]
        sleep(0.002)
        probes.append(connection.timed("GET", "/livez")[0])
        sleep(0.002)
        writes.append(twins.send([event]))
        twins.local.apply([event])
        event["op"] = "add_edge" if event["op"] == "remove_edge" else "remove_edge"  # for its next turn
    return Spread.of(probes), Spread.of(writes)


def _beside_long_work(url: str, connection: _Connection, vertices: int) -> None:
    twins = _Twins(connection, "beside", 1000)
    path = "/v1/graphs/large"
    phases = {
        "imports": ("POST", f"{path}/import", edge_list(_planted_edges(vertices))),
        "builds a level": ("PUT", f"{path}/alphas", _ONE_LEVEL),
        "serves `/clustering`": ("GET", f"{path}/clustering", b""),
    }
    lines = []
    with ThreadPoolExecutor(1) as pool:
        for phase, request in phases.items():
            work = pool.submit(_request_alone, url, *request)
            spreads = _probe_while(work, connection, twins)
            seconds, reply = work.result()
            lines.append((phase, duration(seconds), *spreads))
    twins.require_equal()
    require(
        len(json.loads(reply)["assignment"]) == connection.json("GET", path)["vertices"], "the large graph"
    )
    connection.timed("DELETE", path)

    columns = ["While it", "For", "`/livez`: mean / p99 / worst", "A small graph's write"]
    print_table(f"Beside a graph of {vertices:,} vertices", columns, lines)
    slowest = max(spread.p99 for line in lines[:2] for spread in line[2:])
    print_target(
        "Milliseconds at the 99th percentile, beside an import or a new level", slowest * 1e3, at_most=50
    )


def _two_cores(url: str, connection: _Connection, vertices: int) -> None:
    paths = ["/v1/graphs/left", "/v1/graphs/right"]
    content = edge_list(_planted_edges(vertices))
    for path in paths:
        connection.json("POST", f"{path}/import?auto=0", content)
    seconds: dict[int, list[float]] = {1: [], 2: []}
    for at_once in (1, 2) * 3:
        with ThreadPoolExecutor(at_once) as pool:
            start = perf_counter()
            list(pool.map(lambda path: _request_alone(url, "PUT", f"{path}/alphas", _ONE_LEVEL), paths))
            seconds[at_once].append(perf_counter() - start)
        left, right = (connection.json("GET", f"{path}/clustering") for path in paths)
        require(left["assignment"] == right["assignment"], "two equal graphs differ")
        for path in paths:
            connection.json("PUT", f"{path}/alphas", _NO_LEVEL)
    in_turn = min(seconds[1])
    together = min(seconds[2])
    line = duration(in_turn), duration(together), f"{in_turn / together:.2f}"
    print_table(
        f"A level on each of two graphs of {vertices:,} vertices", ["In turn", "Together", "Gain"], [line]
    )


def run(vertices: int = 1_000_000) -> None:
    """`vertices` is the size of the large graph."""
    load_kernels()
    with running_server() as server:
        with closing(_Connection(server.url)) as connection:
            _overhead(connection)
        with closing(_Connection(server.url)) as connection:
            _beside_long_work(server.url, connection, vertices)
        with closing(_Connection(server.url)) as connection:
            _two_cores(server.url, connection, vertices // 4)
