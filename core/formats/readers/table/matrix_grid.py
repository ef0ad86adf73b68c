"""A table's sample, cut into the names and the entries of a matrix."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...scan.decimals import is_number
from .sample import CellTable, SampleRow, are_distinct, column, count_up, mostly

TICKS = {"true", "t", "yes", "y", "x", "\u2713", "\u2714", "wahr", "vrai"}
"""Words for an edge of weight 1, in lower case."""

BLANKS = {"", "false", "f", "no", "n", "falsch", "faux", "-", "--", "\u2013", "\u2014", "."}
"""Words for no edge."""

MISSING = {"na", "n/a", "#n/a", "<na>", "nan", "null", "none"}
"""Words for a value that is not known, which is no edge either."""

_TESTED = 20  # rows and cells in the quick test
_ONE = re.compile(r"1(?:[.,]0*)?")
_ZERO = re.compile(r"[+-]?(?:0++[.,]?0*+|[.,]0++)(?:e[+-]?[0-9]+)?", re.IGNORECASE)
_TOTAL = re.compile(r"(?:grand |row |column |col |sub-?)?(?:totals?|sums?|all):?", re.IGNORECASE)


def is_entry(text: str) -> bool:
    """Whether a cell can be an entry of a matrix."""
    return is_number(text) or is_no_edge(text) or text.lower() in TICKS or text.lower() == "inf"


def is_no_edge(text: str) -> bool:
    """Whether an entry is empty, 0, or a word that means so."""
    return text.lower() in BLANKS or text.lower() in MISSING or _ZERO.fullmatch(text) is not None


def is_called_total(name: str) -> bool:
    """Whether a row or column has one of the usual names for totals."""
    return _TOTAL.fullmatch(name) is not None


def as_in_r(name: str) -> str:
    """A name without what R changes in a column's name: `New York` becomes `New.York`, and `7` `X7`."""
    return re.sub(r"^X(?=[0-9])", "", re.sub(r"[^\w.]", ".", name))


