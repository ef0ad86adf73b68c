"""A table as an edge list: how well it fits, and what the report says about it."""

import re
import unicodedata
from functools import partial

from ....model.values import show
from ...build.builder import GraphBuilder
from ...build.columns import find_roles
from ...build.dates import is_date
from ...errors import FormatError
from ...options import ReadOptions
from ...scan.decimals import is_fraction, is_number
from .edge_rows import add_edges, check_sampled_rows
from .header import are_default_names
from .layout import ROLES, EdgeLayout, choose_layout
from .matrix_grid import is_no_edge
from .packed_lists import is_packed_list
from .reading import TableReading
from .sample import FEW_ROWS, CellTable, SampleRow, TableTop, column, each_is, is_value, recurs, usual_width

SPACES_HINT = "if names hold spaces, put them in quotes or part the columns with tabs"

_ID_SPACE = re.compile(r":(?:START|END)_ID\((.+)\)")


def as_edge_list(table: CellTable, top: TableTop, options: ReadOptions) -> TableReading:
    """The table as an edge list. Raises `FormatError` if it cannot be one, or its columns are not clear."""
    if table.list_mark:
        raise FormatError(
            "the lines read `a: b c`, but not all that they list are vertices", table.sample[0].line
        )
    if not options.source:
        _refuse_matrix_among_columns(table.sample[max(top.size - 1, 0) :])
    layout = choose_layout(table, top, options)
    check_sampled_rows(layout)
    option = f"`source={layout.label(layout.roles['source'])}`"
    return TableReading("an edge list", option, _fit(layout), partial(_read, table, layout))


def _refuse_matrix_among_columns(rows: list[SampleRow]) -> None:
    """Raise `FormatError` if a column gives each row the name of another column."""
    header, *body = rows
    names = {name for name in header.cells if not is_number(name)}
    for index in range(len(header.cells) if 2 < len(body) < len(names) else 0):
        cells = {row.cell(index) for row in body}
        if len(cells) == len(body) and cells <= names - {header.cells[index]}:
            raise FormatError(
                f"column {index + 1} names the rows as columns are named, as in an adjacency matrix: "
                "remove the other columns that are no vertices, or set `source=COLUMN`",
                header.line,
            )


def _fit(layout: EdgeLayout) -> float:
    """The share of cells that are the ends, weight or time of an edge. Its other cells count half.

    A row explains nothing if it is a loop, weighs 0, or repeats an edge without a time. Nor does it if
    its target is a list, or if it is shorter than a wide table whose columns have no names.
    """
    roles = layout.roles
    sources = set(column(layout.body, roles["source"]))
    used = layout.used
    # A first column without a name or a role names the rows, unless its words are vertices.
    has_vertices = any(name in sources and not is_number(name) for name in column(layout.body, 0))
    row_names = set() if any(layout.names[:1]) or has_vertices else {0} - used
    needs_all_cells = layout.is_unnamed and layout.width > 3
    pairs: set[tuple[str, str]] = set()
    explained = 0.0
    total = 0
    for row in layout.body:
        filled = {index for index, cell in enumerate(row.cells) if cell} - row_names
        total += len(filled)
        pair = row.cell(roles["source"]), row.cell(roles["target"])
        weight = row.cell(roles["weight"]) if "weight" in roles else ""
        is_ragged = needs_all_cells and len(row.cells) != layout.width
        is_repeat = pair in pairs and "time" not in roles
        is_edge = all(pair) and pair[0] != pair[1] and not (weight and is_no_edge(weight))
        if is_edge and not (is_ragged or is_repeat or is_packed_list(pair[1], sources)):
            explained += (len(filled) + len(filled & used)) / 2
        pairs.add(pair)
    return explained / total if total else 1.0


def _read(table: CellTable, layout: EdgeLayout, builder: GraphBuilder) -> None:
    """Give the builder the edges, and report what was chosen and left out."""
    report = builder.report
    report.header_line = layout.header.line if layout.header else None
    report.columns = {role: layout.label(layout.roles[role]) for role in ROLES if role in layout.roles}
    if layout.joined:
        report.columns["target"] = report.columns["source"]
    if layout.clock is not None:
        report.columns["time"] += f" + {layout.label(layout.clock)}"
    report.skip_lines("title", [row.line for row in layout.titles])
    report.notes += layout.notes
    _report_unused_columns(table, layout, builder)
    _note_odd_names(layout, builder)
    is_ragged = table.spaced and not table.konect and len({len(row.cells) for row in layout.body}) > 1
    if not layout.header and (is_ragged or (table.may_split_names and report.ignored_columns)):
        report.note(f"spaces part the columns: {SPACES_HINT}")
    add_edges(table, layout, builder)
    if builder.options.header is None and builder.options.skip_lines is None and not layout.titles:
        _check_first_row(table, layout, builder)


