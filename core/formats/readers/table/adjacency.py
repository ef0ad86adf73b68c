"""A table as an adjacency list: each row has a vertex, its head, and then that vertex's neighbours.

The neighbours have a cell each, or are packed into one, as in `a: b c` or `a,"['b', 'c']"`.
"""

import re
from functools import partial

import numpy as np

from ...build.builder import GraphBuilder, missing_end
from ...errors import FormatError
from ...options import ReadOptions
from ...scan.cells import Rows
from ...scan.decimals import is_count, is_number
from .packed_lists import find_separator, is_bracketed, is_packed_list, unpack
from .reading import CERTAIN, PLAUSIBLE, POSSIBLE, TableReading
from .sample import CellTable, SampleRow, TableTop, are_distinct, column, each_is, mostly

_LONG = 30  # so many rows do not have different heads by chance
_FEW = 4  # fewer rows of three numbers can list each other by chance
_NEIGHBOURS = re.compile(r"neighbo|adjacen|friends|targets|links|connections", re.IGNORECASE)
_WITH_WEIGHT = re.compile(r"([^:(=,]+)[:(=,] ?[0-9.]+\)?")


def as_adjacency_list(table: CellTable, top: TableTop, options: ReadOptions) -> TableReading:
    """The table as an adjacency list."""
    top = _top_of_lists(table, top, options)
    body = table.sample[top.size :]
    heads = set(column(body, 0))
    cells = column(body, 1)
    has_list_header = bool(top.header and _NEIGHBOURS.search(top.header.cell(1))) and any(
        re.search("[,;|]", cell) or is_packed_list(cell, heads, known=1) for cell in cells
    )
    has_brackets = each_is(is_bracketed, cells) and not any(map(is_bracketed, heads))
    is_marked = bool(table.list_mark) or has_list_header or has_brackets
    separator = find_separator(body, is_marked)
    rows = [unpack(row.cells, separator, table.list_mark == ">") if separator else row.cells for row in body]
    lists = [[head, *filter(None, neighbours)] for head, *neighbours in rows]
    reading = partial(TableReading, "an adjacency list", "`format=adjlist`")
    if not top.header and _have_weights(lists):
        return reading(CERTAIN, _refuse_weights)
    if not lists or (top.header and not separator and not _names_lists(top.header)):
        fit = 0.0
    else:
        splits_names = separator and any(re.search(separator, head) for head in heads)
        fit = _fit(lists, is_marked and separator is not None and not splits_names, table.is_sampled_whole)
    if has_list_header and fit == 1:
        fit = CERTAIN
    return reading(fit, partial(_add_lists, table, top, separator))


def _top_of_lists(table: CellTable, top: TableTop, options: ReadOptions) -> TableTop:
    """What an edge list takes for a title or a header is the first list if it names a vertex."""
    if options.header or top.names_the_ends or (top.header and not top.header.cells[0]):
        return top
    size = max(top.size, 1)
    last = table.sample[size - 1]
    below = {cell for row in table.sample[size:] for cell in row.cells}
    if options.header is None and _NEIGHBOURS.search(last.cell(1)) and below and below.isdisjoint(last.cells):
        return TableTop(last, size)
    above = {cell for row in table.sample[:size] for cell in row.cells}
    words = {cell for cell in above if not is_number(cell)}
    if table.lists_every_vertex or not below.isdisjoint(words or above):
        return TableTop(None, 0)
    return top


def _names_lists(header: SampleRow) -> bool:
    """Whether a header is like `node,friend1,friend2`, and not like `employee,manager,mentor`."""
    return len(header.cells) > 2 and len({name.rstrip("0123456789") for name in header.cells[1:]}) == 1


def _have_weights(lists: list[list[str]]) -> bool:
    """Whether ragged rows list their neighbours as `b,2` or `b(2)`, where `b` is another head."""
    heads = {cells[0] for cells in lists}
    if len(heads) < len(lists) or len(set(map(len, lists))) == 1:
        return False
    matches = [(head, _WITH_WEIGHT.fullmatch(name)) for head, *neighbours in lists for name in neighbours]
    pairs = {(head, match[1]) for head, match in matches if match and match[0] not in heads}
    return len(pairs) == len(matches) and mostly(name in heads and name != head for head, name in pairs)


def _refuse_weights(_: GraphBuilder) -> None:
    way_out = "save it as an edge list, or set `source=1` if it is one"
    raise FormatError(f"the table is an adjacency list with weights, which livecut does not read: {way_out}")


