"""Moving the inner flow: from a supply to one member, or afresh to a whole cluster.

A search for a supply runs backwards from the member in need, and follows the `parent` hints from every
vertex that it meets. They lead to the representative, so a repair in a giant cluster usually costs a
few short walks.
"""

from ..flow.community import spread
from ..flow.network import find_arc, find_node, flow_along, graph_arc_of
from ..graph.adjacency import arcs_of
from ..jit import kernel
from ..jit.index_set import empty_set, include, index_in
from ..jit.lists import NONE, push
from .state import Level, along, capacity_of, source_at

# Searches in a cluster give way to a fresh flow once they have taken this many steps per arc in one write.
_STEPS_PER_ARC = 8


@kernel
def balance(level: Level, vertex: int) -> int:
    """What a member keeps beyond its due; negative if it is short."""
    return level.inner.surplus[vertex] + (level.inner.outward[vertex] if level.holding else 0)


@kernel
def begin_repairs(level: Level) -> None:
    empty_set(level.work.repaired, len(level.graph.degree))
    level.work.effort.size = 0


@kernel
def may_search(level: Level, cluster: int) -> bool:
    """Whether searching is still cheaper than a fresh flow. A cluster's searches count as one flow."""
    graph = level.graph
    work = level.work
    index = include(work.repaired, cluster)
    if index == work.effort.size:
        push(work.effort, 0)
        level.flows += 1
    arcs = level.partition.size[cluster] * (2 * graph.edge_count // max(graph.vertex_count, 1) + 8)
    return work.effort.items[index] <= _STEPS_PER_ARC * arcs


@kernel
def _residual(level: Level, arc: int) -> int:
    return capacity_of(level, arc) - along(arc, level.inner.flow[arc >> 1])


@kernel
def _carry(level: Level, arc: int, amount: int) -> None:
    level.inner.flow[arc >> 1] += along(arc, amount)
    level.inner.surplus[level.graph.head[arc ^ 1]] -= amount
    level.inner.surplus[level.graph.head[arc]] += amount


@kernel
def _hinted_parent(level: Level, vertex: int) -> int:
    """The vertex that the hint names, if it is still a neighbour in the cluster and not yet seen."""
    graph = level.graph
    cluster = level.partition.cluster
    arc = level.inner.parent[vertex]
    if arc == NONE or graph.head[arc] != vertex or graph.weight[arc >> 1] == 0:
        return NONE
    parent = graph.head[arc ^ 1]
    usable = cluster[parent] == cluster[vertex] and index_in(level.work.seen, parent) == NONE
    return parent if usable else NONE


@kernel
def return_surplus(level: Level, vertex: int) -> None:
    """Send a surplus back along the hints, which frees them for the next member in need."""
    empty_set(level.work.seen, len(level.graph.degree))
    while level.inner.surplus[vertex] > 0:
        include(level.work.seen, vertex)
        parent, arc = _hinted_parent(level, vertex), level.inner.parent[vertex] ^ 1
        if parent == NONE:
            return
        _carry(level, arc, min(level.inner.surplus[vertex], _residual(level, arc)))
        vertex = parent


@kernel
def _follow_hints(level: Level, source: int, vertex: int, arc: int) -> int:
    """See `vertex`, found by way of `arc`, and its hinted ancestors; return a supply among them."""
    while True:
        include(level.work.seen, vertex)
        push(level.work.via, arc)
        if vertex == source or balance(level, vertex) > 0:
            return vertex
        vertex, arc = _hinted_parent(level, vertex), level.inner.parent[vertex]
        if vertex == NONE or _residual(level, arc) == 0:
            return NONE


@kernel
def find_supply(level: Level, member: int) -> int:
    """A supply that reaches `member`, or NONE. `via` leads from it to `member`. Ask `may_search` first."""
    graph = level.graph
    cluster = level.partition.cluster
    seen = level.work.seen
    source = source_at(level, member)
    empty_set(seen, len(graph.degree))
    level.work.via.size = scanned = steps = 0
    supply = _follow_hints(level, source, member, NONE)
    while supply == NONE and scanned < seen.members.size:
        for arc in arcs_of(graph.lists, seen.members.items[scanned]):
            vertex = graph.head[arc]
            steps = steps + 1
            if cluster[vertex] == cluster[member] and index_in(seen, vertex) == NONE:
                supply = _follow_hints(level, source, vertex, arc ^ 1) if _residual(level, arc ^ 1) else NONE
                if supply != NONE:
                    break
        scanned += 1
    level.work.effort.items[level.work.repaired.index[cluster[member]]] += steps + seen.members.size
    return supply


@kernel
def draw(level: Level, supply: int, member: int) -> None:
    """Send what `member` lacks, as far as the path just found allows, and keep the path as hints."""
    head = level.graph.head
    inner = level.inner
    seen = level.work.seen
    via = level.work.via.items
    amount = max(-balance(level, member), 0)
    if supply != source_at(level, member):
        amount = min(amount, balance(level, supply))
    vertex = supply
    while vertex != member:
        arc = via[seen.index[vertex]]
        vertex = head[arc]
        amount = min(amount, _residual(level, arc))
    vertex = supply
    while vertex != member:
        arc = via[seen.index[vertex]]
        _carry(level, arc, amount)
        vertex = head[arc]
        inner.parent[vertex] = arc


@kernel
def supply_afresh(level: Level, cluster: int) -> None:
    """Replace a cluster's inner flow by a maximum flow. Only the members that it still reaches get hints."""
    graph = level.graph
    partition = level.partition
    inner = level.inner
    network = level.work.network
    vertex = partition.representative[cluster]
    offered = graph.degree[vertex] * level.scale + 1
    spread(network, graph, level.alpha, level.scale, partition.cluster, level.holding, vertex, offered)
    level.flows += 1
    for _ in range(partition.size[cluster]):
        inner.surplus[vertex] = -level.alpha - inner.outward[vertex]
        for graph_arc in arcs_of(graph.lists, vertex):
            if partition.cluster[graph.head[graph_arc]] == cluster:
                arc = find_arc(network, graph_arc)
                flow = 0 if arc == NONE else flow_along(network, arc)
                inner.flow[graph_arc >> 1] = along(graph_arc, flow)
                inner.surplus[vertex] -= flow
        node = find_node(network, vertex)
        reached = node > 0 and network.layer[node] != NONE
        inner.parent[vertex] = graph_arc_of(network, network.via[node]) if reached else NONE
        vertex = partition.next[vertex]
