"""Contracts edges that no light cut crosses.

Three kinds of pass run in turn:

1. Cycles of heavy edges, in nearly linear time. If the minimum cut is one edge of equal weights, only bridges
   are left after it.
2. Short flows, which contract nearly all of a mesh.
3. Strict forms of the tests of Nagamochi and Ibaraki and of Padberg and Rinaldi, as in Henzinger, Noe, Schulz
   and Strash, "Finding All Global Minimum Cuts in Practice". One pass takes O(m log n).
"""

import numpy as np

from ...jit import Int32s, entry, kernel
from ...jit.lists import NONE, List, push
from ..heap import IndexedHeap, discard, fit_heap, set_key
from ..union_find import find_root, number_trees, unite
from .compact_graph import CompactGraph, contract_groups, link_arcs
from .sink_flow import SinkFlow, clear_flow, prepare_flow, send_to_sinks

_WORTHWHILE = 0.85  # another pass follows one that leaves at most this share of the vertices

# Short flows. Each may read _ARCS_PER_FLOW arcs, and a vertex gets _TRIES of them. Together they may read
# _FIRST_ALLOWANCE arcs, and _ARCS_PER_JOIN more for each success: about what `nested_cuts.py` would spend.
_ARCS_PER_FLOW = 400
_TRIES = 3
_FIRST_ALLOWANCE = 10_000
_ARCS_PER_JOIN = 100


@entry
def _unite_heavy_cycles(compact: CompactGraph, forest: Int32s, bound: int) -> None:
    """A cut crosses a cycle twice, so a light one crosses no cycle of edges that weigh over half of `bound`.

    Vertices are ranked by a breadth-first search. Each edge outside its tree unites the tree path it closes.
    """
    rank = np.full(compact.vertex_count, NONE, np.int32)
    ranked = np.empty(compact.vertex_count, np.int32)  # per rank: the vertex
    parent = np.empty(compact.vertex_count, np.int32)  # per rank: a lower rank
    united = np.empty(compact.vertex_count, np.int32)  # a union-find forest over ranks
    found = 0
    unseen = 0
    for done in range(compact.vertex_count):
        if done == found:
            while rank[unseen] != NONE:
                unseen += 1
            rank[unseen] = found
            ranked[found] = unseen
            united[found] = found
            found += 1
        arc = compact.first[ranked[done]]
        while arc != NONE:
            other = compact.head[arc]
            is_heavy = compact.weight[arc >> 1] > bound // 2
            if is_heavy and rank[other] == NONE:
                rank[other] = found
                ranked[found] = other
                parent[found] = done
                united[found] = found
                found += 1
            elif is_heavy and rank[other] > done:
                first = find_root(united, done)
                second = find_root(united, rank[other])
                while first != second:
                    lower = max(first, second)
                    second = min(first, second)
                    first = find_root(united, parent[lower])
                    united[lower] = first
                    unite(forest, ranked[lower], ranked[first])
            arc = compact.after[arc]


@kernel
def _unite_well_connected(
    compact: CompactGraph, heap: IndexedHeap, forest: Int32s, bound: int, may_lower: bool
) -> int:
    """Nagamochi and Ibaraki's test. Return the bound, which the cuts met on the way may lower.

    The vertices are scanned in maximum adjacency order. The weight that ties a vertex to the scanned ones
    can also flow between it and the latest of them.
    """
    tied = np.zeros(compact.vertex_count, np.int64)  # NONE once scanned
    fit_heap(heap, compact.vertex_count)
    set_key(heap, 0, 0)
    cut = 0
    while heap.size:
        vertex = heap.items[0]
        discard(heap, vertex)
        cut += compact.degree[vertex] - 2 * tied[vertex]
        if may_lower and cut > 0:
            bound = min(bound, cut)
        tied[vertex] = NONE
        arc = compact.first[vertex]
        while arc != NONE:
            other = compact.head[arc]
            before = tied[other]
            if before != NONE:
                tied[other] += compact.weight[arc >> 1]
                if tied[other] > bound:
                    unite(forest, vertex, other)
                if before <= bound:
                    set_key(heap, other, -min(tied[other], bound + 1))
            arc = compact.after[arc]
    return bound


