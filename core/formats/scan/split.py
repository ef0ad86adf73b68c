"""Text to rows of cells, a chunk at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..errors import FormatError
from . import split_kernel as kernel
from .cells import Cells, Rows
from .text import check_item_size


@dataclass(frozen=True)
class Dialect:
    """How a text is split into cells."""

    delimiter: str = " "  # a space stands for any run of spaces and tabs
    quote: str = "\0"  # text holds no NUL, so that means no quotes
    comments: str = "%"
    spaced_comments: str = ""  # these start a comment only before a space, since names start with them too
    max_width: int = 0  # if not 0, the cell in this column takes the rest of its line


class Splitter:
    """Splits one pass over a text into rows. A blank line is a row of width 0, and a comment is no row."""

    def __init__(self, dialect: Dialect) -> None:
        self._marks = np.zeros(256, np.uint8)
        self._marks[list(dialect.comments.encode())] = kernel.COMMENT
        self._marks[list(dialect.spaced_comments.encode())] = kernel.COMMENT_IF_SPACED
        self._state = np.zeros(kernel.CONSUMED + 1, np.int64)
        self._state[kernel.DELIMITER] = ord(dialect.delimiter)
        self._state[kernel.QUOTE] = ord(dialect.quote)
        self._state[kernel.MAX_WIDTH] = dialect.max_width
        self._state[kernel.LINE] = 1

    @property
    def comment_count(self) -> int:
        return int(self._state[kernel.COMMENTS])

    @property
    def unspaced_comment_line(self) -> int:
        """The line of the last comment that could also be a row, as `#a b` could, or 0."""
        return int(self._state[kernel.UNSPACED_COMMENT_LINE])

    def rows(self, chunks: Iterable[str]) -> Iterator[Rows]:
        """The rows, in batches. Raises `FormatError` if a quote is never closed."""
        pending = bytearray()
        tried = 0
        for chunk in chunks:
            pending += chunk.encode()
            check_item_size(len(pending), self._state[kernel.LINE])
            # A row that outlasts a chunk is tried again once it has doubled, which keeps the time linear.
            if len(pending) >= 2 * tried:
                whole_lines = max(pending.rfind(b"\n"), pending.rfind(b"\r", 0, -1)) + 1
                yield self._split(pending, whole_lines)
                tried = len(pending)
        if pending := pending.removesuffix(b"\x1a"):  # DOS marks a file's end so
            pending += b"" if pending.endswith(b"\n") else b"\n"
            yield self._split(pending, len(pending))
        if pending:
            raise FormatError(
                "a quote is never closed: close it, or set `quote=none`", self._state[kernel.LINE]
            )

    def _split(self, pending: bytearray, size: int) -> Rows:
        """Take the complete rows in the first `size` bytes out of `pending`."""
        data = np.frombuffer(pending[:size], np.uint8)
        starts, ends, firsts = np.empty((3, size + 1), np.int32)
        lines = np.empty(size, np.int64)
        count = kernel.split_rows(data, self._marks, self._state, starts, ends, firsts, lines)
        del pending[: self._state[kernel.CONSUMED]]
        return Rows(
            Cells(data, starts, ends), firsts[:count], np.diff(firsts[: count + 1]), lines[:count].copy()
        )


def first_row(batches: Iterator[Rows]) -> tuple[list[str], int, Rows]:
    """The first row that is not blank, its line, and the rest of its batch."""
    for rows in batches:
        if rows.widths.any():
            index = int(np.argmax(rows.widths > 0))
            return rows.row(index), int(rows.lines[index]), rows.take(slice(index + 1, None))
    raise FormatError("the file holds nothing but comments and blank lines")
