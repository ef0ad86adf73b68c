"""Does a cluster stand apart? Repair its proof, and merge it with whatever the proof cannot escape.

The proof is copied into a network of clusters, in one of three ways. *Locally*, only the suspects are
looked up, and further clusters as the search comes to them: an update at a hub costs no more than one at
a leaf. When that turns dearer than reading the *whole* proof, the whole is read. And a proof that is new,
or has been repaired as often as it is long, is made *afresh*.
"""

from ..flow.dinic import route_excess
from ..flow.network import clear_network
from ..jit import kernel
from ..jit.lists import INFINITY, NONE
from .contracted import expand, node_for, read_whole, store_proof
from .proof_tracker import check_bounds, doubt_whole, next_in_doubt
from .proofs import drop_proof
from .regroup import swallow_reached
from .state import SOUND, UNPROVEN, Level, value_of

# Reading an entry of the whole proof costs about as much as this many steps of looking entries up.
_STEPS_PER_ENTRY = 4
# Swallowing before any flow reads the boundary once more, so it must take this share off the value.
_WORTHWHILE = 4


@kernel
def _gain_from(level: Level, node: int) -> int:
    """Before any flow: how far the source's value would fall if it swallowed this neighbour alone."""
    network = level.work.network
    if network.room[node] == INFINITY:
        return 0
    between = network.excess[node] + network.room[node]
    return max(2 * between - value_of(level, network.key[node]), 0)


@kernel
def _swallow_dependents(level: Level, source: int) -> bool:
    """Before any flow, take in the neighbours that hang on the source, if that makes its value much less.

    Where a few edges outweigh the rest, this leaves a fraction of the flow to send, and many more helpers.
    The source then waits for its turn again.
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
    swallow_reached(level, source)
    level.watch.doubt[source] = SOUND
    doubt_whole(level, source)
    return True


@kernel
def _route(level: Level, source: int, whole: bool) -> bool:
    """Route the excess of the proof, which has been read if `whole`. False if a local attempt gave up."""
    partition = level.partition
    watch = level.watch
    network = level.work.network
    own = partition.cluster[source]
    value = value_of(level, own)
    doubt = SOUND if whole else watch.doubt[source]
    steps_left = _STEPS_PER_ENTRY * (level.proofs.length[source] + partition.boundary.count[own])
    if not whole:
        clear_network(network, len(level.graph.degree), len(level.graph.weight))
    while True:
        if doubt == SOUND:
            node = route_excess(network)
            if node == NONE:
                return True
        else:
            cluster = partition.cluster[watch.suspects.items[doubt]]
            doubt = watch.suspects.items[doubt + 1]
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
def _wasted(level: Level, source: int) -> int:
    """After a fresh flow that ends in a great fall of the value: its nodes beyond those that merge."""
    network = level.work.network
    stranded = 0
    for node in network.queue[: network.queued]:
        stranded += network.excess[node]
    falls = stranded > value_of(level, level.partition.cluster[source]) // _WORTHWHILE
    return network.node_count - network.queued if falls else 0


@kernel
def settle_proofs(level: Level) -> bool:
    """Repair every proof that is in doubt. False if `patience` ran out first."""
    partition = level.partition
    proofs = level.proofs
    watch = level.watch
    network = level.work.network
    while True:
        check_bounds(level)
        source = next_in_doubt(level)
        if source == NONE:
            return True
        afresh = proofs.allowance[source] <= 0
        if afresh:
            drop_proof(proofs, source)
        if afresh or watch.doubt[source] == UNPROVEN or not _route(level, source, False):
            read_whole(level, source)
            if afresh and _swallow_dependents(level, source):
                continue
            _route(level, source, True)
            watch.most_value[source] = INFINITY
        if afresh and level.patience > 0:
            level.patience -= _wasted(level, source)
            if level.patience <= 0:
                level.patience = NONE
                return False
        watch.doubt[source] = SOUND
        level.flows += afresh or network.searches > 0
        if network.queued:
            swallow_reached(level, source)
        store_proof(level, source)
        proofs.allowance[source] -= 1
        if afresh:
            proofs.allowance[source] = (
                proofs.length[source] + partition.boundary.count[partition.cluster[source]]
            )
