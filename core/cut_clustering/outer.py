"""Does a cluster stand apart? Repair its proof, and merge the clusters in which the proof's flow is stranded.

The proof is copied into a network of clusters, in one of three ways:

- *Locally*: only the suspects are looked up, and further clusters as the search comes to them. So an update
  at a hub costs no more than one at a leaf.
- *Whole*: all of the proof is read, once looking it up would cost more than that.
- *Afresh*: the proof starts without flow, if it is new or has been repaired as often as it is long.
"""

from ..flow.dinic import route_excess
from ..flow.network import clear_network
from ..jit import kernel
from ..jit.lists import INFINITY, NONE
from .contracted import expand, node_for, read_whole, store_proof
from .greedy import note_helper, send_greedily
from .merge_split import merge_reached
from .proof_tracker import check_bounds, mark_unchecked, next_to_check
from .proofs import drop_proof
from .state import UNCHECKED, VALID, CutState, value_of

# Reading an entry of the whole proof costs about as much as this many steps of looking entries up.
_STEPS_PER_ENTRY = 4
# Merging before any flow reads the boundary once more, so it must take this share off the value.
_WORTHWHILE = 4


@kernel
def _gain_from(level: CutState, node: int) -> int:
    """Before any flow: how far the source's value would fall if it merged with this neighbour alone."""
    network = level.work.network
    if network.room[node] == INFINITY:
        return 0
    between = network.excess[node] + network.room[node]
    return max(2 * between - value_of(level, network.key[node]), 0)


@kernel
def _merge_close_neighbours(level: CutState, source: int) -> bool:
    """Before any flow, merge the neighbours that mostly hang on the source. Return whether that was done.

    It is done only if the value falls a lot. Where a few edges outweigh the rest, this leaves a fraction of
    the flow to send, and many more helpers. The source is then queued again.
    """
    network = level.work.network
    value = value_of(level, level.partition.cluster[source])
    gain = 0
    for node in range(network.node_count):
        gain += _gain_from(level, node)
    if gain <= value // _WORTHWHILE:
        return False
    for node in range(network.node_count):
        if _gain_from(level, node) > 0:
            network.layer[node] = 0
            network.via[node] = NONE
            network.queue[network.queued] = node
            network.queued += 1
    for i in range(network.queued):
        expand(level, source, value, network.queue[i], True)
    merge_reached(level, source)
    level.tracker.status[source] = VALID
    mark_unchecked(level, source)
    return True


@kernel
def _route(level: CutState, source: int, whole: bool) -> bool:
    """Route the proof's excess. Unless it has been read `whole`, start at its suspects.

    Return False if looking it up piece by piece became too costly.
    """
    partition = level.partition
    suspects = level.tracker.suspects
    network = level.work.network
    own = partition.cluster[source]
    value = value_of(level, own)
    next_suspect = VALID if whole else level.tracker.status[source]  # VALID ends the list
    steps_left = _STEPS_PER_ENTRY * (level.proofs.length[source] + partition.boundary.count[own])
    if not whole:
        clear_network(network, len(level.graph.degree), len(level.graph.weight))
    while True:
        if next_suspect == VALID:
            node = route_excess(network)
            if node == NONE:
                return True
        else:
            cluster = partition.cluster[suspects.items[next_suspect]]
            next_suspect = suspects.items[next_suspect + 1]
            if cluster == own:
                continue
            node = node_for(level, source, value, cluster, False)
            if network.room[node] == INFINITY:
                network.excess[node] = 1 - INFINITY  # a helper keeps something; no need to know how much
            if network.room[node] != 0:  # a helper, or a node that has been expanded already
                continue
        if not whole and steps_left < partition.boundary.count[network.key[node]]:
            return False
        steps_left -= expand(level, source, value, node, whole)


@kernel
def _wasted(level: CutState, source: int) -> int:
    """After a fresh flow: the nodes that it visited in vain, if it ends in a great fall of the value."""
    network = level.work.network
    stranded = 0
    for node in network.queue[: network.queued]:
        stranded += network.excess[node]
    falls = stranded > value_of(level, level.partition.cluster[source]) // _WORTHWHILE
    return network.node_count - network.queued if falls else 0


@kernel
def _find_flow(level: CutState, source: int, afresh: bool) -> bool:
    """Make the proof a maximum flow in the network. Return False if its cluster has merged instead."""
    if afresh:
        drop_proof(level.proofs, source)
    elif level.tracker.status[source] != UNCHECKED and _route(level, source, False):
        return True
    read_whole(level, source)
    if afresh and _merge_close_neighbours(level, source):
        return False
    if afresh:
        send_greedily(level, source)
    _route(level, source, True)
    level.tracker.most_value[source] = INFINITY
    return True


@kernel
def _finish_proof(level: CutState, source: int, afresh: bool) -> None:
    """Merge the clusters in which the network's flow is stranded, and store the rest of it as the proof."""
    partition = level.partition
    proofs = level.proofs
    network = level.work.network
    level.tracker.status[source] = VALID
    level.inner.flows += afresh or network.searches > 0
    has_stranded_flow = network.queued > 0
    if has_stranded_flow:
        merge_reached(level, source)
    else:
        note_helper(level, source)
    store_proof(level, source)
    if afresh:
        boundary_arcs = partition.boundary.count[partition.cluster[source]]
        proofs.repairs_left[source] = proofs.length[source] + boundary_arcs
    else:
        proofs.repairs_left[source] -= 1


@kernel
def settle_proofs(level: CutState) -> bool:
    """Repair every proof that must be checked. Return False if `waste_left` ran out first."""
    while True:
        check_bounds(level)
        source = next_to_check(level)
        if source == NONE:
            return True
        afresh = level.proofs.repairs_left[source] <= 0
        if not _find_flow(level, source, afresh):
            continue
        if afresh and level.limits_waste:
            level.waste_left -= _wasted(level, source)
            if level.waste_left <= 0:
                return False
        _finish_proof(level, source, afresh)
