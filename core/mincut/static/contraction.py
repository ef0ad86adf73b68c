"""Contracts edges that no light cut crosses.

The tests are strict forms of those of Nagamochi and Ibaraki and of Padberg and Rinaldi, as in Henzinger,
Noe, Schulz and Strash, "Finding All Global Minimum Cuts in Practice". One pass takes O(m log n).
"""

import numpy as np

from ...jit import Int32s, entry, kernel
from ...jit.lists import NONE
from ..heap import IndexedHeap, discard, fit_heap, set_key
from .compact_graph import CompactGraph, contract_groups, link_arcs

_WORTHWHILE = 0.85  # another pass follows one that leaves at most this share of the vertices


@kernel
def _find_root(forest: Int32s, vertex: int) -> int:
    while forest[vertex] != vertex:
        forest[vertex] = forest[forest[vertex]]
        vertex = forest[vertex]
    return vertex


@kernel
def _unite(forest: Int32s, u: int, v: int) -> None:
    """Join two trees of a union-find forest. A root is its tree's lowest vertex."""
    u = _find_root(forest, u)
    v = _find_root(forest, v)
    forest[max(u, v)] = min(u, v)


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
                    _unite(forest, vertex, other)
                if before <= bound:
                    set_key(heap, other, -min(tied[other], bound + 1))
            arc = compact.after[arc]
    return bound


@kernel
def _unite_dominated(compact: CompactGraph, forest: Int32s, bound: int) -> None:
    """A vertex that is no minimum cut itself stays with a neighbour that has over half of its degree."""
    for arc in range(2 * compact.edge_count):
        if bound < compact.degree[compact.head[arc]] < 2 * compact.weight[arc >> 1]:
            _unite(forest, compact.head[arc], compact.head[arc ^ 1])


@entry
def _find_groups(
    compact: CompactGraph, heap: IndexedHeap, group: Int32s, bound: int, minimum_only: bool
) -> tuple[int, int]:
    """Number the groups of vertices to contract. Return their count and the bound."""
    for vertex in range(compact.vertex_count):
        group[vertex] = vertex
        if minimum_only:
            bound = min(bound, compact.degree[vertex])
    bound = _unite_well_connected(compact, heap, group, bound, minimum_only)
    if minimum_only:
        _unite_dominated(compact, group, bound)
    groups = 0
    for vertex in range(compact.vertex_count):
        if group[vertex] == vertex:
            group[vertex] = groups
            groups += 1
        else:
            group[vertex] = group[group[vertex]]
    return groups, bound


def contract_safe_edges(compact: CompactGraph, heap: IndexedHeap, bound: int, minimum_only: bool) -> int:
    """Contract for as long as that pays, and return the bound. Vertex 0 keeps its number.

    Every cut that weighs at most `bound` survives, and there must be one. With `minimum_only`, just the
    minimum cuts survive, and the bound falls to the lightest cut seen.
    """
    while True:
        group = np.empty(compact.vertex_count, np.int32)
        groups, bound = _find_groups(compact, heap, group, bound, minimum_only)
        contract_groups(compact, group, groups)
        link_arcs(compact)
        if groups > _WORTHWHILE * len(group):
            return bound
