"""Times and windows. The engine holds them as whole microseconds, and reads no clock itself."""

import re
from datetime import UTC, datetime, timedelta
from typing import Any, TypeAlias

from ..errors import InvalidRequestError
from .values import Exact, Number, exact_quotient, parse_number, show

Time: TypeAlias = Number | datetime

SECOND = 10**6

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_UNIT_SECONDS = {"s": 1, "m": 60, "min": 60, "h": 3600, "d": 86_400, "w": 604_800}
_DURATION = re.compile(rf"([0-9.]+) ?({'|'.join(_UNIT_SECONDS)})")
_ISO_8601 = re.compile(r"[0-9]{4}-|[0-9]{8}T")


def _microseconds(moment: datetime) -> int:
    return (moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH) // timedelta(microseconds=1)


_EARLIEST = _microseconds(datetime(1, 1, 1))
_LATEST = _microseconds(datetime(3001, 1, 1))


def parse_time(value: Any) -> int:
    """Microseconds, from epoch seconds, ISO 8601 or a `datetime`. No offset means UTC."""
    try:
        if type(value) is int:
            time = value * SECOND
        elif isinstance(value, datetime):
            time = _microseconds(value)
        elif isinstance(value, str) and _ISO_8601.match(value):
            time = _microseconds(datetime.fromisoformat(value.upper()))
        else:
            time = round(parse_number(value, "time") * SECOND)
    except ValueError:
        raise InvalidRequestError(f"time must be epoch seconds or ISO 8601, not {show(value)}") from None
    if time >= _LATEST:
        raise InvalidRequestError(
            f"time {show(value)} is past the year 3000, so it is likely in milliseconds: send seconds"
        )
    if time < _EARLIEST:
        raise InvalidRequestError(f"time {show(value)} is before the year 1")
    return time


def parse_duration(value: Any, field: str) -> int:
    """Microseconds, from seconds, a `timedelta`, or a text with a unit such as "72h"."""
    match = _DURATION.fullmatch(value) if isinstance(value, str) else None
    try:
        if isinstance(value, timedelta):
            length = value // timedelta(microseconds=1)
        elif match:
            length = round(parse_number(match[1], field) * _UNIT_SECONDS[match[2]] * SECOND)
        else:
            length = round(parse_number(value, field) * SECOND)
    except InvalidRequestError:
        length = 0
    if not 0 < length < _LATEST:
        raise InvalidRequestError(
            f"{field} must be seconds, from 0.000001 to 1,000 years, "
            f'or a duration such as "90s", "30m", "72h", "7d" or "2w", not {show(value)}'
        )
    return length


def parse_window(value: Any) -> int:
    return parse_duration(value, "window")


def time_text(microseconds: int) -> str:
    """A time for a message: ISO 8601 in UTC, to the second."""
    return (
        (_EPOCH + timedelta(microseconds=microseconds)).isoformat(timespec="seconds").replace("+00:00", "Z")
    )


def seconds(microseconds: int) -> Exact:
    return exact_quotient(microseconds, SECOND)