def _report_unused_columns(table: CellTable, layout: EdgeLayout, builder: GraphBuilder) -> None:
    for index in range(layout.width):
        cells = column(layout.body, index)
        is_blank = table.is_sampled_whole and not cells and not any(layout.names[index : index + 1])
        if index in layout.used or is_blank:
            continue
        builder.report.ignore(layout.label(index), index > 0 and each_is(is_number, cells))
        if "time" not in layout.roles and each_is(is_date, cells[:20]):
            builder.report.note(
                f"no times were read: for those of an ignored column, set `time={layout.label(index)}`"
            )


def _note_odd_names(layout: EdgeLayout, builder: GraphBuilder) -> None:
    """Warn of vertices that look like something else."""
    report = builder.report
    sources, targets = (column(layout.body, layout.roles[role]) for role in ("source", "target"))
    vertices = set(sources)
    is_guessed = not builder.options.target and not _names_the_ends(layout)
    if packed := [name for name in targets if is_packed_list(name, vertices)]:
        report.note(f"{show(packed[0])} was read as one vertex: if it lists several, set `format=adjlist`")
    elif is_guessed and (_are_values(targets, sources) or _are_values(sources, targets)):
        report.note(
            f"the numbers in column {report.columns['source']} or {report.columns['target']} were read as "
            "vertices, not as values: if that is wrong, set `format=matrix`, or `source` and `target`"
        )
    if len({match[1] for name in layout.names if (match := _ID_SPACE.search(name))}) > 1:
        report.note("the ends have different ID spaces, but equal ids were read as one vertex")
    # pandas writes 7.0 for 7 in a column that had a gap, and macOS keeps accents apart from letters.
    spellings: dict[str, str] = {}
    for name in [*sources, *targets]:
        other = spellings.setdefault(unicodedata.normalize("NFC", name).removesuffix(".0"), name)
        if other != name:
            report.note(f"names stay as typed, so {show(other)} and {show(name)} are two vertices")
            return


def _names_the_ends(layout: EdgeLayout) -> bool:
    return {"source", "target"} <= find_roles(layout.names).keys()


def _are_values(names: list[str], others: list[str]) -> bool:
    """Whether one end's names are numbers, and some are fractions or the other end has no number."""
    names = names[1:]  # the first row may be a header that was not recognised
    return each_is(is_number, names) and (any(map(is_fraction, names)) or not any(map(is_number, others[1:])))


def _check_first_row(table: CellTable, layout: EdgeLayout, builder: GraphBuilder) -> None:
    """Refuse or note a first row that may be a header or counts. Call it once the rows are counted."""
    first, *body = table.sample
    report = builder.report
    if layout.header:
        is_guess = len(body) < FEW_ROWS and len(first.cells) == 2 and not _names_the_ends(layout)
        if layout.header is first and first.cells[0] and (is_guess or any(map(is_value, first.cells[:3]))):
            report.note("the first row was read as the header: if it is an edge, set `header=false`")
    elif first.cells[1:] == [str(report.rows - 1)] and report.rows > 3:
        way_out = f"if it holds counts, set `skip_lines={first.line}`"
        if usual_width(table.sample) > 2:
            raise FormatError(f"the row may be an edge, and then set `header=false`; {way_out}", first.line)
        report.note(f"the first row was read as an edge: {way_out}")
    elif first.cells[0] == str(report.rows - 1) and len(first.cells) < usual_width(table.sample):
        report.note("the file starts as METIS does, but is not valid as such: to see why, set `format=metis`")
    elif body and _may_be_header(first, body, table.spaced):
        report.note("the first row was read as an edge: if it names the columns, set `header=true`")


def _may_be_header(row: SampleRow, body: list[SampleRow], spaced: bool) -> bool:
    """Whether a row that was read as an edge is pandas' numbers, or has words that do not recur."""
    if row.cells[0] == "0" and are_default_names(row.cells):
        return len(row.cells) > 2 or not spaced or not recurs(row.cells, body)
    return not any(map(is_number, row.cells[:2])) and not recurs(row.cells[:2], body)
