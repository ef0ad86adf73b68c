"""Faults of a real process with the embedded store."""

import gzip
import json
import os
import random
import resource
import signal
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import httpx
import pytest

from app.cli import main
from livecut.client import Client
from tests.app.faults.writers import Writers
from tests.app.services import Restartable, wait_until
from tests.app.support import FRIENDS, GRAPH, add_edges, ok, refused

KILLS = int(os.environ.get("LIVECUT_TEST_KILLS", "3"))

# Loaded by the server's interpreter. Both faults strike after a write is logged.
FAULTY_ENGINE = """
import os
from core import LiveGraph

commit = LiveGraph.commit

def faulty(graph, batch, afresh=False):
    if "raises" in batch.present and not afresh:
        batch.changes.popitem()
        commit(graph, batch)
        raise ZeroDivisionError
    if "crashes" in batch.present and not afresh:
        os._exit(70)
    return commit(graph, batch, afresh)

LiveGraph.commit = faulty
"""


def client(server):
    return httpx.Client(base_url=server.url, timeout=120)


def verify(server, graph="g"):
    assert main(["verify", "--graph", graph, "--url", server.url]) == 0


def test_kill_9_at_random_moments_loses_and_halves_nothing(folder):
    source = random.Random(9)
    with Restartable("--data", folder.path, "--snapshot-events", 300) as server:
        writers = Writers([server.ready().url])
        for done in range(0, KILLS, 10):
            with writers.running():
                for _ in range(min(10, KILLS - done)):
                    if source.random() < 0.8:  # else it may strike while graphs load
                        writers.progress()
                    time.sleep(source.uniform(0, 0.5))
                    server.restart()
                writers.progress()
            writers.check([server.url])
    print(f"{KILLS} kills, {sum(map(len, writers.acknowledged.values()))} writes, {dict(writers.seen)}")
    assert writers.seen["no answer"]
    assert folder.sql("PRAGMA integrity_check") == [("ok",)]


@pytest.mark.skipif(sys.platform != "linux", reason="sets another process's limit")
def test_a_full_disk_refuses_writes_serves_reads_and_recovers(folder):
    def write(step):
        body = add_edges([(f"{step} {end} {'x' * 2000}", "a", 1) for end in range(5)])
        return http.post(f"{GRAPH}/events", json=body, headers={"Idempotency-Key": str(step)})

    with Restartable("--data", folder.path, "--snapshot-events", 50) as server, client(server) as http:
        server.ready()
        ok(http.post("/v1/graphs/idle/import", content="a b\n"))
        server.restart()
        ok(http.put(GRAPH, json={"alphas": ["1/2"]}), 201)
        _, most = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (500_000, most))
        stored = next(step for step in range(1000) if write(step).status_code != 200)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (100_000, most))
        refused(write(stored), 507, "storage_full", "nothing has changed")
        refused(http.put("/v1/graphs/new"), 507, "storage_full")
        assert ok(http.get(GRAPH))["version"] == stored > 0
        assert ok(write(0))["replayed"]
        ok(http.get("/readyz"))
        for graph in ("g", "idle"):
            verify(server, graph)

        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (most, most))
        assert (ok(write(stored))["version"], ok(write(stored + 1))["version"]) == (stored + 1, stored + 2)
        server.restart()
        assert ok(http.get(f"{GRAPH}/clustering"))["version"] == stored + 2
        assert ok(http.get(GRAPH))["edges"] == 5 * (stored + 2)
        refused(http.get("/v1/graphs/new"), 404, "unknown_graph")


