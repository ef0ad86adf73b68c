"""The embedded store's one writing connection, on which all who wait share a commit."""

import threading
from collections.abc import Callable, Sequence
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


class _WaitingCommit:
    def __init__(self, work: Callable[[Sql], Any] | None, appends: Sequence[Row]) -> None:
        self.work = work
        self.appends = appends
        self.done = False
        self.result: Any = None
        self.error: Exception | None = None
        self.woken = threading.Lock()  # released when the job is done, or its thread is to commit next
        self.woken.acquire()


class GroupCommitter:
    """A thread that finds no commit under way commits for all that wait, and then wakes the next to do so."""

    def __init__(self, path: Path) -> None:
        self._connection = SqliteConnection(path, "mode=rw")
        self._in_use = threading.Lock()
        self._queue = threading.Lock()  # guards the next two
        self._waiting: list[_WaitingCommit] = []
        self._committing = False

    def set_up(self) -> None:
        """Migrate the store if it is older, and prepare the connection for appends."""
        self._connection.raw.executescript(_PRAGMAS)
        files.migrate(self._connection.raw)
        self._connection.raw.executescript(_APPENDS_VIEW)

    def close(self) -> None:
        with self._in_use:
            self._connection.close()

    def run(self, work: Callable[[Sql], Any] | None = None, appends: Sequence[Row] = ()) -> Any:
        """Commit `work` or `appends` together with those of other threads, and return what `work` returns.

        An append of the wrong version, or with a key that is taken, raises `sqlite3.IntegrityError`.
        """
        job = _WaitingCommit(work, appends)
        with self._queue:
            self._waiting.append(job)
            waits = self._committing
            self._committing = True
        if waits:
            job.woken.acquire()
        if not job.done:
            self._lead()
        if job.error:
            raise job.error
        return job.result

    def _lead(self) -> None:
        with self._queue:
            jobs = self._waiting
            self._waiting = []
        try:
            with self._in_use:
                self._commit(jobs)
        finally:
            with self._queue:
                self._committing = bool(self._waiting)
                if self._waiting:
                    self._waiting[0].woken.release()
            for job in jobs:
                job.done = True
                job.woken.release()

    def _commit(self, jobs: list[_WaitingCommit]) -> None:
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
