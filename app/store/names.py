"""The SQL for what a name keeps beyond the life of its graphs: its history, and its spent keys."""

from app.store.interface import NameChange
from app.store.tables import Sql

SELECT_HISTORY = "SELECT created, deleted FROM livecut_names WHERE name = ?"
SELECT_KEY = "SELECT key, uid, time, data FROM livecut_spent_keys WHERE name = ? AND key = ?"

_REPLACING = (
    "ON CONFLICT (name, key) DO UPDATE SET uid = excluded.uid, time = excluded.time, data = excluded.data"
)
_SPEND_KEY = f"INSERT INTO livecut_spent_keys VALUES (?, ?, ?, ?, ?) {_REPLACING}"
_SPEND_RECEIPTS = f"""
    INSERT INTO livecut_spent_keys SELECT ?, key, ?, time, data FROM livecut_receipts WHERE graph = ?
    {_REPLACING}
"""
_ADVANCE_HISTORY = """
    INSERT INTO livecut_names AS old VALUES (?, ?, ?) ON CONFLICT (name) DO UPDATE SET
        created = CASE WHEN old.created < excluded.created THEN excluded.created ELSE old.created END,
        deleted = CASE WHEN old.deleted < excluded.deleted THEN excluded.deleted ELSE old.deleted END
"""


def apply_change(change: NameChange, sql: Sql) -> None:
    if any(change.history):
        sql.change(_ADVANCE_HISTORY, change.name, *change.history)
    for spent in change.keys:
        sql.change(_SPEND_KEY, change.name, *spent)


def is_outdated(change: NameChange, sql: Sql) -> bool:
    """Whether a graph of the name has been deleted since the change was made up."""
    return any(deleted > change.history.deleted for _, deleted in sql.rows(SELECT_HISTORY, change.name))


def spend_receipts(name: str, uid: str, graph: int, sql: Sql) -> None:
    """Copy the receipts of a graph that is being deleted to the spent keys of its name."""
    sql.change(_SPEND_RECEIPTS, name, uid, graph)


def forget(before: int, sql: Sql) -> None:
    """Drop what is older than `before`, in epoch seconds. A history stays while its name has spent keys."""
    sql.change("DELETE FROM livecut_spent_keys WHERE time < ?", before)
    sql.change(
        "DELETE FROM livecut_names WHERE created < ? AND deleted < ? "
        "AND NOT EXISTS (SELECT 1 FROM livecut_spent_keys WHERE name = livecut_names.name)",
        before * 1000,
        before * 1000,
    )
