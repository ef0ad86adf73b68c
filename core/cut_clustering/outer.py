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
def _merge_dependents(level: CutState, source: int) -> bool:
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
    """Route the excess of the proof, which has been read if `whole`. False if a local attempt gave up."""
    partition = level.partition
    tracker = level.tracker
    network = level.work.network
    own = partition.cluster[source]
    value = value_of(level, own)
    status = VALID if whole else tracker.status[source]
    steps_left = _STEPS_PER_ENTRY * (level.proofs.length[source] + partition.boundary.count[own])
    if not whole:
        clear_network(network, len(level.graph.degree), len(level.graph.weight))
    while True:
        if status == VALID:
            node = route_excess(network)
            if node == NONE:
                return True
        else:
            cluster = partition.cluster[tracker.suspects.items[status]]
            status = tracker.suspects.items[status + 1]
            if cluster == own:
                continue
            node = node_for(level, source, value, cluster, False)
            if network.room[node] == INFINITY:
                network.excess[node] = 1 - INFINITY  # it keeps something; no need to know how much
            if network.room[node] != 0:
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
def settle_proofs(level: CutState) -> bool:
    """Repair every proof that must be checked. Return False if `waste_left` ran out first."""
    partition = level.partition
    proofs = level.proofs
    tracker = level.tracker
    network = level.work.network
    while True:
        check_bounds(level)
        source = next_to_check(level)
        if source == NONE:
            return True
        afresh = proofs.allowance[source] <= 0
        if afresh:
            drop_proof(proofs, source)
        if afresh or tracker.status[source] == UNCHECKED or not _route(level, source, False):
            read_whole(level, source)
            if afresh and _merge_dependents(level, source):
                continue
            _route(level, source, True)
            tracker.most_value[source] = INFINITY
        if afresh and level.waste_left > 0:
            level.waste_left -= _wasted(level, source)
            if level.waste_left <= 0:
                level.waste_left = NONE
                return False
        tracker.status[source] = VALID
        level.inner.flows += afresh or network.searches > 0
        if network.queued:
            merge_reached(level, source)
        store_proof(level, source)
        proofs.allowance[source] -= 1
        if afresh:
            proofs.allowance[source] = (
                proofs.length[source] + partition.boundary.count[partition.cluster[source]]
            )
