"""Writes replies as JSON: quantities as exact decimals, and large replies a piece at a time.

Encoding or freeing millions of objects in one call would hold the GIL, and so the event loop, throughout.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

import orjson
from fastapi import Response

from core.model.progress import Progress, go_on
from core.model.values import exact_text

_PIECE = 4096  # items per call into C


def json_response(body: bytes, status: int = 200) -> Response:
    return Response(body, status, media_type="application/json")


def encode(value: Any) -> bytes:
    """Encode a value of bounded size."""
    return orjson.dumps(value, default=_exact_number)


def encode_large(reply: dict[str, Any], progress: Progress = go_on) -> bytes:
    """Encode a reply of any size. Empties `reply`, but changes nothing inside it."""
    pieces: list[Any] = []
    parts = []
    for part in _encode_parts(reply, pieces):
        progress(0)
        parts.append(part)
    body = b"".join(parts)
    reply.clear()
    while pieces:  # which by now hold the last references
        pieces.pop()
    return body


def release(items: list[Any]) -> None:
    """Empty a list of any length."""
    while items:
        del items[-_PIECE:]


def _exact_number(value: Any) -> orjson.Fragment:
    if not isinstance(value, Fraction) or "/" in (text := exact_text(value)):
        raise TypeError(f"{value!r} has no JSON form")
    return orjson.Fragment(text)


def _encode_parts(value: Any, pieces: list[Any]) -> Iterator[bytes]:
    if not isinstance(value, dict | list) or not value:
        yield encode(value)
        return
    opening, closing = (b"{", b"}") if isinstance(value, dict) else (b"[", b"]")
    for piece in _split_object(value) if isinstance(value, dict) else _split_array(value):
        pieces.append(piece)
        yield opening
        opening = b","
        if len(piece) > 1:
            yield encode(piece)[1:-1]
        elif isinstance(piece, dict):
            ((key, item),) = piece.items()
            yield encode(key) + b":"
            yield from _encode_parts(item, pieces)
        else:
            yield from _encode_parts(piece[0], pieces)
    yield closing


def _split_object(fields: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """A record goes field by field. An object with many keys is a table of plain values."""
    items = iter(fields.items())
    while piece := dict(islice(items, _PIECE if len(fields) > 32 else 1)):
        yield piece


def _split_array(items: Sequence[Any]) -> Iterator[Sequence[Any]]:
    """Runs of about `_PIECE` items, counting those nested in records.

    A record that is large, or holds records itself, comes alone. The items of an array are alike or null,
    so the first that is not null tells which fields nest.
    """
    first = next((item for item in items if item is not None), None)
    fields = first if isinstance(first, dict) else {}
    nested = [key for key, value in fields.items() if isinstance(value, dict | list)]
    if not nested:
        yield from (items[start : start + _PIECE] for start in range(0, len(items), _PIECE))
        return
    start = 0
    size = 0
    for index, record in enumerate(items):
        count = 1
        for key in nested if record else ():
            inner = record.get(key) or ()
            holds_records = inner and type(inner) is list and type(inner[0]) is dict
            count += _PIECE if holds_records else len(inner)
        if size and size + count > _PIECE:
            yield items[start:index]
            start = index
            size = 0
        size += count
    yield items[start:]
