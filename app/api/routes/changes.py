"""The change feed, as pages of JSON and as server-sent events."""

import asyncio
import re
from collections.abc import AsyncIterator
from typing import Annotated, Any, NamedTuple

from fastapi import Header, Query, Request, Response
from sse_starlette import EventSourceResponse, ServerSentEvent
from starlette.types import Receive, Scope, Send

from app.api.encoding import encode, encode_large, json_response
from app.api.problems import EVENT_STREAM
from app.api.reading import Reader
from app.api.routing import new_router, sessions_of
from app.api.schemas.changes import ChangePageSchema
from app.feed import ChangesGoneError, Feed, FeedRecord, entry_of
from app.sessions import Sessions
from core.errors import InvalidRequestError
from core.model.values import show

router = new_router("Changes")

_POSITION = re.compile(r"(?:([0-9A-Za-z-]{1,64}):)?([0-9]{1,18})")
_RECONNECT_MILLISECONDS = 1000
_PAGE = 1000
_PAGE_BYTES = 4 << 20
# A stream that has caught up rests, so that quick writes wake it, and share a packet, only so often.
_REST_SECONDS = 0.02


class _GraphFeed(NamedTuple):
    uid: str
    feed: Feed

    def event_id(self, version: int) -> str:
        return f"{self.uid}:{version}"

    def position(self, given: str | None, default: int) -> int:
        """Return the version that a client has. An event id of another graph counts as -1."""
        if not given:
            return default
        if not (match := _POSITION.fullmatch(given)):
            raise InvalidRequestError(
                f"`since` and Last-Event-ID take a version or an event id, not {show(given)}"
            )
        return int(match[2]) if match[1] in (None, self.uid) else -1


class _EventStream(EventSourceResponse):
    """While it is sent, it counts among the server's `max_streams` and keeps its graph in memory."""

    def __init__(
        self, sessions: Sessions, graph: str, events: AsyncIterator[bytes | ServerSentEvent]
    ) -> None:
        super().__init__(events, sep="\n")
        self._following = sessions.following(graph)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._following:
            await super().__call__(scope, receive, send)


@router.get(
    "/changes",
    response_model=ChangePageSchema,
    responses={200: {"content": {EVENT_STREAM: {"schema": {"type": "string"}}}}},
)
async def read_changes(
    request: Request,
    reader: Reader,
    since: Annotated[
        str | None,
        Query(description="A version or an event id. Default: the oldest kept, or for a stream the latest."),
    ] = None,
    limit: Annotated[int, Query(ge=1, le=100_000, description="The most versions on the page.")] = 100_000,
    last_event_id: Annotated[str | None, Header(description="Takes the place of `since`.")] = None,
) -> Response:
    """What each write after `since` did, or 410 if that is no longer known.

    With `Accept: text/event-stream` it is a live stream with an event per version. There a `reset` event
    stands for the 410: read the clusters afresh, and go on with the events of later versions.
    """
    source, version = await reader.run(
        lambda loaded: (_GraphFeed(loaded.uid, loaded.feed), loaded.graph.version)
    )
    if EVENT_STREAM in request.headers.get("accept", "").lower():
        start = source.position(last_event_id or since, version)
        return _EventStream(sessions_of(request), reader.name, _stream(source, start))
    start = source.position(last_event_id or since, min(source.feed.oldest, version))
    return json_response(await asyncio.to_thread(_page, source, start, limit, version))


def _page(source: _GraphFeed, since: int, limit: int, latest: int) -> bytes:
    records = source.feed.after(since, min(limit, latest - since))
    if records is None or since > latest:
        known = f"the feed goes from version {source.feed.oldest} to {latest} of this graph"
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


async def _stream(source: _GraphFeed, version: int) -> AsyncIterator[bytes | ServerSentEvent]:
    feed = source.feed
    # The id lets a browser resume from here if it reconnects before the first event. It sends one of another
    # graph again anyway. Some proxies also hold the headers back until these first bytes.
    position = source.event_id(version) if version >= 0 else None
    yield ServerSentEvent(id=position, retry=_RECONNECT_MILLISECONDS, comment="livecut", sep="\n")
    while not feed.closed:
        records = feed.after(version, _PAGE, _PAGE_BYTES)
        if records is None:
            version = feed.version
            yield _event(source, version, encode({"version": version, "uid": source.uid}), "reset")
        elif records:
            version += len(records)
            yield await asyncio.to_thread(_events, source, records)
        if version == feed.version:
            await asyncio.sleep(_REST_SECONDS)
            await feed.wait_past(version)


def _events(source: _GraphFeed, records: list[FeedRecord]) -> bytes:
    return b"".join(
        _event(source, record.reply["version"], (encode_large if record.moves else encode)(entry_of(record)))
        for record in records
    )


def _event(source: _GraphFeed, version: int, data: bytes, name: str | None = None) -> bytes:
    """Clients split lines at more characters than JSON escapes, so those are escaped too."""
    text = data.decode().replace("\x85", r"\u0085").replace("\u2028", r"\u2028").replace("\u2029", r"\u2029")
    return ServerSentEvent(text, event=name, id=source.event_id(version), sep="\n").encode()
