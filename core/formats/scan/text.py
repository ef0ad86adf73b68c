"""A file as decoded text, in chunks."""

import codecs
import itertools
import re
from collections.abc import Iterator

from ..errors import FileLimitError, FormatError
from .source import FileSource, take_head

MAX_ITEM = 1 << 26
"""The longest row, string or JSON record."""


class DecodedText:
    """The text of a file. `head` is its start.

    Line ends stay as they are. There is no byte-order mark at the start, and no NUL anywhere.
    """

    def __init__(self, source: FileSource, encoding: str) -> None:
        self._source = source
        self._encoding = encoding
        self.head = take_head(self.chunks(track=False), "")

    def chunks(self, track: bool = True) -> Iterator[str]:
        """One pass over the text, which is progress if `track`. Raises `FormatError` for invalid bytes."""
        decoder = codecs.getincrementaldecoder(self._encoding)()
        for index, chunk in enumerate(itertools.chain(self._source.chunks(track), [b""])):
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeError:
                message = f"the text is not valid {self._encoding}: correct it, or set `encoding=NAME`"
                raise FormatError(message, self._line_of("\ufffd")) from None
            if "\0" in text:
                raise FormatError("there is a NUL character, which no name may hold", self._line_of("\0"))
            if text := text.lstrip("\ufeff") if index == 0 else text:
                yield text

    def first_lines(self, count: int) -> list[str]:
        """So many lines of `head`, without their ends."""
        return re.split(r"\r\n?|\n", self.head, maxsplit=count)[:count]

    def _line_of(self, character: str) -> int:
        """The line on which a character first occurs."""
        line = 1
        last = ""
        for text in codecs.iterdecode(self._source.chunks(), self._encoding, "replace"):
            before, found, _ = text.partition(character)
            line += count_line_ends(last + before) - count_line_ends(last)
            last = before[-1:]
            if found:
                break
        return line


def count_line_ends(text: str) -> int:
    """How many lines end in the text, whether with LF, CR or both."""
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


def check_item_size(size: int, line: int) -> None:
    """Raise `FileLimitError` if a row or a value of this size is too long."""
    if size > MAX_ITEM:
        raise FileLimitError(
            f"a row or value is longer than {MAX_ITEM} characters: is a quote left open?", line
        )
