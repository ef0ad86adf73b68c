"""Servers on one PostgreSQL behind nginx: throughput, memory, and the time to fail over. Needs Linux."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from statistics import median
from time import perf_counter, sleep

import psycopg

from app.sessions.memory import graph_bytes
from benchmarks.measure import duration, print_table, require, timed
from benchmarks.traffic import ALPHA, Planted, call, drive, metric
from livecut.client import Client
from tests.app.services import Postgres, Restartable, running_nginx, running_postgres

_GRAPHS = 64
_VERTICES = 2000
_CLIENTS = 16
_ROUNDS = 3
_ROUND_SECONDS = 2
_LARGE = 100_000  # vertices


def _resident(server: Restartable) -> int:
    return int(metric(server.url, "process_resident_memory_bytes"))


def _processor_seconds(process: int) -> float:
    """With its children's, living or not."""
    seconds = 0.0
    with suppress(OSError):
        times = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:15]
        seconds = sum(map(int, times)) / os.sysconf("SC_CLK_TCK")
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        seconds += sum(_processor_seconds(int(child)) for child in children)
    return seconds


def _number(database: str, query: str) -> int:
    with psycopg.connect(database) as connection:
        return int(connection.execute(query).fetchone()[0])


class _Setup:
    """Replicas behind nginx, on a database of their own."""

    def __init__(self, postgres: Postgres, count: int, running: ExitStack) -> None:
        self.postgres, self.database = postgres, postgres.new_database()
        self.servers = [running.enter_context(Restartable("--database", self.database)) for _ in range(count)]
        self.url = running.enter_context(running_nginx([server.ready().port for server in self.servers]))

    def measure(self, requests: Iterator[bytes]) -> tuple[float, ...]:
        """Requests a second, and each one's processor time in the replicas and in PostgreSQL."""

        def used() -> tuple[float, float]:
            replicas = sum(_processor_seconds(server.process.pid) for server in self.servers)
            return replicas, _processor_seconds(self.postgres.pid)

        before = used()
        replies, seconds = drive(self.url, requests, _CLIENTS, _ROUND_SECONDS)
        return replies / seconds, *((new - old) / replies for new, old in zip(used(), before, strict=True))

    def home(self, graph: str) -> Restartable:
        before = [metric(server.url, "livecut_writes_total") for server in self.servers]
        call("POST", f"{self.url}/v1/graphs/{graph}/vertices", json={"vertex": 0})
        after = [metric(server.url, "livecut_writes_total") for server in self.servers]
        return next(each for each, old, new in zip(self.servers, before, after, strict=True) if new > old)


def _throughput(one: _Setup, two: _Setup) -> None:
    planted = Planted(_VERTICES)
    graphs = [f"g{number}" for number in range(_GRAPHS)]
    idle = _resident(one.servers[0])
    for setup in (one, two):
        for graph in graphs:
            planted.load(setup.url, graph)
    memory = [("Without graphs", 0, f"{idle / 1e6:,.0f} MB")] + [
        (name, int(metric(server.url, "livecut_graphs_in_memory")), f"{_resident(server) / 1e6:,.0f} MB")
        for name, server in zip(
            ("Alone", "First of two", "Second of two"), one.servers + two.servers, strict=True
        )
    ]
    loads = {
        "A write of 1 event": planted.writes(graphs),
        "A write of 100 events": planted.writes(graphs, 100),
        "`GET /clustering`": planted.reads(graphs, "/clustering"),
    }
    lines = []
    for name, requests in loads.items():
        rounds = [(one.measure(requests), two.measure(requests)) for _ in range(_ROUNDS)]
        alone, paired = (
            [median(each) for each in zip(*side, strict=True)] for side in zip(*rounds, strict=True)
        )
        rates = f"{alone[0]:,.0f}", f"{paired[0]:,.0f}", f"{paired[0] / alone[0]:.2f}"
        lines.append((name, *rates, *map(duration, paired[1:])))
    for graph in graphs[:4]:
        first, second = (call("GET", f"{each.url}/v1/graphs/{graph}/clustering") for each in two.servers)
        require(first == second, "two replicas differ")

    title = f"{_GRAPHS} graphs of {_VERTICES:,} vertices and {len(planted.edges):,} edges"
    columns = ["Request", "One replica", "Two", "Gain", "Processor time: replica", "PostgreSQL"]
    print_table(f"{title}: requests a second from {_CLIENTS} clients", columns, lines)
    print_table(f"{title}: memory", ["Replica", "Graphs held", "Resident"], memory)


