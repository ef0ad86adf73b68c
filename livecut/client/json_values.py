"""JSON with exact numbers."""

import json
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from livecut import engine
from livecut.client.replies import Reply


def encode(document: Any) -> bytes:
    """Return a request's body. Raises `TypeError` for a value that has no form in JSON."""
    return json.dumps(document, separators=(",", ":"), default=_json_value).encode()


def _json_value(value: Any) -> str | int | float:
    if isinstance(value, timedelta):
        value = Fraction(value // timedelta(microseconds=1), 10**6)
    if isinstance(value, Fraction):
        return engine.values.exact_text(value)
    if isinstance(value, Decimal | datetime):
        return str(value)
    if isinstance(value, Real):  # NumPy's numbers
        return int(value) if isinstance(value, Integral) else float(str(value))
    raise TypeError(f"a {type(value).__name__} cannot be sent as JSON")


def decode(body: bytes | str) -> Reply | None:
    """Return the object in a reply's body, or None if the body is anything else."""
    try:
        document = json.loads(body, parse_float=Decimal)
    except ValueError:
        return None
    return document if isinstance(document, dict) else None
