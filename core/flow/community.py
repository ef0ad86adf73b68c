"""One vertex's community: a flow from it in the graph itself, where every vertex can keep alpha."""

import numpy as np

from ..graph.adjacency import arcs_of
from ..graph.graph import Graph
from ..jit import Int32s, Int64s, entry, kernel
from ..jit.lists import INFINITY, NONE
from .dinic import route_excess
from .network import (
    Network,
    add_link,
    add_node,
    begin_expansion,
    clear_network,
    find_arc,
    find_node,
    list_arc,
)


@kernel
def spread(
    network: Network,
    graph: Graph,
    alpha: int,
    scale: int,
    zone: Int32s,
    walled: bool,
    source: int,
    amount: int,
) -> None:
    """Send up to `amount` from `source`, which becomes node 0. Weights count `scale` times.

    `zone` is empty, or has a label per vertex: those labelled unlike `source` can keep any amount, or are
    out of reach if the zone is `walled`.
    """
    clear_network(network, len(graph.degree), len(graph.weight))
    node = add_node(network, source, 0)
    network.excess[node] = amount
    while True:
        node = route_excess(network)
        if node == NONE:
            return
        begin_expansion(network, node)
        for graph_arc in arcs_of(graph.lists, network.key[node]):
            arc = find_arc(network, graph_arc)
            if arc == NONE:
                vertex = graph.head[graph_arc]
                head = find_node(network, vertex)
                if head == NONE:
                    outside = len(zone) > 0 and zone[vertex] != zone[source]
                    if outside and walled:
                        continue
                    head = add_node(network, vertex, INFINITY if outside else alpha)
                arc = add_link(network, graph_arc, node, head, graph.weight[graph_arc >> 1] * scale)
            list_arc(network, node, arc)


@entry
def find_community(
    network: Network, graph: Graph, alpha: int, scale: int, zone: Int32s, source: int
) -> tuple[Int64s, int]:
    """The members and the cut weight of the community of `source`, which must lie within its zone."""
    offered = graph.degree[source] * scale + 1  # more than its edges carry, so that it is left with some
    spread(network, graph, alpha, scale, zone, False, source, offered)
    members = np.empty(network.queued, np.int64)
    for i in range(network.queued):
        members[i] = network.key[network.queue[i]]
    return members, (offered - network.excess[0] - alpha * (len(members) - 1)) // scale
