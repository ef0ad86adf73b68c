"""The part of a flow network that one flow has seen so far, copied into compact arrays.

The caller decides what a node stands for (a vertex or a cluster: its *key*) and how much it can keep.
It *expands* a node, listing its arcs, only when the search asks for that. Starting anew costs nothing.
"""

from ..jit import Int32s, Int64s, Struct, kernel
from ..jit.lists import NONE, grown32, grown64


class Network(Struct):
    """A link copies an edge, and its arcs `2 * link` and `2 * link + 1` point as the edge's own do.

    `node_of` and `link_of` are never cleared: an entry counts only where `key` or `edge` confirms it.
    """

    node_of: Int32s  # per key
    node_count: int
    key: Int32s  # per node
    room: Int64s  # how much it can keep
    excess: Int64s  # what it keeps beyond `room`; negative while there is room left
    first: Int32s  # its arcs are `arcs[first:end]`; NONE until it is expanded
    end: Int32s

    link_of: Int32s  # per edge of the graph
    link_count: int
    edge: Int32s  # per link
    note: Int32s  # per link: free for the caller to use
    head: Int32s  # per arc of a link
    residual: Int64s
    arcs: Int32s
    arc_count: int

    # The current search; see dinic.py.
    layer: Int32s  # per node: its distance from an excess, or NONE
    via: Int32s  # the arc by which it was found, or NONE
    cursor: Int32s  # its next arc to push along
    queue: Int32s  # the nodes found
    queued: int
    scanned: int
    searches: int
    wanted: int  # the search stops once so much room is `in_sight`
    in_sight: int
    placed: int  # what the last blocking flow has moved
    path: Int32s  # per depth of the blocking flow: the arc taken
    left_behind: Int64s  # and the amount that stayed behind


@kernel
def clear_network(network: Network, keys: int, edges: int) -> None:
    """Empty the network, for a graph with so many vertex (or cluster) numbers and edge numbers."""
    if len(network.node_of) < keys:
        network.node_of = grown32(network.node_of, keys, 0)
    if len(network.link_of) < edges:
        network.link_of = grown32(network.link_of, edges, 0)
    network.node_count = network.link_count = network.arc_count = network.queued = network.searches = 0


@kernel
def _more_nodes(network: Network) -> None:
    length = min(4 * network.node_count + 64, len(network.node_of))
    network.key = grown32(network.key, length, 0)
    network.room = grown64(network.room, length, 0)
    network.excess = grown64(network.excess, length, 0)
    network.first = grown32(network.first, length, 0)
    network.end = grown32(network.end, length, 0)
    network.layer = grown32(network.layer, length, 0)
    network.via = grown32(network.via, length, 0)
    network.cursor = grown32(network.cursor, length, 0)
    network.queue = grown32(network.queue, length, 0)
    network.path = grown32(network.path, length, 0)
    network.left_behind = grown64(network.left_behind, length, 0)


@kernel
def _more_links(network: Network) -> None:
    length = min(4 * network.link_count + 256, len(network.link_of))
    network.edge = grown32(network.edge, length, 0)
    network.note = grown32(network.note, length, 0)
    network.head = grown32(network.head, 2 * length, 0)
    network.residual = grown64(network.residual, 2 * length, 0)
    network.arcs = grown32(network.arcs, 2 * length, 0)


@kernel
def find_node(network: Network, key: int) -> int:
    """The node that stands for `key`, or NONE."""
    node = network.node_of[key]
    return node if node < network.node_count and network.key[node] == key else NONE


@kernel
def add_node(network: Network, key: int, room: int) -> int:
    """Add a node for `key` that can keep `room`, and return it."""
    node = network.node_count
    if node == len(network.key):
        _more_nodes(network)
    network.node_count = node + 1
    network.node_of[key] = node
    network.key[node] = key
    network.room[node], network.excess[node] = room, -room
    network.first[node] = network.end[node] = network.layer[node] = NONE
    return node


@kernel
def find_arc(network: Network, graph_arc: int) -> int:
    """The network's copy of an arc of the graph, or NONE."""
    link = network.link_of[graph_arc >> 1]
    if link < network.link_count and network.edge[link] == graph_arc >> 1:
        return 2 * link + (graph_arc & 1)
    return NONE


@kernel
def add_link(network: Network, graph_arc: int, tail: int, head: int, capacity: int) -> int:
    """Copy the edge of `graph_arc`, without flow; return the copy of that arc."""
    link = network.link_count
    if link == len(network.edge):
        _more_links(network)
    network.link_count = link + 1
    network.link_of[graph_arc >> 1] = link
    network.edge[link] = graph_arc >> 1
    network.note[link] = NONE
    arc = 2 * link + (graph_arc & 1)
    network.head[arc] = head
    network.head[arc ^ 1] = tail
    network.residual[arc] = network.residual[arc ^ 1] = capacity
    return arc


@kernel
def begin_expansion(network: Network, node: int) -> None:
    """Start the node's list of arcs. `list_arc` fills it."""
    network.first[node] = network.end[node] = network.arc_count


@kernel
def list_arc(network: Network, node: int, arc: int) -> None:
    """Give the node that is being expanded an arc that leaves it."""
    network.arcs[network.arc_count] = arc
    network.arc_count += 1
    network.end[node] = network.arc_count


@kernel
def send(network: Network, arc: int, amount: int) -> None:
    """Add flow to `arc`, leaving its ends' excess to the caller."""
    network.residual[arc] -= amount
    network.residual[arc ^ 1] += amount


@kernel
def flow_along(network: Network, arc: int) -> int:
    """The net flow along `arc`; negative if it runs the other way."""
    return (network.residual[arc ^ 1] - network.residual[arc]) >> 1


@kernel
def graph_arc_of(network: Network, arc: int) -> int:
    """The arc of the graph that `arc` is a copy of."""
    return 2 * network.edge[arc >> 1] + (arc & 1)
