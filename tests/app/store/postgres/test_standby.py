"""A primary with a standby: what counts as committed, and which host is asked."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress

import pytest

from app.cli import main
from app.errors import StoreError
from app.store import open_database
from app.store.interface import Tail
from app.store.postgres import database as database_module
from tests.app.services import running_postgres, wait_until
from tests.app.stores import Database, eventually, or_skip
from tests.app.support import FRIENDS, GRAPH, add_edges, ok, refused

WAITING = "FROM pg_stat_activity WHERE wait_event = 'SyncRep'"


@pytest.fixture(scope="module")
def primary():
    with or_skip(running_postgres()) as running:
        yield running


@pytest.fixture
def url(primary):
    """Of an empty database. It is always the same one, as a standby has to copy them all."""
    primary.sql("DROP SCHEMA public CASCADE; CREATE SCHEMA public")
    return primary.url()


@contextmanager
def standby_absent(primary):
    """Commits wait for a synchronous standby that never comes."""

    def require(names):
        primary.sql(f"ALTER SYSTEM SET synchronous_standby_names = '{names}'")
        primary.sql("SELECT pg_reload_conf()")
        wait_until(lambda: primary.sql("SHOW synchronous_standby_names") == [(names,)])
        time.sleep(0.2)  # for the checkpointer, which tells the other processes

    require("absent")
    try:
        yield
    finally:
        require("")


def make(store):
    return store.create("g", "uid", b"", Tail(0, b"zero", []), ())


CHANGES = {
    "append": lambda store, graph: store.append(graph, 0, [b"one"], ()),
    "long append": lambda store, graph: store.append(graph, 0, [b"long" * 99_999], ()),
    "create": lambda store, _: store.create("h", "uid", b"", Tail(0, b"zero", []), ()),
    "delete": lambda store, graph: store.delete(graph, None),
}


@pytest.mark.parametrize("ending", ["pg_terminate_backend", "pg_cancel_backend"])
@pytest.mark.parametrize("change", CHANGES)
def test_a_commit_that_no_standby_has_is_not_acknowledged(primary, url, monkeypatch, change, ending):
    monkeypatch.setattr(database_module, "_CONFIRM_SECONDS", 0.2)
    with closing(open_database(url)) as store, ThreadPoolExecutor(1) as pool:
        graph = make(store)
        with standby_absent(primary):
            changing = pool.submit(CHANGES[change], store, graph)
            wait_until(lambda: primary.sql(f"SELECT {ending}(pid) {WAITING}"))
            with pytest.raises(StoreError, match="standby has not confirmed"):
                changing.result(20)
        store.confirm()


@pytest.mark.anyio
async def test_nor_is_its_repetition_until_the_standby_is_back(primary, url, monkeypatch):
    monkeypatch.setattr(database_module, "_CONFIRM_SECONDS", 0.2)
    monkeypatch.setattr("app.sessions.snapshot_writer.SUMMARY_SECONDS", 1000)
    async with Database(url).serving() as http:
        ok(await http.put(GRAPH), 201)
        ok(await http.put("/v1/graphs/old"), 201)
        requests = [
            ("POST", f"{GRAPH}/edges", '{"u": 1, "v": 2}'),
            ("PUT", "/v1/graphs/new", ""),
            ("DELETE", "/v1/graphs/old", ""),
        ]

        def send(method, path, body):
            return http.request(method, path, content=body, headers={"Idempotency-Key": "k"})

        with standby_absent(primary):
            for request in requests:
                first = asyncio.ensure_future(send(*request))
                await eventually(lambda: primary.sql(f"SELECT pg_terminate_backend(pid) {WAITING}"))
                for response in (await first, await send(*request)):
                    refused(response, 503, "store_unavailable", "standby")
        assert [(await send(*request)).status_code for request in requests] == [200, 201, 204]
        assert ok(await http.get(GRAPH))["version"] == 1


@pytest.mark.anyio
async def test_a_read_only_database_can_be_copied(primary, url, tmp_path, capsys):
    source = Database(url)
    async with source.serving() as http:
        ok(await http.put(GRAPH), 201)
        ok(await http.post(f"{GRAPH}/events", json=add_edges(FRIENDS)))
    read_only = f"{url}?options=-cdefault_transaction_read_only%3Don"
    with running_postgres(primary=primary) as standby:
        for number, address in enumerate((read_only, standby.url())):
            assert main(["copy", address, str(tmp_path / str(number))]) == 0
            assert "g: version 1, copied" in capsys.readouterr().out


def test_a_frozen_primary_is_noticed_beside_its_standby_and_left_for_it_once_that_takes_over(primary, url):
    def head_of(store):
        with suppress(StoreError):
            return store.head("g")

    with closing(open_database(url)) as store:
        graph = make(store)
    with running_postgres(primary=primary) as standby:
        both = f"{url.removesuffix('/postgres')},127.0.0.1:{standby.port}/postgres?connect_timeout=2"
        with closing(open_database(both, port=0)) as store, ThreadPoolExecutor(1) as pool:
            store.check()
            with primary.frozen():
                with pytest.raises(StoreError, match="cannot be reached"):
                    pool.submit(store.check).result(30)
                standby.sql("SELECT pg_promote()")
                assert wait_until(lambda: head_of(store), 30).id == graph
                assert store.append(graph, 0, [b"one"], ())
