"""The tables of both SQL stores, and how long values are cut into rows. docs/storage.md defines them."""

import secrets
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any, Protocol

from app.errors import DamageError, StoreError
from app.store.frames import FORMAT
from app.store.interface import Receipt

PART_BYTES = 4 << 20

_FORMAT_1 = (
    """CREATE TABLE livecut_graphs (
        id BIGINT PRIMARY KEY, name TEXT NOT NULL UNIQUE, uid TEXT NOT NULL, version BIGINT NOT NULL,
        snapshot_version BIGINT NOT NULL, snapshot_stamp BIGINT NOT NULL,
        summary_version BIGINT NOT NULL, summary {bytes} NOT NULL)""",
    """CREATE TABLE livecut_snapshots (
        graph BIGINT NOT NULL, stamp BIGINT NOT NULL, part INTEGER NOT NULL, version BIGINT NOT NULL,
        time BIGINT NOT NULL, data {bytes} NOT NULL, PRIMARY KEY (graph, stamp, part))""",
    """CREATE TABLE livecut_writes (
        graph BIGINT NOT NULL, version BIGINT NOT NULL, part INTEGER NOT NULL, stamp BIGINT NOT NULL,
        data {bytes} NOT NULL, PRIMARY KEY (graph, version, part))""",
    """CREATE TABLE livecut_receipts (
        graph BIGINT NOT NULL, key TEXT NOT NULL, time BIGINT NOT NULL, data {bytes} NOT NULL,
        PRIMARY KEY (graph, key))""",
    "CREATE INDEX livecut_receipts_by_time ON livecut_receipts (graph, time)",
    """CREATE TABLE livecut_loads (
        graph BIGINT NOT NULL, host TEXT NOT NULL, count INTEGER NOT NULL, time BIGINT NOT NULL,
        PRIMARY KEY (graph, host))""",
)
_FORMAT_2 = (
    "CREATE TABLE livecut_names (name TEXT PRIMARY KEY, created BIGINT NOT NULL, deleted BIGINT NOT NULL)",
    """CREATE TABLE livecut_spent_keys (
        name TEXT NOT NULL, key TEXT NOT NULL, uid TEXT NOT NULL, time BIGINT NOT NULL, data {bytes} NOT NULL,
        PRIMARY KEY (name, key))""",
    "CREATE INDEX livecut_spent_keys_by_time ON livecut_spent_keys (time)",
)
_MIGRATIONS = (_FORMAT_1, _FORMAT_2)

CONTENTS = ("livecut_snapshots", "livecut_writes", "livecut_receipts", "livecut_loads")
"""The tables whose rows belong to a graph."""

Row = tuple[Any, ...]


class Sql(Protocol):
    """A connection. Statements mark their parameters with `?`."""

    def rows(self, statement: str, *parameters: Any) -> list[Row]: ...

    def change(self, statement: str, *parameters: Any) -> int:
        """Returns how many rows it changed."""

    def insert(self, table: str, rows: Sequence[Row]) -> None: ...


def migration(written_as: int, bytes_type: str) -> list[str]:
    """Return the statements that bring a store to the present format. An empty store has format 0."""
    return [statement.format(bytes=bytes_type) for step in _MIGRATIONS[written_as:] for statement in step]


def table_names(written_as: int) -> list[str]:
    """Return the tables that a store of some format has."""
    return [
        "livecut_graphs",
        *CONTENTS,
        *(("livecut_names", "livecut_spent_keys") if written_as >= 2 else ()),
    ]


def new_stamp() -> int:
    """Return a random number that fits a BIGINT, and is unique in practice."""
    return secrets.randbits(63)


def check_format(place: str, written_as: int) -> None:
    """Raise `StoreError` for a store that a newer release has written."""
    if written_as > FORMAT:
        raise StoreError(
            f"the store {place} has format {written_as}, and this livecut reads up to {FORMAT}: "
            "use a newer livecut"
        )


def parts_of(value: bytes) -> list[bytes | memoryview]:
    """Cut a value into parts that each fit a row."""
    if len(value) <= PART_BYTES:
        return [value]
    return [memoryview(value)[start : start + PART_BYTES] for start in range(0, len(value), PART_BYTES)]


def joined(parts: Iterable[Row]) -> bytes:
    """Join the parts of a value, which are the rows' last columns."""
    try:
        return b"".join(row[-1] for row in parts)
    except TypeError:
        raise DamageError("a row holds something other than bytes") from None


def log_parts(version: int, records: Sequence[bytes]) -> list[Row]:
    """Return the rows (version, part, data) of the records that follow `version`."""
    return [
        (following, part, data)
        for following, record in enumerate(records, version + 1)
        for part, data in enumerate(parts_of(record))
    ]


def insert_log(
    sql: Sql, graph: int, version: int, stamp: int, records: Sequence[bytes], receipts: Sequence[Receipt]
) -> None:
    rows = [(graph, following, part, stamp, data) for following, part, data in log_parts(version, records)]
    sql.insert("livecut_writes", rows)
    sql.insert("livecut_receipts", [(graph, *receipt) for receipt in receipts])


def select_log(sql: Sql, graph: int, after: int, latest: int) -> list[bytes] | None:
    """Return the records from version `after` + 1 to `latest`, or None if one is missing."""
    rows = sql.rows(
        "SELECT version, data FROM livecut_writes WHERE graph = ? AND version > ? ORDER BY version, part",
        graph,
        after,
    )
    records = [joined(parts) for _, parts in groupby(rows, itemgetter(0))]
    return records if len(records) == latest - after else None


def drop_orphans(sql: Sql, before: int) -> None:
    """Drop the snapshots, stored before that time, of graphs whose creation was cut off."""
    statement = (
        "DELETE FROM livecut_snapshots WHERE time < ? "
        "AND NOT EXISTS (SELECT 1 FROM livecut_graphs WHERE id = graph)"
    )
    sql.change(statement, before)
