"""Pajek networks: `*Vertices` with labels, then `*Edges`, `*Arcs`, their list forms or `*Matrix`."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...jit import Int32s
from ...model.values import show
from ..build.builder import GraphBuilder, numbered_names
from ..build.records import check_name
from ..build.vertices import note_unused_vertex_attributes, use_labels
from ..errors import FormatError
from ..options import NONE
from ..scan.cells import Cells, Rows
from ..scan.decimals import OTHER, is_count, nonzero, parse_decimals, parse_indices
from ..scan.split import Dialect, Splitter
from ..scan.text import DecodedText
from .entities import unescape

_NOT_THE_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_REMARKS = ("*description", "*comment", "*title", "*author", "*source", "*date")


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the file's graph, or raise `FormatError`."""
    splitter = Splitter(Dialect(quote='"', spaced_comments="#"))
    network = _PajekNetwork(builder)
    for heading, rows in _sections(splitter.rows(text.chunks())):
        if heading:
            network.start_section(heading.row(0), int(heading.lines[0]))
        if rows.size:
            network.add(rows)
    network.finish()
    builder.report.skip("comment", splitter.comment_count)


def _sections(batches: Iterable[Rows]) -> Iterator[tuple[Rows | None, Rows]]:
    """Runs of rows, each with the heading above it. A run that goes on from the last batch has None."""
    for rows in batches:
        rows = rows.take(rows.widths > 0)
        headings = np.flatnonzero(rows.cells.data[rows.column(0).starts] == ord("*")).tolist()
        for at, end in zip([-1, *headings], [*headings, rows.size], strict=True):
            yield rows.take(slice(at, at + 1)) if at >= 0 else None, rows.take(slice(at + 1, end))


class _PajekNetwork:
    """Reads the sections of a file in their order."""

    def __init__(self, builder: GraphBuilder) -> None:
        self._builder = builder
        self._section = ""
        self._section_line = 0
        self._labels: list[str] | None = None
        self._count = 0
        self._first_mode = 0  # how many vertices are of the first kind, in a two-mode network
        self._matrix_cells = 0
        self._edge_sections: set[str] = set()

    def start_section(self, heading: list[str], line: int) -> None:
        """Go on to the section under this heading. Raises `FormatError` if it is unknown or out of place."""
        self._check_matrix()
        word = heading[0].lower().rstrip(":")
        if word == "*vertices" and self._section in _NOT_THE_NETWORK:
            return
        if word == "*vertices":
            self._declare(heading[1:3], line)
        elif word in ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"):
            if self._labels is None:
                raise FormatError(f"{heading[0]} must come after *Vertices", line)
            self._edge_sections.add(word)
        elif word in _NOT_THE_NETWORK or word in _REMARKS:
            self._builder.report.note(f"the {word} section was ignored")
        elif word != "*network":
            raise FormatError(f"{show(heading[0])} is not a Pajek section that livecut reads", line)
        self._section = word
        self._section_line = line
        self._matrix_cells = 0

    def _declare(self, counts: list[str], line: int) -> None:
        if self._labels is not None:
            raise FormatError("a second network starts here: keep one in the file", line)
        if not counts or not all(map(is_count, counts)) or int(counts[-1]) > int(counts[0]):
            raise FormatError("*Vertices must be followed by their number", line)
        self._count = int(counts[0])
        self._first_mode = int(counts[1]) if counts[1:] else 0
        self._builder.check_vertex_count(self._count, line)
        self._labels = numbered_names(self._count)

    def add(self, rows: Rows) -> None:
        """Read rows of the current section."""
        if self._section == "*vertices":
            self._add_labels(rows)
        elif self._section in ("*edges", "*arcs"):
            self._add_edges(rows)
        elif self._section in ("*edgeslist", "*arcslist"):
            cells, owners, columns = rows.flat()
            owners = owners[columns > 0]
            lines = rows.lines[owners]
            vs = parse_indices(cells.take(columns > 0), lines, self._count)
            self._builder.add(self._indices(rows, 0)[owners], vs, lines, None)
        elif self._section == "*matrix":
            self._add_matrix(rows)
        elif self._section not in (*_NOT_THE_NETWORK, *_REMARKS):
            if self._labels is not None:
                raise FormatError("a second network starts here: keep one in the file", self._section_line)
            self._builder.report.skip_lines("title", rows.lines)

    def _indices(self, rows: Rows, column: int) -> Int32s:
        return parse_indices(rows.column(column), rows.lines, self._count)

    def _add_edges(self, rows: Rows) -> None:
        weights = _weights(rows.column(2))
        self._builder.add(self._indices(rows, 0), self._indices(rows, 1), rows.lines, weights)
        unused = rows.widths > 2 + ~weights.empty
        if unused.any() and not self._builder.report.ignored_columns:
            at = np.argmax(unused)
            self._builder.report.ignore(" ".join(rows.row(at)[2 + (not weights.empty[at]) :])[:100])

    def _add_labels(self, rows: Rows) -> None:
        assert self._labels is not None
        if (rows.widths > 2).any():
            note_unused_vertex_attributes(["coordinates and shapes"], self._builder)
        for index, label, line in zip(
            self._indices(rows, 0), rows.column(1).texts(), rows.lines, strict=True
        ):
            if label := unescape(label):
                check_name(label, line)
                self._labels[index] = label

    def _matrix_shape(self) -> tuple[int, int]:
        return self._first_mode or self._count, self._count - self._first_mode

    def _add_matrix(self, rows: Rows) -> None:
        height, width = self._matrix_shape()
        cells, owners, _ = rows.flat()
        at = np.flatnonzero(nonzero(cells)[: max(height * width - self._matrix_cells, 0)])
        us, vs = np.divmod(self._matrix_cells + at, max(width, 1))
        vs += self._first_mode
        self._builder.add(us.astype(np.int32), vs.astype(np.int32), rows.lines[owners[at]], cells.take(at))
        self._matrix_cells += cells.size

    def _check_matrix(self) -> None:
        height, width = self._matrix_shape()
        if self._section == "*matrix" and self._matrix_cells != height * width:
            message = (
                f"the matrix must have {height} rows of {width} numbers, but has {self._matrix_cells} in all"
            )
            raise FormatError(message, self._section_line)

    def finish(self) -> None:
        """Name the vertices. Call it after the last section."""
        self._check_matrix()
        if self._labels is None:
            raise FormatError("a Pajek file needs a *Vertices line")
        builder = self._builder
        builder.report.columns["weight"] = "value"
        builder.names = numbered_names(self._count)
        builder.mirrored = "maybe" if self._edge_sections == {"*matrix"} else "no"
        if builder.options.label != NONE:
            use_labels(self._labels, "label", builder)


def _weights(cells: Cells) -> Cells:
    """The cells, emptied where a drawing hint such as `c Red` or a time span such as `[1-5]` is no weight."""
    hints = np.flatnonzero(parse_decimals(cells).forms == OTHER)
    for at, text in zip(hints, cells.take(hints).texts(), strict=True):
        if text.startswith("[") or (
            text[0].isalpha() and text.lower() not in ("nan", "inf", "infinity", "na")
        ):
            cells.ends[at] = cells.starts[at]
    return cells
