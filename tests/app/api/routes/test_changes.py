import json
import random
import socket
import time
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice

import httpx
import pytest

from livecut.client import Client, apply_change
from livecut.client.changes import server_sent_events
from tests.app.servers import running_server
from tests.app.support import GRAPH, add_edges, ok, refused

CHANGES = f"{GRAPH}/changes"
EVENT_STREAM = {"Accept": "text/event-stream"}


def random_events(rng, step):
    for _ in range(rng.randint(1, 4)):
        u, v = rng.sample(["a", "b", "c", "d", "e", "f", "new\nline", "\u2028\x85"], 2)
        removal = {"op": "set_edge", "u": u, "v": v, "weight": 0}
        addition = {"op": "add_edge", "u": u, "v": v, "weight": rng.randint(1, 3), "time": step}
        yield addition if rng.random() < 0.7 else removal


def levels_of(client):
    return {alpha: client.clustering(alpha)["assignment"] for alpha in client.read()["alphas"]}


@contextmanager
def events_of(url, graph, last_id=None, **query):
    headers = EVENT_STREAM | ({"Last-Event-ID": last_id} if last_id else {})
    with httpx.stream("GET", f"{url}/v1/graphs/{graph}/changes", params=query, headers=headers) as response:
        assert response.headers["content-type"].startswith("text/event-stream")
        yield server_sent_events(response.iter_lines())


@pytest.mark.parametrize("settings", [{}, {"window": 6, "drop_isolated": True}, {"steady": 9}], ids=str)
def test_the_feed_takes_an_old_clustering_to_the_new_one(server, settings):
    rng = random.Random(1)
    with Client(server, f"followed-{len(settings)}") as client:
        client.create(alphas=["1/2", 2], **settings)
        seen = [levels_of(client)]
        for step in range(60):
            client.configure(alphas=[1, 2]) if step == 30 else client.apply(random_events(rng, step))
            seen.append(levels_of(client))
        page = client.read("/changes", since=10)["changes"]
        assert page == list(islice(client.changes(10), 50))
    for change, expected in zip(page, seen[11:], strict=True):
        apply_change(seen[10], change)
        assert seen[10] == expected


@pytest.mark.anyio
async def test_an_entry_has_merges_splits_and_the_minimum_cut(friends):
    old = ok(await friends.get(f"{GRAPH}/clustering?alpha=0.5"))["assignment"]
    await friends.put(f"{GRAPH}/edges", json={"u": "c", "v": "x", "weight": 5})
    await friends.put(f"{GRAPH}/edges", json={"u": "c", "v": "x", "weight": 0.25})
    merged, split = ok(await friends.get(f"{CHANGES}?since=1"))["changes"]
    assert (merged["version"], merged["previous_min_cut"], merged["min_cut"]) == (2, Decimal("0.25"), 5)
    (level,) = merged["changes"]
    assert level["merges"] == [{"from": [old["a"], old["x"]], "into": old["a"]}]
    assert sorted(level["moves"]) == [[vertex, old["x"], old["a"]] for vertex in "xyz"]
    (level,) = split["changes"]
    assert level["splits"] == [{"from": old["a"], "into": [old["a"], *level["created"]]}]


@pytest.mark.anyio
async def test_pages_follow_one_another(friends):
    for vertex in "pqr":
        await friends.post(f"{GRAPH}/vertices", json={"vertex": vertex})
    first = ok(await friends.get(f"{CHANGES}?limit=3"))
    assert ([each["version"] for each in first["changes"]], first["more"]) == ([1, 2, 3], True)
    second = ok(await friends.get(CHANGES, params={"since": first["next"]}))
    assert (second["since"], second["version"], second["more"]) == (3, 4, False)
    assert ok(await friends.get(CHANGES, params={"since": second["next"]}))["changes"] == []


@pytest.mark.anyio
async def test_a_place_that_the_feed_does_not_know(friends):
    refused(await friends.get(f"{CHANGES}?since=2"), 410, "changes_gone", "afresh")
    assert (await friends.get(f"{CHANGES}?since=2")).headers["cache-control"] == "no-store"
    refused(await friends.get(f"{CHANGES}?since=-1"), 422, "invalid_request", "since")
    earlier = ok(await friends.get(CHANGES))["next"]
    await friends.delete(GRAPH)
    await friends.put(GRAPH)
    await friends.post(f"{GRAPH}/events", json=add_edges([("a", "b", 1)]))
    refused(await friends.get(CHANGES, params={"since": earlier}), 410, "changes_gone")


def test_a_stream_is_live_resumes_and_ends_with_its_graph(server):
    with Client(server, "live") as client:
        uid = client.create(alphas=[1])["uid"]
        client.add_edges([("a", "b")])
        with events_of(server, "live") as events:
            assert next(events)["id"] == f"{uid}:1"  # for a browser that reconnects before any write
            client.add_edges([("b", "c"), ("c", "d")], size=1)
            assert next(events)["id"] == f"{uid}:2"
        with events_of(server, "live", f"{uid}:2", since=0) as events:
            assert "data" not in next(events)
            assert json.loads(next(events)["data"])["version"] == 3
            client.delete()
            assert list(events) == []


def test_a_stream_that_is_too_far_behind_is_told_so_and_goes_on(server):
    with Client(server, "behind") as client:
        uid = client.create(alphas=[1], min_cut=False)["uid"]
        client.import_file("".join(f"a{n},b{n}\n" for n in range(25_001)).encode())
        with events_of(server, "behind", since=0) as events:
            _, reset = islice(events, 2)
            assert (reset["event"], json.loads(reset["data"])) == ("reset", {"version": 1, "uid": uid})
            client.add_edges([("a", "b")])
            assert next(events)["id"] == f"{uid}:2"
        client.delete()


def test_a_client_that_does_not_read_holds_up_no_write(server):
    """The writes give more events than the sockets' buffers and the graph's history hold."""
    url, names = httpx.URL(server), [f"{n:04}" * 1000 for n in range(200)]
    with Client(server, "unread") as client, socket.socket() as stalled:
        client.create(min_cut=False)
        client.apply({"op": "add_vertex", "vertex": name} for name in names)
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
        stalled.settimeout(30)
        stalled.connect((url.host, url.port))
        stalled.sendall(
            b"GET /v1/graphs/unread/changes HTTP/1.1\r\nHost: localhost\r\nAccept: text/event-stream\r\n\r\n"
        )
        with stalled.makefile("rb") as lines:
            assert b" 200 " in next(lines)
            for alpha in range(1, 80):
                client.configure(alphas=[alpha])
            assert b"event: reset\n" in lines
        client.delete()


def test_open_streams_are_limited():
    with running_server(LIVECUT_MAX_STREAMS="1") as server, Client(server.url, "g") as client:
        client.create()
        with events_of(server.url, "g"):
            refused(
                httpx.get(server.url + CHANGES, headers=EVENT_STREAM), 429, "limit_exceeded", "max_streams"
            )
        deadline = time.monotonic() + 30
        while "livecut_open_streams 0" not in httpx.get(f"{server.url}/metrics").text:
            assert time.monotonic() < deadline
        with events_of(server.url, "g"):
            pass
