"""The one way in for every file."""

import contextlib
import copy
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any

from ..model.values import MAX_PRECISION, show
from .build.builder import Builder
from .detect import ZIP, detect, refuse_unreadable
from .errors import FormatError
from .options import Format, ReadOptions
from .readers import (
    edge_list,
    gexf,
    gml,
    graphml,
    json_graph,
    matrix_market,
    metis,
    neighbours,
    pajek,
    workbook,
)
from .result import ReadResult, Report
from .scan.encoding import choose_encoding
from .scan.source import Progress, Source
from .scan.text import Text

_READERS: dict[Format, Callable[[Text, Builder], None]] = {
    "edges": edge_list.read,
    "matrix": edge_list.read,
    "adjlist": neighbours.read_adjlist,
    "sif": neighbours.read_sif,
    "metis": metis.read,
    "mtx": matrix_market.read,
    "pajek": pajek.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "gexf": gexf.read,
    "json": json_graph.read,
    "jsonl": json_graph.read,
}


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
    """Read a graph, or raise `FormatError`. No step holds the GIL for long.

    `name` is the file's name, where bytes have one. `precision` is that of the graph to fill; for a new graph
    leave it out, and the reader chooses. Without `need_times`, times that cannot be read are noted and
    ignored. `progress` is called with the bytes done and their total.
    `options` are the fields of `ReadOptions`.
    """
    chosen = _checked(options, precision)
    given = chosen.known_format
    source = Source(file, chosen.max_bytes, progress)
    report = Report(compression=source.compression)
    if source.other_members:
        others = ", ".join(map(show, source.other_members[:5]))
        report.note(f"of the archive's files, {show(source.member)} was read and not {others}")

    def build(format: Format, read: Callable[[Builder], None], *notes: str) -> ReadResult:
        builder = Builder(chosen, copy.deepcopy(report), precision, need_times)
        builder.report.format = format
        builder.report.notes += notes
        read(builder)
        result = builder.finish()
        source.advance(source.size)
        return result

    refuse_unreadable(source.head)
    if given == "xlsx" or (given is None and source.head.startswith(ZIP)):
        return build("xlsx", partial(workbook.read, source))
    report.encoding = choose_encoding(source, chosen.encoding, report)
    source.check_decompressed_size()
    text = Text(source, report.encoding)
    if not text.head:
        raise FormatError("the file is empty")
    name = file.name if name is None and isinstance(file, Path) else name
    name = source.member or name
    *doubtful, last = [given] if given else detect(text, name, chosen)
    for format in doubtful:
        with contextlib.suppress(FormatError):
            note = f"the content is valid as {format} and was read so: if that is chance, set `format={last}`"
            return build(format, partial(_READERS[format], text), note)
    try:
        return build(last, partial(_READERS[last], text))
    except FormatError as error:
        if last != "metis" or given:
            raise
        raise type(error)(f"{error.reason}; if this is not METIS, set `format=edges`", error.line) from None


def _checked(options: dict[str, Any], precision: int | None) -> ReadOptions:
    if unknown := options.keys() - {option.name for option in fields(ReadOptions)}:
        raise FormatError(f"there is no option {show(min(unknown))}")
    if precision is not None and (type(precision) is not int or not 0 <= precision <= MAX_PRECISION):
        raise FormatError(f"`precision` must be a whole number from 0 to {MAX_PRECISION}")
    return ReadOptions(**options)
