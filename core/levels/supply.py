"""Repairing the inner flow: one augmenting path to a member that is short, or a fresh flow for a cluster.

A path starts at a *supply*: the representative, or a member with a surplus. The search for one runs
backwards from the member that is short, and follows the `parent` hints from every vertex that it meets.
They lead to the representative, so a repair in a giant cluster usually costs a few short walks.
"""

from ..flow.community import spread
from ..flow.network import find_arc, find_node, flow_along, graph_arc_of
from ..graph.adjacency import arcs_of
from ..jit import kernel
from ..jit.index_set import empty_set, include, index_in
from ..jit.lists import NONE, push
from .inner_flow import InnerFlow, add_flow, along, balance, residual_of
from .partition import representative_of

# Searches in a cluster give way to a fresh flow once they have taken this many steps per arc in one write.
_STEPS_PER_ARC = 8


@kernel
def forget_reach(inner: InnerFlow) -> None:
    """Call this when the flow or the clusters change."""
    empty_set(inner.work.reached, len(inner.graph.degree))


@kernel
def begin_repairs(inner: InnerFlow) -> None:
    """Forget the effort that earlier searches have spent."""
    empty_set(inner.work.repaired, len(inner.graph.degree))
    inner.work.effort.size = 0
    forget_reach(inner)


@kernel
def may_search(inner: InnerFlow, cluster: int) -> bool:
    """Whether searching is still cheaper than a fresh flow. A cluster's searches count as one flow."""
    graph = inner.graph
    work = inner.work
    index = include(work.repaired, cluster)
    if index == work.effort.size:
        push(work.effort, 0)
        inner.flows += 1
    arcs = inner.partition.size[cluster] * (2 * graph.edge_count // max(graph.vertex_count, 1) + 8)
    return work.effort.items[index] <= _STEPS_PER_ARC * arcs


@kernel
def _hinted_parent(inner: InnerFlow, vertex: int) -> int:
    """The vertex that the hint names, if it is still a neighbour in the cluster and not yet seen."""
    graph = inner.graph
    cluster = inner.partition.cluster
    arc = inner.parent[vertex]
    if arc == NONE or graph.head[arc] != vertex or graph.weight[arc >> 1] == 0:
        return NONE
    parent = graph.head[arc ^ 1]
    usable = cluster[parent] == cluster[vertex] and index_in(inner.work.seen, parent) == NONE
    return parent if usable else NONE


@kernel
def return_surplus(inner: InnerFlow, vertex: int) -> None:
    """Send a surplus back along the hints, which frees those arcs for the next member that is short."""
    empty_set(inner.work.seen, len(inner.graph.degree))
    while inner.surplus[vertex] > 0:
        include(inner.work.seen, vertex)
        parent = _hinted_parent(inner, vertex)
        if parent == NONE:
            return
        arc = inner.parent[vertex] ^ 1
        add_flow(inner, arc, min(inner.surplus[vertex], residual_of(inner, arc)))
        vertex = parent


@kernel
def _follow_hints(inner: InnerFlow, source: int, vertex: int, arc: int) -> int:
    """Visit `vertex`, found by way of `arc`, and its hinted ancestors. Return the first supply, or NONE."""
    while True:
        include(inner.work.seen, vertex)
        push(inner.work.via, arc)
        if vertex == source or balance(inner, vertex) > 0 or index_in(inner.work.reached, vertex) != NONE:
            return vertex
        arc = inner.parent[vertex]
        vertex = _hinted_parent(inner, vertex)
        if vertex == NONE or residual_of(inner, arc) == 0:
            return NONE


@kernel
def find_supply(inner: InnerFlow, member: int) -> int:
    """A supply that reaches `member` over unsaturated arcs. Call `may_search` first.

    `work.via` then leads from the supply to `member`. If there is none, return NONE: `work.seen` then holds
    all that reaches `member`, a set whose incoming edges are all saturated.
    For a member that is not short, any vertex in `work.reached` will do as a supply.
    """
    graph = inner.graph
    cluster = inner.partition.cluster
    seen = inner.work.seen
    source = representative_of(inner.partition, member)
    empty_set(seen, len(graph.degree))
    if balance(inner, member) < 0:
        forget_reach(inner)
    inner.work.via.size = 0
    scanned = 0
    steps = 0
    supply = _follow_hints(inner, source, member, NONE)
    while supply == NONE and scanned < seen.members.size:
        for arc in arcs_of(graph.lists, seen.members.items[scanned]):
            vertex = graph.head[arc]
            steps += 1
            is_new = cluster[vertex] == cluster[member] and index_in(seen, vertex) == NONE
            if is_new and residual_of(inner, arc ^ 1) > 0:
                supply = _follow_hints(inner, source, vertex, arc ^ 1)
                if supply != NONE:
                    break
        scanned += 1
    inner.work.effort.items[inner.work.repaired.index[cluster[member]]] += steps + seen.members.size
    return supply


@kernel
def augment(inner: InnerFlow, supply: int, member: int) -> None:
    """Send what `member` lacks, as far as the path of `find_supply` allows. Keep the path as hints."""
    head = inner.graph.head
    seen = inner.work.seen
    via = inner.work.via.items
    amount = max(-balance(inner, member), 0)
    if supply != representative_of(inner.partition, member):
        amount = min(amount, balance(inner, supply))
    vertex = supply
    while vertex != member:
        arc = via[seen.index[vertex]]
        vertex = head[arc]
        amount = min(amount, residual_of(inner, arc))
    vertex = supply
    while vertex != member:
        arc = via[seen.index[vertex]]
        add_flow(inner, arc, amount)
        vertex = head[arc]
        inner.parent[vertex] = arc


@kernel
def note_reach(inner: InnerFlow, supply: int, member: int) -> None:
    """Keep the path of `find_supply` as hints, and let later searches end on it."""
    vertex = supply
    while vertex != member:
        arc = inner.work.via.items[inner.work.seen.index[vertex]]
        vertex = inner.graph.head[arc]
        inner.parent[vertex] = arc
        include(inner.work.reached, vertex)


@kernel
def supply_afresh(inner: InnerFlow, cluster: int) -> None:
    """Replace a cluster's inner flow by a maximum flow. Only the members that it still reaches get hints."""
    graph = inner.graph
    partition = inner.partition
    network = inner.work.network
    vertex = partition.representative[cluster]
    offered = graph.degree[vertex] * inner.scale + 1
    spread(network, graph, inner.alpha, inner.scale, partition.cluster, inner.alpha_only, vertex, offered)
    inner.flows += 1
    for _ in range(partition.size[cluster]):
        inner.surplus[vertex] = -inner.alpha - inner.extra_demand[vertex]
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
