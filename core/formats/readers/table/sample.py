"""The first rows of a table, from which its layout is guessed."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...build.dates import is_date

SAMPLE_ROWS = 400
_NUMBER = re.compile(r"[+-]?(?:[0-9][0-9.,'\u00a0\u202f]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")


class Row(NamedTuple):
    line: int
    cells: list[str]


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_value(text: str) -> bool:
    return is_number(text) or is_date(text)


def column(rows: Iterable[Row], index: int) -> list[str]:
    """Its cells that are not empty."""
    return [row.cells[index] for row in rows if index < len(row.cells) and row.cells[index]]


def counts_rows(cells: list[str]) -> bool:
    return any(cells == [str(number) for number in range(first, first + len(cells))] for first in (0, 1))


def later_half(rows: Sequence[Row]) -> Sequence[Row]:
    """Rows that are most likely edges, whatever stands above them."""
    return rows[len(rows) // 2 :]


def usual_width(rows: Sequence[Row]) -> int:
    counts = Counter(len(row.cells) for row in later_half(rows))
    return max(counts, key=lambda width: (counts[width], width), default=0)


def recurs(names: Sequence[str], body: Sequence[Row]) -> bool:
    return any(name in row.cells[:2] for row in body for name in names if name)


def mostly(truths: Iterable[bool]) -> bool:
    counts = Counter(truths)
    return counts[True] > counts[False]
