"""Contracts edges that no light cut crosses.

The tests are strict forms of those of Nagamochi and Ibaraki and of Padberg and Rinaldi, as in Henzinger,
Noe, Schulz and Strash, "Finding All Global Minimum Cuts in Practice". One pass takes O(m log n).
A pass of short flows comes before them.
"""

import numpy as np

from ...jit import Int32s, entry, kernel
from ...jit.lists import NONE, List, push
from ..heap import IndexedHeap, discard, fit_heap, set_key
from ..union_find import number_trees, unite
from .compact_graph import CompactGraph, contract_groups, link_arcs
from .sink_flow import SinkFlow, clear_flow, prepare_flow, send_to_sinks

_WORTHWHILE = 0.85  # another pass follows one that leaves at most this share of the vertices

# Short flows. Each may read _ARCS_PER_FLOW arcs, and a vertex gets _TRIES of them. Together they may read
# _FIRST_ALLOWANCE arcs, and _ARCS_PER_JOIN more for each success: about what `nested_cuts.py` would spend.
_ARCS_PER_FLOW = 400
_TRIES = 3
_FIRST_ALLOWANCE = 10_000
_ARCS_PER_JOIN = 100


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
    by_flows = True
    while True:
        count = compact.vertex_count
        forest = np.arange(count, dtype=np.int32)
        if minimum_only:
            bound = min(bound, int(compact.degree[:count].min()))
        if by_flows:
            prepare_flow(compact, flow)
            _unite_by_short_flows(compact, flow, forest, bound, List())
        else:
            bound = _unite_by_local_tests(compact, heap, forest, bound, minimum_only)
        if not _contract_forest(compact, forest) and not by_flows:
            return bound
        by_flows = False
