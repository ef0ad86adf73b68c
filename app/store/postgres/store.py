"""The store in PostgreSQL. The row of a graph orders its writes.

What happens often is one statement, so that a server holds no lock between round trips, where it may freeze.
"""

import socket
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import count
from typing import Any

from psycopg.errors import UniqueViolation

from app.errors import StoreError
from app.store import tables
from app.store.interface import NameChange, Receipt, Summary
from app.store.postgres.connection import Address, PostgresConnection
from app.store.postgres.database import Database
from app.store.postgres.notices import Notices
from app.store.sql import Result, SqlStore
from app.store.tables import Row, Sql

_INLINE_BYTES = 1 << 18

_APPEND = """
    WITH head AS (UPDATE livecut_graphs SET version = ? WHERE id = ? AND version = ? RETURNING id),
    receipts AS (
        INSERT INTO livecut_receipts SELECT id, key, time, data
        FROM head, unnest(?::text[], ?::bigint[], ?::bytea[]) AS given (key, time, data))
    INSERT INTO livecut_writes SELECT id, version, part, ?, data FROM head, {parts}
"""
_APPEND_INLINE = _APPEND.format(
    parts="unnest(?::bigint[], ?::integer[], ?::bytea[]) AS given (version, part, data)"
)
_APPEND_STAGED = _APPEND.format(parts="livecut_staged")
_STAGE = "CREATE TEMPORARY TABLE livecut_staged (version BIGINT, part INTEGER, data BYTEA) ON COMMIT DROP"

# Rows are locked in the order of their ids, so that two servers cannot wait for each other.
_SAVE_SUMMARIES = """
    WITH locked AS (
        SELECT id, given.version, data
        FROM livecut_graphs JOIN unnest(?::bigint[], ?::bigint[], ?::bytea[]) AS given (id, version, data)
        USING (id) WHERE summary_version <= given.version ORDER BY id FOR UPDATE OF livecut_graphs)
    UPDATE livecut_graphs SET summary_version = locked.version, summary = data
    FROM locked WHERE livecut_graphs.id = locked.id
"""


class PostgresStore(SqlStore):
    """With a `port`, it is a server's store, which may be opened while the database is away."""

    shared = True
    _code_point_order = '"C"'

    def __init__(self, url: str, port: int | None = None, read_only: bool = False) -> None:
        address = Address(url, read_only)
        self.place = address.place
        self._host = f"{socket.gethostname()}:{port}"
        self._notices: Notices | None = None
        self._database = Database(address, read_only)
        try:
            self._database.open(may_be_away=port is not None)
        except BaseException:
            self._database.close()
            raise

    def listen(self, on_change: Callable[[set[int]], None]) -> None:
        self._notices = Notices(self._database, on_change)

    def close(self) -> None:
        if self._notices:
            self._notices.close()
        self._database.close()

    def append(self, graph: int, version: int, records: Sequence[bytes], receipts: Sequence[Receipt]) -> bool:
        stamp = tables.new_stamp()
        attempts = count()
        parts = tables.log_parts(version, records)
        given = (version + len(records), graph, version, *_columns(receipts), stamp)

        def log(connection: PostgresConnection) -> bool:
            repeated = next(attempts) > 0
            if repeated and _stamp_of(connection, graph, version + 1) == stamp:
                return True
            try:
                stored = _append(connection, given, parts)
            except UniqueViolation:  # of a key, so the version matched and no earlier attempt took effect
                return False
            if stored or not repeated:
                return stored
            found = _stamp_of(connection, graph, version + 1)  # the first attempt may have ended only now
            if found is None:
                raise StoreError(
                    "the store's answer to a write was lost: repeat it with the same Idempotency-Key"
                )
            return found == stamp

        return self._announced(graph, self._database.commit(log))

    def start_append(
        self, graph: int, version: int, records: Sequence[bytes], receipts: Sequence[Receipt]
    ) -> Callable[[], bool]:
        return partial(self.append, graph, version, records, receipts)

    def delete(self, graph: int, version: int | None, change: NameChange | None = None) -> bool:
        return self._announced(graph, super().delete(graph, version, change))

    def confirm(self) -> None:
        self._database.confirm()

    def save_summaries(self, summaries: Iterable[Summary]) -> None:
        columns = _columns(list(summaries))
        self._database.run(lambda connection: connection.change(_SAVE_SUMMARIES, *columns))

    def _announced(self, graph: int, changed: bool) -> bool:
        if changed and self._notices:
            self._notices.announce(graph)
        return changed

    def _query(self, statement: str, *parameters: Any) -> list[Row]:
        return self._database.run(lambda connection: connection.rows(statement, *parameters))

    def _read(self, work: Callable[[Sql], Result]) -> Result:
        def patiently(sql: Sql) -> Result:  # it blocks no one, and a long log takes time to decode
            sql.change("SET LOCAL idle_in_transaction_session_timeout = '5min'")
            return work(sql)

        return self._database.run(
            partial(_in_transaction, "ISOLATION LEVEL REPEATABLE READ READ ONLY", patiently)
        )

    def _write(self, work: Callable[[Sql], Result]) -> Result:
        return self._database.commit(partial(_in_transaction, "", work))

    def _write_locally(self, work: Callable[[Sql], Any]) -> None:
        def locally(sql: Sql) -> None:
            sql.change("SET LOCAL synchronous_commit = local")
            work(sql)

        self._database.run(partial(_in_transaction, "", locally))


def _in_transaction(mode: str, work: Callable[[Sql], Result], connection: PostgresConnection) -> Result:
    with connection.transaction(mode):
        return work(connection)


def _append(connection: PostgresConnection, given: Row, parts: Sequence[Row]) -> bool:
    if sum(len(data) for *_, data in parts) <= _INLINE_BYTES:
        return connection.change(_APPEND_INLINE, *given, *_columns(parts)) > 0
    with connection.transaction():  # which takes no lock until all has been sent
        connection.change(_STAGE)
        connection.change("ALTER TABLE livecut_staged ALTER data SET STORAGE EXTERNAL")
        connection.insert("livecut_staged", parts)
        return connection.change(_APPEND_STAGED, *given) > 0


def _stamp_of(sql: Sql, graph: int, version: int) -> int | None:
    """Return the stamp of a logged write, by which a server knows its own after the answer was lost."""
    statement = "SELECT stamp FROM livecut_writes WHERE graph = ? AND version = ? AND part = 0"
    found = sql.rows(statement, graph, version)
    return found[0][0] if found else None


def _columns(rows: Sequence[Row]) -> list[list[Any]]:
    """Turn rows of three values into three columns."""
    return [[row[column] for row in rows] for column in range(3)]
