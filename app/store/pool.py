"""Connections, made when needed and lent to one thread at a time."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Generic, Protocol, TypeVar

from app.errors import StoreError


class _Closable(Protocol):
    def close(self) -> None: ...


Connection = TypeVar("Connection", bound=_Closable)

_WAIT_SECONDS = 30


class Pool(Generic[Connection]):
    """A failure to connect reaches the caller at once, and the next caller tries again."""

    def __init__(self, connect: Callable[[], Connection], size: int) -> None:
        self._connect = connect
        self._places = threading.Semaphore(size)
        self._idle: list[Connection] = []
        self._closed = False

    @contextmanager
    def lend(self) -> Iterator[Connection]:
        """Lend a connection, or raise `StoreError` if none comes free. One on which work fails is closed."""
        if self._closed or not self._places.acquire(timeout=_WAIT_SECONDS):
            raise StoreError("no connection to the store is free: try again shortly")
        try:
            connection = self._take() or self._connect()
            try:
                yield connection
            except BaseException:
                connection.close()
                raise
            self._idle.append(connection)
            if self._closed:
                self.clear()
        finally:
            self._places.release()

    def clear(self) -> None:
        """Close the idle connections."""
        while connection := self._take():
            connection.close()

    def close(self) -> None:
        self._closed = True
        self.clear()

    def _take(self) -> Connection | None:
        try:
            return self._idle.pop()
        except IndexError:
            return None
