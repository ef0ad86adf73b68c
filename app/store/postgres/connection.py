"""Where the database is, and one connection to it."""

import os
import socket
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import psycopg
from psycopg import pq
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from app.errors import StoreError
from app.store.tables import Row

# A machine that has vanished is noticed within about ten seconds. The URL may say otherwise.
_DEFAULTS = {
    "fallback_application_name": "livecut",
    "target_session_attrs": "read-write",
    "connect_timeout": "3",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "10000",
}
_VARIABLES = {"target_session_attrs": "PGTARGETSESSIONATTRS", "connect_timeout": "PGCONNECT_TIMEOUT"}
_CANCEL_SECONDS = 3

# A server that freezes inside a transaction loses it, and with it the locks that others wait for.
_SESSION = """
    SELECT set_config('idle_in_transaction_session_timeout', '3s', false),
        set_config('lock_timeout', '30s', false),
        set_config('client_min_messages', 'warning', false),
        set_config('default_transaction_isolation', 'read committed', false),
        CASE current_setting('synchronous_commit')
            WHEN 'off' THEN set_config('synchronous_commit', 'on', false) END
"""


class Host(NamedTuple):
    """The one server, of those that a URL may name, that a connection has reached."""

    name: str
    address: str
    port: int


class Address:
    """A database's URL. Unless it is for reading only, it leads to the host that takes writes."""

    def __init__(self, url: str, read_only: bool = False) -> None:
        try:
            given = conninfo_to_dict(url)
        except (psycopg.Error, UnicodeError):  # whose message may quote the password
            given = None
        # An @ in a host or port, or in a database after a /, is the rest of a password that was not encoded.
        if given is None or any("@" in str(given.get(part, ""))[1:] for part in ("host", "port", "dbname")):
            raise StoreError(
                "the database's URL cannot be read: write postgresql://USER:PASSWORD@HOST:PORT/DATABASE, "
                "with special characters percent-encoded"
            )
        defaults = {
            name: value for name, value in _DEFAULTS.items() if _VARIABLES.get(name, "") not in os.environ
        }
        if read_only:
            defaults.pop("target_session_attrs", None)
        self.conninfo = make_conninfo("", **defaults | given)
        self.has_several_hosts = "," in str(given.get("host") or os.environ.get("PGHOST"))
        port = f":{given['port']}" if "port" in given else ""
        self.place = f"postgresql://{given.get('host', '')}{port}/{given.get('dbname', '')}"

    def is_away(self) -> bool:
        """Whether the database takes no connections at all, whoever asks."""
        return pq.PGconn.ping(self.conninfo.encode()) in (pq.Ping.REJECT, pq.Ping.NO_RESPONSE)

    def is_silent(self, host: Host) -> bool:
        """Whether an attempt to connect to that one host times out. A refusal is an answer."""
        try:
            psycopg.connect(self.conninfo, host=host.name, hostaddr=host.address, port=host.port).close()
        except psycopg.Error as error:
            return isinstance(error, psycopg.errors.ConnectionTimeout)
        return False


class PostgresConnection:
    """An `Sql` connection. Outside `transaction`, each statement commits by itself."""

    def __init__(self, address: Address) -> None:
        self.raw = psycopg.connect(address.conninfo, autocommit=True, client_encoding="utf8")
        self._socket = socket.socket(fileno=socket.dup(self.raw.fileno()))
        self.host = Host(self.raw.info.host, self.raw.info.hostaddr, self.raw.info.port)
        warnings: list[str | None] = []  # the handler must not refer to `self`, which would make a cycle
        self.warnings = warnings
        self.raw.add_notice_handler(lambda notice: warnings.append(notice.message_primary))

    def set_up(self) -> None:
        self.rows(_SESSION)

    def close(self) -> None:
        self.raw.close()
        self._socket.close()

    def cut(self) -> None:
        """Make the statement under way, and all later ones, fail at once. For use by another thread."""
        with suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

    def cancel(self) -> None:
        """Ask the database to end the statement under way, or else cut it. For use by another thread."""
        try:
            self.raw.cancel_safe(timeout=_CANCEL_SECONDS)
        except psycopg.Error:
            self.cut()

    def rows(self, statement: str, *parameters: Any) -> list[Row]:
        with self.raw.cursor(binary=True) as cursor:
            return cursor.execute(_marked(statement), parameters).fetchall()

    def change(self, statement: str, *parameters: Any) -> int:
        with self.raw.cursor() as cursor:
            return cursor.execute(_marked(statement), parameters).rowcount

    def insert(self, table: str, rows: Sequence[Row]) -> None:
        if rows:
            with self.raw.cursor() as cursor:
                cursor.executemany(f"INSERT INTO {table} VALUES ({', '.join(['%s'] * len(rows[0]))})", rows)

    @contextmanager
    def transaction(self, mode: str = "") -> Iterator[None]:
        self.change(f"BEGIN {mode}")
        try:
            yield
        except BaseException:
            with suppress(psycopg.Error):
                self.change("ROLLBACK")
            raise
        self.change("COMMIT")


def _marked(statement: str) -> str:
    return statement.replace("?", "%s")
