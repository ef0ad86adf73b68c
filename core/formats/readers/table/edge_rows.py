"""An edge list's rows, handed to the builder by their layout."""

import re

import numpy as np

from ....jit import Int64s
from ....model.values import show
from ...build.builder import GraphBuilder, missing_end
from ...build.vertices import DeclaredVertices
from ...errors import FormatError
from ...scan.cells import Cells, Rows
from .dictionaries import DictionaryColumn
from .layout import EdgeLayout
from .matrix_grid import is_called_total
from .sample import CellTable, column, is_rule

_ROW_COUNT = re.compile(r"\([0-9]+ rows?(?: affected)?\)")


def add_edges(table: CellTable, layout: EdgeLayout, builder: GraphBuilder) -> None:
    """Give the builder an edge for each row. Raises `FormatError` for a row that does not fit the layout."""
    roles = layout.roles
    dictionaries = None
    if layout.dictionary is not None:
        open_roles = [role for role in ("weight", "time") if role not in roles]
        dictionaries = DictionaryColumn(column(layout.body, layout.dictionary), open_roles, builder)
    vertices = DeclaredVertices(builder) if layout.names[:1] == ["_id"] and "_start" in layout.names else None
    for rows in table.rows_from(layout.body[0].line if layout.body else table.sample[-1].line + 1):
        if vertices:
            rows = _without_vertices(rows, layout, vertices)
        rows = _only_edges(rows, layout, builder)
        us = rows.column(roles["source"])
        vs = rows.column(roles["target"])
        values = {"weight": rows.column(roles["weight"])} if "weight" in roles else {}
        if dictionaries and layout.dictionary is not None:
            values |= dictionaries.values(rows.column(layout.dictionary))
        if layout.joined:
            us, vs = _split_joined_ends(us, vs, rows.lines)
        if table.konect == "bip":
            builder.report.note(
                "the graph is bipartite: its sides are the vertices r1, r2, ... and c1, c2, ..."
            )
            us, vs = _in_one_buffer(_prefixed("r", us), _prefixed("c", vs))
        builder.add_named(us, vs, rows.lines, values.get("weight"), values.get("time", _times(rows, layout)))
    if dictionaries:
        dictionaries.report_unused()
    if vertices:
        vertices.finish()


def check_sampled_rows(layout: EdgeLayout) -> None:
    """Raise `FormatError` for a sampled row that is too wide, or has nothing but a vertex."""
    for line, cells in layout.body:
        if _ROW_COUNT.fullmatch(" ".join(cells)):
            continue
        _check_width(len(cells), layout, line)
        if len(cells) == 1 and layout.is_unnamed and not _is_total(cells):
            raise missing_end("target", line)


def _check_width(width: int, layout: EdgeLayout, line: int) -> None:
    if width > layout.width:
        way_out = "put quotes around cells that hold the delimiter, or set `delimiter=CHARACTER`"
        raise FormatError(f"the row has {width} columns, but the table has {layout.width}: {way_out}", line)


def _is_total(cells: list[str]) -> bool:
    """Whether a row that lacks an end says that it holds a spreadsheet's sums."""
    name = next(filter(None, cells), "")
    return name.lower().rstrip("s:").endswith(" total") or is_called_total(name)


def _only_edges(rows: Rows, layout: EdgeLayout, builder: GraphBuilder) -> Rows:
    """The rows without a database's count of them, repeated headers and totals."""
    report = builder.report
    last_row = " ".join(rows.row(rows.size - 1)) if rows.size else ""
    if _ROW_COUNT.fullmatch(last_row) and any(map(is_rule, layout.titles)):
        report.skip_lines("title", [int(rows.lines[-1])])
        rows = rows.take(slice(-1))
    if rows.size:
        first_wide = np.argmax(rows.widths > layout.width)
        _check_width(rows.widths[first_wide], layout, rows.lines[first_wide])
    if layout.names and not all(map(str.isdigit, layout.names)):  # else an edge can look like the header
        repeated = np.ones(rows.size, np.bool_)
        for index, name in enumerate(layout.names):
            repeated &= rows.column(index).equal(name)
            if not repeated.any():
                break
        report.skip_lines("header", rows.lines[repeated])
        rows = rows.take(~repeated)
    totals = rows.column(layout.roles["source"]).empty | rows.column(layout.roles["target"]).empty
    for at in np.flatnonzero(totals):
        if not _is_total(rows.row(at)):
            totals[at:] = False  # the builder refuses this row
            break
    report.skip_lines("total", rows.lines[totals])
    return rows.take(~totals)


def _without_vertices(rows: Rows, layout: EdgeLayout, vertices: DeclaredVertices) -> Rows:
    """Neo4j's export of a whole database has a row for each vertex, which ends before the column `_start`."""
    is_vertex = (rows.widths <= layout.names.index("_start")) & ~rows.column(0).empty
    for at in np.flatnonzero(is_vertex):
        id, *cells = rows.row(at)
        vertices.add(id, dict(zip(layout.names[1:], cells, strict=False)), int(rows.lines[at]))
    return rows.take(~is_vertex)


def _split_joined_ends(names: Cells, relations: Cells, lines: Int64s) -> tuple[Cells, Cells]:
    us = []
    vs = []
    for name, relation, line in zip(names.texts(), relations.texts(), lines, strict=True):
        if len(ends := name.split(f" ({relation}) ")) != 2:
            raise FormatError(f"the name {show(name)} does not read `source (interaction) target`", line)
        us.append(ends[0])
        vs.append(ends[1])
    return _in_one_buffer(us, vs)


def _prefixed(prefix: str, names: Cells) -> list[str]:
    return [name and prefix + name for name in names.texts()]


def _in_one_buffer(us: list[str], vs: list[str]) -> tuple[Cells, Cells]:
    both = Cells.of(us + vs)
    return both.take(np.arange(len(us))), both.take(np.arange(len(us), both.size))


def _times(rows: Rows, layout: EdgeLayout) -> Cells | None:
    if "time" not in layout.roles:
        return None
    times = rows.column(layout.roles["time"])
    if layout.clock is None:
        return times
    pairs = zip(times.texts(), rows.column(layout.clock).texts(), strict=True)
    return Cells.of([f"{date} {clock}".strip() for date, clock in pairs])
