"""Writers that never give up, and the check that a server holds exactly what they were told."""

import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from itertools import count

import httpx

from app.cli import main
from core import LiveGraph
from tests.app.histories import SETTINGS, random_events
from tests.app.services import wait_until
from tests.app.support import ok

_PATIENCE_SECONDS = 180


class Writers:
    """Each repeats a write with its key until it is answered, at any of `urls`."""

    def __init__(self, urls):
        self.urls = urls
        self.acknowledged = {name: [] for name in SETTINGS}  # of replies and their events
        self.seen = Counter()
        self._stopping, self._clock, self._futures = threading.Event(), count(1000), []
        for name, settings in SETTINGS.items():
            ok(httpx.put(f"{urls[0]}/v1/graphs/{name}", json=settings, timeout=_PATIENCE_SECONDS), 201)

    @contextmanager
    def running(self, threads=6):
        self._stopping.clear()
        with ThreadPoolExecutor(threads) as pool:
            self._futures = [pool.submit(self._write, next(self._clock)) for _ in range(threads)]
            try:
                yield self
            finally:
                self._stopping.set()
        for future in self._futures:
            future.result()

    def progress(self, writes=5):
        """Wait for so many more on every graph."""
        goals = {name: len(done) + writes for name, done in self.acknowledged.items()}

        def reached():
            assert not any(future.done() and future.result() for future in self._futures)
            return all(len(self.acknowledged[name]) >= goal for name, goal in goals.items())

        wait_until(reached, _PATIENCE_SECONDS)

    def _write(self, writer):
        source = random.Random(writer)
        with httpx.Client(timeout=1, verify=False) as http:
            while not self._stopping.is_set():
                name, now = source.choice(list(SETTINGS)), next(self._clock)
                # A tally at either end shows a write that is applied twice, or in half.
                first, last = ({"op": "add_edge", "u": end, "v": "tally", "time": now} for end in "<>")
                events = [first, *random_events(source, now), last]
                request = {"json": {"events": events}, "headers": {"Idempotency-Key": str(now)}}
                reply = self._send(http, source, "POST", f"{name}/events", **request)
                self.acknowledged[name].append((reply, events))
                self.seen["replayed"] += "replayed" in reply
                if source.random() < 0.2:
                    route = source.choice(["", "/clustering"])
                    assert self._send(http, source, "GET", name + route)["version"] >= reply["version"]

    def _send(self, http, source, method, route, **request):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            try:
                response = http.request(method, f"{source.choice(self.urls)}/v1/graphs/{route}", **request)
                if response.status_code not in (429, 503):
                    return ok(response)
                self.seen[response.status_code] += 1
            except httpx.TransportError:
                self.seen["no answer"] += 1
            time.sleep(0.05)
        raise TimeoutError(route)

    def check(self, urls):
        """Against an engine in this process, which gets each acknowledged write once."""
        for name, acknowledged in self.acknowledged.items():
            writes = sorted(acknowledged, key=lambda write: write[0]["version"])
            assert [reply["version"] for reply, _ in writes] == list(range(1, len(writes) + 1))
            twin = LiveGraph(**SETTINGS[name])
            for reply, events in writes:
                expected = twin.apply(events)
                assert "replayed" in reply or reply["changes"] == expected["changes"]
            for url in urls:
                check_graph(url, name, twin)
            assert main(["verify", "--graph", name, "--url", urls[0]]) == 0


def check_graph(url, name, twin):
    def read(route, **query):
        response = httpx.get(f"{url}/v1/graphs/{name}{route}", params=query, timeout=60, verify=False)
        assert ok(response)["version"] == twin.version
        return ok(response)

    edges = read("/edges", limit=100_000)["edges"]
    assert {frozenset((u, v)): weight for u, v, weight in edges} == _weights(twin)
    assert read("")["stats"]["events"] == twin.stats()["events"]
    for alpha in twin.settings()["alphas"]:
        assert read("/clustering", alpha=alpha)["assignment"] == twin.clustering(alpha)["assignment"]


def _weights(graph):
    table = graph.snapshot().table
    rows = zip(table.us, table.vs, table.weights.tolist(), strict=True)
    return {frozenset((table.names[u], table.names[v])): Fraction(w, 10**table.precision) for u, v, w in rows}
