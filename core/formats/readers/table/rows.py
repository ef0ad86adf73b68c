"""A table's rows, handed to the builder by their layout."""

import re
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from ....jit import Int64s
from ....model.values import show
from ...build.builder import Builder
from ...errors import FormatError
from ...scan.cells import Cells, Rows
from .layout import Layout

_TOTAL = re.compile(r"(?:grand |sub-?)?totals?:?|sum:?", re.IGNORECASE)
_ROW_COUNT = re.compile(r"\([0-9]+ rows?(?: affected)?\)")


def add_rows(
    batches: Iterable[Rows],
    layout: Layout,
    builder: Builder,
    to_weights: Callable[[Cells], Cells] | None = None,
) -> None:
    roles = layout.roles
    for rows in batches:
        rows = rows.take((rows.lines >= layout.first_line) & (rows.widths > 0))
        if layout.ruled:
            rows = _without_count(rows, builder)
        _check_widths(rows, layout)
        if layout.header:
            rows = _without_headers(rows, layout, builder)
        us, vs = rows.column(roles["source"]), rows.column(roles["target"])
        if (lacking := us.empty | vs.empty).any():
            kept = ~_totals(rows, lacking, builder)
            rows = rows.take(kept)
            us = us.take(kept)
            vs = vs.take(kept)
        weights = rows.column(roles["weight"]) if "weight" in roles else None
        if weights and to_weights:
            weights = to_weights(weights)
        if layout.joined:
            us, vs = _parted(us, vs, rows.lines)
        if layout.bipartite:
            builder.report.note(
                "the graph is bipartite: its sides are the vertices r1, r2, ... and c1, c2, ..."
            )
            us, vs = _sides(us, vs)
        builder.add_named(us, vs, rows.lines, weights, _times(rows, layout))


def _check_widths(rows: Rows, layout: Layout) -> None:
    if (wide := rows.widths > layout.width).any():
        at = np.argmax(wide)
        raise FormatError(
            f"the row has {rows.widths[at]} columns, but the table has {layout.width}: "
            "put quotes around cells that hold the delimiter, or set `delimiter=CHARACTER`",
            rows.lines[at],
        )


def _without_headers(rows: Rows, layout: Layout, builder: Builder) -> Rows:
    """Files that were joined repeat their header."""
    repeated = np.ones(rows.size, np.bool_)
    for index, name in enumerate(layout.header):
        repeated &= rows.column(index).equal(name)
        if not repeated.any():
            return rows
    builder.report.skip("header", int(repeated.sum()))
    return rows.take(~repeated)


def _totals(rows: Rows, lacking: NDArray[np.bool_], builder: Builder) -> NDArray[np.bool_]:
    """Of the rows that lack an end, those that say that they are a spreadsheet's sums."""
    for at in np.flatnonzero(lacking):
        if not _TOTAL.fullmatch(next(filter(None, rows.row(at)), "")):
            lacking[at:] = False  # this row will be refused
            break
    builder.report.skip("total", int(lacking.sum()))
    return lacking


def _without_count(rows: Rows, builder: Builder) -> Rows:
    if rows.size and _ROW_COUNT.fullmatch(" ".join(rows.row(rows.size - 1))):
        builder.report.skip("title")
        return rows.take(slice(-1))
    return rows


def _parted(names: Cells, relations: Cells, lines: Int64s) -> tuple[Cells, Cells]:
    us, vs = [], []
    for name, relation, line in zip(names.texts(), relations.texts(), lines, strict=True):
        if len(ends := name.split(f" ({relation}) ")) != 2:
            raise FormatError(f"the name {show(name)} does not read `source (interaction) target`", line)
        us.append(ends[0])
        vs.append(ends[1])
    return _in_one_buffer(us, vs)


def _sides(us: Cells, vs: Cells) -> tuple[Cells, Cells]:
    rs, cs = ([name and side + name for name in ends.texts()] for side, ends in (("r", us), ("c", vs)))
    return _in_one_buffer(rs, cs)


def _in_one_buffer(us: list[str], vs: list[str]) -> tuple[Cells, Cells]:
    both = Cells.of(us + vs)
    return both.take(np.arange(len(us))), both.take(np.arange(len(us), both.size))


def _times(rows: Rows, layout: Layout) -> Cells | None:
    if "time" not in layout.roles:
        return None
    times = rows.column(layout.roles["time"])
    if layout.clock is None:
        return times
    pairs = zip(times.texts(), rows.column(layout.clock).texts(), strict=True)
    return Cells.of([f"{date} {clock}".strip() for date, clock in pairs])
