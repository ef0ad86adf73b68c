"""A request that is repeated or delayed never acts on a later graph of the same name."""

import asyncio
import time
from contextlib import asynccontextmanager
from itertools import product

import pytest

from app.store.interface import NameHistory
from tests.app.stores import lasting_state
from tests.app.support import GRAPH, add_edges, ok, refused

pytestmark = pytest.mark.anyio

REQUESTS = {
    "create": ("PUT", "", {"json": {"alphas": [2]}}),
    "delete": ("DELETE", "", {}),
    "import": ("POST", "/import?auto=0", {"content": "p q\n"}),
    "events": ("POST", "/events", {"json": add_edges([("p", "q", 1)])}),
    "remove": ("DELETE", "/vertices?vertex=a", {}),
    "settings": ("PATCH", "", {"json": {"min_cut": False}}),
    "auto": ("PUT", "/alphas", {"json": {"auto": 1}}),
}
each_place = pytest.mark.parametrize("serving", ["memory", "folder", "database"], indirect=True)
each_request = pytest.mark.parametrize(
    ("serving", "kind"),
    [*product(["memory", "folder"], REQUESTS), *product(["database"], ["create", "delete", "events"])],
    indirect=["serving"],
)


@pytest.fixture
def serving(request, http):
    """Starts a server. With a store, each call is a restart."""

    @asynccontextmanager
    async def in_memory():
        yield http

    return in_memory if request.param == "memory" else request.getfixturevalue(request.param).serving


def send(http, kind, key=None, received=None, **query):
    method, route, body = REQUESTS[kind]
    headers = {"Idempotency-Key": key, "Livecut-Received": received and f"{received:.3f}"}
    path = (
        GRAPH
        + route
        + "".join(f"{'&' if '?' in route else '?'}{name}={value}" for name, value in query.items())
    )
    return http.request(method, path, headers={name: text for name, text in headers.items() if text}, **body)


def on(loop, request):
    """Send a request from a lane's thread."""
    return asyncio.run_coroutine_threadsafe(request, loop).result()


async def make(http):
    return ok(await http.post(f"{GRAPH}/import?alpha=1", content="a b\nb c\n"))["uid"]


async def assert_spared(http, sending):
    """Neither a missing graph nor a later one is touched. Returns the two replies."""
    while_missing = await sending()
    refused(await http.get(GRAPH), 404, "unknown_graph")
    await make(http)
    before = await lasting_state(http, "g")
    on_later = await sending()
    assert await lasting_state(http, "g") == before
    return while_missing, on_later


@each_request
async def test_a_repeated_request_spares_a_later_graph(serving, kind):
    async with serving() as http:
        await make(http)
        assert (await send(http, kind, "k")).is_success
        await http.delete(GRAPH)
    async with serving() as http:
        while_missing, on_later = await assert_spared(http, lambda: send(http, kind, "k"))
        if kind == "delete":
            assert (while_missing.status_code, on_later.status_code) == (204, 204)
        else:
            assert while_missing.status_code == (409 if kind in ("create", "import") else 404)
            refused(on_later, 409, "graph_replaced", "new key")
        assert (await send(http, kind, "another")).is_success


@each_request
async def test_a_request_that_was_never_answered_spares_a_later_graph(serving, kind):
    async with serving() as http:
        sent = time.time() - 5
        await make(http)
        await http.delete(GRAPH)
        _, on_later = await assert_spared(http, lambda: send(http, kind, received=sent))
        refused(on_later, 409, "graph_replaced", "under way")


@pytest.mark.parametrize("kind", ["delete", "events"])
@each_place
async def test_a_request_from_before_the_first_graph_spares_it(serving, kind):
    async with serving() as http:
        sent = time.time() - 5
        _, on_later = await assert_spared(http, lambda: send(http, kind, received=sent))
        refused(on_later, 409, "graph_replaced")


@each_request
async def test_a_request_that_is_merely_slow_is_applied(serving, kind):
    async with serving() as http:
        await http.post(f"{GRAPH}/import?alpha=1", content="a b\n", headers={"Livecut-Received": "1000"})
        assert (await send(http, kind, "k", received=time.time() - 5)).is_success


