"""One graph on one server."""

import contextlib
import io
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO, Self, cast
from urllib.parse import quote

import httpx

from core.model.values import Number
from livecut.client.changes import server_sent_events
from livecut.client.connection import Connection, Content, decode, encode
from livecut.client.errors import ClientError, ProblemError
from livecut.client.replies import Change, Clustering, Import, Reply, Write

_UPLOAD_BYTES = 1 << 20
_RECONNECT_SECONDS = 0.1
_GONE = {"status": 410, "code": "changes_gone", "detail": "the changes are no longer known: read afresh"}


class Client:
    """A request that finds the server gone or busy is tried again for `retry_seconds`.

    Every write carries an idempotency key, so that it is applied once however often it is sent.
    """

    def __init__(
        self,
        url: str,
        graph: str,
        transport: httpx.BaseTransport | None = None,
        *,
        token: str | None = None,
        retry_seconds: float = 60,
    ) -> None:
        if not graph.strip(".") or "/" in graph:  # which would lead to another route
            raise ClientError(f"{graph!r} is not a graph's name")
        self._path = f"/v1/graphs/{quote(graph, safe='', errors='replace')}"
        self._connection = Connection(url, token, retry_seconds, transport)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def create(self, **settings: Any) -> Reply:
        """Create the graph, unless it exists. Returns its description."""
        return self._connection.reply(self._connection.send("PUT", self._path, content=encode(settings)))

    def delete(self) -> None:
        """Remove the graph, if it exists."""
        try:
            self._connection.send("DELETE", self._path)
        except ProblemError as error:
            if error.code != "unknown_graph":  # as after a try whose answer was lost
                raise

    def configure(self, **settings: Any) -> Write:
        """Change settings, as one write."""
        return self._write("PATCH", "", encode(settings))

    def choose_alphas(self, count: int) -> Write:
        """Keep up to `count` levels of the server's choice, which the reply has as `auto`."""
        return self._write("PUT", "/alphas", encode({"auto": count}))

    def apply(
        self, events: Iterable[Mapping[str, Any]], if_version: int | None = None, key: str | None = None
    ) -> Write:
        """One write: all of the events, or none. Give a `key` to be safe from your own repeats too."""
        body = encode({"events": [dict(event) for event in events]})
        return self._write("POST", "/events", body, {"if_version": if_version}, key)

    def apply_batches(self, events: Iterable[Mapping[str, Any]], size: int = 1000) -> list[Write]:
        """A write per `size` events. If one is refused, those before it stay, and `event` counts them too."""
        if size < 1:
            raise ValueError(f"a batch's size must be positive, not {size}")
        remaining = iter(events)
        replies = list[Write]()
        while batch := list(islice(remaining, size)):
            try:
                replies.append(self.apply(batch))
            except ProblemError as error:
                if error.event is not None:
                    error.event += size * len(replies)
                raise
        return replies

    def add_edges(self, edges: Iterable[Sequence[Any]], size: int = 1000) -> list[Write]:
        """`apply_batches` for (u, v), (u, v, weight) or (u, v, weight, time)."""
        return self.apply_batches(map(_addition, edges), size)

    def import_file(
        self,
        file: bytes | Path,
        alphas: Sequence[Number] = (),
        progress: Callable[[int, int], None] | None = None,
        **options: str | int | None,
    ) -> Import:
        """One write that adds a file's edges. `options` are the query parameters of `/import`.

        `progress` is called with the bytes sent and their total.
        """
        name = file.name.encode(errors="replace").decode() if isinstance(file, Path) else None
        query = {"alpha": list(map(str, alphas)), "filename": name, **options}
        with file.open("rb") if isinstance(file, Path) else io.BytesIO(file) as opened:
            source = opened if opened.seekable() else io.BytesIO(opened.read())
            return self._write("POST", "/import", lambda: _chunks(source, progress), query)

    def read(self, route: str = "", **query: Any) -> Reply:
        """`GET` a route under the graph, as in `read("/cut", source="a", target="b")`."""
        return self._connection.reply(self._connection.send("GET", self._path + route, query))

    def clustering(self, alpha: Number | None = None) -> Clustering:
        return cast(Clustering, self.read("/clustering", alpha=alpha))

    def export(self, format: str = "csv", **query: Any) -> bytes:
        """The file that `/export` gives."""
        return self._connection.send("GET", f"{self._path}/export", {"format": format, **query}).content

    def changes(self, since: int | str) -> Iterator[Change]:
        """Every write after a version or an event id, as it happens, through lost connections.

        Ends with a `ProblemError`: `changes_gone` means read afresh, and `unknown_graph` that it was deleted.
        """
        position = str(since)
        while True:
            headers = {"Accept": "text/event-stream", "Last-Event-ID": position}
            response = self._connection.send("GET", f"{self._path}/changes", headers=headers, stream=True)
            with contextlib.closing(response), contextlib.suppress(httpx.TransportError):
                if not response.headers.get("content-type", "").startswith("text/event-stream"):
                    raise self._connection.stranger(response)
                for event in server_sent_events(response.iter_lines()):
                    if event.get("event") == "reset":
                        raise ProblemError(_GONE)
                    if "event" not in event:
                        position = event["id"]
                        yield cast(Change, decode(event["data"]))
            time.sleep(_RECONNECT_SECONDS)

    def _write(
        self,
        method: str,
        route: str,
        content: Content,
        query: Mapping[str, Any] | None = None,
        key: str | None = None,
    ) -> Any:
        headers = {"Idempotency-Key": key or uuid.uuid4().hex}
        return self._connection.reply(
            self._connection.send(method, self._path + route, query, content, headers)
        )


def _addition(edge: Sequence[Any]) -> dict[str, Any]:
    if isinstance(edge, str) or not 2 <= len(edge) <= 4:
        raise ValueError(f"an edge is (u, v), (u, v, weight) or (u, v, weight, time), not {edge!r}")
    return {"op": "add_edge", **dict(zip(("u", "v", "weight", "time"), edge, strict=False))}


def _chunks(source: BinaryIO, progress: Callable[[int, int], None] | None) -> Iterator[bytes]:
    size = source.seek(0, io.SEEK_END)
    source.seek(0)
    while chunk := source.read(_UPLOAD_BYTES):
        yield chunk
        if progress:
            progress(source.tell(), size)
