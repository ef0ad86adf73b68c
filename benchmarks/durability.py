"""What the embedded store costs: in writes a second, at a snapshot, and at a restart after kill -9."""

import os
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

from benchmarks.measure import duration, print_table, print_target, require, timed
from benchmarks.traffic import Planted, call, drive, metric
from tests.app.services import Restartable

_WRITERS = 16
_SMALL = 10_000  # vertices
_ROUNDS = 5
_ROUND_SECONDS = 1.5
_BATCH = 1000  # events
_MOST_BATCHES = 5000


def _sync_seconds(folder: Path) -> float:
    with open(folder / "probe", "wb", buffering=0) as file:
        return median(timed(lambda: (file.write(bytes(4096)), os.fsync(file.fileno())))[0] for _ in range(20))


def _throughput(folder: Path) -> None:
    planted = Planted(_SMALL)
    graphs = [f"g{number}" for number in range(_WRITERS)]
    loads = {
        "One graph": planted.writes(graphs[:1]),
        "One graph, with keys": planted.writes(graphs[:1], keyed=True),
        f"{_WRITERS} graphs": planted.writes(graphs),
        f"{_WRITERS} graphs, with keys": planted.writes(graphs, keyed=True),
    }
    lines = []
    ratios = []
    medians = {}
    stored = 0
    with Restartable("--memory") as memory, Restartable("--data", folder) as durable:
        for server in (memory, durable):
            for graph in graphs:
                planted.load(server.ready().url, graph)
        for name, requests in loads.items():
            rates: tuple[list[float], list[float]] = [], []
            for _ in range(_ROUNDS):  # in turn, so that both meet the same noise
                for server, measured in zip((memory, durable), rates, strict=True):
                    writes, seconds = drive(server.url, requests, _WRITERS, _ROUND_SECONDS)
                    measured.append(writes / seconds)
                stored += writes
            ratios.append(median(rates[1]) / median(rates[0]))
            medians[name] = [median(each) for each in rates]
            lines.append((name, *(f"{median(each):,.0f}" for each in rates), f"{ratios[-1]:.2f}"))
        listed = call("GET", f"{durable.restart().url}/v1/graphs")["graphs"]
        require(sum(graph["version"] - 1 for graph in listed) == stored, "the writes after kill -9")
    title = f"Writes of one event a second, from {_WRITERS} writers"
    print_table(title, ["To", "`--memory`", "Durable", "Ratio"], lines)
    print(f"- An fsync takes {duration(_sync_seconds(folder))} here.")
    print_target("Durable against `--memory`, the lowest ratio", min(ratios), at_least=0.5)
    for store, many, one in zip(
        ("`--memory`", "durable"), medians[f"{_WRITERS} graphs"], medians["One graph"], strict=True
    ):
        print_target(f"{_WRITERS} graphs against one, {store}", many / one, at_least=1)


def _restart(server: Restartable) -> tuple[float, float]:
    """The seconds until the server is ready, and until the graph has answered too."""
    path = f"{server.url}/v1/graphs/large"
    before = call("GET", f"{path}/clustering")
    server.kill()
    start = perf_counter()
    server.start().ready()
    ready = perf_counter()
    call("GET", f"{path}/vertices?vertex=0")
    loaded = perf_counter()
    require(call("GET", f"{path}/clustering") == before, "the clusters after a restart")
    return ready - start, loaded - start


def _large_graph(folder: Path, vertices: int) -> None:
    planted = Planted(vertices)
    with Restartable("--data", folder) as server:
        url = server.ready().url

        def write() -> float:
            body = planted.batch(_BATCH)
            start = perf_counter()
            call("POST", f"{url}/v1/graphs/large/events", content=body)
            return perf_counter() - start

        imported, reply = timed(lambda: planted.load(url, "large"))
        fresh = _restart(server)
        size = (folder / "livecut.db").stat().st_size
        times = []
        while not metric(url, "livecut_snapshots_total"):
            require(len(times) < _MOST_BATCHES, "no snapshot was taken")
            times.append(write())
        lag = int(metric(url, "livecut_log_lag_writes"))
        # Snapshots are due by events or by time, so stay short of both.
        between = times[: len(times) - lag]
        spent = times[len(times) - lag :]
        while len(spent) < 0.9 * len(between) and sum(spent) < 0.75 * sum(between):
            spent.append(write())
        logged = int(metric(url, "livecut_log_lag_writes")) * _BATCH
        behind = _restart(server)

    restarts = {"after the import": fresh, f"with {logged:,} events in the log": behind}
    lines = [
        ("Import", duration(imported)),
        ("Size of the store", f"{size / 1e6:,.0f} MB"),
        *(
            (f"Restart {when}: ready / answering", " / ".join(map(duration, each)))
            for when, each in restarts.items()
        ),
        (
            f"A write of {_BATCH:,} events, through a snapshot: median / worst",
            f"{duration(median(times))} / {duration(max(times))}",
        ),
    ]
    print_table(f"A graph of {vertices:,} vertices and {reply['edges']:,} edges", ["What", "Figure"], lines)
    for when, (_, seconds) in restarts.items():
        print_target(f"Restart {when}, against the import", seconds / imported, at_most=2)


def run(vertices: int = 1_000_000) -> None:
    """The stores are made in the temporary folder, which must be on a disk: see TMPDIR."""
    with tempfile.TemporaryDirectory() as folder:
        _throughput(Path(folder))
    with tempfile.TemporaryDirectory() as folder:
        _large_graph(Path(folder), vertices)
