"""Connected components under updates. Joining or parting two costs about the smaller one."""

import numpy as np

from ..cuts.pair_flow import PairFlow, closed_side, send_between
from ..graph.graph import Graph
from ..graph.name_order import name_precedes
from ..jit import Int32s, Struct, entry, kernel
from ..jit.lists import NONE, List, grown32, pop, push
from .heap import Heap, discard, fit_heap, set_key


class Components(Struct):
    """Each component has a label, and its vertices form a ring."""

    label: Int32s  # per vertex
    after: Int32s  # per vertex: its neighbours in the ring
    before: Int32s
    size: Int32s  # per label
    member: Int32s  # per label: any of its vertices, or NONE
    ranking: Heap  # labels, largest first; a namesake is the member of smallest name, where that is known
    labels_made: int
    free_labels: List
    watched: int  # a label; turns NONE when that component is absorbed or removed

    # What the latest write did.
    moved: List  # vertices that changed label
    parted: List  # labels of the components that came off another
    parted_from: Int32s  # per label in `parted`: a vertex that it left behind; else NONE
    weakened: List  # for each lighter edge: two vertices, and a flow that still passes between them


@kernel
def _fit(parts: Components, length: int) -> None:
    if len(parts.label) < length:
        parts.label = grown32(parts.label, length, NONE)
        parts.after = grown32(parts.after, length, NONE)
        parts.before = grown32(parts.before, length, NONE)
        parts.size = grown32(parts.size, length, 0)
        parts.member = grown32(parts.member, length, NONE)
        parts.parted_from = grown32(parts.parted_from, length, NONE)
        parts.ranking.namesake = grown32(parts.ranking.namesake, length, NONE)
        fit_heap(parts.ranking, length)


@kernel
def _new_label(parts: Components) -> int:
    if parts.free_labels.size:
        label = pop(parts.free_labels)
    else:
        label = parts.labels_made
        parts.labels_made += 1
    parts.size[label] = 0
    parts.member[label] = NONE
    parts.ranking.namesake[label] = NONE
    return label


@kernel
def _retire(parts: Components, label: int) -> None:
    discard(parts.ranking, label)
    push(parts.free_labels, label)
    if label == parts.watched:
        parts.watched = NONE


@kernel
def _enter(parts: Components, vertex: int, label: int) -> None:
    """Put `vertex` last in the label's ring."""
    if parts.member[label] == NONE:
        parts.member[label] = parts.before[vertex] = vertex
    first = parts.member[label]
    last = parts.before[first]
    parts.after[last] = vertex
    parts.before[vertex] = last
    parts.after[vertex] = first
    parts.before[first] = vertex
    parts.label[vertex] = label
    parts.size[label] += 1


@kernel
def _move(parts: Components, vertex: int, label: int) -> None:
    old = parts.label[vertex]
    after = parts.after[vertex]
    before = parts.before[vertex]
    parts.after[before], parts.before[after], parts.member[old] = after, before, after
    parts.size[old] -= 1
    _enter(parts, vertex, label)
    push(parts.moved, vertex)


@kernel
def _join(parts: Components, first: int, second: int) -> None:
    kept, absorbed = (first, second) if parts.size[first] >= parts.size[second] else (second, first)
    _retire(parts, absorbed)
    while parts.size[absorbed]:
        _move(parts, parts.member[absorbed], kept)
    ranking = parts.ranking
    u, v = ranking.namesake[kept], ranking.namesake[absorbed]
    if u != NONE and (v == NONE or name_precedes(ranking.names, v, u)):
        ranking.namesake[kept] = v
    set_key(ranking, kept, -parts.size[kept])


@kernel
def _part(parts: Components, vertices: List, left_behind: int) -> None:
    old = parts.label[left_behind]
    label = _new_label(parts)
    for i in range(vertices.size):
        _move(parts, vertices.items[i], label)
        if vertices.items[i] == parts.ranking.namesake[old]:
            parts.ranking.namesake[old] = NONE
    set_key(parts.ranking, old, -parts.size[old])
    set_key(parts.ranking, label, -parts.size[label])
    parts.parted_from[label] = left_behind
    push(parts.parted, label)