@each_place
async def test_a_repeated_deletion_that_found_nothing_still_finds_nothing(serving):
    async with serving() as http:
        for response in await assert_spared(http, lambda: send(http, "delete", "k")):
            refused(response, 404, "unknown_graph")


@each_place
async def test_a_repeated_creation_gets_its_first_answer_until_the_graph_is_deleted(serving):
    async with serving() as http:
        assert [(await send(http, "create", key)).status_code for key in "kkll"] == [201, 201, 200, 200]
        await http.delete(GRAPH)
        for key in "kl":
            refused(await send(http, "create", key), 409, "graph_replaced")


@each_place
async def test_a_copy_of_a_refused_request_is_refused_too_but_its_key_is_not_used_up(serving):
    async with serving() as http:
        ok(await http.put(GRAPH, headers={"Livecut-Received": "1000"}), 201)
        sent = time.time() - 5
        refused(await send(http, "remove", "k", sent), 404, "unknown_vertex")
        await make(http)
        refused(await send(http, "remove", "k", sent), 409, "graph_replaced", "another server")
        ok(await send(http, "remove", "k", time.time()))


@pytest.mark.parametrize("kind", sorted(REQUESTS.keys() - {"create"}))
async def test_if_uid_spares_a_later_graph(http, kind):
    uid = await make(http)
    await http.delete(GRAPH)
    while_missing, on_later = await assert_spared(http, lambda: send(http, kind, if_uid=uid))
    refused(while_missing, 404, "unknown_graph")
    refused(on_later, 409, "graph_replaced", uid)


async def test_a_server_that_freezes_before_it_creates_does_not_bring_the_graph_back(database, monkeypatch):
    async with database.serving() as frozen, database.serving() as other:
        loop = asyncio.get_running_loop()
        create = frozen.store.create

        def overtaken(*arguments):
            monkeypatch.undo()
            ok(on(loop, send(other, "create", "k")), 201)
            assert on(loop, other.delete(GRAPH)).status_code == 204
            return create(*arguments)

        monkeypatch.setattr(frozen.store, "create", overtaken)
        refused(await send(frozen, "create", "k"), 409, "graph_replaced")
        assert database.sql("SELECT count(*) FROM livecut_graphs") == [(0,)]
        assert database.sql("SELECT count(*) FROM livecut_snapshots") == [(0,)]


async def test_a_creation_that_its_own_copy_overtakes_gets_the_same_answer(database, monkeypatch):
    async with database.serving() as slow, database.serving() as other:
        loop = asyncio.get_running_loop()
        spent_key = slow.store.spent_key

        def overtaken(*arguments):
            monkeypatch.undo()
            ok(on(loop, send(other, "create", "k")), 201)
            return spent_key(*arguments)

        monkeypatch.setattr(slow.store, "spent_key", overtaken)
        ok(await send(slow, "create", "k"), 201)


async def test_a_server_that_freezes_before_it_deletes_spares_the_later_graph(database, monkeypatch):
    async with database.serving() as frozen, database.serving() as other:
        loop = asyncio.get_running_loop()
        delete = frozen.store.delete

        def overtaken(*arguments):
            monkeypatch.undo()
            on(loop, other.delete(GRAPH))
            on(loop, make(other))
            return delete(*arguments)

        await make(frozen)
        monkeypatch.setattr(frozen.store, "delete", overtaken)
        assert (await frozen.delete(GRAPH)).status_code == 204
        assert ok(await frozen.get(GRAPH))["edges"] == 2


@each_place
async def test_names_are_forgotten_with_their_keys(serving):
    async with serving() as http:
        names = http._transport.app.state.sessions._server.names
        await make(http)
        await send(http, "delete", "k")
        names.forget_names(int(time.time()) - 10)
        assert names.spent_key("g", "k") and names.name_history("g").deleted
        names.forget_names(int(time.time()) + 10)
        assert (names.spent_key("g", "k"), names.name_history("g")) == (None, NameHistory())


async def test_a_malformed_time_is_refused(friends):
    response = await friends.delete(GRAPH, headers={"Livecut-Received": "yesterday"})
    refused(response, 422, "invalid_request", "Livecut-Received")