@kernel
def _unite_dominated(compact: CompactGraph, forest: Int32s, bound: int) -> None:
    """A vertex that is no minimum cut itself stays with a neighbour that has over half of its degree."""
    for arc in range(2 * compact.edge_count):
        if bound < compact.degree[compact.head[arc]] < 2 * compact.weight[arc >> 1]:
            unite(forest, compact.head[arc], compact.head[arc ^ 1])


@entry
def _unite_by_local_tests(
    compact: CompactGraph, heap: IndexedHeap, forest: Int32s, bound: int, minimum_only: bool
) -> int:
    """Apply the tests of both papers, and return the bound."""
    bound = _unite_well_connected(compact, heap, forest, bound, minimum_only)
    if minimum_only:
        _unite_dominated(compact, forest, bound)
    return bound


@entry
def _unite_by_short_flows(
    compact: CompactGraph, flow: SinkFlow, forest: Int32s, bound: int, queue: List
) -> None:
    """Grow groups from single vertices. A neighbour joins if a short flow above `bound` reaches the group.

    In meshes, where the other tests find little, nearly all vertices join one group. Elsewhere this gives
    up as soon as it has cost more than it has gained.
    """
    tries = np.zeros(compact.vertex_count, np.uint8)  # _TRIES once in a group
    is_queued = np.zeros(compact.vertex_count, np.uint8)
    allowance = flow.work + _FIRST_ALLOWANCE
    for seed in range(compact.vertex_count):
        queue.size = 0
        push(queue, seed)
        done = 0
        while done < queue.size and flow.work <= allowance:
            vertex = queue.items[done]
            done += 1
            is_queued[vertex] = 0
            if tries[vertex] == _TRIES or compact.degree[vertex] <= bound:
                continue
            if vertex != seed:
                tries[vertex] += 1
                flow.give_up_at = flow.work + _ARCS_PER_FLOW
                sent = send_to_sinks(compact, flow, vertex, bound + 1)
                clear_flow(compact, flow)
                if sent <= bound:
                    continue
            unite(forest, seed, vertex)
            tries[vertex] = _TRIES
            flow.is_sink[vertex] = 1
            allowance += 0 if vertex == seed else _ARCS_PER_JOIN
            arc = compact.first[vertex]
            while arc != NONE:
                other = compact.head[arc]
                if tries[other] != _TRIES and not is_queued[other]:
                    is_queued[other] = 1
                    push(queue, other)
                arc = compact.after[arc]
        for i in range(done):
            flow.is_sink[queue.items[i]] = 0


def _contract_forest(compact: CompactGraph, forest: Int32s) -> bool:
    """Contract each tree, and return whether that was worthwhile."""
    groups = number_trees(forest)
    if groups < len(forest):
        contract_groups(compact, forest, groups)
        link_arcs(compact)
    return groups <= _WORTHWHILE * len(forest)


def contract_safe_edges(
    compact: CompactGraph, flow: SinkFlow, heap: IndexedHeap, bound: int, minimum_only: bool
) -> int:
    """Contract for as long as that pays, and return the bound. Vertex 0 keeps its number.

    Every cut that weighs at most `bound` survives, and there must be one. With `minimum_only`, just the
    minimum cuts survive, and the bound falls to the lightest cut seen. `flow` and `heap` are scratch space.
    """

    def start_pass() -> Int32s:
        nonlocal bound
        if minimum_only:
            bound = min(bound, int(compact.degree[: compact.vertex_count].min()))
        return np.arange(compact.vertex_count, dtype=np.int32)

    forest = start_pass()
    if compact.weight[: compact.edge_count].max() > bound // 2:
        _unite_heavy_cycles(compact, forest, bound)
        _contract_forest(compact, forest)
        forest = start_pass()
    if compact.edge_count < compact.vertex_count and compact.weight[: compact.edge_count].max() <= bound:
        return bound  # a tree, and each edge is a light cut
    prepare_flow(compact, flow)
    _unite_by_short_flows(compact, flow, forest, bound, List())
    _contract_forest(compact, forest)
    while True:
        forest = start_pass()
        bound = _unite_by_local_tests(compact, heap, forest, bound, minimum_only)
        if not _contract_forest(compact, forest):
            return bound
