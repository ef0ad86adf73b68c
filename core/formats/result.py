"""What reading a file gives."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.table import EdgeTable
from ..model.values import show

_SHOWN_LINES = 5
_SHOWN_NAMES = 30
_SKIPPED_AS = {
    "title": "skipped as no part of the table (`skip_lines=N` says where it starts)",
    "header": "skipped as a repeated header",
    "total": "skipped as a total",
    "loop": "loops add no edge",
    "zero": "weights of 0 add no edge",
    "negative": "dropped for a negative weight",
}


def listed(names: Sequence[str], most: int = _SHOWN_NAMES) -> str:
    """The first names, quoted for a message."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(show, names[:most])) + rest


@dataclass
class Report:
    """What a reader found and chose. docs/formats.md explains each field."""

    format: str = ""
    compression: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    header_line: int | None = None
    columns: dict[str, str] = field(default_factory=dict)
    ignored_columns: list[str] = field(default_factory=list)
    rows: int = 0
    vertices: int = 0
    edges: int = 0
    merged: int = 0
    skipped: dict[str, int] = field(default_factory=dict)
    rounded: int = 0
    precision: int = 0
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._skipped_lines: dict[str, list[int]] = {}  # the first few for each reason
        self._numeric_columns: list[str] = []  # of the ignored ones

    def skip(self, reason: str, count: int = 1) -> None:
        """Count what needs no note, such as comments."""
        if count:
            self.skipped[reason] = self.skipped.get(reason, 0) + int(count)

    def skip_lines(self, reason: str, lines: Sequence[int] | NDArray[np.int64]) -> None:
        """Count rows that give no edge. A note will name their first lines."""
        if len(lines):
            self.skip(reason, len(lines))
            known = self._skipped_lines.setdefault(reason, [])
            known += map(int, lines[: _SHOWN_LINES - len(known)])

    def ignore(self, name: str, is_numeric: bool = False) -> None:
        """List a column or an attribute of edges that is not used. A note will name it."""
        self.ignored_columns.append(name)
        if is_numeric:
            self._numeric_columns.append(name)

    def note(self, text: str) -> None:
        """Add a note, unless it is there."""
        if text not in self.notes:
            self.notes.append(text)

    def note_what_is_unused(self) -> None:
        """Name the ignored columns and the skipped rows, in the same words for every format."""
        if self.ignored_columns:
            self.note(f"columns or attributes that were not used: {listed(self.ignored_columns)}")
        if self._numeric_columns and "weight" not in self.columns:
            way_out = f"set `weight={self._numeric_columns[0]}`"
            self.note(f"each row weighs 1: for weights from an ignored column, {way_out}")
        for reason, lines in self._skipped_lines.items():
            rest = self.skipped[reason] - len(lines)
            places = ", ".join(f"line {line}" for line in dict.fromkeys(lines))
            self.note(f"{_SKIPPED_AS[reason]}: {places}{f' and {rest} more' if rest else ''}")

    def as_dict(self) -> dict[str, Any]:
        """The fields, ready for JSON."""
        return asdict(self)


@dataclass(frozen=True)
class ReadResult:
    """A file's graph, or its events, and the report on how it was read."""

    table: EdgeTable
    """The rows in the file's order. With `events` it is empty, and only its `precision` counts."""

    report: dict[str, Any]
    """The fields of `Report`, ready for JSON."""

    times: NDArray[np.float64] | None = None
    """Epoch seconds per row of `table`, NaN where a row has none; `None` if no row has one."""

    events: list[dict[str, Any]] | None = None
    """For `LiveGraph.apply`, from a file of events that are not all `add_edge`. Fractions are `Decimal`."""

    event_lines: list[int] | None = None
    """The line of each event, to name the one that the engine refuses."""
