"""Measures JSON without building it, because a few bytes of text can stand for a hundred of objects."""

import re
from collections.abc import Iterator
from itertools import accumulate

from app.runtime.settings import Settings
from core.errors import LimitExceededError

_PIECE = 1 << 16  # bytes between chances for other threads
_FIELDS_PER_EVENT = 5
_SPARE = 1000  # values beside the events and alphas

_NOT_MARKS = bytes(set(range(256)) - set(b'"[]{},'))
_ONE_KIND = bytes.maketrans(b"{}", b"[]")
_STEPS = bytes.maketrans(b"[]", b"\x01\xff")
_ESCAPE = re.compile(rb"\\.", re.DOTALL)


def check_shape(body: bytes, settings: Settings) -> None:
    """Refuse a body that nests too deep, or that holds more than the largest batch could."""
    if len(body) <= _SPARE and body.count(b"[") + body.count(b"{") <= settings.max_json_depth:
        return
    most = settings.max_batch_events + settings.max_levels + _SPARE
    depth = 0
    containers = 0
    commas = 0
    for marks in _marks(body):
        steps = memoryview(marks.translate(_STEPS, b",")).cast("b")
        if max(accumulate(steps, initial=depth)) > settings.max_json_depth:
            raise LimitExceededError(settings.past("max_json_depth", "the body is nested too deeply"))
        opened = marks.count(b"[")
        depth += 2 * opened - len(steps)
        containers += opened
        commas += len(marks) - len(steps)
        if containers > most or commas > most * _FIELDS_PER_EVENT:
            raise LimitExceededError(settings.past("max_batch_events", "the body holds too much for a write"))


def _marks(body: bytes) -> Iterator[bytes]:
    """The brackets and commas outside strings, a piece at a time. Braces come as brackets."""
    in_string = False
    escape = b""
    for start in range(0, len(body), _PIECE):
        piece = _ESCAPE.sub(b"", escape + body[start : start + _PIECE])
        escape = b"\\" if piece.endswith(b"\\") else b""
        parts = piece.translate(_ONE_KIND, _NOT_MARKS).replace(b'""', b"").split(b'"')
        yield b"".join(parts[in_string::2])
        in_string ^= len(parts) % 2 == 0
