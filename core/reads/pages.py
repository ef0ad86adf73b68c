"""Pages of clusters, vertices and edges. They go by name or id, so a position is the same in any process."""

from collections.abc import Iterable

import numpy as np

from ..errors import InvalidRequestError, VersionConflictError
from ..graph.named import Integers, NamedGraph
from ..jit import Int64s
from ..levels.hierarchy import Hierarchy
from ..mincut.replies import MinCutPage
from ..model.replies import ClusterPage, EdgePage, Position, VertexPage, VertexRow
from ..model.table import EdgeTable
from ..model.values import Number, Vertex, show
from ..writes.engine import Engine
from .clusters import chosen_level, cluster_rows, largest_first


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


def next_position(engine: Engine, offset: int | None) -> Position | None:
    """A page's `next`: None after the last page."""
    return None if offset is None else (engine.version, offset)


def cluster_page(
    engine: Engine, alpha: Number | None, min_size: int, limit: int, position: Position | None
) -> ClusterPage:
    if type(min_size) is not int:
        raise InvalidRequestError(f"min_size must be an integer, not {show(min_size)}")
    last = engine.last_changes
    start = page_start(position, limit, max(last.edges, last.vertices), engine.version, "clusters")
    level = chosen_level(engine, alpha)
    page_start(position, limit, level.version, engine.version, "clusters")
    page = engine.cached(largest_first, level)[start : start + limit + 1]
    page = page[level.partition.size[page] >= min_size]
    return {
        "alpha": level.name,
        "method": level.method,
        "exact": level.exact,
        "clusters": cluster_rows(engine.hierarchy, level, page[:limit]),
        "next": next_position(engine, start + limit if len(page) > limit else None),
    }


def min_cut_page(
    engine: Engine, limit: int, position: Position | None, within: Vertex | None, largest: bool
) -> MinCutPage:
    last = engine.last_changes
    start = page_start(position, limit, max(last.edges, last.vertices), engine.version, "minimum cuts")
    page = engine.cuts.min_cuts(limit, start, within, largest)
    return {**page, "next": next_position(engine, page["next"])}


def vertex_page(
    engine: Engine, vertices: Iterable[Vertex] | None, limit: int, position: Position | None
) -> VertexPage:
    if vertices is not None:
        chosen = np.array([engine.named.find(vertex) for vertex in vertices], np.int64)
        return {"vertices": vertex_rows(engine.hierarchy, chosen), "next": None}
    last = engine.last_changes
    start = page_start(
        position, limit, max(last.edges, last.vertices, last.levels), engine.version, "vertices"
    )
    ordered, _ = engine.named.in_name_order()
    return {
        "vertices": vertex_rows(engine.hierarchy, ordered[start : start + limit]),
        "next": next_position(engine, start + limit if start + limit < len(ordered) else None),
    }


def edge_page(engine: Engine, vertex: Vertex | None, limit: int, position: Position | None) -> EdgePage:
    named = engine.named
    last = engine.last_changes
    last_change = max(last.edges, last.vertices if vertex is None else 0)
    start = page_start(position, limit, last_change, engine.version, "edges")
    if vertex is None:
        arcs, offset = arcs_of_graph(named, start, limit)
    else:
        arcs, offset = arcs_of_vertex(named, named.find(vertex), start, limit)
    return {"edges": named.weighted_edges(arcs), "next": next_position(engine, offset)}


def whole_table(hierarchy: Hierarchy) -> tuple[EdgeTable, dict[str, Int64s]]:
    """All edges in the order of names, and for each alpha the cluster id of each name."""
    named = hierarchy.named
    vertices, places = named.in_name_order()
    arcs, _ = arcs_of_graph(named, 0, named.graph.edge_count + 1)
    us, vs = (places[named.graph.head[ends]].astype(np.int32) for ends in (arcs ^ 1, arcs))
    table = EdgeTable(named.names_of(vertices), us, vs, named.graph.weight[arcs >> 1], named.precision)
    return table, {level.name: level.ids_at(vertices) for level in hierarchy.levels}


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
        start += step
        step *= 2
    order = np.argsort(offsets)
    return arcs[order[:limit]], int(offsets[order[limit]]) if len(order) > limit else None
