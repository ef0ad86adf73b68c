"""The way from a request to a write of its graph."""

import asyncio
import hashlib
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias

from fastapi import Depends, Request, Response

from app.api.decoding import decode_object
from app.api.encoding import encode, json_response
from app.api.routing import (
    GraphName,
    Handler,
    IfUid,
    IfVersion,
    StrictRoute,
    check_graph_name,
    sessions_of,
    settings_of,
)
from app.sessions import IdempotencyKey, RequestIdentity, WriteCheck, WriteContext
from app.sessions.repeats import now_milliseconds
from core.errors import InvalidRequestError
from core.model.values import show

if TYPE_CHECKING:
    from core.writes.batch import Batch

BodyCheck: TypeAlias = Callable[[WriteContext, dict[str, Any], int | None], "Batch"]
"""Checks a write, given the fields of its JSON body and the version that the graph must be at."""

_KEY = re.compile(r"[ -~]{1,255}")
_EPOCH_SECONDS = re.compile(r"[0-9]{1,11}(\.[0-9]{1,9})?")
_SMALL_BYTES = 1 << 16

KEYED: dict[str, Any] = {
    "parameters": [
        {
            "name": "Idempotency-Key",
            "in": "header",
            "required": False,
            "description": "Makes the request safe to repeat: a repetition applies nothing.",
            "schema": {"type": "string", "pattern": f"^{_KEY.pattern}$"},
        }
    ]
}
"""The `openapi_extra` of a route that takes an Idempotency-Key."""


class GraphWriter:
    """Hands a request's write to the lane of its graph."""

    def __init__(
        self, request: Request, name: str, if_version: int | None = None, if_uid: str | None = None
    ) -> None:
        self.request = request
        self.name = check_graph_name(name)
        self.if_version = if_version
        self.if_uid = if_uid
        self.sessions = sessions_of(request)

    async def write(self, check_body: BodyCheck) -> Response:
        """Apply a write with a JSON body. The body is decoded in the graph's lane, as it may be large."""
        body = await self.request.body()

        def check(context: WriteContext) -> "Batch":
            fields = decode_object(body, settings_of(self.request))
            return check_body(context, fields, self.take_version(fields))

        return await self.submit(check)

    async def submit(self, check: WriteCheck, alone: bool = False, may_create: bool = False) -> Response:
        """Apply the write that `check` makes. The other arguments are those of `Sessions.write`."""
        alone = alone or len(await self.request.body()) > _SMALL_BYTES
        reply = await self.sessions.write(self.name, check, await self.identity(), alone, may_create)
        return json_response(encode(reply))

    def take_version(self, fields: dict[str, Any]) -> int | None:
        """Remove `if_version` from a body's fields, and return the one that the body or the query gives."""
        in_body = fields.pop("if_version", None)
        if in_body is None:
            return self.if_version
        if type(in_body) is not int or not 0 <= in_body < 2**63:
            raise InvalidRequestError(f"`if_version` must be a version, a whole number, not {show(in_body)}")
        if self.if_version not in (None, in_body):
            raise InvalidRequestError("`if_version` differs between the query and the body: give it once")
        return in_body

    async def identity(self) -> RequestIdentity:
        """Return what tells this request from others. Raises `InvalidRequestError` for a bad header."""
        key = await self._key()
        at_proxy = self._received_by_proxy()
        received = now_milliseconds() if at_proxy is None else at_proxy
        return RequestIdentity(key, received, self.if_uid, proxied=at_proxy is not None)

    async def _key(self) -> IdempotencyKey | None:
        texts = self._headers(b"idempotency-key")
        if not texts:
            return None
        if len(texts) > 1 or not _KEY.fullmatch(texts[0]):
            given = show(", ".join(texts))
            raise InvalidRequestError(f"send one Idempotency-Key of 1 to 255 ASCII characters, not {given}")
        body = await self.request.body()
        if len(body) > _SMALL_BYTES:
            return IdempotencyKey(texts[0], await asyncio.to_thread(_digest, self.request, body))
        return IdempotencyKey(texts[0], _digest(self.request, body))

    def _received_by_proxy(self) -> int | None:
        """When a proxy received the request, in milliseconds since the epoch."""
        texts = self._headers(b"livecut-received")
        if not texts:
            return None
        if len(texts) > 1 or not _EPOCH_SECONDS.fullmatch(texts[0]):
            raise InvalidRequestError(
                f"send one Livecut-Received in epoch seconds, not {show(', '.join(texts))}"
            )
        return round(float(texts[0]) * 1000)

    def _headers(self, wanted: bytes) -> list[str]:
        return [value.decode("latin-1") for name, value in self.request.scope["headers"] if name == wanted]


def _digest(request: Request, body: bytes) -> str:
    """Return a hash of the request. It is stored, so what goes into it must never change."""
    scope = request.scope
    route = scope["path"].rpartition("/v1/graphs/")[2]
    digest = hashlib.sha256(f"{scope['method']} {route}?".encode() + scope["query_string"] + b"\n")
    digest.update(body)
    return digest.hexdigest()[:32]


async def _writer(
    request: Request, graph: GraphName, if_version: IfVersion = None, if_uid: IfUid = None
) -> GraphWriter:
    return GraphWriter(request, graph, if_version, if_uid)


Writer = Annotated[GraphWriter, Depends(_writer)]
"""The parameter of an endpoint that writes to a graph."""


class BodyWriteRoute(StrictRoute):
    """A route whose endpoint takes a `Writer` and nothing else.

    A request without a query has nothing to parse. It bypasses FastAPI, which takes longer to find that out
    than most writes take.
    """

    def endpoint_handler(self) -> Handler:
        parse_and_call = super().endpoint_handler()

        async def call(request: Request) -> Response:
            if request.scope["query_string"]:
                return await parse_and_call(request)
            return await self.endpoint(GraphWriter(request, request.path_params["graph"]))

        return call
