"""A Gomory-Hu tree in at most n - 1 flows.

After Gusfield, "Very Simple Methods for All Pairs Network Flow Analysis": the variant that yields a cut
tree, not only the right values. A step moves only the vertices on the side that its flow has listed.
Vertices with one or two neighbours need no flow: see `elimination.py`.
"""

from typing import TypedDict

import numpy as np

from ..graph.graph import Graph
from ..graph.named import NamedGraph, WeightedEdge
from ..jit import Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import NONE, List, push, scramble
from ..model.progress import STEPS_PER_REPORT, Progress, go_on
from .elimination import eliminate, restore_to_tree
from .pair_flow import BACKWARD, PairFlow, closed_side, send_between

# With i vertices placed, one lies within about m / i arcs. A search for a proxy reads so many times that.
_PROXY_EFFORT = 16


class CutTree(TypedDict):
    edges: list[WeightedEdge]


class GusfieldTree(Struct):
    """A vertex's children form a numbered *family*, so that all of them can change parent at once."""

    member_of: Int32s  # per vertex: its family; the root's is the last, whose parent is no vertex
    children: Int32s  # per vertex: the family of its children
    parent: Int32s  # per family
    value: Int64s  # per vertex: of the edge to its parent; 0 until its turn
    seen_by: Int32s  # per vertex: the latest source whose search for a proxy found it
    queue: List


@kernel
def _find_proxy(graph: Graph, tree: GusfieldTree, source: int, budget: int) -> int:
    """A vertex near the leaf `source` to which its flow may go; its parent if `budget` arcs show none.

    A sibling will do if it is tied to the parent by the source's degree: no lighter cut parts those two.
    """
    family = tree.member_of[source]
    lists = graph.lists
    queue = tree.queue
    queue.size = 0
    done = 0
    push(queue, source)
    while done < queue.size and budget > 0:
        vertex = queue.items[done]
        for i in range(lists.start[vertex], lists.start[vertex] + min(lists.count[vertex], budget)):
            other = graph.head[lists.pool[i]]
            is_sibling = tree.member_of[other] == family
            if other == tree.parent[family] or (is_sibling and tree.value[other] >= graph.degree[source]):
                return other
            if tree.seen_by[other] != source:
                tree.seen_by[other] = source
                push(queue, other)
        budget -= lists.count[vertex]
        done += 1
    return tree.parent[family]


@kernel
def _split(graph: Graph, flow: PairFlow, tree: GusfieldTree, source: int, proxy: int) -> None:
    """Cut the leaf `source` from its parent, and give it the parent's neighbours that are on its side."""
    family = tree.member_of[source]
    spare = tree.children[source]
    target = tree.parent[family]
    value = send_between(graph, flow, source, proxy, graph.degree[source])
    if value == graph.degree[source]:
        tree.value[source] = value
        return
    side = closed_side(flow)
    above = tree.parent[tree.member_of[target]]
    above_is_listed = False
    for i in range(side.size):
        above_is_listed = above_is_listed or side.items[i] == above
        if tree.member_of[side.items[i]] == family:
            tree.member_of[side.items[i]] = spare
    if flow.closed_direction == BACKWARD:
        tree.children[source] = family
        tree.children[target] = spare
        tree.parent[family] = source
        tree.parent[spare] = target
    if above < graph.vertex_slots and above_is_listed != (flow.closed_direction == BACKWARD):
        tree.member_of[source] = tree.member_of[target]
        tree.value[source] = tree.value[target]
        tree.member_of[target] = tree.children[source]
        tree.value[target] = value
    else:
        tree.member_of[source] = tree.children[target]
        tree.value[source] = value


@entry
def _grow(graph: Graph, flow: PairFlow, tree: GusfieldTree, order: Int64s, start: int) -> int:
    """Go on from `order[start]` until it is time for a report. Return where to go on next."""
    work_limit = flow.work + STEPS_PER_REPORT
    for i in range(start, len(order)):
        if flow.work >= work_limit:
            return i
        budget = _PROXY_EFFORT * (len(graph.head) // i + 1)
        _split(graph, flow, tree, order[i], _find_proxy(graph, tree, order[i], budget))
    return len(order)


@entry
def _random_keys(count: int) -> Int64s:
    keys = np.empty(count, np.int64)
    for i in range(count):
        keys[i] = scramble(i)
    return keys


def _gusfield_tree(graph: Graph, vertices: Int64s, progress: Progress) -> tuple[Int32s, Int64s]:
    """For each vertex, its parent and the value of the edge to it. The root's parent is `vertex_slots`."""
    # Heavy vertices first: they become the targets, and most cuts are then close around the source.
    order = vertices[np.lexsort((_random_keys(len(vertices)), -graph.degree[vertices]))]
    slots = graph.vertex_slots
    tree = GusfieldTree(
        member_of=np.full(slots, order[0], np.int32),
        children=np.arange(slots, dtype=np.int32),
        parent=np.arange(slots + 1, dtype=np.int32),
        value=np.zeros(slots, np.int64),
        seen_by=np.full(slots, NONE, np.int32),
    )
    tree.member_of[order[0]] = slots
    flow = PairFlow()
    done = 1
    while done < len(order):
        done = _grow(graph, flow, tree, order, done)
        progress(flow.work)
    return tree.parent[tree.member_of], tree.value


def cut_tree(named: NamedGraph, progress: Progress = go_on) -> CutTree:
    """A Gomory-Hu tree of the graph. Edges of value 0 join the components."""
    vertices = named.vertices()
    if len(vertices) < 2:
        return CutTree(edges=[])
    graph, eliminated = eliminate(named, progress)
    parent, value = _gusfield_tree(graph, np.setdiff1d(vertices, eliminated[::5]), progress)
    restore_to_tree(eliminated, parent, value)
    children = vertices[parent[vertices] != graph.vertex_slots]
    rows = named.names_of(children), named.names_of(parent[children]), named.weights_of(value[children])
    return CutTree(edges=list(zip(*rows, strict=True)))
