"""Copying a proof into a network whose nodes are clusters, and back.

`source` is the representative whose proof it is, and `value` the value of its cluster. With `whole`, all of
the proof has been copied in advance. Otherwise its flow is looked up as the search comes to each cluster.
"""

from ..flow.network import (
    add_link,
    add_node,
    begin_expansion,
    clear_network,
    find_arc,
    find_node,
    flow_along,
    list_arc,
    send,
)
from ..graph.adjacency import arcs_of
from ..jit import kernel
from ..jit.lists import INFINITY, NONE
from ..levels.inner_flow import along, capacity_of
from .proof_tracker import outranks, rely_on
from .proofs import add_entry, void_entry
from .state import CutState, beyond_coarser_bound, value_of


@kernel
def is_sink(level: CutState, source: int, value: int, cluster: int) -> bool:
    """Whether a cluster may keep any amount of the proof."""
    return beyond_coarser_bound(level, cluster, source) or outranks(level, cluster, value, source)


@kernel
def _add_node_for(level: CutState, source: int, value: int, cluster: int, whole: bool) -> int:
    room = level.partition.size[cluster] * level.inner.alpha if whole else 0
    return add_node(level.work.network, cluster, INFINITY if is_sink(level, source, value, cluster) else room)


@kernel
def node_for(level: CutState, source: int, value: int, cluster: int, whole: bool) -> int:
    """The network's node for a cluster, added if need be. Without `whole`, `expand` finds out its room."""
    node = find_node(level.work.network, cluster)
    return node if node != NONE else _add_node_for(level, source, value, cluster, whole)


@kernel
def expand(level: CutState, source: int, value: int, node: int, whole: bool) -> int:
    """List a node's arcs, looking the proof's flow up unless it has been read. Return the steps taken."""
    partition = level.partition
    proofs = level.proofs
    network = level.work.network
    own = partition.cluster[source]
    cluster = network.key[node]
    kept = 0
    steps = partition.boundary.count[cluster]
    begin_expansion(network, node)
    for graph_arc in arcs_of(partition.boundary, cluster):
        neighbour = partition.cluster[level.graph.head[graph_arc]]
        if neighbour == own:
            kept += capacity_of(level.inner, graph_arc)
            continue
        arc = find_arc(network, graph_arc)
        if arc == NONE:
            head = node_for(level, source, value, neighbour, whole)
            arc = add_link(network, graph_arc, node, head, capacity_of(level.inner, graph_arc))
            entry = NONE if whole else proofs.first_on_edge[graph_arc >> 1]
            while entry != NONE and proofs.source[entry] != source:
                entry = proofs.next_on_edge[entry]
                steps = steps + 1
            if entry != NONE:
                network.note[arc >> 1] = entry
                send(network, arc, along(arc, proofs.flow[entry]))
        list_arc(network, node, arc)
        kept -= flow_along(network, arc)
    if not whole:
        network.room[node] = partition.size[cluster] * level.inner.alpha
        network.excess[node] = kept - network.room[node]
        network.in_sight = min(network.in_sight + max(-network.excess[node], 0), INFINITY)
    return steps


@kernel
def read_whole(level: CutState, source: int) -> None:
    """Copy all of a proof into the network. What the flow leaves at each cluster becomes its excess."""
    graph = level.graph
    partition = level.partition
    proofs = level.proofs
    network = level.work.network
    value = value_of(level, partition.cluster[source])
    clear_network(network, len(graph.degree), len(graph.weight))
    for arc in arcs_of(partition.boundary, partition.cluster[source]):
        head = node_for(level, source, value, partition.cluster[graph.head[arc]], True)
        network.excess[head] += capacity_of(level.inner, arc)
    entry = proofs.first_of_source[source]
    while entry != NONE:
        if proofs.edge[entry] != NONE:
            graph_arc = 2 * proofs.edge[entry]
            flow = proofs.flow[entry]
            tail = node_for(level, source, value, partition.cluster[graph.head[graph_arc ^ 1]], True)
            head = node_for(level, source, value, partition.cluster[graph.head[graph_arc]], True)
            arc = add_link(network, graph_arc, tail, head, capacity_of(level.inner, graph_arc))
            network.note[arc >> 1] = entry
            send(network, arc, flow)
            network.excess[tail] -= flow
            network.excess[head] += flow
        entry = proofs.next_of_source[entry]


@kernel
def store_proof(level: CutState, source: int) -> None:
    """Write the network's flow back, except inside clusters that have merged, and note what it relies on."""
    proofs = level.proofs
    tracker = level.tracker
    network = level.work.network
    for link in range(network.link_count):
        flow = flow_along(network, 2 * link)
        entry = network.note[link]
        if flow == 0 and entry == NONE:
            continue
        if network.layer[network.head[2 * link]] != NONE or network.layer[network.head[2 * link + 1]] != NONE:
            flow = 0
        if entry == NONE:
            if flow != 0:
                add_entry(proofs, source, network.edge[link], flow)
        elif flow != 0:
            proofs.flow[entry] = flow
        elif proofs.edge[entry] != NONE:
            void_entry(proofs, entry)
    value = value_of(level, level.partition.cluster[source])
    for node in range(network.node_count):
        cluster = network.key[node]
        kept = network.excess[node] + network.room[node]
        if kept > 0 and network.layer[node] == NONE and not beyond_coarser_bound(level, cluster, source):
            if network.room[node] == INFINITY:
                rely_on(level, source, value, cluster)
            else:
                tracker.least_room[cluster] = max(tracker.least_room[cluster], kept)
