"""Each limit lets its own value pass, and past it a problem document names the setting."""

import asyncio
import gzip
import json
import threading

import pytest

from core.reads.frozen import FrozenGraph
from tests.app.guarded import serving
from tests.app.support import GRAPH, add_edges, ok, refused, state

pytestmark = pytest.mark.anyio

NEW = "/v1/graphs/new"


def events(*listed):
    return "POST", f"{GRAPH}/events", json.dumps({"events": listed})


def alphas(count):
    return [f"1/{2 + at}" for at in range(count)]


def star(count):
    return [("a", f"v{at}", 1) for at in range(count)]


def file(rows, graph=GRAPH):
    return "POST", f"{graph}/import?header=false", "".join(f"{u} {v} {weight}\n" for u, v, weight in rows)


def digits(length):
    return "1.".ljust(length, "0")


def nested_file(depth):
    return f'{{"edges": [["a", "b"]], "graph": {"[" * (depth - 1)}{"]" * (depth - 1)}}}'


# The graph has 6 vertices, 7 edges and a level. Each function makes a request that reaches the given size.
REQUESTS = {
    "max_batch_events": [
        lambda n: events(*[{"op": "settle"}] * n),
        lambda n: ("POST", f"{GRAPH}/import?format=jsonl", '{"op": "add_vertex", "vertex": "a"}\n' * n),
    ],
    "max_json_depth": [lambda n: ("POST", f"{GRAPH}/import", nested_file(n))],
    "max_name_length": [
        lambda n: events({"op": "add_edge", "u": "a", "v": "é" * n}),
        lambda n: events({"op": "add_vertex", "vertex": 10 ** (n - 1)}),
        lambda n: ("PUT", f"{GRAPH}/edges", json.dumps({"u": "x" * n, "v": "a", "weight": 1})),
        lambda n: file([("a", "x" * n, 1)]),
        lambda n: ("POST", f"{GRAPH}/import?format=jsonl", f'{{"op": "add_vertex", "vertex": "{"x" * n}"}}'),
    ],
    "max_number_length": [
        lambda n: events({"op": "add_edge", "u": "a", "v": "b", "weight": digits(n)}),
        lambda n: events({"op": "add_edge", "u": "a", "v": "b", "weight": f"0e{n}"}),
        lambda n: ("POST", f"{GRAPH}/edges", f'{{"u": "a", "v": "b", "time": {digits(n)}}}'),
        lambda n: ("PUT", NEW, json.dumps({"alphas": [digits(n)]})),
        lambda n: ("PUT", NEW, json.dumps({"window": digits(n)})),
        lambda n: ("GET", f"{GRAPH}/community?vertex=a&alpha={digits(n)}", None),
    ],
    "max_levels": [
        lambda n: ("PUT", NEW, json.dumps({"alphas": alphas(n)})),
        lambda n: ("PUT", f"{GRAPH}/alphas", json.dumps({"alphas": alphas(n)})),
        lambda n: ("PATCH", GRAPH, json.dumps({"alphas": alphas(n)})),
        lambda n: events(*({"op": "add_alpha", "alpha": alpha} for alpha in alphas(n)[1:])),
        lambda n: ("POST", f"{NEW}/import?alpha={'&alpha='.join(alphas(n))}", "a b"),
    ],
    "max_vertices": [
        lambda n: events(*add_edges(star(n - 6))["events"]),
        lambda n: file(star(n - 6)),
        lambda n: file(star(n - 1), NEW),
        lambda n: ("POST", f"{NEW}/import?format=pajek", f"*Vertices {n}\n*Edges\n1 2\n"),
    ],
    "max_edges": [
        lambda n: events(*add_edges(star(n - 7) * 2)["events"]),
        lambda n: file(star(n - 7) * 2),
        lambda n: file(star(n), NEW),
    ],
}


@pytest.mark.parametrize(
    ("limit", "request_of"),
    [
        pytest.param(limit, request_of, id=f"{limit}-{at}")
        for limit, listed in REQUESTS.items()
        for at, request_of in enumerate(listed)
    ],
)
async def test_at_and_past_a_limit(limit, request_of):
    async with serving(**{limit: 50}) as http:
        before = await state(http)
        method, path, body = request_of(51)
        refused(await http.request(method, path, content=body), 422, "limit_exceeded", f"`{limit}` is 50")
        assert await state(http) == before
        assert (await http.get(NEW)).status_code == 404
        method, path, body = request_of(50)
        response = await http.request(method, path, content=body)
        assert response.is_success, response.text


