"""A file's bytes, decompressed, as often as they are needed."""

import io
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, AnyStr, TypeAlias

from ..errors import FileLimitError, FormatError
from .compression import choose_member, compression_of, decompress

Progress: TypeAlias = Callable[[int, int], None]

CHUNK = 1 << 19
"""Bytes handled at a time: small enough that no call on them holds the GIL for long."""

HEAD = 1 << 16
"""The start of a file, from which its encoding, format and layout are guessed."""


def take_head(chunks: Iterator[AnyStr], empty: AnyStr) -> AnyStr:
    """The first `HEAD` bytes or characters."""
    head = empty
    while len(head) < HEAD and (chunk := next(chunks, None)):
        head += chunk
    return head[:HEAD]


class FileSource:
    """A file or its content. `size` counts the bytes as they are stored, and `head` is decompressed.

    Of a zip archive, `member` is the file that is read and `other_members` are those that are not.
    A workbook is a zip archive too, but is left as it is.
    """

    def __init__(self, content: bytes | Path, max_bytes: int, progress: Progress | None) -> None:
        self._content = content
        self._max_bytes = max_bytes
        self._progress = progress
        self._done = 0
        self._size_checked = False
        self.compression: str | None = None
        self.member: str | None = None
        self.other_members: list[str] = []
        if isinstance(content, Path) and not content.is_file():  # a pipe can be read only once
            self._content = self.whole()
            self._size_checked = False
        with self._open() as file:
            self.compression = compression_of(file.read(10))
            self.size = file.seek(0, io.SEEK_END)
            if self.compression == "zip":
                self.member, self.other_members = choose_member(file)
                self.compression = "zip" if self.member else None
        self.head = take_head(self.chunks(), b"")

    def chunks(self, track: bool = False) -> Iterator[bytes]:
        """One pass over the decompressed bytes. With `track`, it counts as progress."""
        with self._open() as stored:
            chunks: Iterator[bytes] = iter(partial(stored.read, CHUNK), b"")
            if self.compression:
                chunks = decompress(stored, self.compression, self.member, CHUNK)
            total = 0
            for chunk in chunks:
                total += len(chunk)
                self.check_size(total)
                yield chunk
                if track:
                    self.advance(stored.tell())
        self._size_checked = True

    def whole(self) -> bytes:
        """All the decompressed bytes at once."""
        buffer = io.BytesIO()
        buffer.writelines(self.chunks())
        return buffer.getvalue()

    def check_size(self, size: int) -> None:
        """Raise `FileLimitError` if the file may not hold so many bytes."""
        if size > self._max_bytes:
            cause = f"the file holds more than {self._max_bytes} bytes, so split it"
            raise FileLimitError(cause, limit="max_bytes")

    def check_decompressed_size(self) -> None:
        """Refuse a file that unpacks to too much before any of its rows takes memory."""
        if self.compression and not self._size_checked:
            deque(self.chunks(), maxlen=0)

    def advance(self, done: int) -> None:
        """Report that `done` stored bytes have been read. Progress never goes back."""
        self._done = max(self._done, done)
        if self._progress:
            self._progress(self._done, self.size)

    def _open(self) -> IO[bytes]:
        if not isinstance(self._content, Path):
            return io.BytesIO(self._content)
        try:
            return self._content.open("rb")
        except OSError as error:
            raise FormatError(f"cannot read {self._content}: {error.strerror}") from None
