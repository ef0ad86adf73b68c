"""Against real server processes."""

import hashlib
import random
import signal
import socket

import httpx
import pytest

from app.cli import main
from livecut.client import Client
from tests.app.servers import running_server
from tests.app.support import groups, ok, refused

METIS_FILES = [
    "karate",
    "lesmis",
    "power",
    "PGPgiantcompo",
    "astro-ph",
    "add32",
    "data",
    "3elt",
    "cs4",
    "vibrobox",
]


def digest(clusters):
    return hashlib.sha256("\n".join(sorted(map(" ".join, clusters))).encode()).hexdigest()[:16]


def load(server, path, graph, alphas):
    assert (
        main(["load", str(path), "--graph", graph, "--url", server, *(f"--alpha={a}" for a in alphas)]) == 0
    )


def test_a_first_start_says_that_it_compiles_and_stops_when_told(tmp_path):
    environment = {"LIVECUT_PORT": "0", "LIVECUT_HOST": "127.0.0.1", "LIVECUT_MEMORY": "1"}
    with running_server(ready=False, flags=(), LIVECUT_CACHE_DIR=str(tmp_path), **environment) as server:
        server.wait_for("Compiling")
        ok(httpx.get(f"{server.url}/livez", timeout=30))
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == -signal.SIGINT
        assert "Traceback" not in server.log.read_text()


def test_half_an_upload_changes_nothing(server):
    url = httpx.URL(server)
    with socket.create_connection((url.host, url.port)) as connection:
        connection.sendall(
            b"POST /v1/graphs/half/import HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\na b\n"
        )
    refused(httpx.get(f"{server}/v1/graphs/half/edges"), 404, "unknown_graph")
    assert ok(httpx.post(f"{server}/v1/graphs/half/import", content="c d\n"))["version"] == 1


@pytest.mark.parametrize("name", METIS_FILES)
def test_public_graphs_give_the_known_answers(data_dir, expected, server, name):
    known = expected[f"{name}.graph"]
    levels = known.get("clustering", {})
    load(server, data_dir / f"{name}.graph", name, levels)
    with Client(server, name) as client:
        described, cut = client.read(), client.read("/min-cut")
        assert (described["vertices"], described["edges"]) == (known["vertices"], known["edges"])
        for alpha, level in levels.items():
            clusters = groups(client.read("/clustering", alpha=alpha)["assignment"])
            found = {
                "clusters": len(clusters),
                "largest": max(map(len, clusters)),
                "digest": digest(clusters),
            }
            assert found == level
        assert (cut["value"], cut["components"]) == (known["min_cut"], known["components"])
        assert client.read("/min-cut/cactus")["cut_count"] == known.get("min_cut_count")
        client.delete()


@pytest.mark.parametrize("name", ["power", "PGPgiantcompo", "data"])
def test_public_graphs_verify_after_single_insertions_and_deletions(data_dir, server, name, capsys):
    graph, source = f"{name}-churn", random.Random(name)
    load(server, data_dir / f"{name}.graph", graph, ["1/4", "1/16", "1/64"])
    with Client(server, graph) as client:
        edges, size = client.read("/edges", limit=100_000)["edges"], client.read()["vertices"]
        events = [
            {"op": "remove_edge", "u": u, "v": v} for u, v, _ in source.sample(edges, len(edges) // 100)
        ]
        pairs = [source.sample(range(1, size + 1), 2) for _ in events]
        events += [{"op": "add_edge", "u": u, "v": v} for u, v in pairs]
        source.shuffle(events)
        for version, event in enumerate(events, 1):
            client.apply([event], if_version=version)
        assert main(["verify", "--graph", graph, "--url", server]) == 0
        assert capsys.readouterr().out.count("proven") == 4
        client.delete()