@pytest.mark.parametrize(
    ("body", "limit"),
    [
        (b"[" * 100_000, "max_json_depth"),
        (b'{"events": [%s]}' % (b'{"op":' * 63 + b"1" + b"}" * 63), "max_json_depth"),
        (b'{"events": [%s]}' % (b"9" * 5000), "max_number_length"),
        (b'{"events": [1e99999999999999999999]}', "max_number_length"),
        (b'{"events": [{"op": "add_alpha", "alpha": 1e999999999}]}', "max_number_length"),
        (b'{"events": [{"op": "add_alpha", "alpha": "1e-999999999"}]}', "max_number_length"),
    ],
    ids=lambda value: str(value)[:50],
)
async def test_the_defaults_bound_json(friends, body, limit):
    refused(await friends.post(f"{GRAPH}/events", content=body), 422, "limit_exceeded", limit)


async def test_the_event_at_fault_is_named(friends):
    response = await friends.post(f"{GRAPH}/events", json=add_edges([("a", "b", 1), ("a", "x" * 5000, 1)]))
    assert refused(response, 422, "limit_exceeded", "max_name_length").event == 1


async def test_a_file_of_events_is_refused_at_the_first_past_the_limit():
    async with serving(max_batch_events=50) as http:
        body = '{"op": "add_vertex", "vertex": "a"}\n' * 51 + "this line is never read\n"
        response = await http.post(f"{GRAPH}/import?format=jsonl", content=body)
        assert refused(response, 422, "limit_exceeded", "max_batch_events").line == 51


async def test_a_packed_file_counts_unpacked():
    async with serving(max_import_bytes=2000) as http:
        response = await http.post(f"{NEW}/import", content=gzip.compress(b"a b\n" * 501))
        refused(response, 413, "limit_exceeded", "max_import_bytes")
        ok(await http.post(f"{NEW}/import", content=gzip.compress(b"a b\n" * 500)))


async def test_chosen_levels_stay_within_the_limit():
    async with serving(max_levels=1) as http:
        assert (
            len(
                ok(await http.request(*file(star(3), NEW)[:2], content="a b 9\nb c 1\nc d 4"))["auto"][
                    "alphas"
                ]
            )
            == 1
        )
        refused(await http.put(f"{GRAPH}/alphas", json={"auto": 3}), 422, "limit_exceeded", "max_levels")


async def test_graphs():
    async with serving(max_graphs=2) as http:
        ok(await http.put(NEW), 201)
        refused(await http.put(f"{NEW}er"), 422, "limit_exceeded", "max_graphs")
        refused(await http.post(f"{NEW}er/import", content="a b"), 422, "limit_exceeded", "max_graphs")
        ok(await http.put(NEW))
        await http.delete(NEW)
        ok(await http.put(f"{NEW}er"), 201)


@pytest.fixture
def gate():
    """Holds up a thread until the test opens it, or ends."""
    event = threading.Event()
    yield event
    event.set()


async def test_waiting_writes(gate):
    async with serving(max_waiting_writes=3) as http:
        held = http.app.state.sessions.run("g", lambda _: gate.wait())
        writes = [asyncio.create_task(http.post(f"{GRAPH}/vertices", json={"vertex": at})) for at in range(4)]
        response = await next(asyncio.as_completed(writes))
        refused(response, 429, "limit_exceeded", "max_waiting_writes")
        assert response.headers["retry-after"].isdigit()
        ok(await http.post(f"{NEW}/import", content="a b"))  # another graph's writes go on
        gate.set()
        await asyncio.gather(held, *writes)
        assert ok(await http.post(f"{GRAPH}/vertices", json={"vertex": "late"}))["version"] == 5


async def test_a_read_that_cannot_be_stopped_is_still_answered_in_time(gate, monkeypatch):
    monkeypatch.setattr("core.live_graph.LiveGraph.hierarchy", lambda _: gate.wait() and {})
    async with serving(max_read_seconds=0.2) as http:
        for route in ("hierarchy", "clustering"):  # the second waits behind the first
            refused(await http.get(f"{GRAPH}/{route}"), 422, "limit_exceeded", "`max_read_seconds` is 0.2")
        gate.set()
        assert ok(await http.post(f"{GRAPH}/vertices", json={"vertex": "late"}))["version"] == 2


@pytest.mark.parametrize(
    ("query", "line", "body"),
    [
        ("spectrum", f"GET {GRAPH}/spectrum", None),
        ("cut_tree", f"GET {GRAPH}/cut-tree", None),
        ("choose_alphas", f"PUT {GRAPH}/alphas", '{"auto": 2}'),
        ("choose_alphas", f"POST {NEW}/import", "a b"),
    ],
)
async def test_a_query_is_stopped(gate, monkeypatch, query, line, body):
    stopped = threading.Event()

    def endless(*arguments):
        try:
            while not gate.wait(0.01):
                arguments[-1](0)  # `progress`
        finally:
            stopped.set()

    monkeypatch.setattr(FrozenGraph, query, endless)
    async with serving(max_read_seconds=0.1) as http:
        refused(await http.request(*line.split(), content=body), 422, "limit_exceeded", "max_read_seconds")
        assert await asyncio.to_thread(stopped.wait, 30)
