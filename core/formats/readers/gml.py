"""GML: nested lists of keys and values, with `node` and `edge` lists inside one `graph`."""

import itertools
import re
from collections.abc import Iterator

from ...model.values import show
from ..build.builder import GraphBuilder
from ..build.records import EdgeRecords
from ..build.vertices import DeclaredVertices
from ..errors import FormatError
from ..scan.text import DecodedText, check_item_size, count_line_ends
from .entities import unescape

_TOKEN = re.compile(r'((?>(?:\s++|#[^\r\n]*+)*))("[^"]*+"?|[\[\]]|[^\s\[\]"]++|\Z)')


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the file's graph, or raise `FormatError`."""
    records = EdgeRecords(builder)
    vertices = DeclaredVertices(builder)
    for kind, values, line in _items(_tokens(text), builder):
        try:
            if kind == "node":
                vertices.add(values.pop("id"), values, line)
            else:
                records.add(values.pop("source"), values.pop("target"), values, line)
        except KeyError as missing:
            raise FormatError(f"the {kind} has no {missing.args[0]}", line) from None
    records.finish()
    vertices.finish(["label", "name"])


def _items(
    tokens: Iterator[tuple[str, int]], builder: GraphBuilder
) -> Iterator[tuple[str, dict[str, str], int]]:
    """Each node and edge with its plain values and its line."""
    path: list[str] = []
    values: dict[str, str] = {}
    graph_count = 0
    item_line = 0
    line = 0
    for key, line in tokens:
        if key == "]" and path:
            if path in (["graph", "node"], ["graph", "edge"]):
                yield path[1], values, item_line
            path.pop()
            continue
        value, _ = next(tokens, ("]", line))
        if not (key[0].isalpha() or key[0] == "_") or value == "]":
            raise FormatError(f"expected a key and its value, not {show(key)}", line)
        if value == "[":
            path.append(key.lower())
            builder.check_depth(len(path), line)
            if len(path) == 2:
                values = {}
                item_line = line
            elif len(path) == 3 and path[1] == "edge":
                values.setdefault(key, "[...]")  # so that the report names it
            elif path == ["graph"] and (graph_count := graph_count + 1) > 1:
                raise FormatError("a second graph starts here: keep one in the file", line)
        elif len(path) == 2:
            values.setdefault(key, unescape(value[1:-1]) if value[0] == '"' else value)
    if path:
        raise FormatError(f"the file ends inside {show(path[-1])}: a ] is missing", line)
    if not graph_count:
        raise FormatError("a GML file needs a `graph [ ... ]`")


def _tokens(text: DecodedText) -> Iterator[tuple[str, int]]:
    """Each key, value and bracket, with its line. A string keeps its quotes."""
    pending = ""
    line = 1
    tried = 0
    for chunk in itertools.chain(text.chunks(), [""]):
        pending += chunk
        check_item_size(len(pending), line)
        if chunk and len(pending) < 2 * tried:  # keeps the time linear in a long string
            continue
        for match in _TOKEN.finditer(pending):
            if chunk and match.end() == len(pending):  # it may go on in the next chunk
                pending = pending[match.start() :]
                tried = len(pending)
                break
            space, token = match.groups()
            line += count_line_ends(space) if space != " " else 0
            if token:
                yield token, line
            if token.startswith('"'):
                if len(token) == 1 or not token.endswith('"'):
                    raise FormatError("a quote is never closed", line)
                line += count_line_ends(token)
