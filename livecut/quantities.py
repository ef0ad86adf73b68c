"""Numbers on their way from the caller to the engine, and back."""

from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import TypeAlias

from livecut import engine

Number: TypeAlias = int | float | str | Decimal | Fraction
Time: TypeAlias = Number | datetime

_ALPHA_DIGITS = 9


def alpha_text(alpha: Number) -> str:
    """Return the name of alpha's level. A float of many digits is the simplest fraction that shares nine.

    So `1 / 3` is a third. Every digit would count against the 64 bits in which flows are computed.
    """
    values = engine.values
    exact = values.parse_alpha(alpha)
    is_float = isinstance(alpha, Real) and not isinstance(alpha, Rational)
    if is_float and values.significant_digits(alpha) > _ALPHA_DIGITS:
        margin = exact / 10**_ALPHA_DIGITS
        exact = values.simplest_fraction(exact - margin, exact + margin)
    return values.exact_text(exact)


def plain_number(exact: int | Decimal | Fraction) -> float:
    """Return a weight as an `int` if it is whole, and otherwise as the nearest float."""
    return int(exact) if exact == int(exact) else float(exact)


def optional_number(exact: int | Decimal | Fraction | None) -> float | None:
    """Return None for None, and otherwise the `plain_number`."""
    return None if exact is None else plain_number(exact)
