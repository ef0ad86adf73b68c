"""What only the shared store meets: other servers, and a database that goes away."""

import queue
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import pytest

from app.errors import StoreError
from app.store import open_database, tables
from app.store.interface import Receipt, Tail
from app.store.postgres.connection import PostgresConnection
from tests.app.services import free_port, wait_until


@pytest.fixture
def store(database):
    with closing(database.open()) as opened:
        yield opened


@pytest.fixture
def other(database):
    with closing(database.open()) as opened:
        yield opened


@pytest.fixture
def interrupt(monkeypatch):
    """Has `action` run once, around the next statement that starts with `words`."""

    def arrange(words, action):
        change = PostgresConnection.change

        def interrupted(connection, statement, *parameters):
            if not statement.strip().startswith(words):
                return change(connection, statement, *parameters)
            monkeypatch.setattr(PostgresConnection, "change", change)
            return action(connection, lambda: change(connection, statement, *parameters))

        monkeypatch.setattr(PostgresConnection, "change", interrupted)

    return arrange


def losing_the_connection(took_effect, meanwhile=lambda: None):
    def action(connection, run):
        if took_effect:
            run()
        connection.cut()
        meanwhile()
        connection.raw.execute("SELECT 'no answer comes'")

    return action


def make(store, snapshot=b"zero"):
    return store.create("g", "uid", b"", Tail(0, snapshot, []), ())


def is_up(store):
    with suppress(StoreError):
        store.check()
        return True
    return False


def test_servers_that_start_together_make_one_schema(database):
    barrier = threading.Barrier(8)

    def start(_):
        barrier.wait()
        with closing(database.open()) as store:
            return make(store)

    with ThreadPoolExecutor(8) as pool:
        assert sum(graph is not None for graph in pool.map(start, range(8))) == 1
    assert database.sql("SELECT format FROM livecut_format") == [(2,)]


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        ("UPDATE livecut_format SET format = 3", "has format 3"),
        ("DELETE FROM livecut_format", "damaged"),
        ("DROP TABLE livecut_writes", "lacks the table livecut_writes"),
    ],
)
def test_a_newer_or_damaged_store_is_refused_by_name_and_left_untouched(database, store, harm, message):
    database.sql("INSERT INTO livecut_snapshots VALUES (1, 1, 0, 0, 0, '')")  # a start would drop it
    database.sql(harm)
    with pytest.raises(StoreError, match=message) as refusal:
        database.open()
    assert store.place in str(refusal.value)
    assert database.sql("SELECT count(*) FROM livecut_snapshots") == [(1,)]


def test_a_wrong_url_is_refused_without_showing_the_password(postgres):
    right, password = postgres.url(), postgres.password
    wrong = {
        right.replace(password, f"{password}x"): "password authentication failed",
        postgres.url("missing"): '"missing" does not exist',
        right.replace(password, f"{password}%zz"): "cannot be read",
        right.replace(password, f"x@{password}"): "cannot be read",
        right.replace(password, f"1/{password}"): "cannot be read",
        right.replace("postgresql", "mysql"): "cannot be read",
        f"{right}?colour=blue": "cannot be read",
    }
    for url, message in wrong.items():
        with pytest.raises(StoreError, match=message) as refusal:
            open_database(url, port=0)
        assert password not in str(refusal.value)


def test_a_command_does_not_wait_for_a_database_that_is_away():
    with pytest.raises(StoreError, match=r"cannot open the store .*refused"):
        open_database(f"postgresql://127.0.0.1:{free_port()}/none")


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "app.store.postgres", None)
    with pytest.raises(StoreError, match=r"livecut\[postgres\]"):
        open_database("postgresql://127.0.0.1/none")


def test_the_databases_own_defaults_do_not_weaken_a_commit(database):
    name = database.address.rpartition("/")[2]
    database.sql(f"ALTER DATABASE {name} SET synchronous_commit = off")
    database.sql(f"ALTER DATABASE {name} SET default_transaction_isolation = serializable")
    with closing(database.open()) as store:
        settings = "SELECT current_setting('synchronous_commit'), current_setting('transaction_isolation')"
        assert store._query(settings) == [("on", "read committed")]


