"""Many short texts in one buffer, so that kernels can work on them without a Python object each."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ...jit import Bytes, Int32s

_MAX_COLUMNS = 1 << 14


class Cells(NamedTuple):
    """Cell `i` is the UTF-8 text `data[starts[i]:ends[i]]`."""

    data: Bytes
    starts: Int32s
    ends: Int32s

    @classmethod
    def of(cls, texts: Sequence[str]) -> Self:
        """Cells with these texts, which must hold no NUL and no lone surrogate."""
        data = np.frombuffer(bytearray("\0".join([*texts, ""]).encode()), np.uint8)
        ends = np.flatnonzero(data == 0).astype(np.int32)
        return cls(data, np.append(np.int32(0), ends + 1)[:-1], ends)

    @property
    def size(self) -> int:
        return len(self.starts)

    @property
    def empty(self) -> NDArray[np.bool_]:
        """Which cells are empty."""
        return self.starts == self.ends

    def take(self, chosen: NDArray[Any]) -> "Cells":
        """The cells at these indices, or where this mask is true. They share the buffer."""
        return Cells(self.data, self.starts[chosen], self.ends[chosen])

    def text(self, index: int | np.integer[Any]) -> str:
        return self.data[self.starts[index] : self.ends[index]].tobytes().decode()

    def texts(self) -> list[str]:
        view = self.data.data
        return [
            str(view[a:b], "utf-8") for a, b in zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        ]

    def equal(self, text: str) -> NDArray[np.bool_]:
        """Which cells have this text."""
        wanted = text.encode()
        same = self.ends - self.starts == len(wanted)
        for offset, byte in enumerate(wanted):
            if not same.any():
                break
            same[same] = self.data[self.starts[same] + offset] == byte
        return same


class Rows(NamedTuple):
    """Row `i` starts on line `lines[i]`, and is the `widths[i]` cells from `firsts[i]` on."""

    cells: Cells
    firsts: Int32s
    widths: Int32s
    lines: NDArray[np.int64]

    @classmethod
    def of(cls, rows: Sequence[tuple[int, Sequence[str]]]) -> Self:
        """Rows from pairs of a line and its cells."""
        widths = np.array([len(row) for _, row in rows], np.int32)
        cells = Cells.of([cell for _, row in rows for cell in row])
        lines = np.array([line for line, _ in rows], np.int64)
        return cls(cells, np.cumsum(widths, dtype=np.int32) - widths, widths, lines)

    @property
    def size(self) -> int:
        return len(self.lines)

    def take(self, chosen: NDArray[Any] | slice) -> "Rows":
        """The rows at these indices, in this slice, or where this mask is true."""
        if isinstance(chosen, np.ndarray) and chosen.dtype == np.bool_ and chosen.all():
            return self
        return Rows(self.cells, self.firsts[chosen], self.widths[chosen], self.lines[chosen])

    def column(self, index: int) -> Cells:
        """One cell of each row. A row that is too short gives an empty cell."""
        present = self.widths > index
        if present.all():
            return self.cells.take(self.firsts + index)
        starts, ends = np.zeros((2, self.size), np.int32)
        cells = self.cells.take(self.firsts[present] + index)
        starts[present] = cells.starts
        ends[present] = cells.ends
        return Cells(self.cells.data, starts, ends)

    def flat(self) -> tuple[Cells, NDArray[np.intp], NDArray[np.intp]]:
        """All cells in order, with the row and the column of each."""
        rows = np.repeat(np.arange(self.size), self.widths)
        columns = np.arange(len(rows)) - (np.cumsum(self.widths) - self.widths)[rows]
        return self.cells.take(self.firsts[rows] + columns), rows, columns

    def row(self, index: int | np.integer[Any]) -> list[str]:
        """The texts of one row, cut off past the width of a spreadsheet."""
        return self.cells.take(self.firsts[index] + np.arange(min(self.widths[index], _MAX_COLUMNS))).texts()
