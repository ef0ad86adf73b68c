"""A graph's settings other than its alphas, and their checks."""

import numbers
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from ..errors import InvalidRequestError
from .times import parse_window
from .values import MAX_PRECISION, show

MinCutMode: TypeAlias = bool | Literal["largest"]
Clock: TypeAlias = Literal["event", "server"]

_MAX_STEADY = 10**9


@dataclass(frozen=True, slots=True)
class Options:
    """The first three are fixed for a graph's life."""

    precision: int
    window: int | None  # microseconds
    clock: Clock | None  # None leaves it to the first edge
    min_cut: MinCutMode
    drop_isolated: bool
    steady: int


def parse_option(name: str, value: Any) -> Any:
    """The value of a setting as `Options` holds it."""
    if name == "window":
        return None if value is None else parse_window(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        value = int(value)
    most = MAX_PRECISION if name == "precision" else _MAX_STEADY
    count = type(value) is int and 0 <= value <= most, f"a whole number from 0 to {most:,}"
    valid, expected = {
        "precision": count,
        "steady": count,
        "clock": (value in (None, "event", "server"), '"event" or "server"'),
        "min_cut": (isinstance(value, bool) or value == "largest", 'true, false or "largest"'),
        "drop_isolated": (isinstance(value, bool), "true or false"),
    }[name]
    if not valid:
        raise InvalidRequestError(f"{name} must be {expected}, not {show(value)}")
    return value