def _bytes_stored(setup: _Setup) -> None:
    planted = Planted(_VERTICES)
    lines = []
    planted.load(setup.url, "logged")
    for size in (1, 100):
        before = _number(setup.database, "SELECT pg_current_wal_insert_lsn() - '0/0'")
        for _ in range(100):
            call("POST", f"{setup.url}/v1/graphs/logged/events", content=planted.batch(size))
        logged = _number(setup.database, "SELECT pg_current_wal_insert_lsn() - '0/0'") - before
        lines.append((size, f"{logged / 100:,.0f}"))
    print_table("Bytes of PostgreSQL's own log per write", ["Events", "Bytes"], lines)
    size, rows = (
        _number(setup.database, f"SELECT {what} FROM livecut_receipts")
        for what in ("max(pg_total_relation_size('livecut_receipts'))", "count(*)")
    )
    print(f"- An idempotency key takes {size / rows:,.0f} bytes, with its indexes.")


def _bytes_in_memory(setup: _Setup) -> None:
    """In a server that has only loaded the graphs, and taken one write to each."""
    small = Planted(100)
    medium = Planted(10_000)
    large = Planted(_LARGE)
    three = ("1/16", ALPHA, "1/2")
    kinds = [  # the small ones first, as they would fit into what a large one has freed
        (small, 200, (ALPHA,), None),
        (medium, 10, (ALPHA,), None),
        (large, 1, (), None),
        (large, 1, (ALPHA,), None),
        (large, 1, three, None),
        (medium, 5, (ALPHA,), 10**6),
    ]
    server = setup.servers[0]
    lines = []
    for kind, (planted, copies, alphas, window) in enumerate(kinds):
        for copy in range(copies):
            if window:
                call(
                    "PUT", f"{server.url}/v1/graphs/{kind}-{copy}", json={"window": window, "clock": "server"}
                )
            planted.load(server.url, f"{kind}-{copy}", alphas)
    call("GET", f"{server.restart().url}/v1/graphs/g0/min-cut")
    for kind, (planted, copies, alphas, window) in enumerate(kinds):
        before = _resident(server)
        for copy in range(copies):
            call("POST", f"{server.url}/v1/graphs/{kind}-{copy}/events", content=planted.batch(1))
        used = (_resident(server) - before) / copies
        graph = call("GET", f"{server.url}/v1/graphs/{kind}-0")
        stored = _number(
            setup.database,
            "SELECT sum(length(data)) FROM livecut_snapshots JOIN livecut_graphs ON id = graph "
            f"WHERE name = '{kind}-0'",
        )
        shape = f"{graph['vertices']:,}", f"{graph['edges']:,}", f"{len(alphas)}{', window' * bool(window)}"
        figures = (f"{each / graph['edges']:,.0f}" for each in (used, graph_bytes(graph), stored))
        lines.append((*shape, *figures))
    print_table("Bytes per edge", ["Vertices", "Edges", "Levels", "Resident", "Estimate", "Snapshot"], lines)


def _failover(setup: _Setup) -> None:
    def write(graph: str) -> float:
        with Client(setup.url, graph) as client:
            return timed(lambda: client.add_edges([(0, 1)]))[0]

    lines = []
    Planted(_LARGE).load(setup.url, "large")
    for graph, vertices in (("g0", _VERTICES), ("large", _LARGE)):
        server = setup.home(graph)
        server.kill()
        lines.append((f"kill -9 of the replica that holds {vertices:,} vertices", duration(write(graph))))
        server.restart()
        sleep(10)  # until nginx tries it again
    with setup.home("g0").paused():
        lines.append((f"SIGSTOP of the replica that holds {_VERTICES:,} vertices", duration(write("g0"))))
    start = perf_counter()
    with setup.postgres.stopped():
        pass
    lines.append(("A crash and restart of PostgreSQL, which itself takes", duration(perf_counter() - start)))
    lines.append(("From there", duration(write("g0"))))
    print_table("Until the next write is acknowledged", ["After", "Time"], lines)


def run() -> None:
    with running_postgres(durable=True) as postgres, ExitStack() as running:
        one = _Setup(postgres, 1, running)
        two = _Setup(postgres, 2, running)
        _throughput(one, two)
        _bytes_stored(two)
        _bytes_in_memory(one)
        _failover(two)
