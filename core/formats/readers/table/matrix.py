"""A table that is an adjacency matrix, as pandas, R and Gephi write it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...build.builder import Builder, numbered_names
from ...errors import FormatError
from ...options import ReadOptions
from ...scan.cells import Cells, Rows
from ...scan.decimals import nonzero
from .header import TITLE_ROWS
from .sample import Row, column, is_number

_WIDEST_EDGE_LIST = 4  # of columns that are only numbered
_FITS_THE_SAMPLE = 200  # a larger matrix may have more rows than are sampled


class Matrix(NamedTuple):
    first_line: int  # of numbers
    names: list[str]  # of the columns
    header_line: int | None  # with a header, each row starts with its name


def find_matrix(sample: Sequence[Row], options: ReadOptions) -> Matrix | None:
    """A matrix gives itself away by naming its rows as its columns. Without names the user must say so."""
    if options.source or options.target:
        return None
    for index, row in enumerate(sample[: TITLE_ROWS if options.header is not False else 0]):
        if _names_the_rows(row.cells, sample[index + 1 :]):
            return Matrix(row.line + 1, row.cells[1:], row.line)
    first = sample[0]
    if options.known_format == "matrix":
        if options.header or (options.header is None and not is_number(first.cells[0])):
            return Matrix(first.line + 1, first.cells[1:], first.line)
        return Matrix(first.line, numbered_names(len(first.cells)), None)
    if len(sample) > 2 and _is_square(sample, len(first.cells), 0) and _has_no_loops(sample, 0):
        raise FormatError(
            "the rows may be those of an adjacency matrix, or edges: set `format=matrix` or `source=1`"
        )
    return None


def _names_the_rows(header: list[str], body: Sequence[Row]) -> bool:
    corner, *names = header
    if len(names) < 2 or is_number(corner) or not _is_square(body, len(names), 1):
        return False
    if names[: len(body)] != column(body, 0) or not all(map(is_number, column(body, 1))):
        return False
    return len(names) > _WIDEST_EDGE_LIST or not all(map(is_number, names)) or _has_no_loops(body, 1)


def _is_square(body: Sequence[Row], size: int, margin: int) -> bool:
    whole = len(body) == size or (0 < len(body) < size and size > _FITS_THE_SAMPLE)
    return whole and all(len(row.cells) <= size + 1 if margin else len(row.cells) == size for row in body)


def _has_no_loops(body: Sequence[Row], margin: int) -> bool:
    return not any("".join(row.cells[at : at + 1]).strip("0.,e+") for at, row in enumerate(body, margin))


def add_matrix(batches: Iterable[Rows], matrix: Matrix, builder: Builder) -> None:
    """An empty cell is no edge."""
    margin = int(matrix.header_line is not None)
    size = len(matrix.names)
    done = 0
    if not all(matrix.names) or len(set(matrix.names)) < size:
        raise FormatError("each column of the matrix needs a name of its own", matrix.header_line)
    numbers = builder.number(Cells.of(matrix.names))
    for rows in batches:
        rows = rows.take((rows.lines >= matrix.first_line) & (rows.widths > 0))
        wrong = (rows.widths > size + 1) | rows.column(0).empty if margin else rows.widths != size
        if wrong.any():
            message = f"a row of this matrix has {'a name and ' * margin}{size} numbers"
            raise FormatError(message, rows.lines[np.argmax(wrong)])
        if (done := done + rows.size) > size and not margin:
            break
        us = builder.number(rows.column(0)) if margin else numbers[done - rows.size : done]
        cells, owners, columns = rows.flat()
        at = np.flatnonzero((columns >= margin) & nonzero(cells))
        builder.add(us[owners[at]], numbers[columns[at] - margin], rows.lines[owners[at]], cells.take(at))
    if done != size and not margin:
        raise FormatError(f"a matrix of {size} columns and no names needs {size} rows", matrix.first_line)
    builder.mirrored = "maybe"
    builder.report.header_line = matrix.header_line
    builder.report.columns["weight"] = "value"
    if builder.report.format == "xlsx":
        builder.report.note("the sheet was read as an adjacency matrix")
    else:
        builder.report.format = "matrix"
