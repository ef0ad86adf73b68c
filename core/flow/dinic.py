"""Dinitz's algorithm, made local: move every excess of a `Network` to nodes with room.

A search goes breadth-first only until enough room is in sight, and a blocking flow
then fills room at every depth. Much of the excess may be stranded, so a later search wants only a few times
what the last one placed. Room in sight may lie behind a bottleneck, so that amount doubles now and then.
The caller drives it:

    while (node := route_excess(network)) != NONE:
        expand(node)

Afterwards `queue[:queued]` holds the nodes that the remaining excess reaches, which is the smallest
source side of a minimum cut, and `via` a tree over them. It is empty if all excess found room.
"""

from ..jit import kernel
from ..jit.lists import INFINITY, NONE
from .network import Network, send

# No flow comes near this, so a node with more room is a sink and is never passed through.
_SINK_ROOM = INFINITY // 2
_NO_ARC_LEFT = (1 << 31) - 1
_GROWTH = 3
_SEARCHES_PER_DOUBLING = 4


@kernel
def _begin_search(network: Network) -> None:
    """Start a breadth-first search from all nodes with an excess."""
    queued = total = 0
    for node in range(network.node_count):
        network.layer[node] = NONE
        if network.excess[node] > 0:
            network.layer[node] = 0
            network.via[node] = NONE
            network.cursor[node] = _NO_ARC_LEFT
            network.queue[queued] = node
            queued += 1
            total += network.excess[node]
    if network.searches > 0 and network.placed < total // _GROWTH:
        total = _GROWTH * network.placed + 1
    network.placed = 0
    doublings = min(network.searches // _SEARCHES_PER_DOUBLING, 62)
    network.wanted = total << doublings if total < INFINITY >> doublings else INFINITY
    network.queued = queued
    network.scanned = 0
    network.in_sight = 0
    network.searches += queued > 0


@kernel
def _continue_search(network: Network) -> int:
    """Search until enough room is in sight. Return a node that must be expanded first, or else NONE."""
    layer = network.layer
    excess = network.excess
    residual = network.residual
    queue = network.queue
    queued = network.queued
    scanned = network.scanned
    in_sight = network.in_sight
    unexpanded = NONE
    while scanned < queued and in_sight < network.wanted:
        node = queue[scanned]
        if excess[node] >= -_SINK_ROOM:
            if network.first[node] == NONE:
                unexpanded = node
                break
            network.cursor[node] = network.first[node]
            next_layer = layer[node] + 1
            for i in range(network.first[node], network.end[node]):
                arc = network.arcs[i]
                head = network.head[arc]
                if layer[head] == NONE and residual[arc] > 0:
                    layer[head] = next_layer
                    network.via[head] = arc
                    network.cursor[head] = _NO_ARC_LEFT
                    queue[queued] = head
                    queued += 1
                    in_sight += min(max(-excess[head], 0), residual[arc])
                elif layer[head] == next_layer and excess[head] < -_SINK_ROOM:
                    in_sight += residual[arc]
        scanned += 1
    network.queued = queued
    network.scanned = scanned
    network.in_sight = in_sight
    return unexpanded


@kernel
def _push_from(network: Network, root: int) -> None:
    """Carry the root's excess depth-first through the layers; each node on the way takes what it can."""
    layer = network.layer
    excess = network.excess
    residual = network.residual
    cursor = network.cursor
    node = root
    amount = excess[root]
    depth = 0
    while True:
        if amount > 0 and cursor[node] < network.end[node]:
            arc = network.arcs[cursor[node]]
            head = network.head[arc]
            if layer[head] != depth + 1 or residual[arc] == 0:
                cursor[node] += 1
                continue
            carried = min(amount, residual[arc])
            send(network, arc, carried)
            network.path[depth] = arc
            network.left_behind[depth] = amount - carried
            taken = min(carried, max(-excess[head], 0))
            excess[head] += taken
            node = head
            amount = carried - taken
            depth = depth + 1
        elif depth > 0:
            depth -= 1
            arc = network.path[depth]
            if amount > 0:
                layer[node] = NONE
                send(network, arc ^ 1, amount)
            node = network.head[arc ^ 1]
            amount = amount + network.left_behind[depth]
        else:
            network.placed += excess[root] - amount
            excess[root] = amount
            return


@kernel
def route_excess(network: Network) -> int:
    """Go on routing. Return a node that must be expanded first, or NONE when the flow is maximal."""
    while True:
        if network.queued == 0:
            _begin_search(network)
        unexpanded = _continue_search(network)
        if unexpanded != NONE or network.in_sight == 0:
            return unexpanded
        for root in network.queue[: network.queued]:
            if network.via[root] != NONE:
                break
            _push_from(network, root)
        network.queued = 0
