"""The graph with its names and its unit of weight: the bridge between users' values and kernels."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..errors import UnknownVertexError
from ..jit import Int32s, Int64s
from ..model.values import LIMIT, Exact, exact_quotient, exact_text, parse_vertex, show
from .graph import Graph, add_vertices, copy_edges, remove_vertex
from .name_order import sort_by_name

Item = TypeVar("Item")
Integers = NDArray[np.integer[Any]]
WeightedEdge = tuple[str, str, Exact]

# Other threads get the GIL between chunks, but not inside one call into C.
_CHUNK = 1 << 13


def chunks(count: int) -> Iterator[slice]:
    return (slice(start, start + _CHUNK) for start in range(0, count, _CHUNK))


def convert_each(numbers: Integers, convert: Callable[[int], Item]) -> list[Item]:
    """`convert` of every number, called once per distinct one."""
    converted: list[Item] = []
    known: dict[int, Item] = {}
    for chunk in chunks(len(numbers)):
        values = numbers[chunk].tolist()
        known.update((value, convert(value)) for value in set(values).difference(known))
        converted += map(known.__getitem__, values)
    return converted


def exact_texts(numerators: Integers, denominator: int) -> list[str]:
    return convert_each(numerators, lambda numerator: exact_text(exact_quotient(numerator, denominator)))


class NamedGraph:
    """Kernels hold a weight as a whole number of units; `unit` of them make a weight of 1."""

    def __init__(self, precision: int) -> None:
        self.graph = Graph()
        self.precision = precision
        self.unit: int = 10**precision
        self.index: dict[str, int] = {}
        self.names: list[str] = []  # a removed vertex keeps its name until its number is reused
        self._order: tuple[Int64s, Int64s] | None = None

    def frozen_copy(self) -> "NamedGraph":
        """A copy for long computations while this graph goes on changing. It cannot look names up."""
        copy = NamedGraph(self.precision)
        copy_edges(self.graph, copy.graph)
        copy.names = self.names.copy()
        return copy

    def add_vertex(self, name: str) -> int:
        vertex = add_vertices(self.graph, 1, name.encode() + b"\0")
        self._name(vertex, name)
        return vertex

    def add_vertices(self, names: Sequence[str]) -> None:
        """Add vertices of distinct, new names."""
        for chunk in chunks(len(names)):
            part = names[chunk]
            add_vertices(self.graph, len(part), "\0".join(part).encode() + b"\0")
            for vertex, name in zip(self.graph.born.array()[-len(part) :].tolist(), part, strict=True):
                self._name(vertex, name)

    def _name(self, vertex: int, name: str) -> None:
        self.index[name] = vertex
        self._order = None
        if vertex < len(self.names):
            self.names[vertex] = name
        else:
            self.names.append(name)

    def remove_vertex(self, name: str) -> None:
        remove_vertex(self.graph, self.index.pop(name))
        self._order = None

    def number_of(self, vertex: Any) -> int | None:
        """The number of a known vertex given as a plain string or a small integer; never an error."""
        if type(vertex) is str:
            return self.index.get(vertex)
        return self.index.get(str(vertex)) if type(vertex) is int and abs(vertex) < LIMIT else None

    def find(self, vertex: Any) -> int:
        """The number of a vertex that a user names."""
        name = parse_vertex(vertex)
        if name not in self.index:
            raise UnknownVertexError(f"there is no vertex {show(name)}")
        return self.index[name]

    def vertices(self) -> Int64s:
        return np.flatnonzero(self.graph.alive)

    def edges(self) -> Int64s:
        return np.flatnonzero(self.graph.weight)

    def in_name_order(self) -> tuple[Int64s, Int64s]:
        """The vertices by name, and each vertex's place among them. This order is the same anywhere."""
        if self._order is None:
            vertices = self.by_name(self.vertices())
            places = np.zeros(len(self.names), np.int64)
            places[vertices] = np.arange(len(vertices))
            self._order = vertices, places
        return self._order

    def by_name(self, vertices: Integers) -> Int64s:
        ordered = vertices.astype(np.int64)
        sort_by_name(self.graph.names, ordered)
        return ordered

    def arcs_from(self, vertices: Integers) -> Int32s:
        """The arcs that leave these vertices, vertex by vertex."""
        lists = self.graph.lists
        counts = lists.count[vertices].astype(np.int64)
        starts = np.repeat(lists.start[vertices] - (np.cumsum(counts) - counts), counts)
        return lists.pool[starts + np.arange(len(starts))]

    def names_of(self, vertices: Integers) -> list[str]:
        names: list[str] = []
        for chunk in chunks(len(vertices)):
            names += map(self.names.__getitem__, vertices[chunk].tolist())
        return names

    def weight_of(self, units: int) -> Exact:
        return exact_quotient(units, self.unit)

    def weights_of(self, units: Integers) -> list[Exact]:
        return convert_each(units, self.weight_of)

    def arc_rows(self, arcs: Integers, amounts: Sequence[Item]) -> list[tuple[str, str, Item]]:
        """(tail, head, amount) for each arc."""
        head = self.graph.head
        return list(zip(self.names_of(head[arcs ^ 1]), self.names_of(head[arcs]), amounts, strict=True))

    def weighted_edges(self, arcs: Integers) -> list[WeightedEdge]:
        return self.arc_rows(arcs, self.weights_of(self.graph.weight[arcs >> 1]))

    def certified_edges(self, arcs: Integers) -> list[tuple[str, str, str]]:
        """As a certificate lists edges, with exact strings."""
        return self.arc_rows(arcs, exact_texts(self.graph.weight[arcs >> 1], self.unit))
