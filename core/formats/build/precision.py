"""How many decimals a new graph gets, and weights as whole numbers at that precision."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...model.values import LIMIT, MAX_PRECISION
from ..errors import FileLimitError, FormatError
from ..result import Report
from ..scan.decimals import Decimals

DEFAULT_PRECISION = 6
_SIGNIFICANT_DIGITS = 6
"""What the lightest weight keeps where the file has more decimals than fit, as printed floats do."""

_SMALL_GRAPH = 1024
"""Extra decimals leave a smaller graph the room of one this large, to grow into."""

_POWERS = 10 ** np.arange(19, dtype=np.int64)


def choose_precision(parts: Sequence[Decimals], vertex_count: int, report: Report) -> int:
    """As many decimals as the weights have, and at least 6, as far as they leave room for the spectrum."""
    total = 0.0
    lightest = math.inf
    needed = 0
    for numbers in parts:
        values = numbers.floats()
        total += float(values.sum())
        lightest = min(lightest, float(values.min(where=values > 0, initial=math.inf)))
        needed = _decimals_needed(numbers, needed)
    if needed > max(DEFAULT_PRECISION, _most_decimals(total, max(vertex_count, _SMALL_GRAPH))):
        needed = min(needed, _SIGNIFICANT_DIGITS - 1 - math.floor(math.log10(lightest)))
    most = _most_decimals(total, vertex_count)
    if most < 0:
        report.note("the weights are too large to leave room for the spectrum, even at precision 0")
    return max(0, min(max(needed, DEFAULT_PRECISION), most))


def _decimals_needed(numbers: Decimals, at_least: int) -> int:
    """The most decimals that any number has, without trailing zeros, and no fewer than `at_least`."""
    mantissas = numbers.mantissas
    places = -numbers.exponents
    while (more := (places > at_least) & (mantissas != 0)).any():
        mantissas = mantissas[more]
        places = places[more]
        at_least = int(places.max(where=mantissas % 10 != 0, initial=at_least))
        mantissas = mantissas // 10
        places = places - 1
    return at_least


def _most_decimals(total: float, vertex_count: int) -> int:
    """The greatest precision at which the spectrum of such a graph can be computed.

    Its alphas are below the total weight, and have denominators up to the vertex count. Such a level needs
    twice the total plus alpha per vertex, which is under 3 times total times count. The 4 covers rounding.
    """
    if not total:
        return MAX_PRECISION
    return min(MAX_PRECISION, math.floor(math.log10(LIMIT / (4 * max(vertex_count, 1)) / total)))


def to_units(numbers: Decimals, precision: int, lines: NDArray[np.int64]) -> tuple[NDArray[np.int64], int]:
    """The weights times 10^precision, rounded half to even, and how many had to be rounded.

    Raises `FormatError` for a weight that is too large, or would round to 0.
    """
    mantissas = numbers.mantissas
    shifts = numbers.exponents + precision
    factors = _POWERS[np.clip(shifts, 0, 18)]
    units = mantissas * factors
    rounded = 0
    huge = (mantissas * factors.astype(np.float64) >= LIMIT) | ((shifts > 18) & (mantissas > 0))
    if (shifts < 0).any():
        divisors = _POWERS[np.clip(-shifts, 0, 18)]
        units, rests = np.divmod(units, divisors)
        units += 2 * rests + (units & 1) > divisors
        tiny = shifts < -18
        units[tiny] = (shifts[tiny] == -19) & (mantissas[tiny] > 5 * _POWERS[18])
        rounded = int(np.count_nonzero((rests != 0) | (tiny & (mantissas > 0))))
        huge &= shifts >= 0
    if (huge := huge | (units >= LIMIT // 2)).any():
        way_out = "use a lower `precision`, or smaller weights" if precision else "scale the weights down"
        raise FileLimitError(
            f"the weight is too large for precision {precision}: {way_out}", lines[np.argmax(huge)]
        )
    if (lost := (units == 0) & (mantissas > 0)).any():
        way_out = "use a higher `precision` if the total weight leaves room, or drop the lightest edges"
        raise FormatError(
            f"the weight would round to 0 at precision {precision}: {way_out}", lines[np.argmax(lost)]
        )
    return units, rounded
