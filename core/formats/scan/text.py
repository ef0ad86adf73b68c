"""A file as decoded text, in chunks."""

import codecs
import itertools
from collections.abc import Iterator

from ..errors import FileLimitError, FormatError
from .source import Source, take_head

MAX_ITEM = 1 << 26
"""The longest row, string or JSON record."""


class Text:
    """Line ends stay as they are. There is no byte-order mark at the start, and no NUL anywhere."""

    def __init__(self, source: Source, encoding: str) -> None:
        self._source = source
        self._encoding = encoding
        self.head = take_head(self.chunks(track=False), "")

    def chunks(self, track: bool = True) -> Iterator[str]:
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

    def _line_of(self, character: str) -> int:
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
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)


def check_item_size(size: int, line: int) -> None:
    if size > MAX_ITEM:
        raise FileLimitError(
            f"a row or value is longer than {MAX_ITEM} characters: is a quote left open?", line
        )