def test_sigterm_ends_open_streams_and_they_resume_after_the_restart(folder):
    def events(response):
        return (
            line.partition(": ")[2] for line in response.iter_lines() if line.startswith(("id:", "data:"))
        )

    accept = {"Accept": "text/event-stream"}
    with Restartable("--data", folder.path) as server, client(server) as http:
        ok(httpx.put(server.ready().url + GRAPH, json={"alphas": ["1/2"]}, timeout=120), 201)
        with ExitStack() as opened:
            streams = [
                events(opened.enter_context(http.stream("GET", f"{GRAPH}/changes", headers=accept)))
                for _ in range(5)
            ]
            assert {next(stream)[-2:] for stream in streams} == {":0"}
            ok(http.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
            (last_id,) = {next(stream) for stream in streams}
            server.process.terminate()
            assert [len(list(stream)) for stream in streams] == [1] * 5  # a cut one would raise
        assert server.process.wait(60) == -signal.SIGTERM
        assert not any(word in server.server.log.read_text() for word in ("Traceback", "Cancel"))
        assert {path.name for path in folder.path.iterdir()} == {"livecut.db", "livecut.lock"}

        server.restart()
        ok(http.post(f"{GRAPH}/edges", json={"u": "a", "v": "z"}))
        with http.stream("GET", f"{GRAPH}/changes", headers=accept | {"Last-Event-ID": last_id}) as response:
            stream = events(response)
            assert next(stream) == last_id
            assert (next(stream)[-2:], json.loads(next(stream))["version"]) == (":2", 2)


def test_a_client_that_hangs_up_leaves_all_of_its_write_or_nothing(folder):
    body = json.dumps(add_edges([(n, n + 1, 1) for n in range(3000)])).encode()

    def hang_up(sent, key):
        head = f"POST {GRAPH}/events HTTP/1.1\r\nHost: localhost\r\nIdempotency-Key: {key}\r\n"
        with socket.create_connection(("127.0.0.1", server.port)) as connection:
            connection.sendall(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body[:sent])

    with Restartable("--data", folder.path) as server, client(server.ready()) as http:
        ok(http.put(GRAPH, json={"alphas": ["1/2"]}), 201)
        for sent in (0, 1, len(body) // 2, len(body) - 1):
            hang_up(sent, sent)
        for version in range(1, 6):
            hang_up(len(body), f"whole {version}")
            again = http.post(
                f"{GRAPH}/events", content=body, headers={"Idempotency-Key": f"whole {version}"}
            )
            assert ok(again)["version"] == version
        edges = ok(http.get(f"{GRAPH}/edges?limit=9999"))["edges"]
        assert [weight for *_, weight in edges] == [5] * 3000
        assert "Traceback" not in server.server.log.read_text()


def test_an_engine_that_fails_after_logging_serves_no_wrong_state_and_does_not_loop(folder, tmp_path):
    def write(name):
        body = add_edges([("a", name, 4), (name, "x", 4)])
        return http.post(f"{GRAPH}/events", json=body, headers={"Idempotency-Key": name})

    (tmp_path / "sitecustomize.py").write_text(FAULTY_ENGINE)
    with (
        Restartable("--data", folder.path, PYTHONPATH=str(tmp_path)) as server,
        client(server.ready()) as http,
    ):
        ok(http.put(GRAPH, json={"alphas": ["1/16", "1/2"]}), 201)
        ok(http.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
        assert ok(write("raises"))["version"] == 2
        assert "ZeroDivisionError" in server.server.log.read_text()
        assert ok(http.get(GRAPH))["edges"] == len(FRIENDS) + 2

        for _ in range(3):  # the write, and two loads that replay it
            with pytest.raises(httpx.TransportError):
                write("crashes")
            assert server.process.wait(60) == 70
            server.restart()
        assert (ok(write("crashes"))["version"], ok(http.get(GRAPH))["edges"]) == (3, len(FRIENDS) + 4)
        verify(server)
        wait_until(lambda: folder.sql("SELECT snapshot_version FROM livecut_graphs") == [(3,)])


def test_load_and_replay_ride_out_a_restart(folder, tmp_path):
    rows = "".join(f"{n % 50},{n * 7 % 50 + 50},{1000 + n}\n" for n in range(400))
    (stream := tmp_path / "stream.csv").write_text(f"source,target,time\n{rows}")
    path = "".join(f"{n} {n + 1}\n" for n in range(100_000))
    (large := tmp_path / "large.txt.gz").write_bytes(gzip.compress(f"source target\n{path}".encode()))

    with Restartable("--data", folder.path) as server, ThreadPoolExecutor(2) as pool:
        common = ["--url", server.ready().url, "--alpha", "1/2", "--graph"]
        for graph in ("replayed", "loaded"):
            ok(httpx.put(f"{server.url}/v1/graphs/{graph}"), 201)
        with closing(folder.connect()) as blocker:
            replay = pool.submit(
                main, ["replay", str(stream), "--batch=2", "--rate=200", *common, "replayed"]
            )
            wait_until(lambda: folder.sql("SELECT max(version) FROM livecut_graphs")[0][0] > 5)
            blocker.execute("BEGIN IMMEDIATE")  # no commit ends, so both are caught in a write
            load = pool.submit(main, ["load", str(large), *common, "loaded"])
            wait_until(lambda: "livecut_waiting_writes 2.0" in httpx.get(f"{server.url}/metrics").text)
            server.kill()
        server.restart()
        assert (replay.result(), load.result()) == (0, 0)
        with Client(server.url, "loaded") as loaded, Client(server.url, "replayed") as replayed:
            assert (loaded.read()["version"], loaded.read()["edges"]) == (1, 100_000)
            assert sum(weight for *_, weight in replayed.read("/edges")["edges"]) == 400
