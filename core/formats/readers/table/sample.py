"""A table, and the sample of its first rows from which its reading is chosen."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ...build.dates import is_date
from ...scan.cells import Rows
from ...scan.decimals import is_count, is_number

SAMPLE_ROWS = 400
FEW_ROWS = 3  # so few rows can fit another delimiter, or seem to have a header, by chance
_SAMPLE_CELLS = 1 << 16
_RULE = re.compile(r"(?=.*?(?:--|==|:-|-:))[-=:+| ]*+")


class SampleRow(NamedTuple):
    """A row that is neither blank nor a comment. Empty cells at its end are left out."""

    line: int
    cells: list[str]

    def cell(self, index: int) -> str:
        """The text in a column, which is empty past the row's end."""
        return self.cells[index] if index < len(self.cells) else ""


class TableTop(NamedTuple):
    """The titles and the header of a table. `size` is how many of the sampled rows they take together."""

    header: SampleRow | None
    size: int
    names_the_ends: bool = False  # the header has names such as `source` and `target`


@dataclass
class CellTable:
    """Rows of cells whose meaning is not known yet."""

    sample: list[SampleRow]
    batches: Callable[[], Iterator[Rows]]  # starts a pass over all rows
    spaced: bool = False  # spaces part the columns
    has_header: bool = False  # the format says so
    list_mark: str | None = None  # ":" or ">", if each row reads `a: b c` or `a -> b, c` and was split there
    lists_every_vertex: bool = False  # networkx wrote it as an adjacency list
    commented_header: SampleRow | None = None
    konect: str | None = None  # the kind in KONECT's first line: "sym", "asym" or "bip"

    @cached_property
    def is_sampled_whole(self) -> bool:
        """Whether the sample has all the rows."""
        cell_count = sum(len(row.cells) for row in self.sample)
        return len(self.sample) < SAMPLE_ROWS and cell_count < _SAMPLE_CELLS

    @property
    def starts_with_counts(self) -> bool:
        """Whether the first row can be the number of rows below it, perhaps with that of the edges."""
        count, *others = self.sample[0].cells
        if len(others) > 1 or not all(map(is_count, [count, *others])):
            return False
        return int(count) == len(self.sample) - 1 if self.is_sampled_whole else int(count) >= len(self.sample)

    @property
    def may_split_names(self) -> bool:
        """Whether spaces part the rows into more words than two names, or into different numbers of them."""
        counts = {sum(not is_value(cell) for cell in row.cells) for row in later_half(self.sample)} - {0}
        widths = {len(row.cells) for row in self.sample}
        return self.spaced and bool(counts) and (max(counts) > 3 or len(widths) > 1)

    def with_column_moved(self, index: int, to: int) -> "CellTable":
        """The same table with one column moved to the left."""

        def moved(row: SampleRow) -> SampleRow:
            others = row.cells[:index] + row.cells[index + 1 :]
            return SampleRow(row.line, [*others[:to], row.cell(index), *others[to:]])

        def batches() -> Iterator[Rows]:
            for rows in self.rows_from(0):
                lines = enumerate(rows.lines.tolist())
                yield Rows.of([moved(SampleRow(line, rows.row(at))) for at, line in lines])

        return replace(self, sample=list(map(moved, self.sample)), batches=batches)

    def rows_from(self, line: int) -> Iterator[Rows]:
        """One pass over the rows that are not blank, from a line on."""
        return (rows.take((rows.lines >= line) & (rows.widths > 0)) for rows in self.batches())


def take_sample(batches: Iterable[Rows], skip_lines: int = 0) -> Iterator[SampleRow]:
    """The first rows. No more batches are taken than they need."""
    row_count = 0
    cell_count = 0
    for rows in batches:
        rows = rows.take((rows.widths > 0) & (rows.lines > skip_lines))
        for index in range(rows.size):
            cells = rows.row(index)
            yield SampleRow(int(rows.lines[index]), cells)
            row_count += 1
            cell_count += len(cells)
            if row_count == SAMPLE_ROWS or cell_count >= _SAMPLE_CELLS:
                return


def is_value(text: str) -> bool:
    """Whether a cell is a number or a date."""
    return is_number(text) or is_date(text)


def is_rule(row: SampleRow) -> bool:
    """Whether a row is the dashes that Markdown and database shells put under a header."""
    return _RULE.fullmatch("".join(row.cells)) is not None


def column(rows: Iterable[SampleRow], index: int) -> list[str]:
    """The cells of a column that are not empty."""
    return [row.cells[index] for row in rows if index < len(row.cells) and row.cells[index]]


def each_is(test: Callable[[str], bool], cells: Sequence[str]) -> bool:
    """Whether there are cells, and all pass the test."""
    return bool(cells) and all(map(test, cells))


def are_distinct(cells: Sequence[str]) -> bool:
    """Whether no cell occurs twice."""
    return len(set(cells)) == len(cells)


def count_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(number) for number, cell in enumerate(cells, first)) for first in (0, 1))


def later_half(rows: Sequence[SampleRow]) -> Sequence[SampleRow]:
    """Rows that are most likely data, whatever stands above them."""
    return rows[len(rows) // 2 :]


def usual_width(rows: Sequence[SampleRow]) -> int:
    """The most common number of cells in the later rows."""
    counts = Counter(len(row.cells) for row in later_half(rows))
    return max(counts, key=lambda width: (counts[width], width), default=0)


def recurs(names: Iterable[str], body: Sequence[SampleRow]) -> bool:
    """Whether one of the names is in the first two columns, where an edge list has its vertices."""
    wanted = set(names) - {""}
    return any(not wanted.isdisjoint(row.cells[:2]) for row in body)


def share(truths: Iterable[bool]) -> float:
    """The fraction that is true, or 0 if there are none."""
    counts = Counter(truths)
    return counts[True] / max(counts.total(), 1)


def mostly(truths: Iterable[bool]) -> bool:
    """Whether more than half are true."""
    return share(truths) > 0.5
