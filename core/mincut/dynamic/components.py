"""Connected components under updates. Joining or parting two costs about the smaller one."""

import numpy as np

from ...cuts.pair_flow import BACKWARD, PairFlow, closed_side, send_between
from ...graph.graph import Graph
from ...graph.name_order import name_precedes
from ...jit import Int32s, Struct, entry, kernel
from ...jit.lists import NONE, List, grown32, pop, push
from ..circular_lists import CircularLists, append_item, clear_list, fit_lists, remove_item
from ..heap import IndexedHeap, clear_heap, discard, fit_heap, set_key
from ..union_find import unite

UNKNOWN = -2
"""In place of a count or value: it has to be computed from scratch."""

SMALL = 64
"""So many changes, or suspects, are never worth a solution from scratch."""


class Components(Struct):
    """Each component has a label."""

    graph: Graph
    flow: PairFlow  # for searches
    vertices: CircularLists  # per label
    by_size: IndexedHeap  # labels; the key is minus the size, and `least_vertex` may be NONE for unknown
    labels_made: int
    free_labels: List
    tracked: int  # the label whose minimum cut is kept; turns NONE when that component is absorbed or removed

    # What the latest write did.
    moved: List  # vertices that changed label
    parted: List  # labels of the components that came off another
    parted_from: Int32s  # per label in `parted`: a vertex that it left behind; else NONE
    removed: List  # vertices that have left the graph; they keep their label until the next write
    weakened: List  # for each lighter edge: two vertices, a flow that passes between them, the weight lost


@kernel
def _fit(components: Components, length: int) -> None:
    if len(components.parted_from) < length:
        fit_lists(components.vertices, length, length)
        fit_heap(components.by_size, length)
        components.parted_from = grown32(components.parted_from, length, NONE)


@kernel
def _new_label(components: Components) -> int:
    if components.free_labels.size:
        label = pop(components.free_labels)
    else:
        label = components.labels_made
        components.labels_made += 1
    components.by_size.least_vertex[label] = NONE
    return label


@kernel
def _retire(components: Components, label: int) -> None:
    discard(components.by_size, label)
    push(components.free_labels, label)
    if label == components.tracked:
        components.tracked = NONE


@kernel
def _move(components: Components, vertex: int, label: int) -> None:
    remove_item(components.vertices, vertex)
    append_item(components.vertices, vertex, label)
    push(components.moved, vertex)


@kernel
def _note_size(components: Components, label: int) -> None:
    set_key(components.by_size, label, -components.vertices.size[label])


@kernel
def _join(components: Components, kept: int, absorbed: int) -> None:
    """Make one component of two. The larger one keeps its label."""
    vertices = components.vertices
    by_size = components.by_size
    if vertices.size[kept] < vertices.size[absorbed]:
        kept, absorbed = absorbed, kept
    _retire(components, absorbed)
    while vertices.size[absorbed]:
        _move(components, vertices.first[absorbed], kept)
    u = by_size.least_vertex[kept]
    v = by_size.least_vertex[absorbed]
    if u != NONE and (v == NONE or name_precedes(by_size.names, v, u)):
        by_size.least_vertex[kept] = v
    _note_size(components, kept)


@kernel
def _part(components: Components, leaving: List, left_behind: int) -> None:
    """Give some vertices of the component of `left_behind` a new label."""
    old = components.vertices.owner[left_behind]
    label = _new_label(components)
    for i in range(leaving.size):
        _move(components, leaving.items[i], label)
        if leaving.items[i] == components.by_size.least_vertex[old]:
            components.by_size.least_vertex[old] = NONE
    _note_size(components, old)
    _note_size(components, label)
    components.parted_from[label] = left_behind
    push(components.parted, label)


@kernel
def substitute_of(components: Components, vertex: int) -> int:
    """The vertex itself or, if this write has cut it off, a nearby one that kept the label."""
    label_of = components.vertices.owner
    kept = vertex
    while components.parted_from[label_of[kept]] != NONE:
        kept = components.parted_from[label_of[kept]]
    while vertex != kept:
        label = label_of[vertex]
        vertex = components.parted_from[label]
        components.parted_from[label] = kept
    return kept


@kernel
def _weaken(components: Components, edge: int, lost: int, assured: int) -> None:
    """Note a lighter edge. If its ends may no longer be connected, search from both, and part them if so.

    The search runs between substitutes. That way it also compares the vertices that were connected only
    through a part that has already come off.
    """
    graph = components.graph
    flow = components.flow
    u = substitute_of(components, graph.head[2 * edge])
    v = substitute_of(components, graph.head[2 * edge + 1])
    if u == v:
        return
    passing = graph.weight[edge]
    if components.vertices.owner[u] == components.tracked and components.moved.size == 0:
        passing = max(passing, assured)
    if passing == 0:
        passing = send_between(graph, flow, u, v, 1)
    if passing == 0:
        _part(components, closed_side(flow), u if flow.closed_direction == BACKWARD else v)
    else:
        for number in (u, v, passing, lost):
            push(components.weakened, number)


