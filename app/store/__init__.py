"""Where graphs are kept: a snapshot of each, and the log of its writes since."""

from pathlib import Path

from app.errors import StoreError
from app.store.interface import Store

__all__ = ["Store", "open_database", "open_folder"]


def open_folder(folder: Path, read_only: bool = False) -> Store:
    """Open the embedded store in a folder, and make it if it is missing. Raises `StoreError`."""
    from app.store.sqlite import SqliteStore

    return SqliteStore(folder, read_only)


def open_database(url: str, port: int | None = None, read_only: bool = False) -> Store:
    """Open the store in a PostgreSQL database, and make it if it is missing. Raises `StoreError`.

    A server names its `port`, and its store opens even while the database is away.
    """
    try:
        from app.store.postgres import PostgresStore
    except ImportError as error:
        cause = str(error).partition("\n")[0]
        raise StoreError(f"PostgreSQL needs an extra: install 'livecut[postgres]' ({cause})") from error
    return PostgresStore(url, port, read_only)
