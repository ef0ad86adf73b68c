"""The caller's vertices, and the names under which the engine knows them."""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from numbers import Integral
from typing import Any, TypeVar

from livecut import engine

Value = TypeVar("Value")

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+(?=>)")


class VertexNames:
    """Gives each hashable a name of its own: `str(vertex)`, with a suffix if another vertex has that name.

    A server's graph may hold names that were never given out here. `vertex_type` turns those into vertices.
    Without it they are integers if all vertices so far were, and otherwise strings.
    """

    def __init__(self, vertex_type: Callable[[str], Hashable] | None = None) -> None:
        self._names: dict[Hashable, str] = {}
        self._vertices: dict[str, Hashable] = {}
        self._vertex_type = vertex_type
        self._only_integers = True

    def __len__(self) -> int:
        return len(self._names)

    def __copy__(self) -> "VertexNames":
        other = VertexNames()
        vars(other).update(vars(self), _names=dict(self._names), _vertices=dict(self._vertices))
        return other

    def find(self, vertex: Hashable) -> str:
        """Return the vertex's name, or the one that it would get. Raises `LiveCutError` for a non-vertex."""
        try:
            return self._names[vertex]
        except KeyError:
            pass
        except TypeError:
            shown = engine.values.show(vertex)
            raise engine.InvalidRequestError(f"a vertex must be hashable, and {shown} is not") from None
        name = stem = _text_of(vertex)
        number = len(self._vertices)
        while name in self._vertices:
            number += 1
            name = f"{stem} ({number})"
        return name

    def add(self, vertex: Hashable) -> str:
        """Return the vertex's name, and keep it from now on."""
        name = self.find(vertex)
        if name not in self._vertices:
            self._names[vertex] = name
            self._vertices[name] = vertex
            self._only_integers = self._only_integers and isinstance(vertex, Integral)
        return name

    def add_all(self, vertices: list[Any]) -> list[str]:
        """Return the names of distinct vertices, as `add` does for each."""
        kinds = set(map(type, vertices))
        if not self._names and kinds in ({int}, {str}):  # the usual case, which has no clash
            names = list(map(str, vertices))
            if all(names) and "".join(names).isprintable():
                self._names = dict(zip(vertices, names, strict=True))
                self._vertices = dict(zip(names, vertices, strict=True))
                self._only_integers = kinds == {int}
                return names
        return list(map(self.add, vertices))

    def add_names(self, names: Iterable[str]) -> None:
        """Keep the names in a file as strings, unless they stand for other vertices already."""
        self.add_all([name for name in names if name not in self._vertices])

    def vertex(self, name: str) -> Hashable:
        """Return the vertex of a name."""
        if name in self._vertices:
            return self._vertices[name]
        if self._vertex_type is not None:
            return self._vertex_type(name)
        is_integer = name.removeprefix("-").isdecimal() and len(name) < 100 and str(int(name)) == name
        return int(name) if is_integer and self._names and self._only_integers else name

    def by_vertex(self, by_name: Mapping[str, Value]) -> dict[Hashable, Value]:
        """Return the mapping with vertices as its keys, in the order in which they were first given."""
        found = {vertex: by_name[name] for name, vertex in self._vertices.items() if name in by_name}
        if len(found) < len(by_name):
            found |= {self.vertex(name): by_name[name] for name in by_name if name not in self._vertices}
        return found

    def keep_only(self, names: Collection[str]) -> None:
        """Forget the vertices that have other names."""
        self._vertices = {name: vertex for name, vertex in self._vertices.items() if name in names}
        self._names = {vertex: name for name, vertex in self._vertices.items()}


def _text_of(vertex: Any) -> str:
    if vertex is None or type(vertex).__name__ == "NAType" or vertex != vertex:
        raise engine.InvalidRequestError(
            f"{vertex!r} is a missing value, not a vertex: drop or fill its rows"
        )
    return _stable_text(vertex)


def _stable_text(vertex: Any) -> str:
    """Ties between clusters are broken by name, so a name must not depend on an address or a hash."""
    if isinstance(vertex, frozenset):
        return "{" + ", ".join(sorted(map(_stable_text, vertex))) + "}"
    text = str(vertex) if isinstance(vertex, str) else _ADDRESS.sub("", str(vertex))
    try:
        return engine.values.parse_vertex(text)
    except engine.LiveCutError:
        return ascii(text)
