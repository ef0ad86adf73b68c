"""The graph as kernels see it, and the journal of its latest write.

Edge `e` has the arcs `2e` and `2e + 1`, so `arc >> 1` is an arc's edge and `arc ^ 1` its reverse.
A write changes the graph first. Each level and the minimum cut then catch up from the journal, reading
the graph only, so they can do so at the same time.
"""

import numpy as np

from ..jit import Bytes, Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import NONE, List, empty_list, grown8, grown32, grown64, pop, push, with_headroom
from .adjacency import Adjacency, attach_arc, copy_adjacency, detach_arc, fit_adjacency, lay_out_lists
from .edge_index import EdgeIndex, clear_cell, find_cell, fit_index
from .name_order import Names, fit_names, forget_name, store_name

WHOLE_EDGE = 0
"""As the `change` of `write_one_edge`."""


class Graph(Struct):
    """Vertices are numbered below `vertex_slots` and edges below `edge_slots`, with gaps.

    What a write removes keeps its number, ends and name until the next write begins. Whoever keeps an
    array per vertex or edge makes it as long as `degree` or `weight`.
    """

    alive: Bytes  # per vertex
    degree: Int64s  # per vertex: the weight of its edges
    head: Int32s  # per arc: the vertex that it leads to
    weight: Int64s  # per edge: positive, or 0 in a gap
    lists: Adjacency  # per vertex: the arcs that leave it
    index: EdgeIndex  # finds an edge by its ends
    names: Names
    vertex_count: int
    edge_count: int
    total_weight: int
    vertex_slots: int
    edge_slots: int
    free_vertices: List
    free_edges: List

    # The journal.
    born: List  # vertices added
    died: List  # vertices removed; their edges are in `changed`
    changed: List  # edges set, each once; the weight may have come back to what it was
    old_weights: List  # for each of those, its weight before the write: 0 if it is new
    in_journal: Bytes  # per edge


@entry
def begin_write(graph: Graph) -> None:
    """Clear the journal, and free what the last write removed."""
    for edge in graph.changed.items[: graph.changed.size]:
        graph.in_journal[edge] = 0
        if graph.weight[edge] == 0:
            push(graph.free_edges, edge)
    for vertex in graph.died.items[: graph.died.size]:
        forget_name(graph.names, vertex)
        push(graph.free_vertices, vertex)
    for journal in (graph.born, graph.died, graph.changed, graph.old_weights):
        empty_list(journal)


@entry
def add_vertices(graph: Graph, count: int, names: bytes) -> int:
    """Add `count` vertices, named by UTF-8 texts that each end with a NUL; return the last one."""
    slots = graph.vertex_slots + max(count - graph.free_vertices.size, 0)
    if slots > len(graph.degree):
        graph.alive = grown8(graph.alive, with_headroom(slots), 0)
        graph.degree = grown64(graph.degree, with_headroom(slots), 0)
        fit_adjacency(graph.lists, len(graph.degree), 0)
    fit_names(graph.names, len(graph.degree), len(names))
    vertex = NONE
    start = 0
    for _ in range(count):
        if graph.free_vertices.size:
            vertex = pop(graph.free_vertices)
        else:
            vertex = graph.vertex_slots
            graph.vertex_slots += 1
        start = store_name(graph.names, vertex, names, start)
        graph.alive[vertex] = 1
        push(graph.born, vertex)
    graph.vertex_count += count
    return vertex


@entry
def remove_vertex(graph: Graph, vertex: int) -> None:
    """Remove a vertex that an earlier write added, with its edges."""
    lists = graph.lists
    while lists.count[vertex]:
        _set_edge_weight(graph, lists.pool[lists.start[vertex] + lists.count[vertex] - 1] >> 1, 0)
    graph.alive[vertex] = 0
    graph.vertex_count -= 1
    push(graph.died, vertex)


@kernel
def find_edge(graph: Graph, u: int, v: int) -> int:
    """The number of the edge u-v, or NONE."""
    if graph.edge_count == 0:
        return NONE
    return graph.index.cells[find_cell(graph.index, graph.head, u, v)]


@entry
def weight_between(graph: Graph, u: int, v: int) -> int:
    """The weight of the edge u-v in units; 0 if there is none."""
    edge = find_edge(graph, u, v)
    return 0 if edge == NONE else graph.weight[edge]


@entry
def degree_of(graph: Graph, vertex: int) -> int:
    return graph.degree[vertex]


@entry
def copy_edges(source: Graph, target: Graph) -> None:
    """Copy what flows and the order of names need. The copy takes no writes."""
    target.alive, target.degree = source.alive.copy(), source.degree.copy()
    target.head, target.weight = source.head.copy(), source.weight.copy()
    target.vertex_count = source.vertex_count
    target.vertex_slots = source.vertex_slots
    target.edge_count = source.edge_count
    target.total_weight = source.total_weight
    target.names.start = source.names.start.copy()
    target.names.text = source.names.text.copy()
    copy_adjacency(source.lists, target.lists)


