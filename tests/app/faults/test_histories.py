"""Two replicas behind nginx, under seeded freezes, kills and lost replies, against one engine.

Each name has one client, which writes to its graph, deletes it and creates it again. So every reply is
known beforehand, and any effect of a stale copy of a request shows as a difference from the engine.
"""

import json
import os
import random
import socket
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from itertools import count

import httpx

from app.cli import main
from core import LiveGraph
from tests.app.faults.writers import check_graph
from tests.app.histories import SETTINGS, random_events
from tests.app.services import Restartable, running_nginx, wait_until
from tests.app.stores import or_skip
from tests.app.support import ok

FAULTS = int(os.environ.get("LIVECUT_TEST_FAULTS", "16"))
SEED = int(os.environ.get("LIVECUT_TEST_SEED", "1"))

_PATIENCE_SECONDS = 180
_PROXY_TIMEOUT = "1s"
_PAUSE_SECONDS = 0.05


class Owner:
    """The only client of one name, with an engine of its own that gets each request once."""

    def __init__(self, name, urls, seen):
        self.name, self.urls, self.seen = name, urls, seen
        self.twin, self.uid, self.steps = None, None, 0
        self.losing = threading.Event()  # set to have the next reply lost
        self._source, self._clock = random.Random(f"{SEED} {name}"), count(1000)
        self._sent = []  # the requests to earlier graphs
        self._current = []
        self._last_url = urls[0]

    def run(self, stopping):
        with httpx.Client(timeout=1.5, verify=False) as self._http:
            while not stopping.wait(_PAUSE_SECONDS):
                self._step()
                self.steps += 1
            if self.twin is None:
                self._create()

    def _step(self):
        if self.twin is None:
            return self._create()
        actions = [self._write, self._read, self._change_method, self._delete, self._repeat_an_old_request]
        return self._source.choices(actions, [24, 4, 1, 1, 2])[0]()

    def _create(self):
        settings = self._source.choice(list(SETTINGS.values()))
        uid = ok(self._send("PUT", "", settings), 201)["uid"]
        assert uid != self.uid
        self.twin, self.uid = LiveGraph(**settings), uid

    def _delete(self):
        assert self._send("DELETE", "").status_code == 204
        self.twin = None
        self._sent = self._sent[-20:] + self._current[:2] + self._current[-2:]
        self._current = []
        self.seen["deletions"] += 1

    def _write(self):
        now = next(self._clock)
        # A tally at either end shows a write that is applied twice, or in half.
        first, last = ({"op": "add_edge", "u": end, "v": "tally", "time": now} for end in "<>")
        events = [first, *random_events(self._source, now), last]
        self._compare(self._send("POST", "/events", {"events": events}), self.twin.apply(events))

    def _change_method(self):
        settings = {"method": self._source.choice(["cut", "modularity"]), "steady": 0}
        self._compare(self._send("PATCH", "", settings), self.twin.configure(**settings))

    def _compare(self, response, expected):
        reply = ok(response)
        assert (reply["uid"], reply["version"]) == (self.uid, expected["version"])
        assert reply["changes"] == expected["changes"] or (reply.get("replayed") and not reply["changes"])
        self.seen[f"writes under {self.twin.settings()['method']}"] += 1
        self.seen["replayed"] += "replayed" in reply

    def _read(self):
        alpha = self._source.choice(self.twin.settings()["alphas"])
        reply = ok(self._until_answered("GET", f"/clustering?alpha={alpha}", b"", {}))
        assert (reply["uid"], reply["version"]) == (self.uid, self.twin.version)
        assert reply["assignment"] == self.twin.clustering(alpha)["assignment"]

    def _repeat_an_old_request(self):
        if self._sent:
            request = self._source.choice(self._sent)
            assert self._until_answered(*request).status_code == (204 if request[0] == "DELETE" else 409)
            self.seen["repeats to a later graph"] += 1

    def _send(self, method, route, body=None):
        content = b"" if body is None else json.dumps(body).encode()
        request = method, route, content, {"Idempotency-Key": f"{self.name} {next(self._clock)}"}
        self._current.append(request)
        if self.losing.is_set():
            self._send_and_hang_up(*request)
            self.losing.clear()
        return self._until_answered(*request)

    def _send_and_hang_up(self, method, route, content, headers):
        head = f"{method} /v1/graphs/{self.name}{route} HTTP/1.1\r\nHost: localhost\r\n"
        head += f"Idempotency-Key: {headers['Idempotency-Key']}\r\nContent-Length: {len(content)}\r\n\r\n"
        port = httpx.URL(random.choice(self.urls)).port
        with suppress(OSError), socket.create_connection(("127.0.0.1", port), 60) as lost:
            lost.sendall(head.encode() + content)
            time.sleep(random.uniform(0, 0.02))

    def _until_answered(self, method, route, content, headers):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        base = self._last_url if random.random() < 0.7 else random.choice(self.urls)
        while time.monotonic() < deadline:
            url = f"{base}/v1/graphs/{self.name}{route}"
            try:
                response = self._http.request(method, url, content=content, headers=headers)
                if response.status_code not in (429, 503):
                    self._last_url = base
                    return response
            except httpx.TransportError:
                pass
            self.seen["tried again"] += 1
            base = random.choice(self.urls)
            time.sleep(_PAUSE_SECONDS)
        raise TimeoutError(route)


