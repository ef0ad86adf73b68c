"""A real server with few open files."""

import socket
import sys
from contextlib import ExitStack

import httpx
import pytest

from tests.app.servers import running_server
from tests.app.support import GRAPH, ok

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sets a limit with ulimit")

STREAM = f"GET {GRAPH}/changes HTTP/1.1\r\nHost: localhost\r\nAccept: text/event-stream\r\n\r\n".encode()


def limited_server(flags):
    return running_server(launcher=("sh", "-c", f'ulimit {flags} 256 && exec "$@"', "sh"))


def connect(server, opened):
    return opened.enter_context(socket.create_connection(("127.0.0.1", httpx.URL(server.url).port), 30))


def open_streams(server, opened, count):
    """How many are accepted."""
    ok(httpx.put(server.url + GRAPH, timeout=60), 201)
    statuses = []
    for _ in range(count):
        connection = connect(server, opened)
        connection.sendall(STREAM)
        statuses.append(int(connection.recv(4096).split()[1]))
    assert set(statuses) <= {200, 429}
    return statuses.count(200)


def test_a_low_soft_limit_is_raised():
    with limited_server("-S -n") as server, ExitStack() as opened:
        assert open_streams(server, opened, 300) == 300
        assert "open files" not in server.log.read_text()


def test_neither_streams_nor_idle_connections_shut_out_the_probes():
    with limited_server("-n") as server, ExitStack() as opened:
        assert open_streams(server, opened, 300) == 120
        for _ in range(20):
            for _ in range(15):
                connect(server, opened)
            ok(httpx.get(f"{server.url}/readyz", verify=False))
        assert "livecut_open_streams 120" in httpx.get(f"{server.url}/metrics").text
        log = server.log.read_text()
        assert "room for 120 event streams" in log
        assert log.count("idle ones are closed") == 1
