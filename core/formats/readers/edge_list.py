"""Edge lists: a row per edge, as SNAP, KONECT, networkx, pandas and spreadsheets write them."""

import re
from dataclasses import replace

from ..build.builder import Builder
from ..build.columns import find_pair, find_roles, unknown_column
from ..errors import FormatError
from ..options import DELIMITERS, NONE
from ..scan.cells import Cells
from ..scan.split import Dialect, Splitter
from ..scan.text import Text
from .table.dialect import choose_dialect
from .table.layout import Layout, choose_layout
from .table.matrix import add_matrix, find_matrix
from .table.rows import add_rows
from .table.sample import Row, is_number, recurs, usual_width

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+")
_R_ROW_NAMES = re.compile(r'(?:"[^"\r\n]*"[ \t,;]?)++[\r\n]++"')
_DICTIONARY_ITEM = re.compile(r"""['"]([^'"]{1,100})['"]: (?:np\.\w+\()?['"]?([^,'"})]*)""")


def read(text: Text, builder: Builder) -> None:
    options = builder.options
    report = builder.report
    dialect, sample = choose_dialect(text, options)
    if not sample:
        for _ in Splitter(dialect).rows(text.chunks()):  # a fault may be why there are no rows
            pass
        raise FormatError("the file holds nothing but comments and blank lines")
    report.delimiter = {value: name for name, value in DELIMITERS.items()}.get(
        dialect.delimiter, dialect.delimiter
    )
    if _R_ROW_NAMES.match(text.head) and _lacks_first_name(sample):
        sample[0].cells.insert(0, "")
    if matrix := find_matrix(sample, options):
        add_matrix(Splitter(dialect).rows(text.chunks()), matrix, builder)
    else:
        _read_edges(text, dialect, sample, builder)


def _lacks_first_name(sample: list[Row]) -> bool:
    """R writes a name before each row, and none for that column."""
    header, *body = sample
    wider = all(len(row.cells) == len(header.cells) + 1 for row in body)
    names = {row.cells[0] for row in body}
    named = all(map(str.isdigit, names)) or names <= set(header.cells)  # as a matrix's rows are
    return wider and named and len(header.cells) > 1 and 1 < len(names) == len(body)


def _read_edges(text: Text, dialect: Dialect, sample: list[Row], builder: Builder) -> None:
    options = builder.options
    report = builder.report
    konect = None if options.skip_lines else _KONECT.match(text.head)
    to_weights = None
    if dialect.max_width:
        layout = Layout(sample[0].line, 3, [], {"source": 0, "target": 1, "weight": 2})
        to_weights = _Dictionaries(sample, builder).weights
    else:
        header = None if options.header is False else _commented_header(text, dialect, sample)
        layout = choose_layout(sample, options, report, header, weighted=bool(konect))
        layout.bipartite = konect is not None and konect[1] == "bip"
        ends_in_time = layout.header and layout.roles.get("time") == layout.width - 1
        if dialect.delimiter == " " and ends_in_time and usual_width(sample) > layout.width:
            dialect = replace(dialect, max_width=layout.width)  # a date may hold spaces
    splitter = Splitter(dialect)
    add_rows(splitter.rows(text.chunks()), layout, builder, to_weights)
    report.skip("comment", splitter.comment_count)
    _check_comments(splitter, layout, builder)
    guessed = options.header is None and options.skip_lines is None
    if guessed and report.header_line is None and sample[0].line == layout.first_line:
        _check_first_row(sample, builder)


def _commented_header(text: Text, dialect: Dialect, sample: list[Row]) -> Row | None:
    """A comment above the edges that names their columns, as `# FromNodeId ToNodeId` does."""
    above = re.split(r"\r\n?|\n", text.head)[: sample[0].line - 1]
    for index in reversed(range(len(above))[-10:]):
        comment = above[index].strip().lstrip("#%").strip()
        names = [name.strip(' "') for name in comment.split(dialect.delimiter.strip(" ") or None)]
        if len(names) == usual_width(sample) and (
            {"source", "target"} <= find_roles(names).keys() or find_pair(names)
        ):
            return Row(index + 1, names)
    return None


def _check_comments(splitter: Splitter, layout: Layout, builder: Builder) -> None:
    line = splitter.unspaced_comment_line
    if line <= (builder.report.header_line or layout.first_line) or builder.options.comments is not None:
        return
    if builder.seen.any_starts_with("#%"):
        raise FormatError(
            "this may be a comment or an edge, since names start with # or %: "
            "set `comments=none` or `comments=#%`",
            line,
        )
    builder.report.note(f"line {line} was taken for a comment: if it is an edge, set `comments=none`")


def _check_first_row(sample: list[Row], builder: Builder) -> None:
    first = sample[0]
    report = builder.report
    if first.cells[1:] == [str(report.rows - 1)] and report.rows > 3:
        way_out = f"if it holds counts, set `skip_lines={first.line}`"
        if usual_width(sample) > 2:
            raise FormatError(f"the row may be an edge, and then set `header=false`; {way_out}", first.line)
        report.note(f"the first row was read as an edge: {way_out}")
    elif first.cells[0] == str(report.rows - 1) and len(first.cells) < usual_width(sample):
        report.note("the file starts as METIS does, but is not valid as such: to see why, set `format=metis`")
    elif len(sample) > 1 and _may_be_header(first, sample[1:]):
        report.note("the first row was read as an edge: if it names the columns, set `header=true`")


def _may_be_header(row: Row, body: list[Row]) -> bool:
    """pandas numbers the columns that have no names."""
    numbered = row.cells == [str(index) for index in range(len(row.cells))]
    if numbered and len(row.cells) > 2:
        return True
    return (numbered or not any(map(is_number, row.cells))) and not recurs(row.cells[:2], body)


class _Dictionaries:
    """The third column of `networkx.write_edgelist`, such as `{'weight': 2, 'kind': 'road'}`."""

    def __init__(self, sample: list[Row], builder: Builder) -> None:
        keys = list({key: None for row in sample for key, _ in _DICTIONARY_ITEM.findall(row.cells[2])})
        chosen = builder.options.weight
        guess = find_roles(keys, letters=False).get("weight")
        if chosen and chosen not in (NONE, *keys):
            raise unknown_column("weight", chosen, keys)
        self._key = chosen or ("weight" if guess is None else keys[guess])
        builder.report.columns = {"source": "1", "target": "2", "weight": self._key}
        builder.report.ignored_columns = [key for key in keys if key != self._key]

    def weights(self, cells: Cells) -> Cells:
        return Cells.of([dict(_DICTIONARY_ITEM.findall(text)).get(self._key, "") for text in cells.texts()])
