"""Where every reader sends its rows, and what turns them into a result."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Int32s, Int64s
from ...model.table import EdgeTable
from ..errors import FileLimitError, FormatError
from ..options import NONE, Format, ReadOptions
from ..result import ReadResult, Report
from ..scan.cells import Cells
from ..scan.decimals import Decimals
from ..scan.names import NameNumbers
from . import duplicates
from .precision import choose_precision, to_units
from .times import TimeColumn
from .weights import WeightColumn


class _EdgeBatch(NamedTuple):
    us: Int32s
    vs: Int32s
    weights: Decimals
    lines: Int64s


class GraphBuilder:
    """Collects the edges of one file.

    A reader either passes names to `number` and `add_named`, or numbers the vertices itself and sets `names`.
    It sets `mirrored` where the format lists each edge from both ends, always or sometimes. For a file of
    events it sets `events` to them and their lines.
    """

    def __init__(self, options: ReadOptions, report: Report, precision: int | None, need_times: bool) -> None:
        self.options = options
        self.report = report
        self.seen = NameNumbers()
        self.names: list[str] | None = None
        self.mirrored: Literal["no", "maybe", "always"] = "no"
        self.events: tuple[list[dict[str, Any]], list[int]] | None = None
        self._precision = precision
        self._need_times = need_times
        self._weights = WeightColumn(options, report)
        self._times = TimeColumn(options, report)
        self._batches: list[_EdgeBatch] = []

    def check_vertex_count(self, count: int, line: int | None = None) -> None:
        """Raise `FileLimitError` if the file may not have so many vertices."""
        if count > self.options.max_vertices:
            raise FileLimitError(
                f"there are more than {self.options.max_vertices} vertices", line, "max_vertices"
            )

    def check_depth(self, depth: int, line: int) -> None:
        """Raise `FileLimitError` if the file may not be nested so deep."""
        if depth > self.options.max_depth:
            raise FileLimitError(f"the file is nested over {self.options.max_depth} deep", line, "max_depth")

    def use_absolute_weights(self) -> None:
        """Drop the sign of each weight, whatever `negative` says. Call it before the first row."""
        self._weights = WeightColumn(replace(self.options, negative="abs"), self.report)

    def report_table_as(self, format: Format, name: str) -> None:
        """Report that a table was read as something other than an edge list."""
        if format not in (self.report.format, self.options.known_format):
            self.report.note(f"the table was read as {name}")
        if self.report.format == "edges":
            self.report.format = format

    def number(self, names: Cells) -> Int32s:
        """The number of each name's vertex, which is created if it is new."""
        numbers = self.seen.number(names)
        self.check_vertex_count(self.seen.count)
        return numbers

    def add_named(
        self, us: Cells, vs: Cells, lines: Int64s, weights: Cells | None, times: Cells | None
    ) -> None:
        """Add rows whose ends are names. `us` and `vs` must share their buffer."""
        if (unnamed := us.empty | vs.empty).any():
            at = np.argmax(unnamed)
            raise missing_end("source" if us.empty[at] else "target", lines[at])
        starts = np.stack([us.starts, vs.starts], 1).ravel()
        ends = np.stack([us.ends, vs.ends], 1).ravel()
        numbers = self.number(Cells(us.data, starts, ends))
        self.add(numbers[::2], numbers[1::2], lines, weights, times)

    def add(
        self, us: Int32s, vs: Int32s, lines: Int64s, weights: Cells | None, times: Cells | None = None
    ) -> None:
        """Add rows whose ends are the numbers of vertices. Without `weights`, each weighs 1."""
        if times is not None:
            self._times.add(times, lines, self.report.rows)
        numbers = self._weights.parse(None if self.options.weight == NONE else weights, lines)
        self._batches.append(_EdgeBatch(us, vs, numbers, lines))
        self.report.rows += len(lines)

    def finish(self) -> ReadResult:
        """The result, after the last row. Raises `FormatError` for a fault of the rows as a whole."""
        report = self.report
        times = self._finish_times()
        names = self.seen.texts() if self.names is None else self.names
        table, negative = self._table(names)
        report.precision = table.precision
        if not self._weights.any_given:
            report.columns.pop("weight", None)
        if self.events is not None:
            # The rows served only to choose a precision: what the events build is for the engine to say.
            report = replace(report, rows=len(self.events[0]), skipped={})
            table = EdgeTable([], table.us[:0], table.vs[:0], table.weights[:0], table.precision)
            return ReadResult(table, report.as_dict(), None, *self.events)
        kept = self._merge(table, negative)
        if not kept.all():
            table = replace(table, us=table.us[kept], vs=table.vs[kept], weights=table.weights[kept])
            times = None if times is None else times[kept]
        report.vertices = len(names)
        report.rounded = table.rounded
        report.note_what_is_unused()
        self._warn_of_few_edges()
        return ReadResult(table, report.as_dict(), times)

    def _finish_times(self) -> NDArray[np.float64] | None:
        try:
            return self._times.finish(self.report.rows)
        except FormatError as error:
            if self._need_times:
                raise
            self.report.ignore(self.report.columns.pop("time"))
            self.report.note(f"the times were not used: {error}")
            return None

    def _table(self, names: list[str]) -> tuple[EdgeTable, NDArray[np.bool_]]:
        """All rows, and which of them are negative. Those and loops weigh 0."""
        thousands = self._weights.thousands_form()
        negative = _joined((batch.weights.mantissas < 0 for batch in self._batches), np.bool_)
        for us, vs, (mantissas, exponents, forms), lines in self._batches:
            is_negative = mantissas < 0
            is_loop = (us == vs) & ~is_negative
            self.report.skip_lines("negative", lines[is_negative])
            self.report.skip_lines("loop", lines[is_loop])
            self.report.skip_lines("zero", lines[(mantissas == 0) & ~is_loop])
            mantissas[is_negative | is_loop] = 0
            if thousands is not None:
                exponents[forms == thousands] += 3
        precision = self._precision
        if precision is None:
            precision = choose_precision([batch.weights for batch in self._batches], len(names), self.report)
        weights = np.empty(len(negative), np.int64)
        rounded = 0
        row = 0
        for batch in self._batches:
            units, count = to_units(batch.weights, precision, batch.lines)
            weights[row : row + len(units)] = units
            rounded += count
            row += len(units)
        us = _joined((batch.us for batch in self._batches), np.int32)
        vs = _joined((batch.vs for batch in self._batches), np.int32)
        return EdgeTable(names, us, vs, weights, precision, rounded), negative

    def _merge(self, table: EdgeTable, negative: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Count the edges, and return which rows to keep. Rows that add up are all kept."""
        report = self.report
        rule = self.options.duplicates
        edges = table.weights > 0
        kept = ~negative
        if self._is_mirrored(table, edges):
            mirrors = edges & (table.us > table.vs)
            report.skip("mirror", int(mirrors.sum()))
            edges = edges & ~mirrors
            kept = kept & ~mirrors
        self._batches.clear()
        report.edges = duplicates.count_edges(table, edges)
        report.merged = int(edges.sum()) - report.edges
        if report.merged and rule in ("max", "first"):
            kept[duplicates.superseded_rows(table, edges, rule)] = False
        elif report.merged and rule is None and self.mirrored == "maybe":
            report.note("repeated and opposite entries add up: to count the largest, set `duplicates=max`")
        return kept

    def _is_mirrored(self, table: EdgeTable, edges: NDArray[np.bool_]) -> bool:
        """Whether each edge is listed from both ends, and is to count once."""
        if self.mirrored == "no" or (self.mirrored == "maybe" and self.options.duplicates) or not edges.any():
            return False
        row = duplicates.row_without_mirror(table, edges)
        if row is not None and self.mirrored == "always":
            u = table.names[table.us[row]]
            v = table.names[table.vs[row]]
            line = _joined((batch.lines for batch in self._batches), np.int64)[row]
            raise FormatError(f"vertex {u} lists {v}, but {v} does not list {u} with the same weight", line)
        if row is None and self.mirrored == "maybe":
            kind = "list" if self.report.format == "adjlist" else "matrix"
            self.report.note(
                f"the {kind} is symmetric, so each edge counts once: for twice, set `duplicates=sum`"
            )
        return row is None

    def _warn_of_few_edges(self) -> None:
        report = self.report
        if not report.edges:
            report.note("the file gives no edges: if it should, set `format=NAME` or `delimiter=CHARACTER`")
        elif "source" in report.columns and 2 * report.skipped.get("loop", 0) > report.rows:
            report.note(
                "most rows are loops: if the file is no edge list, set `format=matrix` or `format=adjlist`"
            )


def missing_end(role: str, line: int) -> FormatError:
    """The error for a row without a source or a target."""
    return FormatError(f"the row has no {role}: fill it in, or remove the row if it is no edge", line)


def _joined(arrays: Iterable[NDArray[Any]], dtype: type) -> NDArray[Any]:
    return np.concatenate([np.empty(0, dtype), *arrays])


def numbered_names(count: int, prefix: str = "") -> list[str]:
    """The names 1 to `count`, each after the prefix."""
    return [f"{prefix}{number}" for number in range(1, count + 1)]