def _fit(lists: list[list[str]], is_marked: bool, is_whole: bool) -> float:
    """The share of cells that are heads, or neighbours which are heads too.

    If the lists are marked as such, or are many and ragged, a neighbour need only be the same kind of name.
    """
    heads = [cells[0] for cells in lists]
    names = {name for cells in lists for name in cells}
    widths = set(map(len, lists))
    if widths == {1} or (widths == {2} and not is_marked):
        return 0.0  # it has no edges, or is an edge list just as well
    kinds = set(map(_kind, heads))
    if not are_distinct(heads) or not kinds.issuperset(map(_kind, names)):
        return _ragged_fit(lists)
    if is_marked or (len(lists) >= _LONG and len(widths) > 2):
        return 1.0
    vertices = set(heads)
    columns = [set(cells) for cells in zip(*lists, strict=False)]
    are_like_heads = all(len(each) > len(lists) / 2 and each & vertices for each in columns)
    if are_like_heads and len(columns) > 2 and not is_whole:
        vertices = names  # they may be heads past the sample
    fit = sum(len(vertices.intersection(cells)) for cells in lists) / sum(map(len, lists))
    if kinds == {"whole number"} and _may_be_weighted_edges(lists):
        return POSSIBLE if widths != {3} or _is_mutual(lists) else 0.0
    if len(widths) > 1 or fit > PLAUSIBLE:
        return max(fit, _ragged_fit(lists))
    return POSSIBLE if min(widths) > 3 and "fraction" not in kinds else 0.0


def _may_be_weighted_edges(lists: list[list[str]]) -> bool:
    """Whether rows of numbers have an edge list's shape, in which weights can equal vertices by chance."""
    widths = set(map(len, lists))
    if widths != {2, 3} and (len(widths) > 1 or (min(widths) > 4 and all(map(are_distinct, lists)))):
        return False
    return not _is_mutual(lists) or (widths == {3} and len(lists) < _FEW)


def _is_mutual(lists: list[list[str]]) -> bool:
    """Whether each edge is listed from both ends."""
    pairs = {(head, name) for head, *neighbours in lists for name in neighbours}
    return all((v, u) in pairs for u, v in pairs)


def _ragged_fit(lists: list[list[str]]) -> float:
    """The least fit of rows of different widths, even if heads repeat or neighbours are no heads."""
    widths = set(map(len, lists))
    if len(widths) == 1:
        return 0.0
    ends = {name for cells in lists for name in cells[:2]}
    if any(name in ends and not is_number(name) for cells in lists for name in cells[2:]):
        return PLAUSIBLE
    kinds = set(map(_kind, {name for cells in lists for name in cells[1:]}))
    if len(kinds) > 1 or (len(widths) == 2 and kinds != {"word"}):
        return 0.0
    return PLAUSIBLE if len(widths) > 2 and are_distinct([cells[0] for cells in lists]) else POSSIBLE


def _kind(name: str) -> str:
    if is_number(name):
        return "whole number" if is_count(name) else "fraction"
    return "word"


def _add_lists(table: CellTable, top: TableTop, separator: str | None, builder: GraphBuilder) -> None:
    above = table.sample[: top.size]
    builder.report.skip_lines("title", [row.line for row in above if row is not top.header])
    builder.report.header_line = top.header.line if top.header else None
    row_count = 0
    for rows in table.rows_from(above[-1].line + 1 if above else table.sample[0].line):
        if separator is not None:
            lists = (unpack(rows.row(at), separator, table.list_mark == ">") for at in range(rows.size))
            rows = Rows.of(list(zip(rows.lines.tolist(), lists, strict=True)))
        add_neighbours(rows, 1, builder)
        row_count += rows.size
    if table.lists_every_vertex and table.spaced and row_count != builder.seen.count:
        raise FormatError(
            "networkx writes a line for each vertex, but the lines do not match the vertices: "
            'if names hold spaces, write with delimiter="\\t", and else set `format=adjlist`'
        )
    builder.mirrored = "maybe"
    builder.report_table_as("adjlist", "an adjacency list")


def add_neighbours(rows: Rows, first_neighbour: int, builder: GraphBuilder) -> None:
    """Give the builder an edge from each row's head to each cell from the column `first_neighbour` on."""
    cells, owners, columns = rows.flat()
    at = np.flatnonzero((columns >= first_neighbour) & ~cells.empty)
    heads = rows.column(0)
    if heads.empty.any():
        raise missing_end("source", rows.lines[np.argmax(heads.empty)])
    builder.add_named(heads.take(owners[at]), cells.take(at), rows.lines[owners[at]], None, None)
    builder.number(heads.take(rows.widths == 1))