@pytest.mark.parametrize(("record", "last"), [(b"mine", "WITH head"), (b"long" * 99_999, "COMMIT")], ids=len)
@pytest.mark.parametrize("took_effect", [True, False])
@pytest.mark.parametrize("overtaken", [True, False])
def test_an_append_whose_answer_is_lost_finds_out(
    store, other, interrupt, record, last, took_effect, overtaken
):
    graph = make(store)

    def overtake():
        assert not overtaken or other.append(graph, int(took_effect), [b"theirs"], ())

    interrupt(last, losing_the_connection(took_effect, overtake))
    stored = store.append(graph, 0, [record], [Receipt("k", 1, b"")])
    assert stored == (took_effect or not overtaken) == bool(store.receipt(graph, "k"))
    assert store.read(graph).records == [record] * stored + [b"theirs"] * overtaken


def test_it_does_not_guess_once_the_log_has_been_compacted(store, other, interrupt):
    graph = make(store)

    def compact():
        other.save_snapshot(graph, 1, b"one")
        other.trim(graph, 1, 0)

    interrupt("WITH head", losing_the_connection(True, compact))
    with pytest.raises(StoreError, match="same Idempotency-Key"):
        store.append(graph, 0, [b"mine"], ())


def test_other_changes_whose_answer_is_lost_happen_once(store, interrupt):
    interrupt("COMMIT", losing_the_connection(True))
    graph = make(store)
    assert store.append(graph, 0, [b"one"], ())
    interrupt("COMMIT", losing_the_connection(True))
    store.save_snapshot(graph, 1, b"saved")
    assert store.read(graph) == Tail(1, b"saved", [])
    interrupt("COMMIT", losing_the_connection(True))
    assert store.delete(graph, 1)


def test_a_graph_deleted_before_its_lost_answer_does_not_come_back_in_part(
    store, other, interrupt, monkeypatch
):
    monkeypatch.setattr(tables, "PART_BYTES", 2)
    lose = losing_the_connection(True, lambda: other.delete(other.head("g").id, None))
    interrupt("INSERT INTO livecut_graphs", lambda _, run: (run(), interrupt("COMMIT", lose))[0])
    with pytest.raises(StoreError, match="deleted"):
        make(store)
    assert store.heads() == []


def test_a_server_that_freezes_in_a_transaction_loses_its_lock(store, other, interrupt):
    graph, appended = make(store), []
    store.append(graph, 0, [b"one"], ())

    def freeze(_, commit):
        appended.append(other.append(graph, 1, [b"two"], ()))
        return commit()

    interrupt("COMMIT", freeze)
    store.save_snapshot(graph, 1, b"saved")
    assert (appended, store.read(graph)) == ([True], Tail(1, b"saved", [b"two"]))


def test_a_restart_between_two_calls_goes_unnoticed(postgres, store):
    graph = make(store)
    with postgres.stopped():
        pass
    assert store.append(graph, 0, [b"one"], ())


def test_a_store_opened_while_the_database_is_away_recovers(postgres, database):
    with postgres.stopped():
        store = database.open()
        with pytest.raises(StoreError, match="cannot be reached"):
            store.check()
    with closing(store):
        assert make(store)


def test_a_frozen_database_is_not_waited_for(postgres, store):
    graph = make(store)
    with postgres.frozen(), pytest.raises(StoreError, match="cannot be reached"):
        store.head("g")
    wait_until(lambda: is_up(store))
    assert store.append(graph, 0, [b"one"], ())


def test_changes_are_announced_to_other_servers_also_after_a_restart(postgres, store, other):
    graph, heard, own = make(store), queue.SimpleQueue(), queue.SimpleQueue()
    store.listen(own.put)
    other.listen(heard.put)

    def is_heard():  # not before both are listening
        store.append(graph, store.head("g").version, [b"x"], ())
        return not heard.empty()

    wait_until(is_heard)
    with postgres.stopped():
        while not heard.empty():
            assert heard.get() == {graph}
    wait_until(is_heard)
    assert own.empty()
