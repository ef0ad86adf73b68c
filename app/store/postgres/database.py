"""Runs work on pooled connections, through restarts of the database, and never waits for one that is gone."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import psycopg
from psycopg import errors

from app.errors import DamageError, StoreError, StoreFullError
from app.store.pool import Pool
from app.store.postgres import schema
from app.store.postgres.connection import Address, Connection

log = logging.getLogger("livecut")

Result = TypeVar("Result")

_CONNECTIONS = 16
_ATTEMPTS = 3
_SUSPECT_SECONDS = 2  # of one piece of work, after which the database is asked whether it still answers
_SILENCE_SECONDS = 1  # after an attempt to connect has timed out, for which no other is made


class _UnreachableError(StoreError):
    """Its message goes to any client, so only `cause` names addresses and users."""

    def __init__(self, cause: str) -> None:
        super().__init__("the database cannot be reached: try again shortly, with the same Idempotency-Key")
        self.cause = cause


class Database:
    def __init__(self, address: Address, read_only: bool) -> None:
        self._address = address
        self._read_only = read_only
        self._pool = Pool(self.connect, _CONNECTIONS)
        self._prepared = False
        self._away = False
        self._silent_until = 0.0
        self._working: dict[Connection, float] = {}  # since when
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

    def run(self, work: Callable[[Connection], Result]) -> Result:
        """If the connection breaks, `work` runs again on a new one, although it may have taken effect."""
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
                if attempts == _ATTEMPTS or not _may_pass(error):
                    raise _translated(error) from error
                self._pool.clear()  # the others are likely to be broken too

    def connect(self) -> Connection:
        connection = self._dial()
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
    def watching(self, connection: Connection) -> Iterator[None]:
        self._working[connection] = time.monotonic()
        try:
            yield
        finally:
            del self._working[connection]

    def _dial(self) -> Connection:
        if time.monotonic() < self._silent_until:
            raise _UnreachableError("it does not answer")
        try:
            return Connection(self._address)
        except psycopg.OperationalError as error:
            if isinstance(error, errors.ConnectionTimeout):
                self._silent_until = time.monotonic() + _SILENCE_SECONDS
            raise _UnreachableError(_first_line(error)) from None

    def _watch(self) -> None:
        """Slow work may go on. It is cut off only if a new connection gets no answer either."""
        while not self._closing.wait(_SUSPECT_SECONDS / 2):
            since = min(self._working.copy().values(), default=None)
            if since is None or time.monotonic() < since + _SUSPECT_SECONDS:
                continue
            try:
                self._dial().close()
            except _UnreachableError:
                if time.monotonic() < self._silent_until:
                    self._pool.clear()
                    for connection in self._working.copy():
                        connection.cut()


def _may_pass(error: psycopg.Error) -> bool:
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
