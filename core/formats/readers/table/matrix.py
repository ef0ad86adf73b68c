"""A table as a matrix: where its names and entries are, and how well it fits."""

from collections.abc import Iterator
from functools import partial

from ...build.builder import GraphBuilder
from ...build.columns import find_named, find_pair, find_roles, unknown_column
from ...options import ReadOptions
from ...scan.decimals import is_count, is_fraction, is_number
from .header import TITLE_ROWS
from .matrix_grid import MISSING, MatrixGrid, is_entry, is_no_edge
from .matrix_rows import add_matrix
from .reading import CERTAIN, CONVINCING, LIKELY, PLAUSIBLE, POSSIBLE, TableReading
from .sample import CellTable, SampleRow, TableTop, are_distinct, count_up, each_is, is_rule, mostly, share

_WIDEST_EDGE_LIST = 4  # source, target, weight and time
_WIDEST_MARGIN = 3  # Markdown's empty first column, row numbers, and names
_SPARSE = 0.2  # the share of empty entries from which a table of numbers looks like a matrix


def as_matrix(table: CellTable, top: TableTop, options: ReadOptions) -> TableReading:
    """The best way to read the table as a matrix."""
    grids = list(_grids(table, top, options)) or [MatrixGrid(table, None, None, table.sample, 0)]
    fits = {grid: _fit(grid, top) for grid in grids}
    if options.header is not False and (grid := _with_names_first(table, top, options.source)):
        fits = {} if options.source else fits
        # An edge list can have one column of words too, so only rows named as the columns are proof.
        fit = _fit(grid, top)
        fits[grid] = fit if fit == CERTAIN else min(fit, LIKELY if fit >= CONVINCING else POSSIBLE)
    best = max(fits.values())
    tied = [grid for grid, fit in fits.items() if fit == best]
    return TableReading("an adjacency matrix", "`format=matrix`", best, partial(_add_tidiest, tied))


def _add_tidiest(grids: list[MatrixGrid], builder: GraphBuilder) -> None:
    add_matrix(max(grids, key=_tidiness), builder)


def _with_names_first(table: CellTable, top: TableTop, source: str | None) -> MatrixGrid | None:
    """The grid whose row names are in the column `source`, or in a later column that alone has words."""
    header, *body = table.sample[max(top.size - 1, 0) :]
    columns = range(len(header.cells))
    if source:
        if (named := find_named(source, header.cells)) is None and not is_count(source):
            raise unknown_column("source", source, header.cells)
        found = [] if named is None else [named]
    elif top.names_the_ends:
        return None
    else:
        found = [at for at in columns if not all(is_entry(row.cell(at)) for row in body)]
        found = found or [at for at in columns if not is_entry(header.cells[at])]
    margin = 1 if header.cells[0] else 2  # unnamed row numbers stay in front
    if len(found) != 1 or not body or (found[0] < margin and not source) or is_entry(header.cells[found[0]]):
        return None
    moved = table.with_column_moved(found[0], margin - 1)
    header, *body = moved.sample[-len(body) - 1 :]
    return MatrixGrid(moved, header, header.cells[margin:], body, margin)


def _grids(table: CellTable, top: TableTop, options: ReadOptions) -> Iterator[MatrixGrid]:
    """Each place where the matrix may start, with and without a header and names for its rows."""
    sample = table.sample
    if not options.header:
        after_titles = int(table.starts_with_counts) or (0 if top.header else top.size)
        for start in {0, after_titles} - {len(sample)}:
            yield from (MatrixGrid(table, None, None, sample[start:], margin) for margin in (0, 1))
    for start, header in enumerate(sample[:TITLE_ROWS] if options.header is not False else []):
        below = sample[start + 1 :]
        body = below[1:] if below and _is_subheading(below[0], header) else below
        if not body:
            return
        for margin in range(min(_WIDEST_MARGIN, len(header.cells) - 1) + 1):
            yield MatrixGrid(table, header, header.cells[margin:], body, margin)
        # R, and pandas when it prints, write nothing above the names of the rows.
        if header.cells[0] and any(len(row.cells) > len(header.cells) for row in body):
            yield MatrixGrid(table, header, header.cells, body, 1)
        if options.skip_lines is not None or not _may_be_title(header, sample[start + 1 :]):
            return


def _may_be_title(row: SampleRow, below: list[SampleRow]) -> bool:
    """Whether a row stands apart from those below, by a blank line or by being much narrower."""
    is_apart = below[0].line > row.line + 1 or len(row.cells) < max(len(each.cells) for each in below) - 1
    repeats_a_word = len(set(row.cells[1:])) == 1  # pandas writes the name of the values above each column
    return (is_apart or repeats_a_word) and not all(map(is_entry, row.cells))


def _is_subheading(row: SampleRow, header: SampleRow) -> bool:
    """Whether a row under the header is a rule, or the name that pandas prints for the index."""
    name, *others = row.cells
    return is_rule(row) or not (others or is_entry(name) or name in header.cells)


