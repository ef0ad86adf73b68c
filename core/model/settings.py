"""A graph's settings other than its alphas, and their checks."""

import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias, get_args

from ..errors import InvalidRequestError
from .times import parse_duration, parse_window
from .values import MAX_PRECISION, parse_number, show

MinCutMode: TypeAlias = bool | Literal["largest"]
Clock: TypeAlias = Literal["event", "server"]
MethodName: TypeAlias = Literal["cut", "modularity"]

RULES = 1
"""The newest rules of the modularity method. See `core.modularity` for what this number promises."""

FIRST_MODULARITY_ALPHA = Fraction(1, 100)
"""For a graph that has no edges to choose from. With weights near 1, it costs little modularity."""

_MAX_STEADY = 10**9
_MAX_RESOLUTION = 10**6


@dataclass(frozen=True, slots=True)
class Options:
    """The settings as the engine holds them. The first three are fixed for a graph's life."""

    precision: int
    window: int | None  # microseconds
    clock: Clock | None  # None leaves it to the first edge
    min_cut: MinCutMode
    drop_isolated: bool
    steady: int
    method: MethodName = "cut"
    resolution: float = 1.0
    max_jump: int | None = None  # microseconds
    rules: int = RULES

    def check(self) -> None:
        """Raise `InvalidRequestError` if two settings do not go together."""
        if self.steady and self.method == "modularity":
            raise InvalidRequestError(
                '`steady` goes only with the method "cut". The method "modularity" moves few vertices by '
                "itself: set `steady` to 0"
            )
        if self.max_jump is not None and self.window is None:
            raise InvalidRequestError("`max_jump` guards a window's clock, and this graph has no `window`")


def _refuse(name: str, expected: str, value: Any) -> InvalidRequestError:
    return InvalidRequestError(f"{name} must be {expected}, not {show(value)}")


def _count(name: str, value: Any, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not 0 <= int(value) <= most:
        raise _refuse(name, f"a whole number from 0 to {most:,}", value)
    return int(value)


def _choice(name: str, value: Any, choices: tuple[Any, ...], expected: str) -> Any:
    for choice in choices:
        if isinstance(value, type(choice)) and value == choice:
            return choice
    raise _refuse(name, expected, value)


def _resolution(value: Any) -> float:
    resolution = parse_number(value, "resolution", ratio=True)
    if not 1 <= resolution * _MAX_RESOLUTION <= _MAX_RESOLUTION**2:
        raise _refuse("resolution", "a number from 0.000001 to 1,000,000", value)
    return float(resolution)


def _max_jump(value: Any) -> int | None:
    is_off = value is None or (not isinstance(value, bool) and str(value) in ("0", "0.0"))
    return None if is_off else parse_duration(value, "max_jump")


_PARSERS: dict[str, Callable[[Any], Any]] = {
    "precision": lambda value: _count("precision", value, MAX_PRECISION),
    "window": lambda value: None if value is None else parse_window(value),
    "clock": lambda value: _choice("clock", value, (None, *get_args(Clock)), '"event" or "server"'),
    "min_cut": lambda value: _choice("min_cut", value, (True, False, "largest"), 'true, false or "largest"'),
    "drop_isolated": lambda value: _choice("drop_isolated", value, (True, False), "true or false"),
    "steady": lambda value: _count("steady", value, _MAX_STEADY),
    "method": lambda value: _choice("method", value, get_args(MethodName), '"cut" or "modularity"'),
    "resolution": _resolution,
    "max_jump": _max_jump,
}


def parse_option(name: str, value: Any) -> Any:
    """The value of a setting as `Options` holds it. Raises `InvalidRequestError` if it is not valid."""
    return _PARSERS[name](value)


def check_resolution(method: MethodName, given: float, current: float = 1.0) -> None:
    """Refuse a new resolution that would have no effect, as the cut method has none."""
    if method == "cut" and given != current:
        raise InvalidRequestError(
            '`resolution` is a setting of the method "modularity": give that `method` too'
        )


def parse_options(given: Mapping[str, Any]) -> Options:
    """A new graph's settings, checked alone and together."""
    options = Options(**{name: parse_option(name, value) for name, value in given.items()})
    options.check()
    check_resolution(options.method, options.resolution)
    return options
