"""Runs work on pooled connections, through restarts of the database, and never waits for one that is gone."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar
from weakref import WeakSet

import psycopg
from psycopg import errors

from app.errors import DamageError, StoreError, StoreFullError
from app.store.pool import Pool
from app.store.postgres import schema
from app.store.postgres.connection import Address, PostgresConnection

log = logging.getLogger("livecut")

Result = TypeVar("Result")

_CONNECTIONS = 16
_ATTEMPTS = 3
_SUSPECT_SECONDS = 2  # of one piece of work, after which the database is asked whether it still answers
_SILENCE_SECONDS = 1  # after an attempt to connect has timed out, for which no other is made
_SLOW_REFUSAL_SECONDS = 1.5  # a refusal that takes so long comes after another host has timed out
_CONFIRM_SECONDS = 5

# A commit waits until the synchronous standbys have it, and they get commits in order. So this one's success
# proves that they have all earlier ones. Without such standbys it changes no row, and commits nothing.
_BARRIER = (
    "UPDATE livecut_format SET format = format WHERE current_setting('synchronous_standby_names') <> ''"
)


class _UnreachableError(StoreError):
    """Its message goes to any client, so only `cause` names addresses and users."""

    def __init__(self, cause: str) -> None:
        super().__init__("the database cannot be reached: try again shortly, with the same Idempotency-Key")
        self.cause = cause


class Database:
    """A pool of connections, and a thread that cuts those to a host that has frozen."""

    def __init__(self, address: Address, read_only: bool) -> None:
        self._address = address
        self._read_only = read_only
        self._pool = Pool(self.connect, _CONNECTIONS)
        self._prepared = False
        self._away = False
        self._silent_until = 0.0
        self._working: dict[PostgresConnection, float] = {}  # since when
        self._connections: WeakSet[PostgresConnection] = WeakSet()
        self._connections_lock = threading.Lock()
        self._closing = threading.Event()
        threading.Thread(target=self._watch, name="livecut-database", daemon=True).start()

    def open(self, may_be_away: bool) -> None:
        """Raise if the database refuses this server, or holds no store that it can use."""
        self._away = may_be_away and self._address.is_away()
        try:
            with self._pool.lend():
                return
        except _UnreachableError as error:
            if self._away or (may_be_away and self._address.is_away()):
                self._away = True
                log.warning("The database is away (%s). Requests get 503 until it is back.", error.cause)
                return
            cause = error.cause
        except psycopg.Error as error:
            cause = _first_line(error)
        raise StoreError(f"cannot open the store {self._address.place}: {cause}")

    def close(self) -> None:
        self._closing.set()
        self._pool.close()

    def run(self, work: Callable[[PostgresConnection], Result]) -> Result:
        """Return `work(connection)`, or raise `StoreError`.

        If the connection breaks, `work` runs again on a new one, although it may have taken effect.
        """
        attempts = 0
        while True:
            try:
                with self._pool.lend() as connection, self.watching(connection):
                    return work(connection)
            except _UnreachableError as error:
                if not self._away:
                    self._away = True
                    log.warning("The database is away (%s).", error.cause)
                raise
            except psycopg.Error as error:
                attempts += 1
                if attempts == _ATTEMPTS or not _is_worth_retrying(error):
                    raise _translated(error) from error
                self._pool.clear()  # the others are likely to be broken too

    def commit(self, work: Callable[[PostgresConnection], Result]) -> Result:
        """Run `work`, which changes the store, as `run` does. Its result is returned only once it is durable.

        A commit can be visible although no standby has it: if its connection ended while it waited for them,
        or if that wait was cancelled, which PostgreSQL reports with a mere warning.
        """
        attempts = 0

        def attempt(connection: PostgresConnection) -> tuple[Result, bool]:
            nonlocal attempts
            attempts += 1
            connection.warnings.clear()
            return work(connection), attempts > 1 or bool(connection.warnings)

        result, in_doubt = self.run(attempt)
        if in_doubt:
            self.confirm()
        return result

    def confirm(self) -> None:
        """Raise `StoreError` unless the synchronous standbys soon have every commit that is visible now."""
        self.run(_pass_barrier)

    def connect(self) -> PostgresConnection:
        """Return a new connection. The first one also prepares the tables."""
        connection = self._dial()
        with self._connections_lock:
            self._connections.add(connection)
        try:
            with self.watching(connection):
                connection.set_up()
                if not self._prepared:
                    schema.prepare(connection, self._address.place, self._read_only)
        except BaseException:
            connection.close()
            raise
        if self._away:
            log.info("The database is back.")
        self._prepared = True
        self._away = False
        return connection

    @contextmanager
    def watching(self, connection: PostgresConnection) -> Iterator[None]:
        """Mark the connection as waiting for the database, so that a frozen host is noticed."""
        self._working[connection] = time.monotonic()
        try:
            yield
        finally:
            del self._working[connection]

    def _dial(self) -> PostgresConnection:
        if time.monotonic() < self._silent_until:
            raise _UnreachableError("it does not answer")
        started = time.monotonic()
        try:
            return PostgresConnection(self._address)
        except psycopg.OperationalError as error:
            if time.monotonic() > started + _SLOW_REFUSAL_SECONDS:
                self._silent_until = time.monotonic() + _SILENCE_SECONDS
            raise _UnreachableError(_first_line(error)) from None

    def _watch(self) -> None:
        """Slow work may go on. It is cut off only if its host does not answer a new connection either."""
        while not self._closing.wait(_SUSPECT_SECONDS / 2):
            suspect_before = time.monotonic() - _SUSPECT_SECONDS
            hosts = {
                connection.host
                for connection, since in self._working.copy().items()
                if since < suspect_before
            }
            for host in filter(self._address.is_silent, hosts):
                log.warning("The database host %s port %d does not answer.", host.name, host.port)
                if not self._address.has_several_hosts:
                    self._silent_until = time.monotonic() + _SILENCE_SECONDS
                self._pool.clear()
                with self._connections_lock:
                    connections = list(self._connections)
                for connection in connections:
                    if connection.host == host:
                        connection.cut()


def _pass_barrier(connection: PostgresConnection) -> None:
    connection.warnings.clear()
    timer = threading.Timer(_CONFIRM_SECONDS, connection.cancel)
    timer.start()
    try:
        connection.change(_BARRIER)
        confirmed = not connection.warnings
    except errors.QueryCanceled:  # while it waited for an earlier barrier
        confirmed = False
    finally:
        timer.cancel()
        timer.join()  # so that a late cancellation cannot hit the connection's next statement
    if not confirmed:
        raise StoreError(
            "the database's standby has not confirmed the change, which may yet be lost: "
            "try again shortly, with the same Idempotency-Key"
        )


def _is_worth_retrying(error: psycopg.Error) -> bool:
    if isinstance(error, errors.DiskFull | errors.LockNotAvailable | errors.QueryCanceled):
        return False
    lost = psycopg.OperationalError | errors.IdleInTransactionSessionTimeout | errors.ReadOnlySqlTransaction
    return isinstance(error, lost)


def _translated(error: psycopg.Error) -> StoreError:
    if isinstance(error, errors.DiskFull):
        return StoreFullError("the database's disk is full: repeat the write once there is room")
    if isinstance(error, errors.DataCorrupted | errors.IndexCorrupted):
        return DamageError(_first_line(error))
    return StoreError(f"the database failed: {_first_line(error)}")


def _first_line(error: psycopg.Error) -> str:
    return " ".join(str(error).partition("\n")[0].split())
