"""Where the vertices and edges are, in the shapes of JSON that hold a graph."""

from collections.abc import Callable, Generator, Iterator
from typing import Any, Literal, TypeAlias

from ..errors import FormatError
from .json_stream import JsonStream

Kind = Literal["vertex", "edge", "either", "list", "only"]
"""What an item is. "either" is a vertex or an edge. "list" marks the start of a list of edges, so that an
empty one counts. "only" is a document that is no graph: one edge, or else a whole table."""

_LISTS: dict[str, Kind] = {"nodes": "vertex", "vertices": "vertex", "edges": "edge", "links": "edge"}
_LISTS |= {"events": "edge", "elements": "either"}
_WRAPPERS = ("graph", "elements")


Item: TypeAlias = tuple[Kind, Any, int]
"""The kind of an item, its value and its line."""


def items(stream: JsonStream, on_lines: Callable[[], None]) -> Iterator[Item]:
    """The items of one document, or of JSON Lines. For JSON Lines, `on_lines` is called first."""
    stream.skip_comments()
    line = stream.line()
    if stream.peek() not in ("[", "{"):
        raise FormatError("JSON starts with { or [: remove this line", line)
    first = yield from (_array(stream) if stream.peek() == "[" else _object(stream))
    stream.skip_comments()
    if first is None:
        if stream.peek():
            raise FormatError(
                "the JSON goes on after the graph's end: keep one graph in the file", stream.line()
            )
        return
    on_lines()
    yield "edge" if stream.peek() else "only", first, line
    while stream.peek():
        for value, line in stream.run():
            yield "edge", value, line
        stream.skip_comments()


def _list(stream: JsonStream, kind: Kind) -> Iterator[Item]:
    if kind != "vertex":
        yield "list", None, stream.line()
    for value, line in stream.values():
        yield kind, value, line


def _array(stream: JsonStream) -> Generator[Item, None, list[Any] | None]:
    """Yield the items of a list of edges. If the array is one edge `[u, v, weight]` instead, return it."""
    edge: list[Any] = []
    for kind, value, line in _list(stream, "edge"):
        if kind == "edge" and (edge or not isinstance(value, list | dict)):
            edge.append(value)
            if len(edge) > 4:
                raise FormatError("expected edges, not a list of single values", line)
        else:
            yield kind, value, line
    return edge or None


def _object(stream: JsonStream) -> Generator[Item, None, dict[str, Any] | None]:
    """Yield the items of a graph. If the object is one record instead, return it."""
    record: dict[str, Any] = {}
    is_graph = False
    for key in stream.members():
        opening = stream.peek()
        name = key.lower()
        if opening == "[" and name in _LISTS:
            yield from _list(stream, _LISTS[name])
            is_graph = True
        elif opening == "{" and name == "nodes":  # JSON Graph Format
            for id in stream.members():
                line = stream.line()
                vertex = stream.value()
                yield "vertex", (vertex if isinstance(vertex, dict) else {}) | {"id": id}, line
            is_graph = True
        elif opening == "{" and name in _WRAPPERS:
            is_graph |= (yield from _object(stream)) is None
        elif opening == "[":
            record[key] = [value for value, _ in stream.values()]
        elif opening == "{":
            record[key] = {inner: stream.value() for inner in stream.members()}
        else:
            record[key] = stream.value()
    return None if is_graph else record
