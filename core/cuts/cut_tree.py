"""A Gomory-Hu tree in n - 1 flows and without contraction.

After Gusfield, "Very Simple Methods for All Pairs Network Flow Analysis": the variant that yields a cut
tree, not only the right values. A step moves only the vertices on the side that its flow has listed.
"""

from typing import TypedDict

import numpy as np

from ..graph.graph import Graph
from ..graph.named import NamedGraph, WeightedEdge
from ..jit import Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import NONE, List, push, scramble
from ..model.progress import STEPS_PER_REPORT, Progress, go_on
from .pair_flow import PairFlow, closed_side, send_between

_PROXY_EFFORT = 16  # times the arcs that lie between vertices that have had their turn


class CutTree(TypedDict):
    edges: list[WeightedEdge]


class _Tree(Struct):
    """A vertex hangs from a hook, so that all of a vertex's children can change parent at once."""

    hangs_from: Int32s  # per vertex; the root hangs from the last hook, whose owner is no vertex
    own_hook: Int32s  # per vertex
    owner: Int32s  # per hook
    value: Int64s  # per vertex: of the edge to its parent; 0 until its turn
    seen_by: Int32s  # per vertex: the latest source whose search for a proxy found it
    queue: List


@kernel
def _find_proxy(graph: Graph, tree: _Tree, source: int, budget: int) -> int:
    """A vertex near the leaf `source` to which its flow may go; its parent if `budget` arcs show none.

    A sibling will do if it is tied to the parent by the source's degree: no lighter cut parts those two.
    """
    hook = tree.hangs_from[source]
    lists = graph.lists
    queue = tree.queue
    queue.size = done = 0
    push(queue, source)
    while done < queue.size and budget > 0:
        vertex = queue.items[done]
        for i in range(lists.start[vertex], lists.start[vertex] + min(lists.count[vertex], budget)):
            other = graph.head[lists.pool[i]]
            is_sibling = tree.hangs_from[other] == hook
            if other == tree.owner[hook] or (is_sibling and tree.value[other] >= graph.degree[source]):
                return other
            if tree.seen_by[other] != source:
                tree.seen_by[other] = source
                push(queue, other)
        budget = budget - lists.count[vertex]
        done = done + 1
    return tree.owner[hook]


@kernel
def _split(graph: Graph, flow: PairFlow, tree: _Tree, source: int, proxy: int) -> None:
    """Cut the leaf `source` from its parent, and give it the parent's neighbours that are on its side."""
    hook = tree.hangs_from[source]
    spare = tree.own_hook[source]
    target = tree.owner[hook]
    value = send_between(graph, flow, source, proxy, graph.degree[source])
    if value == graph.degree[source]:
        tree.value[source] = value
        return
    side = closed_side(flow)
    above = tree.owner[tree.hangs_from[target]]
    above_is_listed = False
    for i in range(side.size):
        above_is_listed = above_is_listed or side.items[i] == above
        if tree.hangs_from[side.items[i]] == hook:
            tree.hangs_from[side.items[i]] = spare
    if flow.closed_end:
        tree.own_hook[source] = hook
        tree.own_hook[target] = spare
        tree.owner[hook] = source
        tree.owner[spare] = target
    if above < graph.vertex_slots and above_is_listed != (flow.closed_end == 1):
        tree.hangs_from[source] = tree.hangs_from[target]
        tree.value[source] = tree.value[target]
        tree.hangs_from[target] = tree.own_hook[source]
        tree.value[target] = value
    else:
        tree.hangs_from[source] = tree.own_hook[target]
        tree.value[source] = value


@entry
def _grow(graph: Graph, flow: PairFlow, tree: _Tree, order: Int64s, start: int, steps: int) -> int:
    """Go on from `order[start]` for about `steps` steps; return where to go on next."""
    last_step = flow.work + steps
    for i in range(start, len(order)):
        if flow.work >= last_step:
            return i
        budget = _PROXY_EFFORT * (len(graph.head) // i + 1)
        _split(graph, flow, tree, order[i], _find_proxy(graph, tree, order[i], budget))
    return len(order)


@entry
def _lots(count: int) -> Int64s:
    lots = np.empty(count, np.int64)
    for i in range(count):
        lots[i] = scramble(i)
    return lots


def cut_tree(named: NamedGraph, progress: Progress = go_on) -> CutTree:
    """Edges of value 0 join the components."""
    graph = named.graph
    vertices = named.vertices()
    if len(vertices) < 2:
        return CutTree(edges=[])
    # Heavy vertices first: they become the targets, and most cuts are then close around the source.
    order = vertices[np.lexsort((_lots(len(vertices)), -graph.degree[vertices]))]
    slots = graph.vertex_slots
    tree = _Tree(
        hangs_from=np.full(slots, order[0], np.int32),
        own_hook=np.arange(slots, dtype=np.int32),
        owner=np.arange(slots + 1, dtype=np.int32),
        value=np.zeros(slots, np.int64),
        seen_by=np.full(slots, NONE, np.int32),
    )
    tree.hangs_from[order[0]] = slots
    flow = PairFlow()
    done = 1
    while done < len(order):
        done = _grow(graph, flow, tree, order, done, STEPS_PER_REPORT)
        progress(flow.work)
    children = vertices[vertices != order[0]]
    parents = tree.owner[tree.hangs_from[children]]
    values = named.weights_of(tree.value[children])
    return CutTree(edges=list(zip(named.names_of(children), named.names_of(parents), values, strict=True)))
