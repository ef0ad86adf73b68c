"""The change feed, as pages of JSON and as server-sent events."""

import asyncio
import re
from collections.abc import AsyncIterator
from typing import Annotated, Any, NamedTuple

from fastapi import Header, Query, Request, Response
from sse_starlette import EventSourceResponse, ServerSentEvent
from starlette.types import Receive, Scope, Send

from app.api.encoding import encode, encode_large, json_response
from app.api.routing import GraphName, IfVersion, in_lane, new_router
from app.api.schemas.changes import ChangePage
from app.errors import BusyError
from app.feed import ChangesGoneError, History, Record, entry_of
from app.sessions import Session
from core.errors import InvalidRequestError
from core.model.values import show

router = new_router("Changes")

_EVENT_STREAM = "text/event-stream"
_POSITION = re.compile(r"(?:([0-9A-Za-z-]{1,64}):)?([0-9]{1,18})")
_PAGE = 1000
_PAGE_BYTES = 4 << 20
# A stream that has caught up rests, so that quick writes wake it, and share a packet, only so often.
_REST_SECONDS = 0.02


class _Source(NamedTuple):
    uid: str
    history: History

    def event_id(self, version: int) -> str:
        return f"{self.uid}:{version}"

    def position(self, given: str | None, default: int) -> int:
        """The version that a client has. One of another graph comes before any history."""
        if not given:
            return default
        if not (match := _POSITION.fullmatch(given)):
            raise InvalidRequestError(
                f"`since` and Last-Event-ID take a version or an event id, not {show(given)}"
            )
        return int(match[2]) if match[1] in (None, self.uid) else -1


class _EventStream(EventSourceResponse):
    """While it is sent, it counts among the server's `max_streams` and keeps its graph in memory."""

    def __init__(self, request: Request, graph: str, events: AsyncIterator[bytes | ServerSentEvent]) -> None:
        super().__init__(events, sep="\n")
        self._state = request.app.state
        self._graph = graph

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        state = self._state
        if state.open_streams >= state.settings.max_streams:
            raise BusyError(state.settings.past("max_streams", "too many event streams are open"))
        state.open_streams += 1
        try:
            with state.metrics.streams.track_inprogress(), state.sessions.following(self._graph):
                await super().__call__(scope, receive, send)
        finally:
            state.open_streams -= 1


@router.get(
    "/changes",
    response_model=ChangePage,
    responses={200: {"content": {_EVENT_STREAM: {"schema": {"type": "string"}}}}},
)
async def read_changes(
    request: Request,
    graph: GraphName,
    since: Annotated[
        str | None,
        Query(description="A version or an event id. Default: the oldest kept, or for a stream the latest."),
    ] = None,
    limit: Annotated[int, Query(ge=1, le=100_000, description="The most versions on the page.")] = 100_000,
    last_event_id: Annotated[str | None, Header(description="Takes the place of `since`.")] = None,
    if_version: IfVersion = None,
) -> Response:
    """What each write after `since` did, or 410 if that is no longer known.

    With `Accept: text/event-stream` it is a live stream with an event per version. There a `reset` event
    stands for the 410: read the clusters afresh, and go on with the events of later versions.
    """

    def find(session: Session) -> tuple[_Source, int]:
        version = session.graph(if_version).version
        return _Source(session.uid, session.feed.history), version

    source, version = await in_lane(request, graph, find)
    if _EVENT_STREAM in request.headers.get("accept", "").lower():
        return _EventStream(request, graph, _stream(source, source.position(last_event_id or since, version)))
    start = source.position(last_event_id or since, min(source.history.oldest, version))
    return json_response(await asyncio.to_thread(_page, source, start, limit, version))


def _page(source: _Source, since: int, limit: int, latest: int) -> bytes:
    records = source.history.after(since, min(limit, latest - since))
    if records is None or since > latest:
        known = f"the feed goes from version {source.history.oldest} to {latest} of this graph"
        raise ChangesGoneError(f"{known}: read /clustering afresh, and ask for the changes since its version")
    version = since + len(records)
    page: dict[str, Any] = {
        "version": version,
        "uid": source.uid,
        "since": since,
        "next": source.event_id(version),
        "more": version < latest,
        "changes": list(map(entry_of, records)),
    }
    return encode_large(page)


async def _stream(source: _Source, version: int) -> AsyncIterator[bytes | ServerSentEvent]:
    history = source.history
    yield ServerSentEvent(comment="livecut", sep="\n")  # some proxies hold the headers back until then
    while not history.closed:
        records = history.after(version, _PAGE, _PAGE_BYTES)
        if records is None:
            version = history.version
            yield _event(source, version, encode({"version": version, "uid": source.uid}), "reset")
        elif records:
            version += len(records)
            yield await asyncio.to_thread(_events, source, records)
        if version == history.version:
            await asyncio.sleep(_REST_SECONDS)
            await history.wait_past(version)


def _events(source: _Source, records: list[Record]) -> bytes:
    return b"".join(
        _event(source, record.reply["version"], (encode_large if record.moves else encode)(entry_of(record)))
        for record in records
    )


def _event(source: _Source, version: int, data: bytes, name: str | None = None) -> bytes:
    """Clients split lines at more characters than JSON escapes, so those are escaped too."""
    text = data.decode().replace("\x85", r"\u0085").replace("\u2028", r"\u2028").replace("\u2029", r"\u2029")
    return ServerSentEvent(text, event=name, id=source.event_id(version), sep="\n").encode()