@dataclass(eq=False)
class MatrixGrid:
    """The entries start after `margin` columns, the last of which has the names of the rows.

    A last row or column of totals is no part of the matrix: the names and the entries leave it out.
    """

    table: CellTable
    header: SampleRow | None
    header_names: list[str] | None
    body: Sequence[SampleRow]
    margin: int

    @cached_property
    def width(self) -> int:
        """How many cells a row may have."""
        if self.header_names is not None:
            return self.margin + len(self.header_names)
        return max(len(row.cells) for row in self.body)

    @cached_property
    def has_only_names_in_margin(self) -> bool:
        """Whether at most the unnamed row numbers of pandas or R stand before the names of the rows."""
        if self.margin != 2 or not self.header or self.header.cells[0]:
            return self.margin < 2
        return count_up(column(self.body, 0)) and not is_entry(self.header.cell(1))

    @cached_property
    def has_total_column(self) -> bool:
        """Whether the last column holds totals. A vertex called "Total" has a row too, and no loop."""
        if not self.header_names or not self.margin or len(self.header_names) < 3:
            return False
        last = self.width - 1
        name = self.header_names[-1]
        has_its_row = self.body[-1].cell(self.margin - 1) == name  # whose grand total may be left empty
        rows = self.body[:-1] if has_its_row else self.body
        if _end_in_sums([*row.cells[self.margin : last], row.cell(last)] for row in rows):
            return True
        return is_called_total(name) and not (has_its_row and is_no_edge(self.body[-1].cell(last)))

    def is_total_row(self, name: str) -> bool:
        """Whether the last row holds totals, given its name."""
        if not self.header_names or name in (self.column_names or []):
            return False
        if is_called_total(name):
            return True
        columns = ([row.cell(index) for row in self.body] for index in range(self.margin, self.width))
        return name == self.header_names[-1] or (len(self.body) > self.column_count and _end_in_sums(columns))

    @cached_property
    def column_count(self) -> int:
        """How many columns have entries."""
        return self.width - self.margin - self.has_total_column

    @cached_property
    def column_names(self) -> list[str] | None:
        """The names of those columns, or None without a header."""
        return None if self.header_names is None else self.header_names[: self.column_count]

    @cached_property
    def row_names(self) -> list[str] | None:
        """The names of the sampled rows, or None if they have none."""
        if not self.margin:
            return None
        names = [row.cell(self.margin - 1) for row in self.body]
        return names[:-1] if self.is_total_row(names[-1]) else names

    @cached_property
    def entries(self) -> list[list[str]]:
        """Row by row. Empty entries at a row's end are left out."""
        rows = self.body[: len(self.row_names or self.body)]
        return [row.cells[self.margin : self.margin + self.column_count] for row in rows]

    @cached_property
    def has_words(self) -> bool:
        """Whether any row or column has a name that is no number."""
        return not all(map(is_number, [*(self.row_names or []), *(self.column_names or [])]))

    @cached_property
    def is_square(self) -> bool:
        """Where the sample ends before the table does, whether the matrix can be square."""
        if self.table.is_sampled_whole:
            return len(self.entries) == self.column_count
        return len(self.entries) <= self.column_count

    @cached_property
    def starts_with_entries(self) -> bool:
        """A quick test that most tables which are no matrix fail."""
        firsts = [row.cell(self.margin) for row in self.body[-_TESTED:]]
        filled = [cell for row in self.body[:_TESTED] for cell in row.cells[self.margin :] if cell]
        return mostly(map(is_entry, firsts)) and mostly(map(is_entry, filled[:_TESTED]))

    @cached_property
    def share_of_entries(self) -> float:
        """The share of cells that can be entries. One mark of any kind may fill the diagonal."""
        is_marked = self.is_square and len(self.diagonal) == 1
        counts = Counter(cell for cell, on_diagonal in self.cells() if not (on_diagonal and is_marked))
        faults = [
            cell for cell in counts if not is_entry(cell) or (cell.lower() in TICKS and self.has_weights)
        ]
        return 1 - sum(counts[cell] for cell in faults) / max(counts.total(), 1)

    @cached_property
    def has_weights(self) -> bool:
        """Whether there are numbers other than 0 and 1. A word such as `x` is then a fault, not a tick."""
        cells = {cell for row in self.entries for cell in row}
        return any(is_number(cell) and not is_no_edge(cell) and not _ONE.fullmatch(cell) for cell in cells)

    @cached_property
    def has_own_names(self) -> bool:
        """Whether the rows and the columns that are named each have a name of their own."""
        return all(
            all(names) and are_distinct(names) for names in (self.column_names or [], self.row_names or [])
        )

    @cached_property
    def may_have_short_rows(self) -> bool:
        """Whether the matrix is a triangle, or can have empty cells. Spaces as the delimiter lose those."""
        is_triangle = {len(row) - index for index, row in enumerate(self.entries)} in ({0}, {1})
        if is_triangle and self.is_square and self.has_words:
            return True
        has_gaps = self.is_square and any("" in row for row in self.entries)
        return not self.table.spaced and (has_gaps or bool(self.header and self.margin))

    @cached_property
    def holds_its_rows(self) -> bool:
        """Whether no row is too wide or too short."""
        widths = {len(row.cells) for row in self.body}
        return max(widths) <= self.width and (min(widths) == self.width or self.may_have_short_rows)

    @cached_property
    def names_rows_as_columns(self) -> bool:
        """Whether the matrix is square, and its rows have the names of its columns, in any order."""
        if not (self.row_names and self.column_names and self.header and self.is_square):
            return False
        corner = self.header.cells[: -len(self.header_names or [])]
        if any(map(is_number, corner)) or (len(corner) > 1 and any(corner) and is_entry(corner[-1])):
            return False  # the header is a row like the others, which a symmetric matrix repeats as a column
        if self.row_names[0] == "1" and self.column_names[0] == "0" and count_up(self.row_names):
            return False  # the last row, which may be past the sample, has no column
        return set(map(as_in_r, self.row_names)) <= set(map(as_in_r, self.column_names))

    @cached_property
    def own_columns(self) -> list[int]:
        """For each row, the column of its entry on the diagonal."""
        if not self.names_rows_as_columns:
            return list(range(len(self.entries)))
        columns = {as_in_r(name): index for index, name in enumerate(self.column_names or [])}
        return [columns[as_in_r(name)] for name in self.row_names or []]

    @cached_property
    def diagonal(self) -> set[str]:
        """The different entries on the diagonal."""
        return {row[at] for row, at in zip(self.entries, self.own_columns, strict=True) if at < len(row)}

    @cached_property
    def has_no_loops(self) -> bool:
        """Whether the diagonal is empty, or has one of the usual marks."""
        return all(is_no_edge(cell) or cell.lower() in ("x", "inf", "self") for cell in self.diagonal)

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether the sampled part of a square is symmetric."""
        square = [[row[at] if at < len(row) else "" for at in self.own_columns] for row in self.entries]
        return square == [list(cells) for cells in zip(*square, strict=True)]

    @cached_property
    def is_adjacency(self) -> bool:
        """Whether a square has no loops, or is symmetric. A small one must then have a constant diagonal."""
        if self.has_no_loops:
            return True
        return (len(self.diagonal) == 1 or self.column_count > 4) and self.is_symmetric

    def cells(self) -> Iterator[tuple[str, bool]]:
        """Each entry, and whether it is on the diagonal."""
        for entries, own_column in zip(self.entries, self.own_columns, strict=True):
            for index, cell in enumerate(entries):
                yield cell, index == own_column


def _end_in_sums(lines: Iterable[list[str]]) -> bool:
    """Whether the last cell of each row or column is the sum of the others."""
    is_telling = False
    for cells in lines:
        try:
            *terms, total = (0.0 if is_no_edge(cell) else float(cell.replace(",", ".")) for cell in cells)
        except ValueError:
            return False
        if not math.isclose(sum(terms), total, rel_tol=1e-6):
            return False
        is_telling |= sum(map(bool, terms)) > 1
    return is_telling
