"""Makes, checks and migrates the tables, in the first schema of the connection's search path."""

import time

from app.errors import StoreError
from app.store.frames import FORMAT
from app.store.postgres.connection import PostgresConnection
from app.store.tables import check_format, drop_orphans, migration, table_names

_LOCK = int.from_bytes(b"livecut", "big")
_ORPHAN_SECONDS = 86_400  # younger parts may belong to a graph that another server is still storing

_TUNING = (
    "ALTER TABLE livecut_graphs SET (fillfactor = 50)",  # so that a new version touches no index
    "ALTER TABLE livecut_snapshots ALTER data SET STORAGE EXTERNAL",  # compression is slower than a disk
    "ALTER TABLE livecut_writes ALTER data SET STORAGE EXTERNAL",
)


def prepare(connection: PostgresConnection, place: str, read_only: bool) -> None:
    """Make the store or bring it to the present format. Raises `StoreError` if it is newer or damaged.

    Of servers that start together, one does so while the others wait. A `read_only` store is only checked.
    """
    if read_only:
        if not _stored_format(connection, place):
            raise StoreError(f"there is no store in {place}")
        return
    with connection.transaction():
        connection.rows("SELECT pg_advisory_xact_lock(?)", _LOCK)
        written_as = _stored_format(connection, place)
        for statement in migration(written_as, "BYTEA"):
            connection.change(statement)
        if not written_as:
            for statement in (*_TUNING, "CREATE TABLE livecut_format (format INTEGER NOT NULL)"):
                connection.change(statement)
            connection.insert("livecut_format", [(FORMAT,)])
        elif written_as < FORMAT:
            connection.change("UPDATE livecut_format SET format = ?", FORMAT)
    drop_orphans(connection, int(time.time()) - _ORPHAN_SECONDS)


def _stored_format(connection: PostgresConnection, place: str) -> int:
    """Return the store's format, or 0 if there is no store."""
    # Not `to_regclass`, whose cache may be from before the wait for the lock.
    found = connection.rows(
        "SELECT tablename::text FROM pg_tables "
        "WHERE schemaname = current_schema() AND tablename = ANY(?::name[])",
        ["livecut_format", *table_names(FORMAT)],
    )
    tables = {name for (name,) in found}
    if not tables:
        return 0
    formats = connection.rows("SELECT format FROM livecut_format") if "livecut_format" in tables else []
    for (written_as,) in formats:
        check_format(place, written_as)
    if len(formats) != 1 or formats[0][0] < 1:
        raise _damaged(place, "it does not name its format")
    for name in table_names(formats[0][0]):
        if name not in tables:
            raise _damaged(place, f"it lacks the table {name}")
    return formats[0][0]


def _damaged(place: str, cause: str) -> StoreError:
    return StoreError(f"the store {place} is damaged ({cause}): restore a backup, or name another database")