@kernel
def stand_in(parts: Components, vertex: int) -> int:
    """The vertex itself or, if this write has cut it off, a nearby one that kept the label."""
    kept = vertex
    while parts.parted_from[parts.label[kept]] != NONE:
        kept = parts.parted_from[parts.label[kept]]
    while vertex != kept:
        label = parts.label[vertex]
        vertex = parts.parted_from[label]
        parts.parted_from[label] = kept
    return kept


@kernel
def _weaken(graph: Graph, parts: Components, flow: PairFlow, edge: int) -> None:
    """Note a lighter edge. If it is gone, search from both ends and part them if they do not meet.

    Going by stand-ins compares the vertices that were connected only through a part that is already off.
    """
    u, v = stand_in(parts, graph.head[2 * edge]), stand_in(parts, graph.head[2 * edge + 1])
    if u == v:
        return
    passing = graph.weight[edge] or send_between(graph, flow, u, v, 1)
    if passing == 0:
        _part(parts, closed_side(flow), u if flow.closed_end else v)
    else:
        push(parts.weakened, u)
        push(parts.weakened, v)
        push(parts.weakened, passing)


@kernel
def update_components(graph: Graph, parts: Components, flow: PairFlow, budget: int) -> bool:
    """Follow the journal; give up, leaving `parts` void, once searches have read `budget` arcs."""
    _fit(parts, len(graph.degree))
    while parts.parted.size:
        parts.parted_from[pop(parts.parted)] = NONE
    parts.moved.size = parts.weakened.size = 0
    for i in range(graph.born.size):
        label = _new_label(parts)
        _enter(parts, graph.born.items[i], label)
        parts.ranking.namesake[label] = graph.born.items[i]
        set_key(parts.ranking, label, -1)
    for i in range(graph.changed.size):
        edge = graph.changed.items[i]
        first, second = parts.label[graph.head[2 * edge]], parts.label[graph.head[2 * edge + 1]]
        if first != second and graph.weight[edge] > 0:
            _join(parts, first, second)
    began = flow.work
    for i in range(graph.changed.size):
        if graph.weight[graph.changed.items[i]] < graph.old_weights.items[i]:
            if flow.work - began > budget:
                return False
            _weaken(graph, parts, flow, graph.changed.items[i])
    for i in range(graph.died.size):
        _retire(parts, parts.label[graph.died.items[i]])
    return True


@entry
def find_components(graph: Graph, parts: Components) -> None:
    """Fill a new `parts`. A ring serves as the queue of its own breadth-first search."""
    _fit(parts, len(graph.degree))
    lists = graph.lists
    for first in range(graph.vertex_slots):
        if not graph.alive[first] or parts.label[first] != NONE:
            continue
        label = _new_label(parts)
        vertex = first
        _enter(parts, first, label)
        while True:
            for i in range(lists.start[vertex], lists.start[vertex] + lists.count[vertex]):
                if parts.label[graph.head[lists.pool[i]]] == NONE:
                    _enter(parts, graph.head[lists.pool[i]], label)
            vertex = parts.after[vertex]
            if vertex == first:
                break
        set_key(parts.ranking, label, -parts.size[label])


@entry
def members_of(parts: Components, label: int) -> Int32s:
    members = np.empty(parts.size[label], np.int32)
    vertex = parts.member[label]
    for i in range(len(members)):
        members[i] = vertex
        vertex = parts.after[vertex]
    return members


@entry
def largest_component(parts: Components) -> int:
    """Of the components with most vertices, the one with the smallest name. Only a tie looks at names."""
    ranking = parts.ranking
    while ranking.size:
        label = ranking.items[0]
        tied = False
        for place in range(1, min(3, ranking.size)):
            tied = tied or ranking.key[ranking.items[place]] == ranking.key[label]
        if not tied or ranking.namesake[label] != NONE:
            return label
        least = vertex = parts.member[label]
        for _ in range(parts.size[label]):
            vertex = parts.after[vertex]
            if name_precedes(ranking.names, vertex, least):
                least = vertex
        ranking.namesake[label] = least
        set_key(ranking, label, ranking.key[label])
    return NONE
