"""A greedy start for a fresh proof: send its excess straight to nearby helpers, without a search.

A search copies every edge that it looks at into the network, and few of those ever carry flow. These steps
copy only the edges that they use. They may leave excess anywhere, since the search then routes what is left.

A new level also keeps each vertex's `helper_distance`. Proofs are made by falling value, so a finished
source is a helper of nearly all later ones, and the distances lead to it.
"""

from ..flow.network import add_link, find_arc, send
from ..graph.adjacency import arcs_of
from ..jit import kernel
from ..jit.index_set import empty_set, include
from ..jit.lists import NONE
from ..levels.inner_flow import capacity_of
from .contracted import is_sink, node_for
from .state import CutState, value_of

FAR = 5
"""In `helper_distance`: this many edges or more. So a vertex's distance falls at most this often."""

# Where proofs take fewer nodes than this, helpers are near enough to find without distances.
_LONG_PROOF = 48


@kernel
def note_helper(level: CutState, source: int) -> None:
    """Lower the distances around a source whose long proof is finished, if the level keeps any."""
    distance = level.helper_distance
    if len(distance) == 0 or level.work.network.node_count < _LONG_PROOF:
        return
    seen = level.work.seen
    empty_set(seen, len(distance))
    distance[source] = 0
    include(seen, source)
    scanned = 0
    while scanned < seen.members.size:
        vertex = seen.members.items[scanned]
        scanned += 1
        further = distance[vertex] + 1
        for arc in arcs_of(level.graph.lists, vertex):
            neighbour = level.graph.head[arc]
            if distance[neighbour] > further:
                distance[neighbour] = further
                if further + 1 < FAR:
                    include(seen, neighbour)


@kernel
def _send_along(level: CutState, source: int, value: int, node: int, graph_arc: int) -> int:
    """Move a node's excess along an arc that is not in the network yet. Return the node at its head."""
    network = level.work.network
    head = node_for(level, source, value, level.partition.cluster[level.graph.head[graph_arc]], True)
    capacity = capacity_of(level.inner, graph_arc)
    amount = min(network.excess[node], capacity)
    send(network, add_link(network, graph_arc, node, head, capacity), amount)
    network.excess[node] -= amount
    network.excess[head] += amount
    return head


@kernel
def _step(level: CutState, source: int, value: int, node: int) -> int:
    """Send a node's excess to adjacent helpers, and then one edge towards another. Return where, or NONE."""
    partition = level.partition
    network = level.work.network
    distance = level.helper_distance
    own = partition.cluster[source]
    best = NONE
    least = FAR
    for graph_arc in arcs_of(partition.boundary, network.key[node]):
        neighbour = level.graph.head[graph_arc]
        cluster = partition.cluster[neighbour]
        if is_sink(level, source, value, cluster):
            if find_arc(network, graph_arc) == NONE:
                _send_along(level, source, value, node, graph_arc)
                if network.excess[node] == 0:
                    return NONE
            continue
        is_nearer = len(distance) > 0 and distance[neighbour] < least
        if is_nearer and cluster != own and find_arc(network, graph_arc) == NONE:
            best = graph_arc
            least = distance[neighbour]
    return NONE if best == NONE else _send_along(level, source, value, node, best)


@kernel
def send_greedily(level: CutState, source: int) -> None:
    """Walk a few steps from each neighbour of the source's cluster, which `read_whole` has just added."""
    network = level.work.network
    value = value_of(level, level.partition.cluster[source])
    for neighbour in range(network.node_count):
        node = neighbour
        for _ in range(FAR + 1):
            if node == NONE or network.excess[node] <= 0:
                break
            node = _step(level, source, value, node)
