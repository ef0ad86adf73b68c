"""The part of `Store` that SQLite and PostgreSQL implement alike. interface.py documents its methods."""

import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from app.errors import DamageError, StoreError
from app.store import names, tables
from app.store.interface import Head, NameChange, NameHistory, Receipt, SpentKey, Tail
from app.store.tables import Row, Sql

Result = TypeVar("Result")

_HEADS = "SELECT name, id, uid, version, snapshot_version, summary FROM livecut_graphs"
_RECEIPTS = "SELECT key, time, data FROM livecut_receipts WHERE graph = ?"
_NAMES_PER_QUERY = 500


class SqlStore(ABC):
    shared: bool
    place: str
    _host = ""  # whose loads are counted
    _code_point_order = "BINARY"  # the collation that has it

    @abstractmethod
    def _query(self, statement: str, *parameters: Any) -> list[Row]:
        """Run one reading statement, and return its rows."""

    @abstractmethod
    def _read(self, work: Callable[[Sql], Result]) -> Result:
        """Run `work` in a transaction that reads the store as of one moment."""

    @abstractmethod
    def _write(self, work: Callable[[Sql], Result]) -> Result:
        """Run `work` in a durable transaction. It may be run again, also after it has taken effect."""

    def _write_locally(self, work: Callable[[Sql], Any]) -> None:
        """Run `work` as `_write` does, but wait for no standby. It is for what a failover may lose."""
        self._write(work)

    def check(self) -> None:
        self._query("SELECT 1 FROM livecut_graphs LIMIT 1")

    def head(self, name: str) -> Head | None:
        found = self._query(f"{_HEADS} WHERE name = ?", name)
        return Head(*found[0]) if found else None

    def heads(self, names: Collection[str] | None = None) -> list[Head]:
        if names is None:
            return [Head(*row) for row in self._query(_HEADS)]
        rest = list(names)
        rows = []
        while some := rest[-_NAMES_PER_QUERY:]:
            rows += self._query(f"{_HEADS} WHERE name IN ({', '.join('?' * len(some))})", *some)
            del rest[-_NAMES_PER_QUERY:]
        return [Head(*row) for row in rows]

    def heads_after(self, name: str, limit: int | None) -> list[Head]:
        ordered = f"name COLLATE {self._code_point_order}"
        statement = f"{_HEADS} WHERE {ordered} > ? ORDER BY {ordered} LIMIT ?"
        return [Head(*row) for row in self._query(statement, name, limit or sys.maxsize)]

    def name_history(self, name: str) -> NameHistory:
        found = self._query(names.SELECT_HISTORY, name)
        return NameHistory(*found[0]) if found else NameHistory()

    def spent_key(self, name: str, key: str) -> SpentKey | None:
        found = self._query(names.SELECT_KEY, name, key)
        return SpentKey(*found[0]) if found else None

    def change_name(self, change: NameChange) -> None:
        self._write(partial(names.apply_change, change))

    def forget_names(self, before: int) -> None:
        self._write(partial(names.forget, before))

    def count(self) -> int:
        return self._query("SELECT count(*) FROM livecut_graphs")[0][0]

    def create(
        self,
        name: str,
        uid: str,
        summary: bytes,
        tail: Tail,
        receipts: Sequence[Receipt],
        replacing: int | None = None,
        change: NameChange | None = None,
    ) -> int | None:
        assert tail.snapshot is not None
        graph = tables.new_stamp()
        stamp = tables.new_stamp()
        parts = len(tables.parts_of(tail.snapshot))

        def enter(sql: Sql) -> int | None:
            if replacing is not None:
                sql.change("DELETE FROM livecut_graphs WHERE id = ?", replacing)
            statement = "INSERT INTO livecut_graphs VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING"
            if not sql.change(
                statement, graph, name, uid, tail.version, tail.start, stamp, tail.start, summary
            ):
                if _exists(sql, graph):  # from an earlier attempt
                    return graph
                _discard(sql, graph)
                return None
            # An earlier attempt may have made the graph, and another server deleted it since.
            if sql.rows("SELECT count(*) FROM livecut_snapshots WHERE graph = ?", graph) != [(parts,)]:
                raise StoreError("the graph was deleted while it was being stored: try again")
            if change:
                if names.is_outdated(
                    change, sql
                ):  # after the insertion, which waits for a deletion under way
                    _discard(sql, graph)
                    return None
                names.apply_change(change, sql)
            tables.insert_log(sql, graph, tail.start, stamp, tail.records, receipts)
            return graph

        made = self._with_snapshot(graph, stamp, tail.start, tail.snapshot, enter)
        if replacing is not None:
            with suppress(DamageError):
                self._write(lambda sql: _discard(sql, replacing))
        return made

    def delete(self, graph: int, version: int | None, change: NameChange | None = None) -> bool:
        attempted = False

        def remove(with_contents: bool, sql: Sql) -> bool:
            nonlocal attempted
            found = sql.rows("SELECT uid FROM livecut_graphs WHERE id = ?", graph)
            if not found:
                return attempted  # an earlier attempt has taken effect
            if version is None:
                removed = sql.change("DELETE FROM livecut_graphs WHERE id = ?", graph)
            else:
                removed = sql.change(
                    "DELETE FROM livecut_graphs WHERE id = ? AND version = ?", graph, version
                )
            if not removed:
                return attempted and not _exists(sql, graph)
            attempted = True
            if change and with_contents:
                names.spend_receipts(change.name, found[0][0], graph, sql)
            if change:
                names.apply_change(change, sql)
            if with_contents:
                _discard(sql, graph)
            return True

        try:
            return self._write(partial(remove, True))
        except DamageError:  # its rows cannot even be removed, but its name can be freed
            return self._write(partial(remove, False))

    def restart_log(self, graph: int, version: int, snapshot: bytes) -> int | None:
        successor = tables.new_stamp()
        stamp = tables.new_stamp()

        def switch(sql: Sql) -> int | None:
            statement = (
                "UPDATE livecut_graphs SET id = ?, version = version + 1, snapshot_version = version + 1, "
                "snapshot_stamp = ? WHERE id = ? AND version = ?"
            )
            if not sql.change(statement, successor, stamp, graph, version):
                if _exists(sql, successor):  # from an earlier attempt
                    return successor
                _discard(sql, successor)
                return None
            sql.change("UPDATE livecut_receipts SET graph = ? WHERE graph = ?", successor, graph)
            _discard(sql, graph)
            return successor

        return self._with_snapshot(successor, stamp, version + 1, snapshot, switch)

    def read(self, graph: int, version: int | None = None) -> Tail | None:
        def select(sql: Sql) -> Tail | None:
            statement = "SELECT version, snapshot_version, snapshot_stamp FROM livecut_graphs WHERE id = ?"
            if not (found := sql.rows(statement, graph)):
                return None
            latest, start, stamp = found[0]
            if version is not None and (log := tables.select_log(sql, graph, version, latest)) is not None:
                return Tail(version, None, log)
            if (log := tables.select_log(sql, graph, start, latest)) is None:
                raise DamageError(f"the log lacks a write between versions {start} and {latest}")
            statement = "SELECT data FROM livecut_snapshots WHERE graph = ? AND stamp = ? ORDER BY part"
            return Tail(start, tables.joined(sql.rows(statement, graph, stamp)), log)

        return self._read(select)

    def receipt(self, graph: int, key: str) -> Receipt | None:
        found = self._query(f"{_RECEIPTS} AND key = ?", graph, key)
        return Receipt(*found[0]) if found else None

    def receipts(self, graph: int) -> list[Receipt]:
        return [Receipt(*row) for row in self._read(lambda sql: sql.rows(_RECEIPTS, graph))]

    def save_snapshot(self, graph: int, version: int, snapshot: bytes) -> None:
        stamp = tables.new_stamp()

        def switch(sql: Sql) -> None:
            sql.change(
                "UPDATE livecut_graphs SET snapshot_version = ?, snapshot_stamp = ? "
                "WHERE id = ? AND snapshot_version < ?",
                *(version, stamp, graph, version),
            )
            _drop_unused_parts(sql, graph, version)

        self._with_snapshot(graph, stamp, version, snapshot, switch)

    def _with_snapshot(
        self, graph: int, stamp: int, version: int, snapshot: bytes, finish: Callable[[Sql], Result]
    ) -> Result:
        """Store a snapshot's parts, and run `finish` in the transaction of the last.

        Each part has a transaction of its own, so that other writes get in between.
        """
        *parts, last = enumerate(tables.parts_of(snapshot))
        statement = "INSERT INTO livecut_snapshots VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING"

        def add(part: int, data: bytes | memoryview, sql: Sql) -> None:
            sql.change(statement, graph, stamp, part, version, int(time.time()), data)

        def add_last(sql: Sql) -> Result:
            add(*last, sql)
            return finish(sql)

        try:
            for part in parts:
                self._write(partial(add, *part))
        except StoreError:
            with suppress(StoreError):
                undo = "DELETE FROM livecut_snapshots WHERE graph = ? AND stamp = ?"
                self._write(lambda sql: sql.change(undo, graph, stamp))
            raise
        return self._write(add_last)

    def trim(self, graph: int, version: int, time: int) -> None:
        def drop(sql: Sql) -> None:
            sql.change(
                "DELETE FROM livecut_writes WHERE graph = ? AND version <= ? "
                "AND version <= (SELECT snapshot_version FROM livecut_graphs WHERE id = ?)",
                *(graph, version, graph),
            )
            sql.change("DELETE FROM livecut_receipts WHERE graph = ? AND time < ?", graph, time)

        self._write(drop)

    def begin_load(self, graph: int, now: int) -> None:
        statement = (
            "INSERT INTO livecut_loads VALUES (?, ?, 1, ?) ON CONFLICT (graph, host) "
            "DO UPDATE SET count = livecut_loads.count + 1, time = excluded.time"
        )
        self._write_locally(lambda sql: sql.change(statement, graph, self._host, now))

    def end_load(self, graph: int) -> None:
        statement = "DELETE FROM livecut_loads WHERE graph = ? AND host = ?"
        self._write_locally(lambda sql: sql.change(statement, graph, self._host))

    def unfinished_loads(self, graph: int) -> tuple[int, int]:
        statement = "SELECT count, time FROM livecut_loads WHERE graph = ? AND host = ?"
        found = self._query(statement, graph, self._host)
        return found[0] if found else (0, 0)


def _exists(sql: Sql, graph: int) -> bool:
    return bool(sql.rows("SELECT 1 FROM livecut_graphs WHERE id = ?", graph))


def _discard(sql: Sql, graph: int) -> None:
    """Delete all rows of a graph."""
    sql.change("DELETE FROM livecut_graphs WHERE id = ?", graph)
    for table in tables.CONTENTS:
        sql.change(f"DELETE FROM {table} WHERE graph = ?", graph)


def _drop_unused_parts(sql: Sql, graph: int, version: int) -> None:
    """Drop replaced snapshots up to `version`. Another server may still be storing one of a later version."""
    sql.change(
        "DELETE FROM livecut_snapshots WHERE graph = ? AND version <= ? "
        "AND stamp NOT IN (SELECT snapshot_stamp FROM livecut_graphs WHERE id = ?)",
        *(graph, version, graph),
    )
