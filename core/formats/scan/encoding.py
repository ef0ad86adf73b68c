"""Which encoding a text file has."""

import codecs
import re

from ...model.values import show
from ..errors import FormatError
from ..result import Report
from .code_pages import guess_code_page
from .source import FileSource

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x1f]")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}\sencoding\s*=\s*["']([\w.-]{1,40})["']""")
_NON_ASCII_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]{0,80}")
# Python has codecs that are no character sets, and some of those fail in ways of their own.
_NOT_CHARSETS = {"idna", "punycode", "raw-unicode-escape", "unicode-escape", "undefined", "utf-7"}


def choose_encoding(source: FileSource, chosen: str | None, report: Report) -> str:
    """The name of the file's encoding. Raises `FormatError` for binary data.

    A byte-order mark decides, then the user's choice, an XML declaration, valid UTF-8, and last a guess.
    """
    head = source.head
    for mark, encoding in _MARKS.items():
        if head.startswith(mark) and not (chosen and encoding == "utf-8"):
            return encoding
    if chosen:
        return _lookup(chosen)
    if wide := _unmarked_utf16(head[:4096]):
        return wide
    if b"\0" in head[:512] and len(_CONTROL.findall(head[:512])) > 2:
        raise FormatError("this is binary data, not a graph file that livecut reads")
    declared = _lookup(match[1].decode()) if (match := _DECLARED.match(head)) else "utf"
    if not declared.startswith("utf"):
        return declared
    return "utf-8" if _is_utf8(source) else _guess_code_page(source, report)


def _lookup(name: str) -> str:
    """Python's name for a character set. Raises `FormatError` if there is none."""
    try:
        "".encode(name)
        encoding = codecs.lookup(name).name
    except (LookupError, ValueError):
        encoding = "undefined"
    if encoding in _NOT_CHARSETS:
        raise FormatError(f"the encoding {show(name)} is unknown: name another, as in `encoding=cp1252`")
    return f"{encoding}-le" if encoding in ("utf-16", "utf-32") else encoding


def _unmarked_utf16(head: bytes) -> str | None:
    """UTF-16 without a byte-order mark shows by its NUL in every other byte."""
    even = head[::2].count(0)
    odd = head[1::2].count(0)
    if max(even, odd) > len(head) / 10 and min(even, odd) * 10 < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(source: FileSource) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for chunk in source.chunks():
            decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _guess_code_page(source: FileSource, report: Report) -> str:
    words: list[bytes] = []
    for chunk in source.chunks():
        for start in range(0, 0 if chunk.isascii() else len(chunk), 1 << 14):
            words += _NON_ASCII_WORD.findall(chunk, start, start + (1 << 14))
        if len(words) >= 500:
            break
    sample = b" ".join(words[:500])
    in_utf8 = len(sample.decode("utf-8", "ignore").encode()) - len(sample.decode("ascii", "ignore"))
    if in_utf8 >= sum(byte > 127 for byte in sample) * 0.65:
        return "utf-8"  # with stray bytes, which decoding will point to
    encoding = guess_code_page(words[:500])
    example = show(words[0].decode(encoding, "replace"))
    report.note(
        f"the text is not UTF-8 and was read as {encoding}, which gives {example}: "
        "if that is wrong, set `encoding=NAME`"
    )
    return encoding