def test_the_whole_history_is_that_of_one_engine(postgres):
    source, seen, stopping = random.Random(SEED), Counter(), threading.Event()
    database = postgres.new_database()
    with ExitStack() as running:
        replicas = [
            running.enter_context(Restartable("--database", database, "--snapshot-events", 150))
            for _ in range(2)
        ]
        urls = [server.ready().url for server in replicas]
        proxy = running.enter_context(
            or_skip(running_nginx([each.port for each in replicas], _PROXY_TIMEOUT))
        )
        owners = [Owner(f"g{number}", [proxy, proxy, *urls], seen) for number in range(4)]
        pool = running.enter_context(ThreadPoolExecutor(len(owners)))
        running.callback(stopping.set)
        futures = [pool.submit(owner.run, stopping) for owner in owners]

        def advance(steps, of=all):
            goals = [owner.steps + steps for owner in owners]

            def reached():
                assert not any(future.done() and future.result() for future in futures)
                return of(owner.steps >= goal for owner, goal in zip(owners, goals, strict=True))

            wait_until(reached, _PATIENCE_SECONDS)

        def freeze():
            with source.choice(replicas).paused():
                time.sleep(source.choice([0.1, 0.3, 1.5]))

        def freeze_until_overtaken():
            with source.choice(replicas).paused():
                time.sleep(1.2)
                advance(8, any)

        def kill():
            source.choice(replicas).restart()

        def lose_a_reply():
            owner = source.choice(owners)
            owner.losing.set()
            wait_until(lambda: not owner.losing.is_set() or any(future.done() for future in futures))

        def lose_the_databases_replies():
            others = f"datname = '{database.rpartition('/')[2]}'"
            postgres.sql(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE {others}")

        kinds = [freeze, freeze_until_overtaken, kill, lose_a_reply, lose_the_databases_replies]
        faults = [*kinds, *source.choices(kinds, [8, 2, 1, 26, 12], k=FAULTS - len(kinds))]
        for fault in faults:
            advance(1)
            fault()
            seen[fault.__name__] += 1
        advance(10)
        stopping.set()
        for future in futures:
            future.result()

        for owner in owners:
            for url in urls:
                check_graph(url, owner.name, owner.twin)
            assert main(["verify", "--graph", owner.name, "--url", proxy]) == 0
        assert not any("Traceback" in server.server.log.read_text() for server in replicas)
    print(dict(seen))
    assert all(seen[each] for each in ("writes under cut", "writes under modularity", "deletions"))
