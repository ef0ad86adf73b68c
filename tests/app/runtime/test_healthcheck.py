"""The image's health check finds the server wherever its settings put it."""

import os
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

from tests.app.services import free_port

SCRIPT = Path(__file__).parents[3] / "docker" / "healthcheck.py"


@contextmanager
def answering(address, status):
    """The port of a stand-in for the server."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status if self.path == "/readyz" else 404)
            self.end_headers()

    class Listener(HTTPServer):
        address_family = socket.AF_INET6 if ":" in address else socket.AF_INET

    try:
        server = Listener((address, free_port()), Handler)
    except OSError:
        pytest.skip(f"cannot listen on {address}")
    with server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


def check(host, port):
    environment = os.environ | {"LIVECUT_HOST": host, "LIVECUT_PORT": str(port)}
    return subprocess.run([sys.executable, SCRIPT], env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("setting", "address"),
    [("0.0.0.0", "127.0.0.1"), ("::", "::1"), ("0.0.0.0", "::1"), ("127.0.0.2", "127.0.0.2")],
)
def test_it_finds_the_server(setting, address):
    with answering(address, 200) as port:
        assert check(setting, port).returncode == 0


def test_it_fails_while_the_server_is_not_ready_or_gone():
    with answering("127.0.0.1", 503) as port:
        assert "answers 503" in check("0.0.0.0", port).stderr
    result = check("0.0.0.0", port)
    assert (result.returncode, result.stderr.startswith("no answer")) == (1, True)
