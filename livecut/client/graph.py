"""One graph on one server."""

import contextlib
import io
import os
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO, Self, cast
from urllib.parse import parse_qsl, quote, unquote

import httpx

from livecut import engine
from livecut.client.changes import server_sent_events
from livecut.client.errors import ClientError, ProblemError
from livecut.client.json_values import decode, encode
from livecut.client.replies import ChangeDict, ClusteringDict, ImportDict, Reply, WriteDict
from livecut.client.requests import Content, RequestSender
from livecut.client.versions import VersionOrigins
from livecut.quantities import Number

_UPLOAD_BYTES = 1 << 20
_RECONNECT_SECONDS = 0.1
_GRAPHS_PER_PAGE = 1000
_GONE = {"status": 410, "code": "changes_gone", "detail": "the changes are no longer known: read afresh"}


class Client:
    """One graph on one server. Close it, or use it in a `with`.

    A request that finds the server gone or busy is tried again for `retry_seconds`. Every write carries an
    idempotency key, so that it is applied once however often it is sent. Methods raise `ProblemError` if
    the server refuses them, and `ClientError` if it gives no proper answer.

    The client remembers the `uid` of the replies that named a version. So `changes` and `if_version` never
    take a version of a deleted graph for one of a later graph with the same name.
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
        self._sender = RequestSender(url, token, retry_seconds, transport)
        self._origins = VersionOrigins()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections to the server."""
        self._sender.close()

    def create(self, **settings: Any) -> Reply:
        """Create the graph, unless it exists, and return its description."""
        return self._write("PUT", "", encode(settings))

    def delete(self) -> None:
        """Remove the graph, if it exists."""
        try:
            self._sender.send("DELETE", self._path, headers={"Idempotency-Key": uuid.uuid4().hex})
        except ProblemError as error:
            if error.code != "unknown_graph":
                raise
        self._origins.note_reply(None)

    def configure(self, **settings: Any) -> WriteDict:
        """Change settings, as one write."""
        return self._write("PATCH", "", encode(settings))

    def choose_alphas(self, count: int) -> WriteDict:
        """Keep up to `count` levels of the server's choice, which the reply has as `auto`."""
        return self._write("PUT", "/alphas", encode({"auto": count}))

    def apply(
        self, events: Iterable[Mapping[str, Any]], if_version: int | None = None, key: str | None = None
    ) -> WriteDict:
        """Apply all of the events as one write, or none. A write that repeats a `key` is applied once."""
        body = encode({"events": [dict(event) for event in events]})
        return self._write("POST", "/events", body, {"if_version": if_version}, key)

    def apply_batches(self, events: Iterable[Mapping[str, Any]], size: int = 1000) -> list[WriteDict]:
        """Send a write per `size` events, and return their replies.

        If a write is refused, the earlier ones stay, and the error's `event` counts from the first of all.
        """
        if size < 1:
            raise ValueError(f"a batch's size must be positive, not {size}")
        remaining = iter(events)
        replies = list[WriteDict]()
        while batch := list(islice(remaining, size)):
            try:
                replies.append(self.apply(batch))
            except ProblemError as error:
                if error.event is not None:
                    error.event += size * len(replies)
                raise
        return replies

    def add_edges(self, edges: Iterable[Sequence[Any]], size: int = 1000) -> list[WriteDict]:
        """Send rows of (u, v), (u, v, weight) or (u, v, weight, time), as `apply_batches` does."""
        if engine.values.is_foreign_graph(edges) or engine.tables.looks_like_adjacency(edges):
            raise ValueError("edges are rows, not a graph or a matrix: `livecut.connect` takes those")
        return self.apply_batches(map(_addition, edges), size)

    def import_file(
        self,
        file: bytes | str | os.PathLike[str],
        alphas: Sequence[Number] = (),
        progress: Callable[[int, int], None] | None = None,
        **options: str | float | None,
    ) -> ImportDict:
        """Add the edges of a file, given by its path or its bytes, as one write.

        `options` are the parameters of `/import`. `progress` is called with the bytes sent and their total.
        """
        if isinstance(file, str | os.PathLike):
            file = Path(file)
        name = file.name.encode(errors="replace").decode() if isinstance(file, Path) else None
        query = {"alpha": list(map(str, alphas)), "filename": name, **options}
        with file.open("rb") if isinstance(file, Path) else io.BytesIO(file) as opened:
            source = opened if opened.seekable() else io.BytesIO(opened.read())
            return self._write("POST", "/import", lambda: _chunks(source, progress), query)

    def read(self, route: str = "", **query: Any) -> Reply:
        """Return the reply of a route under the graph, as in `read("/cut", source="a", target="b")`.

        The route may have a query of its own. Raises `ClientError` if it leads out of the graph.
        """
        path, query = _split_route(route, query)
        reply = self._reply(self._send("GET", path, query))
        if path == "/clustering" and "uid" in reply:
            self._origins.note_copy(reply["version"], reply["uid"])
        return reply

    def clustering(self, alpha: Number | None = None) -> ClusteringDict:
        """Return the cluster id of each vertex, by default on the level of highest modularity."""
        return cast(ClusteringDict, self.read("/clustering", alpha=alpha))

    def export(self, format: str = "csv", **query: Any) -> bytes:
        """Return the file that `/export` gives."""
        return self._send("GET", "/export", {"format": format, **query}).content

    def changes(self, since: int | str) -> Iterator[ChangeDict]:
        """Yield every write after a version or an event id as it happens, also through lost connections.

        It ends only with a `ProblemError`. The code `unknown_graph` means that the graph was deleted.
        `changes_gone` means that the feed has fallen behind or the graph was replaced: read it afresh.
        """
        uid = self._origins.uid_of(int(since)) if str(since).isdecimal() else None
        return self._follow(f"{uid}:{since}" if uid else str(since))

    def _follow(self, position: str) -> Iterator[ChangeDict]:
        while True:
            headers = {"Accept": "text/event-stream", "Last-Event-ID": position}
            response = self._sender.send("GET", f"{self._path}/changes", headers=headers, stream=True)
            with contextlib.closing(response), contextlib.suppress(httpx.TransportError):
                if not response.headers.get("content-type", "").startswith("text/event-stream"):
                    raise self._sender.unexpected(response)
                for event in server_sent_events(response.iter_lines()):
                    if event.get("event") == "reset":
                        self._origins.forget(position.rpartition(":")[0])
                        raise ProblemError(_GONE)
                    position = event.get("id", position)
                    if "event" not in event and "data" in event:
                        change = cast(ChangeDict, decode(event["data"]))
                        self._origins.note_copy(change["version"], position.rpartition(":")[0])
                        yield change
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
        return self._reply(self._send(method, route, query or {}, content, headers))

    def _send(
        self,
        method: str,
        route: str,
        query: Mapping[str, Any],
        content: Content = None,
        headers: Mapping[str, str] | None = None,
    ) -> httpx.Response:
        version = str(query.get("if_version"))
        uid = self._origins.uid_of(int(version)) if version.isdecimal() else None
        try:
            return self._sender.send(method, self._path + route, {"if_uid": uid, **query}, content, headers)
        except ProblemError as error:
            if error.code == "graph_replaced":
                self._origins.forget(uid)
            raise

    def _reply(self, response: httpx.Response) -> Any:
        reply = self._sender.reply(response)
        if "uid" in reply:
            self._origins.note_reply(reply["uid"])
        return reply


