"""Tells other servers which graphs have changed, and hears the same of them: LISTEN and NOTIFY.

Transactions that notify commit one at a time in all of PostgreSQL. So writes do not notify: their notices
go out together a moment later. One that is lost is made up for by polling.
"""

import threading
from collections.abc import Callable
from contextlib import closing, suppress

import psycopg

from app.errors import StoreError
from app.store.postgres.connection import PostgresConnection
from app.store.postgres.database import Database

_CHANNEL = "livecut"
_ROUND_SECONDS = 0.02
_RECONNECT_SECONDS = 1
_IDS_PER_NOTICE = 350  # a payload holds less than 8,000 bytes


class Notices:
    def __init__(self, database: Database, on_change: Callable[[set[int]], None]) -> None:
        self._database = database
        self._on_change = on_change
        self._changed: set[int] = set()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._keep_connected, name="livecut-notices", daemon=True)
        self._thread.start()

    def announce(self, graph: int) -> None:
        """Tell the other servers, in the next round, that the graph has changed."""
        self._changed.add(graph)

    def close(self) -> None:
        self._closing.set()
        self._thread.join(_RECONNECT_SECONDS)

    def _keep_connected(self) -> None:
        while not self._closing.is_set():
            with suppress(StoreError, psycopg.Error), closing(self._database.connect()) as connection:
                self._exchange(connection)
            self._closing.wait(_RECONNECT_SECONDS)

    def _exchange(self, connection: PostgresConnection) -> None:
        with self._database.watching(connection):
            connection.change("SET synchronous_commit = off")
            connection.change(f"LISTEN {_CHANNEL}")
        own = connection.raw.info.backend_pid
        while not self._closing.is_set():
            notices = [each for each in connection.raw.notifies(timeout=_ROUND_SECONDS) if each.pid != own]
            if graphs := {int(word) for each in notices for word in each.payload.split() if word.isdecimal()}:
                self._on_change(graphs)
            self._send(connection)

    def _send(self, connection: PostgresConnection) -> None:
        ids = [str(self._changed.pop()) for _ in range(len(self._changed))]
        for start in range(0, len(ids), _IDS_PER_NOTICE):
            payload = " ".join(ids[start : start + _IDS_PER_NOTICE])
            with self._database.watching(connection):
                connection.rows("SELECT pg_notify(?, ?)", _CHANNEL, payload)