@kernel
def _fit_edges(graph: Graph, more: int) -> None:
    """Make room for `more` new edges."""
    slots = graph.edge_slots + max(more - graph.free_edges.size, 0)
    if slots > len(graph.weight):
        graph.weight = grown64(graph.weight, with_headroom(slots), 0)
        graph.in_journal = grown8(graph.in_journal, with_headroom(slots), 0)
        graph.head = grown32(graph.head, 2 * with_headroom(slots), 0)
        fit_adjacency(graph.lists, 0, len(graph.head))
    fit_index(graph.index, graph.head, graph.weight, graph.edge_count + more)


@kernel
def _trim_edges(graph: Graph) -> None:
    """Give back the room that `_fit_edges` made for edges that never came."""
    slots = with_headroom(graph.edge_slots)
    graph.weight = graph.weight[:slots].copy()
    graph.in_journal = graph.in_journal[:slots].copy()
    graph.head = graph.head[: 2 * slots].copy()
    graph.lists.position = graph.lists.position[: 2 * slots].copy()
    graph.index.cells = np.empty(0, np.int32)
    fit_index(graph.index, graph.head, graph.weight, graph.edge_count)


@kernel
def _find_or_make_edge(graph: Graph, u: int, v: int) -> int:
    """A new edge has weight 0, and is in no adjacency list yet. There must be room for it."""
    cell = find_cell(graph.index, graph.head, u, v)
    if graph.index.cells[cell] == NONE:
        if graph.free_edges.size:
            edge = pop(graph.free_edges)
        else:
            edge = graph.edge_slots
            graph.edge_slots += 1
        graph.head[2 * edge] = v
        graph.head[2 * edge + 1] = u
        graph.index.cells[cell] = edge
        graph.edge_count += 1
    return graph.index.cells[cell]


@kernel
def _record_weight(graph: Graph, edge: int, weight: int) -> None:
    """Set the weight, update the degrees, and note the old weight in the journal."""
    if not graph.in_journal[edge]:
        graph.in_journal[edge] = 1
        push(graph.changed, edge)
        push(graph.old_weights, graph.weight[edge])
    change = weight - graph.weight[edge]
    graph.weight[edge] = weight
    graph.degree[graph.head[2 * edge]] += change
    graph.degree[graph.head[2 * edge + 1]] += change
    graph.total_weight += change


@kernel
def _attach_edge(graph: Graph, edge: int) -> None:
    attach_arc(graph.lists, graph.head[2 * edge + 1], 2 * edge)
    attach_arc(graph.lists, graph.head[2 * edge], 2 * edge + 1)


@kernel
def _set_edge_weight(graph: Graph, edge: int, weight: int) -> None:
    if graph.weight[edge] == 0:
        _attach_edge(graph, edge)
    _record_weight(graph, edge, weight)
    if weight == 0:
        u, v = graph.head[2 * edge + 1], graph.head[2 * edge]
        detach_arc(graph.lists, u, 2 * edge)
        detach_arc(graph.lists, v, 2 * edge + 1)
        clear_cell(graph.index, graph.head, find_cell(graph.index, graph.head, u, v))
        graph.edge_count -= 1


@entry
def change_weight(graph: Graph, u: int, v: int, change: int) -> None:
    """Add `change` to the edge u-v, making or removing it. The ends differ; no weight turns negative."""
    if change != 0:
        _fit_edges(graph, 1)
        edge = _find_or_make_edge(graph, u, v)
        _set_edge_weight(graph, edge, graph.weight[edge] + change)


@entry
def write_one_edge(graph: Graph, u: int, v: int, change: int, most_weight: int) -> bool:
    """`begin_write` and `change_weight` in one call. A `change` of WHOLE_EDGE removes the edge.

    Return False, and do nothing, if there is not so much to take off, or if the graph's total weight would
    grow past `most_weight`.
    """
    if change <= 0:
        weight = weight_between(graph, u, v)
        if change == WHOLE_EDGE:
            change = -weight
        if weight == 0 or weight + change < 0:
            return False
    elif graph.total_weight + change > most_weight:
        return False
    begin_write(graph)
    change_weight(graph, u, v, change)
    return True


@entry
def change_weights(graph: Graph, us: Int32s, vs: Int32s, changes: Int64s) -> None:
    """`change_weight` for each row, passing over loops."""
    if graph.edge_slots == 0:
        _fill(graph, us, vs, changes)
        return
    for i in range(len(us)):
        if us[i] != vs[i]:
            change_weight(graph, us[i], vs[i], changes[i])


@kernel
def _fill(graph: Graph, us: Int32s, vs: Int32s, weights: Int64s) -> None:
    """Add a graph's first edges. Each array is allocated once, and each adjacency list is laid out once."""
    _fit_edges(graph, len(us))
    graph.changed.items = np.empty(len(us), np.int64)
    graph.old_weights.items = np.empty(len(us), np.int64)
    for i in range(len(us)):
        if us[i] != vs[i] and weights[i] != 0:
            edge = _find_or_make_edge(graph, us[i], vs[i])
            _record_weight(graph, edge, graph.weight[edge] + weights[i])
    if with_headroom(graph.edge_slots) < len(us):  # many rows repeat an edge
        _trim_edges(graph)
    counts = np.zeros(graph.vertex_slots, np.int32)
    for vertex in graph.head[: 2 * graph.edge_slots]:
        counts[vertex] += 1
    lay_out_lists(graph.lists, counts)
    for edge in range(graph.edge_slots):
        _attach_edge(graph, edge)
