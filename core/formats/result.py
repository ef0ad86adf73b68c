"""What reading a file gives."""

from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.table import EdgeTable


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

    def skip(self, reason: str, count: int = 1) -> None:
        if count:
            self.skipped[reason] = self.skipped.get(reason, 0) + int(count)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(frozen=True)
class ReadResult:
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
