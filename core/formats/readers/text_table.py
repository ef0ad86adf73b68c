"""A table in a text: CSV and its relatives, with any delimiter."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ..build.builder import GraphBuilder
from ..build.columns import find_pair, find_roles
from ..errors import FormatError
from ..options import DELIMITERS, ReadOptions
from ..scan.cells import Rows
from ..scan.decimals import is_number
from ..scan.split import Dialect, Splitter
from ..scan.text import DecodedText
from .table.choice import read_table
from .table.dialect import choose_dialect, cuts_tuples, sample_of
from .table.header import find_header, lacks_one_name
from .table.sample import FEW_ROWS, CellTable, SampleRow, column, share, usual_width

NETWORKX_LISTS = re.compile(r"#[^\r\n]*+[\r\n]++# GMT [A-Z][a-z]{2} ")
"""The comments with which networkx starts an adjacency list."""

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+")
# R quotes its header and the names of its rows. With spaces as the delimiter, pandas indents its header.
_ROW_NAMES = re.compile(r'(?>(?:"[^"\r\n]*"[ \t,;]?)+)[\r\n]++"| ++(?![1-9])[^\r\n]++[\r\n]++[0-9]')
_ENDS_IN_DICTIONARY = re.compile(r" \{(?:'[^{}]*+)?\}$")


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the graph in the table, or raise `FormatError`."""
    options = builder.options
    has_lists = builder.report.format == "adjlist"
    dialect, sample = choose_dialect(text, options, has_lists)
    if not sample:
        for _ in Splitter(dialect).rows(text.chunks()):  # a fault may be why there are no rows
            pass
        if has_lists:
            return
        raise FormatError("the file holds nothing but comments and blank lines")
    _refuse_split_names(text, dialect, sample, options)
    if _ROW_NAMES.match(text.head) and _lacks_first_name(sample) and not has_lists:
        sample[0].cells.insert(0, "")
    commented_header = None if options.header is False else _commented_header(text, dialect, sample)
    if width := _width_with_spaced_dates(dialect, sample, options):
        dialect = replace(dialect, max_width=width)
        sample = sample_of(text, dialect, sample[0].line - 1)
    splitter = Splitter(dialect)

    def batches() -> Iterator[Rows]:
        nonlocal splitter
        splitter = Splitter(dialect)
        return splitter.rows(text.chunks())

    konect = None if options.skip_lines else _KONECT.match(text.head)
    table = CellTable(
        sample,
        batches,
        spaced=dialect.delimiter == " ",
        list_mark=dialect.delimiter if dialect.max_width == 2 and dialect.delimiter != " " else None,
        lists_every_vertex=options.format is None and NETWORKX_LISTS.match(text.head) is not None,
        commented_header=commented_header,
        konect=konect[1] if konect else None,
    )
    names = {character: name for name, character in DELIMITERS.items()}
    builder.report.delimiter = names.get(dialect.delimiter, dialect.delimiter)
    read_table(table, builder)
    if len(sample) <= FEW_ROWS and not (options.delimiter or builder.report.header_line or table.list_mark):
        _note_other_delimiters(sample, builder)
    builder.report.skip("comment", splitter.comment_count)
    if splitter.unspaced_comment_line > (builder.report.header_line or sample[0].line):
        _check_comment(splitter.unspaced_comment_line, builder)


def _note_other_delimiters(sample: list[SampleRow], builder: GraphBuilder) -> None:
    """Name each other delimiter that is in the first two cells of every row."""
    for name, character in DELIMITERS.items():
        if all(character in "".join(row.cells[:2]) for row in sample):
            builder.report.note(
                f"each row has a {name} too: if that parts the columns, set `delimiter={name}`"
            )


def _refuse_split_names(
    text: DecodedText, dialect: Dialect, sample: list[SampleRow], options: ReadOptions
) -> None:
    """Raise `FormatError` if names such as `(0, 1)` and `New York` hold the delimiter, without quotes."""
    if options.delimiter or options.source:
        return
    before_dictionary = (
        dialect.delimiter != "\t"
        and dialect.max_width != 3
        and share(bool(_ENDS_IN_DICTIONARY.search(line)) for line in text.first_lines(20) if line) == 1
    )
    has_two_words = dialect.delimiter == " " and _has_names_of_two_words(sample)
    if cuts_tuples(sample) or before_dictionary or has_two_words:
        raise FormatError(
            "names hold spaces or commas, which also part the columns: put the names in quotes, "
            'or part the columns with tabs (in networkx, write with delimiter="\\t")',
            sample[0].line,
        )


def _has_names_of_two_words(sample: list[SampleRow]) -> bool:
    """Whether columns 1 and 2 go together, and return together as columns 3 and 4."""
    is_ragged = len({len(row.cells) for row in sample}) > 1
    if is_ragged or not set(column(sample, 0)).isdisjoint(column(sample, 1)):
        return False
    names = {tuple(row.cells[:2]) for row in sample if not all(map(is_number, row.cells[:2]))}
    return any(tuple(row.cells[2:4]) in names for row in sample)


def _lacks_first_name(sample: list[SampleRow]) -> bool:
    """Whether each row starts with its number, and the header has no name for that column."""
    header, *body = sample
    are_numbered = len(body) > 1 and all(row.cells[0].isdigit() for row in body)
    return are_numbered and len(header.cells) > 1 and lacks_one_name(header, body)


def _commented_header(text: DecodedText, dialect: Dialect, sample: list[SampleRow]) -> SampleRow | None:
    """A comment above the edges that names their columns, as `# FromNodeId ToNodeId` does."""
    above = text.first_lines(sample[0].line - 1)
    for index in reversed(range(len(above))[-10:]):
        comment = above[index].strip().lstrip("#%").strip()
        names = [name.strip(' "') for name in comment.split(dialect.delimiter.strip(" ") or None)]
        if len(names) == usual_width(sample) and (
            {"source", "target"} <= find_roles(names).keys() or find_pair(names)
        ):
            return SampleRow(index + 1, names)
    return None


def _width_with_spaced_dates(dialect: Dialect, sample: list[SampleRow], options: ReadOptions) -> int:
    """The header's width, if its last column has times and the spaces in them make the rows wider."""
    if dialect.delimiter != " " or dialect.max_width or len({len(row.cells) for row in sample}) == 1:
        return 0
    header = find_header(sample, options).header
    if header is None or usual_width(sample) <= len(header.cells):
        return 0
    last = len(header.cells) - 1
    chosen = options.time in (header.cells[last], str(last + 1))
    return last + 1 if chosen or find_roles(header.cells).get("time") == last else 0


def _check_comment(line: int, builder: GraphBuilder) -> None:
    """Refuse or note a line such as `#a b` among the rows."""
    if builder.options.comments is not None:
        return
    if builder.seen.any_starts_with("#%"):
        way_out = "set `comments=none` or `comments=#%`"
        raise FormatError(f"this may be a comment or an edge, since names start with # or %: {way_out}", line)
    builder.report.note(f"line {line} was taken for a comment: if it is an edge, set `comments=none`")
