"""Whether a table is an edge list, a matrix or an adjacency list.

Each of the three says how much of the sample it explains (see `reading.py`). The one that leads clearly is
taken. Where others are close, the table is refused, and the message names them with their options.
"""

from dataclasses import replace

from ...build.builder import GraphBuilder
from ...errors import FormatError
from ...options import ReadOptions
from .adjacency import as_adjacency_list
from .edge_list import SPACES_HINT, as_edge_list
from .header import find_header
from .matrix import as_matrix
from .reading import CERTAIN, CONVINCING, MARGIN, POSSIBLE, TableReading
from .sample import CellTable, TableTop


def read_table(table: CellTable, builder: GraphBuilder) -> None:
    """Give the builder the table's graph, or raise `FormatError`."""
    options = builder.options
    if table.has_header and options.header is None:
        options = replace(options, header=True, skip_lines=0)
    top = find_header(table.sample, options)
    if options.known_format == "matrix":
        as_matrix(table, top, options).read(builder)
    elif "adjlist" in (options.known_format, builder.report.format):
        as_adjacency_list(table, top._replace(names_the_ends=False), options).read(builder)
    else:
        _read_the_best(table, top, options, builder)


def _read_the_best(table: CellTable, top: TableTop, options: ReadOptions, builder: GraphBuilder) -> None:
    rivals = _rivals(table, top, options)
    try:
        edge_list = as_edge_list(table, top, options)
    except FormatError as error:
        # One faulty row must not turn an edge list into something else, so a rival has to explain every cell.
        if all(rival.fit < 1 for rival in rivals):
            raise _with_hints(error, rivals, table) from None
        _clear_winner(rivals, table).read(builder)
        return
    winner = _clear_winner([edge_list, *rivals], table)
    if winner is not edge_list:
        if winner.fit < CONVINCING:
            raise _ambiguous([edge_list, *rivals], table)
        winner.read(builder)
        return
    try:
        edge_list.read(builder)
    except FormatError as error:
        raise _with_hints(error, rivals, table) from None
    for rival in rivals:
        builder.report.note(f"the table was read as an edge list: {_hint(rival)}")


def _rivals(table: CellTable, top: TableTop, options: ReadOptions) -> list[TableReading]:
    """The readings other than an edge list that the table and the options allow."""
    if options.source or options.target or table.konect:
        return []
    least = CERTAIN if options.asks_for_edge_list else POSSIBLE
    readings = [as_matrix(table, top, options), as_adjacency_list(table, top, options)]
    return [reading for reading in readings if reading.fit >= least]


def _clear_winner(readings: list[TableReading], table: CellTable) -> TableReading:
    """The reading that fits best. Raises `FormatError` if another is close to it."""
    best = max(readings, key=lambda reading: reading.fit)
    if any(best.fit - other.fit < MARGIN for other in readings if other is not best):
        raise _ambiguous(readings, table)
    return best


def _ambiguous(readings: list[TableReading], table: CellTable) -> FormatError:
    readings = sorted(readings, key=lambda reading: reading.option)
    names = " or ".join(reading.name for reading in readings)
    options = " or ".join(reading.option for reading in readings)
    error = FormatError(f"the table may be {names}: set {options}", table.sample[0].line)
    return _with_hints(error, [], table)


def _hint(reading: TableReading) -> str:
    return f"if it is {reading.name}, set {reading.option}"


def _with_hints(error: FormatError, rivals: list[TableReading], table: CellTable) -> FormatError:
    """The error, followed by the other ways in which the table could be read."""
    if type(error) is not FormatError:  # a limit holds for every reading
        return error
    hints = [_hint(rival) for rival in rivals] + [SPACES_HINT] * table.may_split_names
    return FormatError("; ".join([error.reason, *hints]), error.line)
