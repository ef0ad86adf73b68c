"""The embedded store's folder: its lock, and making, checking and migrating its file."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

from app.errors import StoreError
from app.store.frames import FORMAT
from app.store.tables import check_format, migration, table_names

FILE = "livecut.db"
_LOCK = "livecut.lock"
_APPLICATION_ID = int.from_bytes(b"lcut", "big")


def connect(path: Path, options: str) -> sqlite3.Connection:
    address = f"{path.absolute().as_uri()}?{options}"
    return sqlite3.connect(address, timeout=30, uri=True, isolation_level=None, check_same_thread=False)


def lock(folder: Path) -> sqlite3.Connection:
    """Lock the folder until the result is closed or the process ends. Raises `StoreError` if it is locked.

    The lock is one of SQLite's, as those work on every system.
    """
    holder = connect(folder / _LOCK, "mode=rwc")
    try:
        holder.executescript("PRAGMA busy_timeout = 0; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        holder.close()
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            raise StoreError(
                f"the store {folder} is in use by another livecut: stop that one, or name another folder"
            ) from None
        raise
    return holder


def make(path: Path) -> None:
    """Make an empty store. The file is named once it is complete, so an empty one is known to be damaged."""
    if _write_ahead_log(path).exists():
        raise _damaged(path, f"it is missing, but {_write_ahead_log(path).name} is there")
    draft = path.with_suffix(".new")
    draft.unlink(missing_ok=True)
    draft.touch(0o600)
    with closing(connect(draft, "mode=rw")) as database:
        database.execute("PRAGMA journal_mode = OFF")
        migrate(database)
        database.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
        database.execute("PRAGMA journal_mode = WAL")
    draft.rename(path)
    if os.name == "posix":
        for folder in (path.absolute().parent, path.absolute().parent.parent):
            _sync(folder)


def migrate(database: sqlite3.Connection) -> None:
    """Bring an empty or older store to the present format, in one transaction."""
    (written_as,) = database.execute("PRAGMA user_version").fetchone()
    if written_as < FORMAT:
        with database:
            database.execute("BEGIN IMMEDIATE")
            for statement in migration(written_as, "BLOB"):
                database.execute(statement)
            database.execute(f"PRAGMA user_version = {FORMAT}")


def reading_options(path: Path) -> str:
    """Return options for reading. They make no side files, unless a server has the file or has crashed."""
    return "mode=ro" if _write_ahead_log(path).exists() else "immutable=1"


def validate(path: Path) -> None:
    """Raise `StoreError` if the store is newer, or damaged as a whole. Writes nothing.

    A graph's own rows are checked when it loads.
    """
    try:
        with closing(connect(path, reading_options(path))) as database:
            if database.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
                raise _damaged(path, "it is not a livecut store")
            (written_as,) = database.execute("PRAGMA user_version").fetchone()
            check_format(str(path), written_as)
            for table in table_names(written_as):
                database.execute(f"SELECT * FROM {table} LIMIT 0")
            (verdict,) = database.execute("PRAGMA integrity_check(livecut_graphs)").fetchone()
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode & 0xFF in (
            sqlite3.SQLITE_CORRUPT,
            sqlite3.SQLITE_NOTADB,
            sqlite3.SQLITE_ERROR,
        ):
            raise _damaged(path, str(error)) from None
        raise
    if verdict != "ok":
        raise _damaged(path, verdict.splitlines()[-1])


def _write_ahead_log(path: Path) -> Path:
    return path.with_name(f"{path.name}-wal")


def _damaged(path: Path, cause: str) -> StoreError:
    return StoreError(f"the store {path} is damaged ({cause}): restore a backup, or name another folder")


def _sync(folder: Path) -> None:
    if os.access(folder, os.R_OK):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
