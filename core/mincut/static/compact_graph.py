"""A private copy of part of the graph, numbered without gaps, that the static algorithms may contract."""

import numpy as np

from ...graph.graph import Graph
from ...jit import Int32s, Int64s, Struct, entry, kernel
from ...jit.lists import NONE, List


class CompactGraph(Struct):
    """Edge `e` has the arcs `2e` and `2e + 1`. Each vertex has a linked list of the arcs that leave it.

    The copy is made of `members`, which are vertices of the graph. Several members may share a vertex of
    the copy. All vertices of the graph that are no members count as part of vertex 0.
    """

    vertex_count: int
    edge_count: int
    head: Int32s  # per arc
    weight: Int64s  # per edge
    first: Int32s  # per vertex: an arc, or NONE
    after: Int32s  # per arc: the next in its list, or NONE
    degree: Int64s  # per vertex: the weight of its edges

    members: List
    vertex_of: Int32s  # per index in `members`: the vertex of the copy that holds it
    number: Int32s  # per vertex of the graph: the same while a copy is being made, and otherwise 0


@entry
def link_arcs(compact: CompactGraph) -> None:
    """Make the lists and degrees from the edges."""
    for vertex in range(compact.vertex_count):
        compact.first[vertex] = NONE
        compact.degree[vertex] = 0
    for arc in range(2 * compact.edge_count - 1, -1, -1):
        tail = compact.head[arc ^ 1]
        compact.after[arc] = compact.first[tail]
        compact.first[tail] = arc
        compact.degree[tail] += compact.weight[arc >> 1]


@entry
def number_members(graph: Graph, compact: CompactGraph) -> None:
    """Give each member a vertex of its own. The members must be a whole component."""
    if len(compact.number) < len(graph.degree):
        compact.number = np.zeros(len(graph.degree), np.int32)
    for i in range(compact.members.size):
        compact.number[compact.members.items[i]] = i
    compact.vertex_count = compact.members.size


@entry
def copy_members(graph: Graph, compact: CompactGraph) -> None:
    """Copy the edges of the members, for which `number` and `vertex_count` are set."""
    lists = graph.lists
    members = compact.members
    most = 0
    for i in range(members.size):
        most += lists.count[members.items[i]]
    most = min(most, graph.edge_count)
    compact.head = np.empty(2 * most, np.int32)
    compact.after = np.empty(2 * most, np.int32)
    compact.weight = np.empty(most, np.int64)
    compact.first = np.empty(compact.vertex_count, np.int32)
    compact.degree = np.empty(compact.vertex_count, np.int64)
    compact.vertex_of = np.empty(members.size, np.int32)
    edge = 0
    for i in range(members.size):
        member = members.items[i]
        tail = compact.number[member]
        compact.vertex_of[i] = tail
        for place in range(lists.start[member], lists.start[member] + lists.count[member]):
            arc = lists.pool[place]
            head = compact.number[graph.head[arc]]
            if head < tail:
                compact.head[2 * edge] = head
                compact.head[2 * edge + 1] = tail
                compact.weight[edge] = graph.weight[arc >> 1]
                edge += 1
    compact.edge_count = edge
    for i in range(members.size):
        compact.number[members.items[i]] = 0


def copy_component(graph: Graph, members: Int64s, compact: CompactGraph) -> None:
    """Copy a whole component, so that vertex `i` of the copy is `members[i]`."""
    compact.members.items = members
    compact.members.size = len(members)
    number_members(graph, compact)
    copy_members(graph, compact)
    link_arcs(compact)


@kernel
def _bucket_edges(compact: CompactGraph, group: Int32s, groups: int) -> int:
    """List each edge between two groups under the lower one, in `first` and `after`. Return their number."""
    count = 0
    for lower in range(groups):
        compact.first[lower] = NONE
    for edge in range(compact.edge_count):
        u = group[compact.head[2 * edge]]
        v = group[compact.head[2 * edge + 1]]
        if u != v:
            compact.head[2 * edge] = max(u, v)
            compact.after[edge] = compact.first[min(u, v)]
            compact.first[min(u, v)] = edge
            count += 1
    return count


@entry
def contract_groups(compact: CompactGraph, group: Int32s, groups: int) -> None:
    """Turn each group into one vertex, dropping loops and adding up parallel edges. Links no arcs."""
    most = _bucket_edges(compact, group, groups)
    head = np.empty(2 * most, np.int32)
    weight = np.empty(most, np.int64)
    latest = np.full(groups, NONE, np.int32)  # per group: the last edge made that leads to it
    count = 0
    for lower in range(groups):
        edge = compact.first[lower]
        own_edges = count
        while edge != NONE:
            upper = compact.head[2 * edge]
            if latest[upper] < own_edges:
                head[2 * count] = upper
                head[2 * count + 1] = lower
                weight[count] = 0
                latest[upper] = count
                count += 1
            weight[latest[upper]] += compact.weight[edge]
            edge = compact.after[edge]
    compact.head = head
    compact.weight = weight
    compact.vertex_count = groups
    compact.edge_count = count
    for i in range(len(compact.vertex_of)):
        compact.vertex_of[i] = group[compact.vertex_of[i]]