def _tidiness(grid: MatrixGrid) -> tuple[object, ...]:
    """What decides between equal fits. It matters most where the user says that the table is a matrix."""
    has_numbers_on_top = grid.header is not None and all(map(is_entry, grid.header.cells))
    return (
        grid.has_only_names_in_margin,
        grid.holds_its_rows,
        round(grid.share_of_entries, 2),
        grid.has_own_names,
        len(grid.body) > 2 and bool(grid.header and grid.row_names and count_up(grid.row_names)),
        grid.is_square,
        grid.is_square and grid.is_symmetric,
        grid.header is not None and grid.header.cells[0] == "" and grid.margin == 1,
        not has_numbers_on_top,
        -grid.margin,
        -grid.body[0].line,
    )


def _fit(grid: MatrixGrid, top: TableTop) -> float:
    """The share of cells that are entries, as far as the matrix's shape confirms them."""
    if not grid.starts_with_entries or not grid.has_own_names or grid.column_count < 2:
        return 0.0
    is_wide = grid.column_count > _WIDEST_EDGE_LIST
    if grid.names_rows_as_columns and (grid.has_words or is_wide or grid.is_adjacency):
        return CERTAIN if grid.share_of_entries > POSSIBLE else 0.0
    if not grid.has_only_names_in_margin or not grid.holds_its_rows or not _has_fitting_header(grid):
        return 0.0
    if grid.is_square and grid.column_count > 2 and grid.is_adjacency and grid.share_of_entries == 1:
        shape = 1.0 if is_wide or grid.has_words or grid.header else LIKELY
    elif _names_an_edge_list(grid, top):
        shape = 0.0
    else:
        shape = _rectangle_fit(grid)
    return min(shape, grid.share_of_entries) if grid.share_of_entries > PLAUSIBLE else 0.0


def _has_fitting_header(grid: MatrixGrid) -> bool:
    """Whether a header with numbers can name the columns, and is not just another row."""
    if grid.header is None or not any(map(is_number, grid.column_names or [])):
        return True
    if not all(is_count(name) or not is_entry(name) for name in grid.column_names or []):
        return False
    if grid.margin and grid.header.cells != grid.header_names:
        return not is_number(grid.header.cells[0]) and not _is_like_the_rows(grid)
    return bool(grid.margin) or grid.is_square


def _is_like_the_rows(grid: MatrixGrid) -> bool:
    """Whether the header is a word and then numbers, as the rows are, and its numbers do not rise."""
    names = grid.column_names or []
    if not (grid.header and grid.header.cells[0] and grid.has_words):
        return False
    return len(names) < 3 or (all(map(is_count, names)) and names != sorted(names, key=int))


def _names_an_edge_list(grid: MatrixGrid, top: TableTop) -> bool:
    """Whether the header has an edge list's names, such as `target`, `weight` or `caller,callee`."""
    words = [name for name in grid.header_names or grid.body[0].cells[1:] if len(name) > 1]
    pair = find_pair(words)
    if find_roles(words) or (pair and pair.directed):
        return True
    is_cross_table = grid.has_words and not set(grid.row_names or []).isdisjoint(grid.header_names or [])
    return not is_cross_table and top.names_the_ends


def _rectangle_fit(grid: MatrixGrid) -> float:
    """The fit of a matrix whose rows and columns may be different vertices.

    Any table of numbers has that shape. So its first column must look like the others, and not like targets.
    """
    firsts = [row[0] if row else "" for row in grid.entries]
    others = [cell for row in grid.entries for cell in row[1:] if not is_no_edge(cell)]
    longest = max(map(len, others), default=1)
    alike = share(is_no_edge(cell) or len(cell) <= longest for cell in firsts)
    density = len(others) / (len(firsts) * (grid.column_count - 1))
    is_sparse = min(share(map(is_no_edge, firsts)), 1 - density) >= _SPARSE
    if grid.header and grid.row_names:
        if not mostly(map(is_number, grid.row_names)):
            if is_sparse or not set(grid.row_names).isdisjoint(grid.column_names or []):
                return max(alike, PLAUSIBLE)
            return min(alike, PLAUSIBLE) if grid.column_count > 2 else POSSIBLE
        is_telling = grid.has_total_column or max(len(firsts), grid.column_count) > 2
        if grid.header.cell(0) and not grid.has_words and is_telling:
            return 1.0 if is_sparse else PLAUSIBLE  # a cross table of numbered sources and targets
    if min(len(firsts), grid.column_count) < 3 or _starts_with_vertices(firsts, grid):
        return 0.0
    is_large_square = grid.is_square and grid.column_count > _WIDEST_EDGE_LIST
    return min(alike, PLAUSIBLE) if is_sparse or is_large_square or mostly(map(is_fraction, firsts)) else 0.0


def _starts_with_vertices(firsts: list[str], grid: MatrixGrid) -> bool:
    """Whether the first entries are all words such as `NA`, or pairs of whole numbers before fractions."""
    if all(cell.lower() in MISSING for cell in firsts):
        return True
    has_fractions = any(all(map(is_fraction, cells)) for cells in zip(*grid.entries, strict=False))
    ends = [row[:2] for row in grid.entries]
    return has_fractions and all(each_is(is_count, pair) and are_distinct(pair) for pair in ends)
