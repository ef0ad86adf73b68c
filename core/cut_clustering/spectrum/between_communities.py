"""A source's community between two known ones, found with a flow on the vertices between them alone.

Communities shrink as alpha grows. Take an alpha between those of two known communities. The smaller one, the
*core*, lies inside the community at that alpha, and all outside the larger one does not. So both can be
contracted, and the flow runs only on the *undecided* vertices between them.
"""

from ...flow.dinic import route_excess
from ...flow.network import (
    add_link,
    add_node,
    begin_expansion,
    clear_network,
    find_arc,
    find_node,
    list_arc,
)
from ...graph.adjacency import arcs_of
from ...jit import Int64s, entry, kernel
from ...jit.lists import NONE
from .split import Split


@kernel
def _copy_undecided(split: Split, undecided: Int64s, alpha: int, scale: int) -> None:
    """Node `i` is `undecided[i]`. Its edges from the core and to the outside are full."""
    graph = split.graph
    network = split.network
    clear_network(network, len(graph.degree), len(graph.weight))
    for vertex in undecided:
        add_node(network, vertex, alpha)
    for node, vertex in enumerate(undecided):
        begin_expansion(network, node)
        split.steps += graph.lists.count[vertex]
        for graph_arc in arcs_of(graph.lists, vertex):
            neighbour = graph.head[graph_arc]
            capacity = graph.weight[graph_arc >> 1] * scale
            head = find_node(network, neighbour)
            if head == NONE:
                network.excess[node] += capacity if split.zone[neighbour] == split.zone[vertex] else -capacity
            elif head < node:
                list_arc(network, node, find_arc(network, graph_arc))
            else:
                list_arc(network, node, add_link(network, graph_arc, node, head, capacity))


@entry
def decide_members(split: Split, undecided: Int64s, alpha: int, scale: int) -> tuple[int, int]:
    """Move those of `undecided` that the community keeps to its front, in order.

    The core is the rest of their zone. Return how many are kept, and the weight that they take off its cut.
    """
    network = split.network
    _copy_undecided(split, undecided, alpha, scale)
    route_excess(network)
    kept = dropped = stranded = 0
    for node in range(network.node_count):
        if network.layer[node] == NONE:
            undecided[network.queued + dropped] = network.key[node]
            dropped += 1
        else:
            undecided[kept] = network.key[node]
            kept += 1
            stranded += network.excess[node]
    return kept, (stranded + alpha * kept) // scale
