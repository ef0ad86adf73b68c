"""A matrix's entries, handed to the builder as edges."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ....jit import Int32s
from ....model.values import show
from ...build.builder import GraphBuilder, numbered_names
from ...errors import FormatError
from ...result import listed
from ...scan.cells import Cells, Rows
from ...scan.decimals import OTHER, parse_decimals
from ...scan.names import NameNumbers
from .header import are_default_names
from .matrix_grid import BLANKS, MISSING, TICKS, MatrixGrid, as_in_r, is_called_total
from .sample import are_distinct, count_up


def add_matrix(grid: MatrixGrid, builder: GraphBuilder) -> None:
    """Give the builder an edge for each entry that is not empty or 0."""
    if grid.column_names and not (all(grid.column_names) and are_distinct(grid.column_names)):
        raise FormatError(
            "each column of the matrix needs a name of its own", grid.header and grid.header.line
        )
    row_names, has_total_row = _all_row_names(grid)
    sources, targets = _vertices(grid, row_names, builder)
    for name in filter(is_called_total, dict.fromkeys(sources + targets)):
        builder.report.note(f"{show(name)} was read as a vertex: if it holds totals, move it to the end")
    column_vertices = builder.number(Cells.of(targets))
    row_vertices = builder.number(Cells.of(sources))
    done = 0
    for rows in grid.table.rows_from(grid.body[0].line):
        _check_rows(rows, grid)
        if has_total_row and done + rows.size > len(sources):
            builder.report.skip_lines("total", [int(rows.lines[-1])])
            rows = rows.take(slice(-1))
        _add_entries(rows, grid, row_vertices[done:], column_vertices, builder)
        done += rows.size
    builder.mirrored = "maybe"
    _report(grid, builder)


def _all_row_names(grid: MatrixGrid) -> tuple[list[str], bool]:
    """The names of all rows, empty if they have none, and whether a row of totals follows them."""
    batches = grid.table.rows_from(grid.body[0].line)
    names = [name for rows in batches for name in rows.column(max(grid.margin - 1, 0)).texts()]
    if not grid.margin:
        return [""] * len(names), False
    return (names[:-1], True) if grid.is_total_row(names[-1]) else (names, False)


def _vertices(grid: MatrixGrid, rows: list[str], builder: GraphBuilder) -> tuple[list[str], list[str]]:
    """The vertex of each row and of each column. Rows without names come as empty texts."""
    columns = grid.column_names or []
    if grid.margin and not all(rows):
        raise FormatError("each row of the matrix needs a name", grid.body[0].line)
    is_square = len(rows) == grid.column_count
    by_column_name = {as_in_r(name): name for name in rows}
    if is_square and len(by_column_name) == len(rows) and by_column_name.keys() == set(map(as_in_r, columns)):
        return rows, [by_column_name[as_in_r(name)] for name in columns]
    if is_square and (names := _names_of_both_sides(grid, rows, columns)):
        builder.report.note(f"the rows and the columns of the matrix are the vertices {listed(names, 3)}")
        return names, names
    # Sides that are numbered alike are different vertices, unless the diagonal is as empty as an adjacency's.
    numbered_alike = rows[:1] == columns[:1] and count_up(rows) and count_up(columns)
    if not grid.margin or not columns or (numbered_alike and not grid.has_no_loops):
        rows = numbered_names(len(rows), "r") if not grid.margin or count_up(rows) else rows
        columns = numbered_names(grid.column_count, "c") if are_default_names(columns) else columns
    sides = f"the matrix has the vertices {listed(rows, 3)} as rows, {listed(columns, 3)} as columns"
    way_out = ": if another column names the rows, set `format=matrix` and `source=NAME`"
    builder.report.note(sides + way_out if grid.header else sides)
    return rows, columns


def _names_of_both_sides(grid: MatrixGrid, rows: list[str], columns: list[str]) -> list[str] | None:
    """The vertices of a square in which a side is only numbered, so that row `i` is column `i`. Else None."""
    rows_are_numbered = not grid.margin or count_up(rows)
    columns_are_numbered = are_default_names(columns)
    if not set(rows).isdisjoint(columns) and not (grid.has_no_loops and grid.is_symmetric):
        return None  # a cross table, whose sides share only some vertices
    if rows_are_numbered and columns_are_numbered:
        has_index_of_pandas = rows[0] == "0" and columns[:1] == ["1"]
        return rows if grid.margin and not has_index_of_pandas else columns or numbered_names(len(rows))
    if not grid.is_adjacency:
        return None
    return rows if columns_are_numbered else columns if rows_are_numbered else None


def _check_rows(rows: Rows, grid: MatrixGrid) -> None:
    wrong = rows.widths > grid.width if grid.may_have_short_rows else rows.widths != grid.width
    if wrong.any():
        wanted = f"{'a name and ' * bool(grid.margin)}{grid.width - grid.margin} numbers"
        raise FormatError(f"a row of this matrix has {wanted}", rows.lines[np.argmax(wrong)])


def _add_entries(
    rows: Rows, grid: MatrixGrid, sources: Int32s, targets: Int32s, builder: GraphBuilder
) -> None:
    cells, owners, columns = rows.flat()
    columns -= grid.margin
    numbers = parse_decimals(cells)
    is_word = numbers.forms == OTHER
    chosen = np.flatnonzero((columns >= 0) & (columns < len(targets)) & ((numbers.mantissas != 0) | is_word))
    cells = cells.take(chosen)
    us = sources[owners[chosen]]
    vs = targets[columns[chosen]]
    lines = rows.lines[owners[chosen]]
    kept = ~(is_word[chosen] & (us == vs))  # any mark may stand on the diagonal
    if len(words := np.flatnonzero(is_word[chosen] & kept)):
        blank, missing, ticked = _among(cells.take(words), [BLANKS, MISSING, TICKS])
        kept[words[blank | missing]] = False
        if missing.any():
            at = words[np.argmax(missing)]
            builder.report.note(f"entries such as {show(cells.text(at))} were read as no edge")
        if not grid.has_weights:
            cells.ends[words[ticked]] = cells.starts[words[ticked]]  # an empty weight is 1
    builder.add(us[kept], vs[kept], lines[kept], cells.take(kept))


def _among(cells: Cells, vocabularies: Sequence[set[str]]) -> list[NDArray[np.bool_]]:
    """For each vocabulary, which cells are in it. Each distinct word is looked up only once."""
    distinct = NameNumbers()
    numbers = distinct.number(cells)
    words = [word.lower() for word in distinct.texts()]
    return [np.array([word in vocabulary for word in words])[numbers] for vocabulary in vocabularies]


def _report(grid: MatrixGrid, builder: GraphBuilder) -> None:
    report = builder.report
    above = [row for row in grid.table.sample if row.line < grid.body[0].line]
    report.skip_lines("title", [row.line for row in above if row is not grid.header])
    report.header_line = grid.header.line if grid.header else None
    report.columns["weight"] = "value"
    unused = [index for index in range(grid.margin - 1) if any(row.cell(index) for row in grid.body)]
    unused += [grid.width - 1] * grid.has_total_column
    names = [""] * grid.margin + (grid.header_names or [])
    report.ignored_columns = [names[index] or str(index + 1) for index in unused]
    builder.report_table_as("matrix", "an adjacency matrix")
