"""Cells to exact decimal numbers."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Bytes, Int32s, Int64s, entry, kernel
from ...model.values import show
from ..errors import FormatError
from .cells import Cells

# The forms in which a cell is written: `12`, `+12` or `1e3`, `1.5`, `1,5`, `1.234`, `1,234`, nothing, and
# anything else. `1.234` and `1,234` are parsed as decimals, but their mark may part thousands.
DIGITS, WHOLE, POINT, COMMA, POINT_OR_GROUP, COMMA_OR_GROUP, EMPTY, OTHER = range(8)

_ZERO, _NINE, _PLUS, _MINUS, _DOT, _COMMA, _E = b"09+-.,e"
_LOWER_CASE = 0x20
_FULL = 9 * 10**17  # one more digit could overflow
_MAX_EXPONENT = 9999
_NUMBER = re.compile(r"[+-]?(?:[0-9][0-9.,'\u00a0\u202f]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([., '\u2019])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]*))?")


class Decimals(NamedTuple):
    """Number `i` is `mantissas[i] * 10**exponents[i]`, and is written in the form `forms[i]`.

    Digits past the 18th are cut off in a way that leaves any later rounding right.
    """

    mantissas: Int64s
    exponents: Int32s
    forms: Bytes

    def floats(self) -> NDArray[np.float64]:
        """The numbers, rounded to floats."""
        powers = 10.0 ** np.minimum(np.abs(self.exponents), 200)
        return np.where(self.exponents < 0, self.mantissas / powers, self.mantissas * powers)


def parse_decimals(cells: Cells) -> Decimals:
    """The cells as numbers. Only plain spellings are read: any other cell has the form OTHER."""
    numbers = Decimals(
        np.empty(cells.size, np.int64), np.empty(cells.size, np.int32), np.empty(cells.size, np.uint8)
    )
    _parse_all(*cells, *numbers)
    return numbers


def parse_any_decimals(cells: Cells) -> Decimals:
    """The cells as numbers, also with separated thousands, stray spaces or full-width digits."""
    numbers = parse_decimals(cells)
    if len(odd := np.flatnonzero(numbers.forms == OTHER)):
        texts, marks = zip(*map(_plain_spelling, cells.take(odd).texts()), strict=True)
        mantissas, exponents, forms = parse_decimals(Cells.of(texts))
        numbers.mantissas[odd] = mantissas
        numbers.exponents[odd] = exponents
        numbers.forms[odd] = np.where((np.array(marks) == OTHER) | (forms == OTHER), forms, marks)
    return numbers


def _plain_spelling(text: str) -> tuple[str, int]:
    """The text without separators, and the form that those imply. The form is OTHER if they imply none."""
    if not text.isascii():  # superscripts and fractions must not turn into digits
        text = "".join(
            c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text[:400]
        )
    text = text.replace("\u2212", "-").strip()
    if not (match := _GROUPED.fullmatch(text)) or (match[2] in ".," and len(re.findall("[.,]", text)) == 1):
        return text, OTHER
    whole, group, mark, fraction = match.groups("")
    form = POINT if mark == "." or group == "," else COMMA if mark == "," or group == "." else WHOLE
    return f"{whole.replace(group, '')}.{fraction}", form


def parse_indices(cells: Cells, lines: NDArray[np.int64], count: int) -> Int32s:
    """Vertex numbers from 1 to `count`, as indices from 0. Raises `FormatError` for any other cell."""
    numbers, exponents, forms = parse_decimals(cells)
    wrong = (forms > WHOLE) | (exponents != 0) | (numbers < 1) | (numbers > count)
    if wrong.any():
        at = np.argmax(wrong)
        raise FormatError(
            f"expected a vertex number from 1 to {count}, not {show(cells.text(at))}", lines[at]
        )
    return (numbers - 1).astype(np.int32)


def nonzero(cells: Cells) -> NDArray[np.bool_]:
    """Which entries of a dense matrix are not 0 or empty: the edges, and the cells that are no number."""
    numbers = parse_decimals(cells)
    return (numbers.mantissas != 0) | (numbers.forms == OTHER)


def is_number(text: str) -> bool:
    """Whether a cell looks like a number, with any decimal mark and any separator of thousands."""
    return _NUMBER.fullmatch(text) is not None


def is_fraction(text: str) -> bool:
    """Whether a cell is a number that is not whole."""
    try:
        return is_number(text) and not float(text.replace(",", ".")).is_integer()
    except ValueError:  # it has separators of thousands
        return False


def is_count(text: str) -> bool:
    """Whether a cell is a whole number, 0 or more, that fits 64 bits."""
    return re.fullmatch("[0-9]{1,18}", text) is not None


@kernel
def _exponent(data: Bytes, at: int, end: int) -> tuple[int, bool]:
    """The value of a suffix such as `e-7`, and whether it is one."""
    if data[at] | _LOWER_CASE != _E or at + 1 == end:
        return 0, False
    sign = -1 if data[at + 1] == _MINUS else 1
    first = at + 1 + (data[at + 1] == _MINUS or data[at + 1] == _PLUS)
    value = 0
    for at in range(first, end):
        if not _ZERO <= data[at] <= _NINE:
            return 0, False
        value = min(value * 10 + int(data[at]) - _ZERO, _MAX_EXPONENT)
    return sign * value, first < end


@kernel
def _parse(data: Bytes, start: int, end: int) -> tuple[int, int, int]:
    """The mantissa, the exponent and the form of a cell that is not empty."""
    first = start + (data[start] == _MINUS or data[start] == _PLUS)
    at = first
    mantissa = 0
    exponent = 0
    mark = -1
    cut_off = False
    while at < end:
        if _ZERO <= data[at] <= _NINE:
            if mantissa < _FULL:
                mantissa = mantissa * 10 + int(data[at]) - _ZERO
                exponent -= mark >= 0
            else:
                exponent += mark < 0
                cut_off |= data[at] != _ZERO
        elif mark < 0 and (data[at] == _DOT or data[at] == _COMMA):
            mark = at
        else:
            break
        at += 1
    shift, valid = _exponent(data, at, end) if at < end else (0, True)
    if not valid or at - first == (mark >= 0):
        return 0, 0, OTHER
    mantissa += cut_off and mantissa % 5 == 0  # so that it looks neither exact nor like a tie
    if mark < 0:
        form = DIGITS if first == start and at == end else WHOLE
    elif at == end and end - mark == 4 and 1 <= mark - first <= 3 and data[first] != _ZERO:
        form = POINT_OR_GROUP if data[mark] == _DOT else COMMA_OR_GROUP
    else:
        form = POINT if data[mark] == _DOT else COMMA
    return -mantissa if data[start] == _MINUS else mantissa, exponent + shift, form


@entry
def _parse_all(
    data: Bytes, starts: Int32s, ends: Int32s, mantissas: Int64s, exponents: Int32s, forms: Bytes
) -> None:
    for cell in range(len(starts)):
        start = starts[cell]
        end = ends[cell]
        mantissa, exponent, form = _parse(data, start, end) if start < end else (0, 0, EMPTY)
        mantissas[cell] = mantissa
        exponents[cell] = exponent
        forms[cell] = form
