"""JSON a record at a time, with line numbers. Parsing a large file in one call would hold the GIL."""

import contextlib
import json
import re
from collections.abc import Iterator
from typing import Any

from ..build.builder import GraphBuilder
from ..errors import FileLimitError, FormatError
from ..scan.text import DecodedText, check_item_size, count_line_ends

_NOT_SPACE = re.compile(r"[^ \t\r\n\ufeff]")
_SPACES = re.compile(r"[ \t\r\n]*+(?=[\[{])")
_COMMA = re.compile(r"[ \t\r\n]*+,[ \t\r\n]*+")
_LINE_END = re.compile(r"[\r\n]")
_LONGEST_WORD = len("-Infinity") + len("\\uD83D\\uDE00")  # a fault this near the buffer's end may be its end


class JsonNumber(str):
    """A number as it is written."""

    __slots__ = ()


class JsonStream:
    """Reads a text value by value. Each method raises `FormatError` where the JSON is broken."""

    def __init__(self, text: DecodedText, builder: GraphBuilder) -> None:
        self._chunks = text.chunks()
        self._builder = builder
        self._decode = json.JSONDecoder(
            parse_int=JsonNumber, parse_float=JsonNumber, parse_constant=JsonNumber
        ).raw_decode
        self._buffer = ""
        self._at = 0
        self._counted = 0  # the place in the buffer up to which lines are counted
        self._line = 1  # of that place
        self._depth = 0

    def line(self) -> int:
        """The line on which the next value starts."""
        self.peek()
        return self._line_at(self._at)

    def _line_at(self, place: int) -> int:
        self._line += count_line_ends(self._buffer[self._counted : place])
        self._counted = place
        return self._line

    def _fill(self) -> bool:
        """At least double the unread part of the buffer. Return False at the end of the file."""
        done = self._at - self._buffer.endswith("\r", 0, self._at)  # it may be half of a line end
        check_item_size(len(self._buffer) - done, self._line_at(done))
        parts = [self._buffer[done:]]
        size = 0
        while size <= len(parts[0]) and (chunk := next(self._chunks, "")):
            parts.append(chunk)
            size += len(chunk)
        if size:
            self._buffer = "".join(parts)
            self._at -= done
            self._counted = 0
        return bool(size)

    def peek(self) -> str:
        """The next character that is not a space, or "" at the end."""
        while not (match := _NOT_SPACE.search(self._buffer, self._at)):
            self._at = len(self._buffer)
            if not self._fill():
                return ""
        self._at = match.start()
        return match[0]

    def skip_comments(self) -> None:
        """Skip the lines between documents that start with #, // or the fence of Markdown."""
        while self.peek() in ("#", "/", "`"):
            while not (end := _LINE_END.search(self._buffer, self._at)) and self._fill():
                pass
            self._at = end.start() if end else len(self._buffer)
            self._builder.report.skip("comment")

    def value(self) -> Any:
        """The next value, whole. Its numbers are `JsonNumber`."""
        self.peek()
        while True:
            try:
                value, end = self._decode(self._buffer, self._at)
            except json.JSONDecodeError as error:
                cut_short = error.pos + _LONGEST_WORD > len(self._buffer) or error.msg.startswith(
                    "Unterminated"
                )
                if cut_short and self._fill():
                    continue
                fault = error.msg.lower().removesuffix(" at").removesuffix(" starting")
                raise FormatError(f"the JSON is broken: {fault}", self._line_at(error.pos)) from None
            except RecursionError:
                raise FileLimitError("the JSON is nested too deeply", self.line(), "max_depth") from None
            if end + _LONGEST_WORD <= len(self._buffer) or not self._fill():
                break
        if end - self._at > 2 * (self._builder.options.max_depth - self._depth):
            self._builder.check_depth(self._depth + _depth_of(value), self._line_at(self._at))
        self._at = end
        return value

    def values(self) -> Iterator[tuple[Any, int]]:
        """Each element of the array that comes next, with its line."""
        for _ in self._entries("[", "]"):
            yield from self.run(_COMMA)

    def run(self, between: re.Pattern[str] = _SPACES) -> Iterator[tuple[Any, int]]:
        """The next value and those that follow it after `between`, each with its line.

        It stops before a value that is broken or near the buffer's end, which `value` must then read. Most
        records are neither, and this loop spares them the calls that `value` makes.
        """
        line = self.line()
        yield self.value(), line
        buffer = self._buffer
        decode = self._decode
        at = self._at
        safe = len(buffer) - _LONGEST_WORD
        depth = self._builder.options.max_depth - self._depth
        with contextlib.suppress(json.JSONDecodeError, RecursionError):  # `value` will meet it again
            while gap := between.match(buffer, at):
                value, at = decode(buffer, start := gap.end())
                if at > safe or (at - start > 2 * depth and _depth_of(value) > depth):
                    return
                self._at = at
                yield value, self._line_at(start)

    def members(self) -> Iterator[str]:
        """Each key of the object that comes next. The caller takes its value."""
        for _ in self._entries("{", "}"):
            if self.peek() != '"':
                raise FormatError("the JSON is broken: expected a key in double quotes", self.line())
            key = self.value()
            self._expect(":")
            yield key

    def _entries(self, opening: str, closing: str) -> Iterator[None]:
        """Yield once before each entry of the array or object that comes next."""
        self._expect(opening)
        self._depth += 1
        self._builder.check_depth(self._depth, self.line())
        if self.peek() == closing:
            self._expect(closing)
        else:
            yield
            while self._expect("," + closing) == ",":
                yield
        self._depth -= 1

    def _expect(self, choices: str) -> str:
        if not (found := self.peek()) or found not in choices:
            raise FormatError(f"the JSON is broken: expected {' or '.join(map(repr, choices))}", self.line())
        self._at += 1
        return found


def _depth_of(value: Any) -> int:
    depth = 0
    level = [value]
    while level := [each for each in level if isinstance(each, list | dict)]:
        depth += 1
        level = [inner for each in level for inner in (each.values() if isinstance(each, dict) else each)]
    return depth
