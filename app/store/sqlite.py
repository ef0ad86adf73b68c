"""The embedded store: one SQLite file, to which the writes of all graphs are committed together."""

import os
import sqlite3
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from app.errors import DamageError, StoreError, StoreFullError
from app.store import folder as files
from app.store.group_commit import GroupCommitter, SqliteConnection
from app.store.interface import Receipt, Summary
from app.store.pool import Pool
from app.store.sql import Result, SqlStore
from app.store.tables import Row, Sql, drop_orphans, log_parts

_READERS = 8
# SQLite reports a quota or a limit on a file's size as a failed write.
_FULL = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)


class SqliteStore(SqlStore):
    """Opening it migrates an older store. A `read_only` one stays as it is, and a server may be using it."""

    shared = False

    def __init__(self, folder: Path, read_only: bool = False) -> None:
        path = folder / files.FILE
        self.place = str(folder)
        try:
            with ExitStack() as opened:
                if path.exists():
                    files.validate(path)
                elif read_only:
                    raise StoreError(f"there is no store in {folder}")
                if not read_only:
                    self._open_writer(path, opened)
                options = "mode=ro" if os.access(folder, os.W_OK) else files.reading_options(path)
                self._readers = Pool(lambda: SqliteConnection(path, options), _READERS)
                opened.callback(self._readers.close)
                self._opened = opened.pop_all()
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", None) or error
            raise StoreError(f"cannot open the store {folder}: {cause}") from error

    def _open_writer(self, path: Path, opened: ExitStack) -> None:
        path.parent.mkdir(0o700, parents=True, exist_ok=True)
        opened.callback(files.lock(path.parent).close)
        if not path.exists():
            files.make(path)
        self._writer = GroupCommitter(path)
        opened.callback(self._writer.close)
        self._writer.set_up()
        with suppress(StoreError):
            self._write(lambda sql: drop_orphans(sql, int(time.time()) + 1))

    def append(self, graph: int, version: int, records: Sequence[bytes], receipts: Sequence[Receipt]) -> bool:
        return self.start_append(graph, version, records, receipts)()

    def start_append(
        self, graph: int, version: int, records: Sequence[bytes], receipts: Sequence[Receipt]
    ) -> Callable[[], bool]:
        parts = log_parts(version, records)
        rows: list[Row] = [(graph, after, part, None, None, data) for after, part, data in parts]
        rows += [(graph, None, None, *receipt) for receipt in receipts]
        commit = self._writer.enqueue(appends=rows)

        def finish() -> bool:
            try:
                self._writer.complete(commit)
            except sqlite3.IntegrityError:
                return False
            except sqlite3.Error as error:
                raise _translated(error) from error
            return True

        return finish

    def save_summaries(self, summaries: Iterable[Summary]) -> None:
        statement = (
            "UPDATE livecut_graphs SET summary_version = ?, summary = ? WHERE id = ? AND summary_version <= ?"
        )
        rows = [(each.version, each.data, each.graph, each.version) for each in summaries]
        self._write(lambda sql: [sql.change(statement, *row) for row in rows])

    def confirm(self) -> None:
        """A commit is on disk before anyone can read it."""

    def listen(self, on_change: Callable[[set[int]], None]) -> None:
        """There are no other servers."""

    def close(self) -> None:
        self._opened.close()

    def _query(self, statement: str, *parameters: Any) -> list[Row]:
        try:
            with self._readers.lend() as reader:
                return reader.rows(statement, *parameters)
        except sqlite3.Error as error:
            raise _translated(error) from error

    def _read(self, work: Callable[[Sql], Result]) -> Result:
        try:
            with self._readers.lend() as reader, reader.raw:
                reader.change("BEGIN")
                return work(reader)
        except sqlite3.Error as error:
            raise _translated(error) from error

    def _write(self, work: Callable[[Sql], Result]) -> Result:
        try:
            return self._writer.complete(self._writer.enqueue(work))
        except sqlite3.Error as error:
            raise _translated(error) from error


def _translated(error: sqlite3.Error) -> StoreError:
    code = getattr(error, "sqlite_errorcode", 0)
    if code in _FULL:
        return StoreFullError(f"the server's disk is full or takes no writes ({error}): nothing has changed")
    if code & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return DamageError(str(error))
    return StoreError(f"the store failed: {error}")
