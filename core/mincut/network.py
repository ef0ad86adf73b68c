"""A private copy of one component, numbered without gaps, that the static algorithms may contract."""

import numpy as np

from ..graph.graph import Graph
from ..jit import Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import NONE


class Network(Struct):
    """Edge `e` has the arcs `2e` and `2e + 1`. Each vertex has a linked list of the arcs that leave it."""

    vertex_count: int
    edge_count: int
    head: Int32s  # per arc
    weight: Int64s  # per edge
    first: Int32s  # per vertex: an arc, or NONE
    after: Int32s  # per arc: the next in its list, or NONE
    degree: Int64s  # per vertex: the weight of its edges


@entry
def link_arcs(network: Network) -> None:
    """Make the lists and degrees from the edges."""
    for vertex in range(network.vertex_count):
        network.first[vertex] = NONE
        network.degree[vertex] = 0
    for arc in range(2 * network.edge_count - 1, -1, -1):
        tail = network.head[arc ^ 1]
        network.after[arc] = network.first[tail]
        network.first[tail] = arc
        network.degree[tail] += network.weight[arc >> 1]


@entry
def copy_component(graph: Graph, members: Int32s, network: Network) -> None:
    """Vertex `i` of the network is `members[i]`."""
    lists = graph.lists
    arcs = 0
    number = np.empty(graph.vertex_slots, np.int32)
    for i in range(len(members)):
        number[members[i]] = i
        arcs += lists.count[members[i]]
    network.head, network.after = np.empty(arcs, np.int32), np.empty(arcs, np.int32)
    network.weight = np.empty(arcs // 2, np.int64)
    network.first, network.degree = np.empty(len(members), np.int32), np.empty(len(members), np.int64)
    edge = 0
    for tail in range(len(members)):
        start = lists.start[members[tail]]
        for i in range(start, start + lists.count[members[tail]]):
            head = number[graph.head[lists.pool[i]]]
            if tail < head:
                network.head[2 * edge] = head
                network.head[2 * edge + 1] = tail
                network.weight[edge] = graph.weight[lists.pool[i] >> 1]
                edge += 1
    network.vertex_count = len(members)
    network.edge_count = edge
    link_arcs(network)


@kernel
def _bucket_edges(network: Network, group: Int32s, groups: int) -> int:
    """List each edge between two groups under the lower one, in `first` and `after`; count them."""
    count = 0
    for lower in range(groups):
        network.first[lower] = NONE
    for edge in range(network.edge_count):
        u, v = group[network.head[2 * edge]], group[network.head[2 * edge + 1]]
        if u != v:
            network.head[2 * edge] = max(u, v)
            network.after[edge] = network.first[min(u, v)]
            network.first[min(u, v)] = edge
            count += 1
    return count


@entry
def contract_groups(network: Network, group: Int32s, groups: int) -> None:
    """Turn each group into one vertex, dropping loops and adding up parallel edges."""
    most = _bucket_edges(network, group, groups)
    head = np.empty(2 * most, np.int32)
    weight = np.empty(most, np.int64)
    latest = np.full(groups, NONE, np.int32)  # per group: the last edge made that leads to it
    count = 0
    for lower in range(groups):
        edge = network.first[lower]
        own_edges = count
        while edge != NONE:
            upper = network.head[2 * edge]
            if latest[upper] < own_edges:
                head[2 * count] = upper
                head[2 * count + 1] = lower
                weight[count] = 0
                latest[upper] = count
                count += 1
            weight[latest[upper]] += network.weight[edge]
            edge = network.after[edge]
    network.head = head
    network.weight = weight
    network.vertex_count = groups
    network.edge_count = count
    link_arcs(network)
