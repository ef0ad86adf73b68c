"""The compact graphs on which Leiden's algorithm runs."""

import numpy as np

from ..jit import Int32s, Int64s, Struct, kernel


class Subgraph(Struct):
    """Each node stands for a set of vertices. Edges inside a node are left out.

    The first `fixed` nodes are whole clusters that others may join, but that never move. They list no arcs.
    """

    count: int
    fixed: int
    start: Int64s  # per node, and one more: its arcs are at `start[node] : start[node + 1]`, in any order
    head: Int32s  # per arc
    weight: Int64s
    volume: Int64s  # per node: the sum of its vertices' degrees in the whole graph
    size: Int32s  # the number of its vertices
    limit: Int32s  # the size of the largest cluster that one of its vertices could supply
    community: Int32s


@kernel
def clear_subgraph(graph: Subgraph, fixed: int, count: int, arcs: int) -> None:
    """Make room for `count` nodes, `fixed` of them fixed, and up to so many arcs. Contents are undefined."""
    graph.fixed = fixed
    graph.count = count
    if len(graph.volume) < count:
        graph.start = np.empty(count + 1, np.int64)
        graph.volume = np.empty(count, np.int64)
        graph.size = np.empty(count, np.int32)
        graph.limit = np.empty(count, np.int32)
        graph.community = np.empty(count, np.int32)
    if len(graph.head) < arcs:
        graph.head = np.empty(arcs, np.int32)
        graph.weight = np.empty(arcs, np.int64)
    for node in range(fixed + 1):
        graph.start[node] = 0
