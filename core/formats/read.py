"""Reading a file of any format."""

import contextlib
import copy
import importlib
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any

from ..model.values import MAX_PRECISION, show
from .build.builder import GraphBuilder
from .detect import detect
from .errors import FormatError
from .options import Format, ReadOptions
from .result import ReadResult, Report, listed
from .scan.compression import compression_of
from .scan.encoding import choose_encoding
from .scan.source import FileSource, Progress
from .scan.text import DecodedText
from .unreadable import refuse_binary

_TABLES = ("edges", "matrix", "adjlist")
_READERS = {
    **dict.fromkeys(_TABLES, "text_table"),
    **dict.fromkeys(["json", "jsonl"], "json_graph"),
    "mtx": "matrix_market",
    "xlsx": "workbook",
}
"""The modules in `readers` that are not named as their format. Each is imported when it is first needed."""


def read_graph(
    file: bytes | Path,
    /,
    *,
    name: str | None = None,
    precision: int | None = None,
    need_times: bool = True,
    progress: Progress | None = None,
    **options: Any,
) -> ReadResult:
    """Read a graph from a file or its content. Raises `FormatError` if it cannot be read as asked.

    `name` is the file's name, where bytes have one. `precision` is that of the graph to fill; for a new graph
    leave it out, and the reader chooses. Without `need_times`, times that cannot be read are noted and
    ignored. `progress` is called with the bytes done and their total. `options` are the fields of
    `ReadOptions`. No step holds the GIL for long.

    >>> read_graph(b"from,to,weight\\na,b,2\\nb,c,0.5\\n").table.names
    ['a', 'b', 'c']
    """
    chosen = _checked(options, precision)
    given = chosen.known_format
    source = FileSource(file, chosen.max_bytes, progress)
    report = Report(compression=source.compression)
    if source.other_members:
        report.note(
            f"of the archive's files, {show(source.member)} was read and not {listed(source.other_members)}"
        )

    def build(format: Format, content: FileSource | DecodedText, *notes: str) -> ReadResult:
        builder = GraphBuilder(chosen, copy.deepcopy(report), precision, need_times)
        builder.report.format = format
        builder.report.notes += notes
        _reader(format)(content, builder)
        result = builder.finish()
        source.advance(source.size)
        return result

    refuse_binary(source.head)
    if binary := _binary_format(source.head, given):
        return build(binary, source)
    report.encoding = choose_encoding(source, chosen.encoding, report)
    source.check_decompressed_size()
    text = DecodedText(source, report.encoding)
    if not text.head:
        raise FormatError("the file is empty")
    name = source.member or (file.name if name is None and isinstance(file, Path) else name)
    *doubtful, last = [given] if given else detect(text, name, chosen)
    for format in doubtful:
        with contextlib.suppress(FormatError):
            note = f"the content is valid as {format} and was read so: if that is chance, set `format={last}`"
            return build(format, text, note)
    try:
        return build(last, text)
    except FormatError as error:
        if last != "metis" or given or type(error) is not FormatError:
            raise
        way_out = "if this is not METIS, set `format=edges` or `format=adjlist`"
        raise FormatError(f"{error.reason}; {way_out}", error.line) from None


def _reader(format: Format) -> Callable[[Any, GraphBuilder], None]:
    return importlib.import_module(f".readers.{_READERS.get(format, format)}", __package__).read


def _binary_format(head: bytes, given: Format | None) -> Format | None:
    """The format, if the file is no text. A `format` such as "matrix" then says how to read its table."""
    if given in ("xlsx", "parquet"):
        return given
    if given is not None and given not in _TABLES:
        return None
    if head.startswith(b"PAR1\x15"):
        return "parquet"
    return "xlsx" if compression_of(head) == "zip" else None


def _checked(options: dict[str, Any], precision: int | None) -> ReadOptions:
    if unknown := options.keys() - {option.name for option in fields(ReadOptions)}:
        raise FormatError(f"there is no option {show(min(unknown))}")
    if precision is not None and (type(precision) is not int or not 0 <= precision <= MAX_PRECISION):
        raise FormatError(f"`precision` must be a whole number from 0 to {MAX_PRECISION}")
    return ReadOptions(**options)
