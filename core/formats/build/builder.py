"""Where every reader sends its rows, and what turns them into a result."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Int32s, Int64s
from ...model.table import EdgeTable
from ..errors import FileLimitError, FormatError
from ..options import NONE, ReadOptions
from ..result import ReadResult, Report
from ..scan.cells import Cells
from ..scan.decimals import Decimals
from ..scan.names import Names
from . import duplicates
from .precision import choose_precision, to_units
from .times import Times
from .weights import Weights


class _Part(NamedTuple):
    us: Int32s
    vs: Int32s
    weights: Decimals
    lines: Int64s


class Builder:
    """A reader either gives names to `number`, or numbers the vertices itself and sets `names`."""

    def __init__(self, options: ReadOptions, report: Report, precision: int | None, need_times: bool) -> None:
        self.options = options
        self.report = report
        self.seen = Names()
        self.names: list[str] | None = None
        self.mirrored: Literal["no", "maybe", "always"] = "no"  # whether each edge is listed from both ends
        self.events: tuple[list[dict[str, Any]], list[int]] | None = None
        self._precision = precision
        self._need_times = need_times
        self._weights, self._times = Weights(options, report), Times(options, report)
        self._parts: list[_Part] = []

    def check_vertex_count(self, count: int, line: int | None = None) -> None:
        if count > self.options.max_vertices:
            raise FileLimitError(
                f"there are more than {self.options.max_vertices} vertices", line, "max_vertices"
            )

    def check_depth(self, depth: int, line: int) -> None:
        if depth > self.options.max_depth:
            raise FileLimitError(f"the file is nested over {self.options.max_depth} deep", line, "max_depth")

    def drops_sign(self) -> None:
        """Take each weight's size, whatever `negative` says. Call it before the first row."""
        self._weights = Weights(replace(self.options, negative="abs"), self.report)

    def number(self, names: Cells) -> Int32s:
        numbers = self.seen.number(names)
        self.check_vertex_count(self.seen.count)
        return numbers

    def add_named(
        self, us: Cells, vs: Cells, lines: Int64s, weights: Cells | None, times: Cells | None
    ) -> None:
        """`us` and `vs` share their buffer."""
        if (unnamed := us.empty | vs.empty).any():
            at = np.argmax(unnamed)
            role = "source" if us.empty[at] else "target"
            raise FormatError(
                f"the row has no {role}: fill it in, or remove the row if it is no edge", lines[at]
            )
        starts = np.stack([us.starts, vs.starts], 1).ravel()
        ends = np.stack([us.ends, vs.ends], 1).ravel()
        numbers = self.number(Cells(us.data, starts, ends))
        self.add(numbers[::2], numbers[1::2], lines, weights, times)

    def add(
        self, us: Int32s, vs: Int32s, lines: Int64s, weights: Cells | None, times: Cells | None = None
    ) -> None:
        if times is not None:
            self._times.add(times, lines, self.report.rows)
        numbers = self._weights.parse(None if self.options.weight == NONE else weights, lines)
        self._parts.append(_Part(us, vs, numbers, lines))
        self.report.rows += len(lines)

    def finish(self) -> ReadResult:
        report = self.report
        times = self._finish_times()
        names = self.seen.texts() if self.names is None else self.names
        table, negative = self._table(names)
        kept = self._merge(table, negative)
        if not kept.all():
            table = replace(table, us=table.us[kept], vs=table.vs[kept], weights=table.weights[kept])
            times = None if times is None else times[kept]
        if not self._weights.any_given:
            report.columns.pop("weight", None)
        report.vertices = len(names)
        report.rounded = table.rounded
        report.precision = table.precision
        if self.events is None:
            return ReadResult(table, report.as_dict(), times)
        # The rows served only to choose a precision: what the events build is for the engine to say.
        report = replace(
            report, rows=len(self.events[0]), vertices=0, edges=0, merged=0, skipped={}, rounded=0
        )
        table = EdgeTable([], table.us[:0], table.vs[:0], table.weights[:0], table.precision)
        return ReadResult(table, report.as_dict(), None, *self.events)

    def _finish_times(self) -> NDArray[np.float64] | None:
        try:
            return self._times.finish(self.report.rows)
        except FormatError as error:
            if self._need_times:
                raise
            self.report.ignored_columns.append(self.report.columns.pop("time"))
            self.report.note(f"the times were not used: {error}")
            return None

    def _table(self, names: list[str]) -> tuple[EdgeTable, NDArray[np.bool_]]:
        """All rows, and which of them are negative. Those and loops weigh 0."""
        thousands = self._weights.thousands_form()
        negative = _joined((part.weights.mantissas < 0 for part in self._parts), np.bool_)
        for us, vs, (mantissas, exponents, forms), _ in self._parts:
            mantissas[(mantissas < 0) | (us == vs)] = 0
            if thousands is not None:
                exponents[forms == thousands] += 3
        precision = self._precision
        if precision is None:
            precision = choose_precision([part.weights for part in self._parts], len(names), self.report)
        weights = np.empty(len(negative), np.int64)
        rounded = 0
        row = 0
        for part in self._parts:
            weights[row : row + len(part.lines)], count = to_units(part.weights, precision, part.lines)
            rounded = rounded + count
            row = row + len(part.lines)
        us = _joined((part.us for part in self._parts), np.int32)
        vs = _joined((part.vs for part in self._parts), np.int32)
        return EdgeTable(names, us, vs, weights, precision, rounded), negative

    def _merge(self, table: EdgeTable, negative: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Count edges and skipped rows, and return the rows to keep. Rows that add up are all kept."""
        report = self.report
        rule = self.options.duplicates
        loops = (table.us == table.vs) & ~negative
        edges = table.weights > 0
        kept = ~negative
        report.skip("negative", int(negative.sum()))
        report.skip("loop", int(loops.sum()))
        report.skip("zero", int((kept & ~loops & ~edges).sum()))
        if self._is_mirrored(table, edges):
            mirrors = edges & (table.us > table.vs)
            report.skip("mirror", int(mirrors.sum()))
            edges = edges & ~mirrors
            kept = kept & ~mirrors
        self._parts.clear()
        report.edges = duplicates.count_edges(table, edges)
        report.merged = int(edges.sum()) - report.edges
        if report.merged and rule in ("max", "first"):
            kept[duplicates.losers(table, edges, rule)] = False
        return kept

    def _is_mirrored(self, table: EdgeTable, edges: NDArray[np.bool_]) -> bool:
        if self.mirrored == "no" or (self.mirrored == "maybe" and self.options.duplicates) or not edges.any():
            return False
        row = duplicates.row_without_mirror(table, edges)
        if row is not None and self.mirrored == "always":
            u, v = table.names[table.us[row]], table.names[table.vs[row]]
            line = _joined((part.lines for part in self._parts), np.int64)[row]
            raise FormatError(f"vertex {u} lists {v}, but {v} does not list {u} with the same weight", line)
        if row is None and self.mirrored == "maybe":
            self.report.note(
                "the matrix is symmetric, so each edge counts once: for twice, set `duplicates=sum`"
            )
        return row is None


def _joined(arrays: Iterable[NDArray[Any]], dtype: type) -> NDArray[Any]:
    return np.concatenate([np.empty(0, dtype), *arrays])


def numbered_names(count: int, prefix: str = "") -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]