def list_graphs(url: str, *, token: str | None = None, retry_seconds: float = 60) -> list[Reply]:
    """Return the description of every graph on a server, by name. Raises `ClientError`."""
    graphs: list[Reply] = []
    query: dict[str, Any] = {"limit": _GRAPHS_PER_PAGE}
    with contextlib.closing(RequestSender(url, token, retry_seconds, None)) as sender:
        while True:
            response = sender.send("GET", "/v1/graphs", query)
            page = sender.reply(response)
            if "graphs" not in page:
                raise sender.unexpected(response)
            graphs += page["graphs"]
            if not page.get("next_cursor"):
                return graphs
            query["cursor"] = page["next_cursor"]


def _split_route(route: str, query: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    """Return a route's path, and its own query together with `query`, which wins where both have a name."""
    path, _, own_query = route.partition("?")
    if "#" in route or path[:1] not in ("", "/") or ".." in unquote(path).split("/"):
        raise ClientError(f'{route!r} is not a route under the graph, such as "/clustering?alpha=2"')
    merged: dict[str, Any] = {}
    for name, value in parse_qsl(own_query, keep_blank_values=True):
        merged[name] = [*_as_list(merged[name]), value] if name in merged else value
    return path, merged | {name: value for name, value in query.items() if value is not None}


def _as_list(value: str | list[str]) -> list[str]:
    return value if isinstance(value, list) else [value]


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
