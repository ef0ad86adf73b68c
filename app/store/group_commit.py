"""The embedded store's one writing connection, on which all who wait share a commit."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from app.store import folder as files
from app.store.tables import Row, Sql

_ROWS_PER_INSERT = 64

_PRAGMAS = """
    PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA temp_store = MEMORY;
    PRAGMA secure_delete = OFF; PRAGMA journal_size_limit = 33554432;
"""
# A thread must win back the GIL after each statement, which takes longer than the statement. So appends
# are rows of a view, and one INSERT checks, stores and commits those of many graphs.
_APPENDS_VIEW = """
    CREATE TEMP VIEW appends (graph, version, part, key, time, data) AS SELECT 0, 0, 0, 0, 0, 0;
    CREATE TEMP TRIGGER append_write INSTEAD OF INSERT ON appends WHEN NEW.key IS NULL BEGIN
        SELECT RAISE(ABORT, 'another version') WHERE NEW.part = 0
            AND NOT EXISTS (SELECT 1 FROM livecut_graphs WHERE id = NEW.graph AND version = NEW.version - 1);
        UPDATE livecut_graphs SET version = NEW.version WHERE id = NEW.graph;
        INSERT INTO livecut_writes VALUES (NEW.graph, NEW.version, NEW.part, 0, NEW.data);
    END;
    CREATE TEMP TRIGGER append_receipt INSTEAD OF INSERT ON appends WHEN NEW.key IS NOT NULL BEGIN
        INSERT INTO livecut_receipts VALUES (NEW.graph, NEW.key, NEW.time, NEW.data);
    END;
"""


class SqliteConnection:
    """An `Sql` connection to the embedded store."""

    def __init__(self, path: Path, options: str) -> None:
        self.raw = files.connect(path, options)
        self.close = self.raw.close

    def rows(self, statement: str, *parameters: Any) -> list[Row]:
        return self.raw.execute(statement, parameters).fetchall()

    def change(self, statement: str, *parameters: Any) -> int:
        return self.raw.execute(statement, parameters).rowcount

    def insert(self, table: str, rows: Sequence[Row]) -> None:
        for start in range(0, len(rows), _ROWS_PER_INSERT):
            some = rows[start : start + _ROWS_PER_INSERT]
            values = ", ".join([f"({', '.join('?' * len(some[0]))})"] * len(some))
            self.raw.execute(f"INSERT INTO {table} VALUES {values}", list(chain.from_iterable(some)))


@dataclass
class PendingCommit:
    work: Callable[[Sql], Any] | None
    appends: Sequence[Row]
    done: bool = False
    result: Any = None
    error: Exception | None = None


class GroupCommitter:
    """A thread that needs its commit, and finds none under way, commits all that are pending."""

    def __init__(self, path: Path) -> None:
        self._connection = SqliteConnection(path, "mode=rw")
        self._changed = threading.Condition()  # guards the next two
        self._pending: list[PendingCommit] = []
        self._committing = False

    def set_up(self) -> None:
        """Migrate the store if it is older, and prepare the connection for appends."""
        self._connection.raw.executescript(_PRAGMAS)
        files.migrate(self._connection.raw)
        self._connection.raw.executescript(_APPENDS_VIEW)

    def close(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._committing)
            self._connection.close()

    def enqueue(self, work: Callable[[Sql], Any] | None = None, appends: Sequence[Row] = ()) -> PendingCommit:
        """Put `work` or `appends` into the next commit. Pass the result to `complete`."""
        commit = PendingCommit(work, appends)
        with self._changed:
            self._pending.append(commit)
        return commit

    def complete(self, commit: PendingCommit) -> Any:
        """Return what the commit's work returned, once it is on disk.

        An append of the wrong version, or with a key that is taken, raises `sqlite3.IntegrityError`.
        """
        if group := self._take_group(commit):
            try:
                self._commit(group)
            finally:
                with self._changed:
                    for each in group:
                        each.done = True
                    self._committing = False
                    self._changed.notify_all()
        if commit.error:
            raise commit.error
        return commit.result

    def _take_group(self, commit: PendingCommit) -> list[PendingCommit]:
        """Wait until another thread has done the commit, or else return all that this one is to do."""
        with self._changed:
            self._changed.wait_for(lambda: commit.done or not self._committing)
            if commit.done:
                return []
            group = self._pending
            self._pending = []
            self._committing = True
            return group

    def _commit(self, jobs: list[PendingCommit]) -> None:
        connection = self._connection
        appends = [row for job in jobs for row in job.appends]
        try:
            with connection.raw:
                if len(appends) > _ROWS_PER_INSERT or any(job.work for job in jobs):
                    connection.change("BEGIN IMMEDIATE")
                connection.insert("appends", appends)
                for job in jobs:
                    job.result = job.work and job.work(connection)
        except Exception as error:
            if len(jobs) == 1:
                jobs[0].error = error
                return
            for job in jobs:  # so that one graph's fault is not another's
                self._commit([job])
