"""Pages of vertices and edges. They go by name, so that a position means the same in any process."""

import numpy as np

from ..errors import InvalidRequestError, VersionConflictError
from ..graph.named import Integers, NamedGraph
from ..jit import Int64s
from ..levels.hierarchy import Hierarchy
from ..model.replies import Position, VertexRow
from ..model.values import show


def page_start(position: Position | None, limit: int, last_change: int, version: int, what: str) -> int:
    """The offset at which to go on, if `what` is paged has not changed since `position` was given out."""
    if type(limit) is not int or limit < 1:
        raise InvalidRequestError(f"limit must be a positive integer, not {show(limit)}")
    if position is None:
        return 0
    shown, offset = position
    if not 0 <= offset < 1 << 62:
        raise InvalidRequestError("this cursor was not given out by the graph")
    if not last_change <= shown <= version:
        raise VersionConflictError(
            f"the {what} have changed since version {shown}; start from the first page"
        )
    return offset


def vertex_rows(hierarchy: Hierarchy, vertices: Integers) -> list[VertexRow]:
    named = hierarchy.named
    ids = [(level.name, level.ids_at(vertices).tolist()) for level in hierarchy.levels]
    columns = zip(named.names_of(vertices), named.weights_of(named.graph.degree[vertices]), strict=True)
    return [
        {"vertex": name, "degree": degree, "clusters": {alpha: column[i] for alpha, column in ids}}
        for i, (name, degree) in enumerate(columns)
    ]


def arcs_of_vertex(named: NamedGraph, vertex: int, offset: int, limit: int) -> tuple[Integers, int | None]:
    """A page of the vertex's arcs by their heads' names, and the next offset."""
    arcs = named.arcs_from(np.array([vertex]))
    heads = named.graph.head[arcs]
    by_number = np.argsort(heads)
    ordered = arcs[by_number[np.searchsorted(heads[by_number], named.by_name(heads))]]
    return ordered[offset : offset + limit], offset + limit if offset + limit < len(arcs) else None


def arcs_of_graph(named: NamedGraph, offset: int, limit: int) -> tuple[Integers, int | None]:
    """A page of all edges, each as its arc from the smaller name, and the next offset.

    An edge's offset is its tail's place among the names, times their number, plus its head's place.
    """
    vertices, places = named.in_name_order()
    count = len(vertices)
    head = named.graph.head
    arcs: Int64s = np.empty(0, np.int64)
    offsets: Int64s = np.empty(0, np.int64)
    start = offset // max(count, 1)
    step = limit // 16 + 1
    while start < count and len(arcs) <= limit:
        more = named.arcs_from(vertices[start : start + step])
        tails, heads = places[head[more ^ 1]], places[head[more]]
        wanted = (tails < heads) & (tails * count + heads >= offset)
        arcs = np.append(arcs, more[wanted])
        offsets = np.append(offsets, (tails * count + heads)[wanted])
        start = start + step
        step = 2 * step
    order = np.argsort(offsets)
    return arcs[order[:limit]], int(offsets[order[limit]]) if len(order) > limit else None