@kernel
def search_budget(graph: Graph) -> int:
    """The arcs that local searches may read in the time of a few passes over the whole graph."""
    return 16 * (graph.vertex_count + graph.edge_count + SMALL)


@entry
def update_components(components: Components, bound: int) -> int:
    """Follow the graph's journal, and return the number of components.

    Before the write, no cut of the tracked component may have been lighter than `bound`. Return UNKNOWN, and
    leave `components` unusable, if finding them from scratch is faster.
    """
    graph = components.graph
    flow = components.flow
    if graph.changed.size + graph.born.size > SMALL + (graph.vertex_count + graph.edge_count) // 8:
        return UNKNOWN
    _fit(components, len(graph.degree))
    while components.parted.size:
        components.parted_from[pop(components.parted)] = NONE
    while components.removed.size:
        remove_item(components.vertices, pop(components.removed))
    components.moved.size = 0
    components.weakened.size = 0
    for i in range(graph.born.size):
        label = _new_label(components)
        append_item(components.vertices, graph.born.items[i], label)
        components.by_size.least_vertex[label] = graph.born.items[i]
        _note_size(components, label)
    assured = bound  # no cut of the tracked component is lighter after the write
    for i in range(graph.changed.size):
        edge = graph.changed.items[i]
        assured -= max(graph.old_weights.items[i] - graph.weight[edge], 0)
        first = components.vertices.owner[graph.head[2 * edge]]
        second = components.vertices.owner[graph.head[2 * edge + 1]]
        if first != second and graph.weight[edge] > 0:
            _join(components, first, second)
    work_limit = flow.work + search_budget(graph)
    for i in range(graph.changed.size):
        lost = graph.old_weights.items[i] - graph.weight[graph.changed.items[i]]
        if lost > 0:
            if flow.work > work_limit:
                return UNKNOWN
            _weaken(components, graph.changed.items[i], lost, assured)
    for i in range(graph.died.size):
        _retire(components, components.vertices.owner[graph.died.items[i]])
        push(components.removed, graph.died.items[i])
    return components.by_size.size


@entry
def find_components(components: Components) -> int:
    """Label all components from scratch, with none tracked, and return their number."""
    graph = components.graph
    vertices = components.vertices
    _fit(components, len(graph.degree))
    for label in range(components.labels_made):
        clear_list(vertices, label)
    clear_heap(components.by_size)
    components.labels_made = 0
    components.free_labels.size = 0
    components.removed.size = 0
    components.tracked = NONE
    forest = np.empty(graph.vertex_slots, np.int32)
    for vertex in range(graph.vertex_slots):
        forest[vertex] = vertex
    for edge in range(graph.edge_slots):
        if graph.weight[edge] > 0:
            unite(forest, graph.head[2 * edge], graph.head[2 * edge + 1])
    for vertex in range(graph.vertex_slots):
        if graph.alive[vertex]:
            label = _new_label(components) if forest[vertex] == vertex else vertices.owner[forest[vertex]]
            append_item(vertices, vertex, label)
    for label in range(components.labels_made):
        _note_size(components, label)
    return components.by_size.size


@entry
def least_vertex_of(components: Components, label: int) -> int:
    """The component's vertex of smallest name. It is remembered until it leaves."""
    by_size = components.by_size
    if by_size.least_vertex[label] == NONE:
        least = components.vertices.first[label]
        vertex = least
        for _ in range(components.vertices.size[label]):
            vertex = components.vertices.after[vertex]
            if name_precedes(by_size.names, vertex, least):
                least = vertex
        by_size.least_vertex[label] = least
        _note_size(components, label)
    return by_size.least_vertex[label]


@entry
def largest_component(components: Components) -> int:
    """Of the components with most vertices, the one with the smallest name. NONE in an empty graph."""
    by_size = components.by_size
    while by_size.size:
        label = by_size.items[0]
        tied = False
        for place in range(1, min(3, by_size.size)):
            tied = tied or by_size.key[by_size.items[place]] == by_size.key[label]
        if not tied or by_size.least_vertex[label] != NONE:
            return label
        least_vertex_of(components, label)
    return NONE


@entry
def smallest_component(components: Components) -> int:
    """A component with fewest vertices, of a graph that has some."""
    by_size = components.by_size
    smallest = by_size.items[by_size.size - 1]
    for place in range(by_size.size - 1, by_size.size // 2 - 1, -1):  # the leaves of the heap
        if by_size.key[smallest] == -1:
            break
        if by_size.key[by_size.items[place]] > by_size.key[smallest]:
            smallest = by_size.items[place]
    return smallest
