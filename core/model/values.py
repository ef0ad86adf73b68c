"""Vertex names, weights and alphas: from what users send to exact values, and back."""

import json
import math
import numbers
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ..errors import InvalidRequestError, LimitExceededError

Vertex: TypeAlias = str | int
Number: TypeAlias = int | float | str | Decimal | Fraction
Exact: TypeAlias = int | Fraction
"""A quantity as the engine returns it: an `int` where it is whole."""

Lineage: TypeAlias = Mapping[Fraction, Fraction | None]
"""The alphas after a write, each with the alpha that its level had before, or None if it is new."""

LIMIT = 1 << 62
"""Twice the total weight plus alpha per vertex, in a level's whole numbers, stays below this."""

MAX_PRECISION = 18

# No usable number comes near these, and past them arithmetic on it would take long.
_MAX_DIGITS = 400
# A float with more digits than this is the result of arithmetic: nobody typed it.
_TYPED_DIGITS = 15
_ROUNDING_ERROR = Fraction(1, 10**15)
_SIMPLE_TERMS = 10**6
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+)/([0-9]+)")
_NOT_IN_NAMES = re.compile("[\0\ud800-\udfff]")


def show(value: Any) -> str:
    """Return a user's value, quoted and cut short for a message."""
    if isinstance(value, int) and value.bit_length() > 256:
        return "a huge number"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    text = str(value) if isinstance(value, Decimal) else repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def parse_vertex(value: Any) -> str:
    """Return a vertex's name. An integer stands for its decimal string. Raises `InvalidRequestError`."""
    if isinstance(value, str):
        if not value:
            raise InvalidRequestError("a vertex's name must not be empty")
        if not value.isprintable() and _NOT_IN_NAMES.search(value):
            raise InvalidRequestError(f"vertex {show(value)} holds a NUL or a lone surrogate")
        return value if type(value) is str else str.__str__(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        if abs(int(value)) >= 10**_MAX_DIGITS:
            raise InvalidRequestError(f"a vertex of over {_MAX_DIGITS} digits must be given as a string")
        return str(int(value))
    raise InvalidRequestError(f"a vertex is a string or an integer, not {show(value)}")


def parse_number(value: Any, field: str, ratio: bool = False) -> Fraction:
    """Return the exact number. A float is its shortest decimal, so 0.1 is one tenth. `ratio` admits "p/q"."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal | str):
        raise InvalidRequestError(f"{field} must be a number or a decimal string, not {show(value)}")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value)
    if len(text) > _MAX_DIGITS:
        raise LimitExceededError(f"{field} {show(value)} is longer than {_MAX_DIGITS} characters")
    if match := _DECIMAL.fullmatch(text):
        if abs(int(match[1] or 0)) > _MAX_DIGITS:
            raise LimitExceededError(f"{field} {show(value)} has an exponent beyond {_MAX_DIGITS}")
        return Fraction(Decimal(text))
    if ratio and (match := _RATIO.fullmatch(text)) and int(match[2]):
        return Fraction(int(match[1]), int(match[2]))
    forms = 'a finite decimal number or "p/q"' if ratio else "a finite decimal number"
    raise InvalidRequestError(f"{field} must be {forms}, not {show(value)}")


def parse_alpha(value: Any, field: str = "alpha") -> Fraction:
    """Return a positive, exact number. A float that misses a simple fraction only by rounding is that one.

    So `1 / 3` is a third, and `0.1 + 0.2` is three tenths. Raises `InvalidRequestError`.
    """
    alpha = parse_number(value, field, ratio=True)
    if alpha <= 0:
        raise InvalidRequestError(f"{field} must be positive, not {show(value)}")
    if isinstance(value, float) and significant_digits(value) > _TYPED_DIGITS:
        simplest = simplest_fraction(alpha * (1 - _ROUNDING_ERROR), alpha * (1 + _ROUNDING_ERROR))
        if max(simplest.as_integer_ratio()) <= _SIMPLE_TERMS:
            return simplest
    return alpha


def parse_alphas(values: Any) -> list[Fraction]:
    """Return a list of alphas as `parse_alpha` reads them. A graph is refused, though it can be iterated."""
    if is_foreign_graph(values):
        raise InvalidRequestError(
            f"alphas must be a list, not a {type(values).__name__}: `livecut.Graph` starts from a graph"
        )
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InvalidRequestError(f"alphas must be a list, not {show(values)}")
    return [parse_alpha(value) for value in values]


def is_foreign_graph(value: Any) -> bool:
    """Return whether this is a graph or table of networkx, igraph, SciPy or pandas, or a view of vertices."""
    if any(kind.__module__.startswith(("networkx.", "igraph")) for kind in type(value).__mro__):
        return "Edge" not in type(value).__name__ or hasattr(value, "adj")
    return hasattr(value, "tocoo") or hasattr(value, "columns")


def significant_digits(number: Any) -> int:
    """Return how many digits the shortest decimal of a finite float has, without leading or final zeros."""
    return len(str(number).partition("e")[0].replace(".", "").strip("-0"))


def simplest_fraction(low: Fraction, high: Fraction) -> Fraction:
    """Return the fraction of the smallest denominator from `low` to `high`, which are positive."""
    if math.ceil(low) <= high:
        return Fraction(math.ceil(low))
    whole = math.floor(low)
    return whole + 1 / simplest_fraction(1 / (high - whole), 1 / (low - whole))


def whole_alpha(alpha: Fraction, unit: int) -> tuple[int, int]:
    """Return alpha as a whole number, and the factor by which that scales weights held in 1/`unit`."""
    return (alpha * unit).as_integer_ratio()


def parse_weight(value: Any, precision: int) -> tuple[int, bool]:
    """Return the weight in units of 10^-precision, and whether it had to be rounded."""
    exact: Exact = (value if type(value) is int else parse_number(value, "weight")) * 10**precision
    if exact < 0:
        raise InvalidRequestError(f"weight must not be negative, but is {show(value)}")
    if exact >= LIMIT // 2:
        raise LimitExceededError(
            f"weight {show(value)} is too large for a graph of precision {precision}: "
            "use a lower `precision`, or smaller weights"
        )
    units = round(exact)
    if units == 0 and exact:
        raise InvalidRequestError(
            f"weight {show(value)} would round to 0 at precision {precision}: "
            "use a higher `precision`, or larger weights"
        )
    return units, units != exact


def exact_quotient(numerator: int, denominator: int) -> Exact:
    """Return the quotient: an `int` where it is whole, else a `Fraction`."""
    whole, rest = divmod(numerator, denominator)
    return Fraction(numerator, denominator) if rest else whole


def exact_text(value: Exact) -> str:
    """Return the number as a decimal where that is exact, else as "p/q"."""
    numerator = value.numerator
    denominator = value.denominator
    if denominator == 1:
        return str(numerator)
    places = denominator.bit_length()
    scaled, rest = divmod(abs(numerator) * 10**places, denominator)
    if rest:
        return f"{numerator}/{denominator}"
    digits = str(scaled).rjust(places + 1, "0")
    return f"{'-' if numerator < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"
