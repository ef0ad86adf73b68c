"""Many clients of a real server in one thread, on bare sockets, so that they leave the cores to it."""

import json
import random
import re
import selectors
import socket
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from itertools import count
from time import perf_counter
from typing import Any
from urllib.parse import urlsplit
from uuid import uuid4

import httpx

from benchmarks.inputs import planted_groups
from benchmarks.measure import require

ALPHA = "1/4"

_LENGTH = re.compile(rb"content-length: *(\d+)", re.IGNORECASE)
_HTTP = httpx.Client(timeout=600, limits=httpx.Limits(max_keepalive_connections=0))


def call(method: str, url: str, **request: Any) -> Any:
    response = _HTTP.request(method, url, **request)
    require(response.is_success, f"{method} {url}: {response.text[:200]}")
    return response.json() if response.content else None


def metric(url: str, name: str) -> float:
    found = re.search(rf"^{name} (\S+)", _HTTP.get(f"{url}/metrics").text, re.MULTILINE)
    return float(found[1])


def edge_list(edges: Iterable[tuple[object, object]]) -> bytes:
    return "".join(["source target\n", *(f"{u} {v}\n" for u, v in edges)]).encode()


class Planted:
    """A graph of planted groups, as a file and as writes that make its edges heavier."""

    def __init__(self, vertices: int) -> None:
        table = planted_groups(vertices)
        self.edges = list(zip(table.us.tolist(), table.vs.tolist(), strict=True))
        self.file = edge_list(self.edges)
        self._source = random.Random(0)

    def load(self, url: str, graph: str, alphas: Sequence[str] = (ALPHA,)) -> Any:
        query = {"alpha": list(alphas), "auto": 0}
        return call("POST", f"{url}/v1/graphs/{graph}/import", content=self.file, params=query)

    def batch(self, size: int) -> bytes:
        events = [{"op": "add_edge", "u": u, "v": v} for u, v in self._source.sample(self.edges, size)]
        return json.dumps({"events": events}).encode()

    def writes(self, graphs: Sequence[str], size: int = 1, keyed: bool = False) -> Iterator[bytes]:
        # Of few edges, each would soon be so heavy that a write to it needs no flow.
        bodies = [self.batch(size) for _ in range(max(50, len(self.edges) // size))]
        for number in count():
            key = f"Idempotency-Key: {uuid4().hex}\r\n" if keyed else ""
            path = f"/v1/graphs/{self._source.choice(graphs)}/events"
            yield raw_request("POST", path, bodies[number % len(bodies)], key)

    def reads(self, graphs: Sequence[str], route: str) -> Iterator[bytes]:
        while True:
            yield raw_request("GET", f"/v1/graphs/{self._source.choice(graphs)}{route}")


def raw_request(method: str, path: str, body: bytes = b"", header: str = "") -> bytes:
    head = f"{method} {path} HTTP/1.1\r\nHost: localhost\r\n{header}Content-Length: {len(body)}\r\n\r\n"
    return head.encode() + body


def drive(url: str, requests: Iterator[bytes], clients: int, seconds: float) -> tuple[int, float]:
    """Each client sends its next request when it has a reply. Returns the replies and the time taken."""
    address = urlsplit(url)
    first = [next(requests) for _ in range(clients)]
    replies = 0
    with selectors.DefaultSelector() as selector, ExitStack() as opened:

        def connect(request: bytes) -> None:
            client = opened.enter_context(socket.create_connection((address.hostname, address.port), 60))
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            selector.register(client, selectors.EVENT_READ, bytearray())
            client.sendall(request)

        start = perf_counter()
        for request in first:
            connect(request)
        while selector.get_map():
            require(bool(ready := selector.select(60)), "no reply for a minute")
            for (client, _, _, received), _ in ready:
                require(bool(data := client.recv(1 << 20)), "the server hung up")
                received += data
                head, found, body = received.partition(b"\r\n\r\n")
                if not found or len(body) < int(_LENGTH.search(head)[1]):
                    continue
                require(head.startswith(b"HTTP/1.1 200"), repr(body[:200]))
                replies += 1
                received.clear()
                if perf_counter() > start + seconds:
                    selector.unregister(client)
                elif b"Connection: close" in head:  # as nginx says after 1,000 requests
                    selector.unregister(client)
                    connect(next(requests))
                else:
                    client.sendall(next(requests))
        return replies, perf_counter() - start
