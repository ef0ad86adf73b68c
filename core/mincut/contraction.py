"""Contracts edges that no light cut crosses.

The tests are strict forms of those of Nagamochi and Ibaraki and of Padberg and Rinaldi, as in Henzinger,
Noe, Schulz and Strash, "Finding All Global Minimum Cuts in Practice". One pass takes O(m log n).
"""

import numpy as np

from ..jit import Int32s, entry, kernel
from ..jit.lists import NONE
from .heap import Heap, discard, fit_heap, set_key
from .known_cuts import find_root
from .network import Network, contract_groups

_WORTHWHILE = 0.85  # another pass follows one that leaves at most this share of the vertices


@kernel
def _unite(forest: Int32s, u: int, v: int) -> None:
    """A root is its tree's lowest vertex."""
    u, v = find_root(forest, u), find_root(forest, v)
    forest[max(u, v)] = min(u, v)


@kernel
def _unite_well_connected(network: Network, heap: Heap, forest: Int32s, bound: int, lower: bool) -> int:
    """Scan in maximum adjacency order; return the bound, which the cuts met on the way may `lower`.

    What ties a vertex to the scanned ones can also flow between it and the latest of them.
    """
    tied = np.zeros(network.vertex_count, np.int64)  # NONE once scanned
    fit_heap(heap, network.vertex_count)
    set_key(heap, 0, 0)
    cut = 0
    while heap.size:
        vertex = heap.items[0]
        discard(heap, vertex)
        cut += network.degree[vertex] - 2 * tied[vertex]
        if lower and cut > 0:
            bound = min(bound, cut)
        tied[vertex] = NONE
        arc = network.first[vertex]
        while arc != NONE:
            other = network.head[arc]
            before = tied[other]
            if before != NONE:
                tied[other] += network.weight[arc >> 1]
                if tied[other] > bound:
                    _unite(forest, vertex, other)
                if before <= bound:
                    set_key(heap, other, -min(tied[other], bound + 1))
            arc = network.after[arc]
    return bound


@kernel
def _unite_dominated(network: Network, forest: Int32s, bound: int) -> None:
    """A vertex that is no minimum cut itself stays with a neighbour that has over half of its degree."""
    for arc in range(2 * network.edge_count):
        if bound < network.degree[network.head[arc]] < 2 * network.weight[arc >> 1]:
            _unite(forest, network.head[arc], network.head[arc ^ 1])


@entry
def _group(network: Network, heap: Heap, group: Int32s, bound: int, minimum_only: bool) -> tuple[int, int]:
    """Number the groups of vertices to contract; return their count and the bound."""
    for vertex in range(network.vertex_count):
        group[vertex] = vertex
        if minimum_only:
            bound = min(bound, network.degree[vertex])
    bound = _unite_well_connected(network, heap, group, bound, minimum_only)
    if minimum_only:
        _unite_dominated(network, group, bound)
    groups = 0
    for vertex in range(network.vertex_count):
        if group[vertex] == vertex:
            group[vertex] = groups
            groups += 1
        else:
            group[vertex] = group[group[vertex]]
    return groups, bound


def shrink(network: Network, bound: int, minimum_only: bool) -> tuple[Int32s, int]:
    """Contract while that pays; return where each vertex went, and the bound.

    Every cut that weighs at most `bound` survives, and there must be one. With `minimum_only`, just the
    minimum cuts do, and the bound falls to the lightest cut seen.
    """
    heap = Heap()
    passes = []
    while True:
        group = np.empty(network.vertex_count, np.int32)
        groups, bound = _group(network, heap, group, bound, minimum_only)
        contract_groups(network, group, groups)
        passes.append(group)
        if groups > _WORTHWHILE * len(group):
            break
    went = passes.pop()
    while passes:
        went = went[passes.pop()]
    return went, bound
