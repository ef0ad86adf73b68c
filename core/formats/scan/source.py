"""A file's bytes, decompressed, as often as they are needed."""

import gzip
import io
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import AnyStr, BinaryIO, TypeAlias

from ..errors import FileLimitError, FormatError

Progress: TypeAlias = Callable[[int, int], None]

CHUNK = 1 << 19
"""Bytes handled at a time: small enough that no call on them holds the GIL for long."""


HEAD = 1 << 16
"""The start of a file, from which its encoding, format and layout are guessed."""


def leading(chunks: Iterator[AnyStr], head: AnyStr) -> AnyStr:
    while len(head) < HEAD and (chunk := next(chunks, None)):
        head += chunk
    return head[:HEAD]


class Source:
    def __init__(self, content: bytes | Path, max_bytes: int, progress: Progress | None) -> None:
        # A pipe can be read only once.
        piped = isinstance(content, Path) and not content.is_file()
        self._content = content
        self._max_bytes = max_bytes
        self._progress = progress
        self._done = 0
        self.gzipped = False
        if piped:
            self._content = self.whole()
        with self._open() as file:
            self.gzipped = file.read(2) == b"\x1f\x8b"
            self.size = file.seek(0, io.SEEK_END)
        self.head = leading(self.chunks(), b"")

    def _open(self) -> BinaryIO:
        if not isinstance(self._content, Path):
            return io.BytesIO(self._content)
        try:
            return self._content.open("rb")
        except OSError as error:
            raise FormatError(f"cannot read {self._content}: {error.strerror}") from None

    def chunks(self, track: bool = False) -> Iterator[bytes]:
        """With `track`, this pass over the file counts as progress."""
        with self._open() as raw:
            file = gzip.GzipFile(fileobj=raw) if self.gzipped else raw
            total = 0
            while chunk := _read(file):
                total += len(chunk)
                self.check_size(total)
                yield chunk
                if track:
                    self.advance(raw.tell())

    def whole(self) -> bytes:
        buffer = io.BytesIO()
        buffer.writelines(self.chunks())
        return buffer.getvalue()

    def check_size(self, size: int) -> None:
        if size > self._max_bytes:
            raise FileLimitError(f"the file holds more than {self._max_bytes} bytes (`max_bytes`): split it")

    def advance(self, done: int) -> None:
        self._done = max(self._done, done)
        if self._progress:
            self._progress(self._done, self.size)


def _read(file: BinaryIO | gzip.GzipFile) -> bytes:
    try:
        return file.read(CHUNK)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise FormatError(f"the gzip data is damaged or cut short: {error}") from None
