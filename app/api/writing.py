"""The way from a request to a write, with its Idempotency-Key."""

import asyncio
import hashlib
import re
from typing import Any

from fastapi import Request, Response

from app.api.encoding import encode, json_response
from app.api.routing import check_name, sessions_of
from app.sessions import Check, Key
from core.errors import InvalidRequestError
from core.model.values import show

_KEY = re.compile(r"[ -~]{1,255}")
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
"""For a route's `openapi_extra`."""


async def submit(request: Request, graph: str, body: bytes, check: Check, alone: bool = False) -> Response:
    key = None
    large = len(body) > _SMALL_BYTES
    if texts := [
        value.decode("latin-1") for name, value in request.scope["headers"] if name == b"idempotency-key"
    ]:
        if len(texts) > 1 or not _KEY.fullmatch(texts[0]):
            given = show(", ".join(texts))
            raise InvalidRequestError(f"send one Idempotency-Key of 1 to 255 ASCII characters, not {given}")
        key = Key(
            texts[0], await asyncio.to_thread(_digest, request, body) if large else _digest(request, body)
        )
    return json_response(
        encode(await sessions_of(request).write(check_name(graph), check, key, alone or large))
    )


def _digest(request: Request, body: bytes) -> str:
    """It is stored, so what goes into it must never change."""
    scope = request.scope
    route = scope["path"].rpartition("/v1/graphs/")[2]
    digest = hashlib.sha256(f"{scope['method']} {route}?".encode() + scope["query_string"] + b"\n")
    digest.update(body)
    return digest.hexdigest()[:32]
