"""Changes of the partition. Each updates the inner flow's balances, and marks the proofs to check again."""

from ..flow.network import find_arc, flow_along, graph_arc_of
from ..graph.adjacency import arcs_of, attach_arc, detach_arc, holds_arc, resize_list
from ..jit import Int64s, kernel
from ..jit.index_set import include
from ..jit.lists import NONE, push
from ..levels.inner_flow import along, capacity_of, reset_balance
from ..levels.partition import (
    free_cluster,
    link_member,
    relabel,
    representative_of,
    take_cluster_number,
    unlink_member,
)
from .proof_tracker import add_suspect, mark_unchecked
from .proofs import drop_proof, void_edge
from .state import VALID, CutState


@kernel
def make_singleton(level: CutState, vertex: int, degree: int) -> int:
    """Return a new cluster of `vertex` alone. The caller attaches its edges, which weigh `degree`."""
    partition = level.partition
    cluster = take_cluster_number(partition)
    relabel(partition, vertex, cluster)
    partition.next[vertex] = partition.previous[vertex] = partition.representative[cluster] = vertex
    partition.size[cluster] = 1
    partition.cut[cluster] = degree
    partition.volume[cluster] = degree
    reset_balance(level.inner, vertex, degree * level.inner.scale)
    level.tracker.least_value[cluster] = level.tracker.least_room[cluster] = 0
    mark_unchecked(level, vertex)
    return cluster


@kernel
def retire_source(level: CutState, source: int) -> None:
    """Drop the proof of a vertex that stops being a representative."""
    drop_proof(level.proofs, source)
    level.tracker.status[source] = VALID


@kernel
def _leave_cluster(level: CutState, vertex: int) -> None:
    partition = level.partition
    unlink_member(partition, vertex)
    partition.size[partition.cluster[vertex]] -= 1
    partition.volume[partition.cluster[vertex]] -= level.graph.degree[vertex]


@kernel
def _take_edges_along(level: CutState, vertex: int, old: int) -> int:
    """Update the boundaries for a vertex that has left the cluster `old`. Return its part of its new one."""
    graph = level.graph
    partition = level.partition
    inner = level.inner
    proofs = level.proofs
    new = partition.cluster[vertex]
    source = partition.representative[old]
    weight = 0
    for arc in arcs_of(graph.lists, vertex):
        neighbour = graph.head[arc]
        if partition.cluster[neighbour] == new:
            continue
        if partition.cluster[neighbour] == old:
            attach_arc(partition.boundary, old, arc ^ 1)
            partition.cut[old] += graph.weight[arc >> 1]
            inner.surplus[neighbour] -= capacity_of(inner, arc) + along(arc, inner.flow[arc >> 1])
            inner.extra_demand[neighbour] += capacity_of(inner, arc)
            push(inner.pending, neighbour)
        else:
            detach_arc(partition.boundary, old, arc)
            partition.cut[old] -= graph.weight[arc >> 1]
            entry = proofs.first_on_edge[arc >> 1]
            while entry != NONE:
                inflow = along(arc ^ 1, proofs.flow[entry])
                add_suspect(level, proofs.source[entry], vertex if inflow > 0 else source)
                entry = proofs.next_on_edge[entry]
        attach_arc(partition.boundary, new, arc)
        add_suspect(level, representative_of(partition, neighbour), vertex)
        weight += graph.weight[arc >> 1]
    return weight


@kernel
def isolate(level: CutState, vertex: int) -> None:
    """Take a member other than the representative out of its cluster."""
    old = level.partition.cluster[vertex]
    _leave_cluster(level, vertex)
    new = make_singleton(level, vertex, level.graph.degree[vertex])
    resize_list(level.partition.boundary, new, level.graph.lists.count[vertex])
    _take_edges_along(level, vertex, old)
    push(level.tracker.changed, old)


@kernel
def split_off(level: CutState, members: Int64s) -> None:
    """Make members of one cluster, without its representative, a stale cluster of their own."""
    degree = level.graph.degree
    partition = level.partition
    source = members[0]
    old = partition.cluster[source]
    for vertex in members:
        _leave_cluster(level, vertex)
        if degree[vertex] > degree[source]:
            source = vertex
    new = make_singleton(level, source, degree[source])
    for vertex in members:
        if vertex != source:
            relabel(partition, vertex, new)
            link_member(partition, vertex, source)
            partition.volume[new] += degree[vertex]
    partition.size[new] = len(members)
    partition.cut[new] = 0
    for vertex in members:
        weight = _take_edges_along(level, vertex, old)
        partition.cut[new] += weight
        reset_balance(level.inner, vertex, weight * level.inner.scale)
    include(level.inner.stale, new)
    push(level.tracker.changed, old)


@kernel
def _make_inner(level: CutState, arc: int, flow: int) -> None:
    """An edge between two merging clusters joins the inner flow, with `flow` along `arc`."""
    inner = level.inner
    capacity = capacity_of(inner, arc)
    void_edge(level.proofs, arc >> 1)
    inner.flow[arc >> 1] = along(arc, flow)
    for vertex, inflow in ((level.graph.head[arc], flow), (level.graph.head[arc ^ 1], -flow)):
        inner.surplus[vertex] += capacity + inflow
        inner.extra_demand[vertex] -= capacity


@kernel
def _adopt_flow(level: CutState, node: int) -> int:
    """Carry the network's flow at a node that is being merged over to the inner flow.

    Return the weight of the edges that become inner edges, counting each at one end only.
    """
    graph = level.graph
    partition = level.partition
    inner = level.inner
    network = level.work.network
    cluster = network.key[node]
    weight = 0
    source = partition.representative[cluster]
    single = partition.size[cluster] == 1
    for graph_arc in arcs_of(partition.boundary, cluster):
        arc = find_arc(network, graph_arc)
        if arc == NONE:  # only the edges to the merging source's own cluster have no link
            _make_inner(level, graph_arc, -capacity_of(inner, graph_arc))
            weight += graph.weight[graph_arc >> 1]
            if graph.head[graph_arc ^ 1] == source:
                inner.parent[source] = graph_arc ^ 1
        elif arc & 1 == 0 and network.layer[network.head[arc]] != NONE:
            _make_inner(level, graph_arc, flow_along(network, arc))
            weight += graph.weight[graph_arc >> 1]
        if not single:
            push(inner.spare, graph.head[graph_arc ^ 1])
    if not single:
        push(inner.pending, source)
    elif network.via[node] == NONE:
        push(inner.spare, source)
    else:
        inner.parent[source] = graph_arc_of(network, network.via[node])
    retire_source(level, source)
    return weight


@kernel
def _move_members(level: CutState, cluster: int, survivor: int) -> None:
    """Give the members and the sums of `cluster` to `survivor`."""
    partition = level.partition
    tracker = level.tracker
    first = partition.representative[cluster]
    anchor = partition.representative[survivor]
    vertex = first
    for _ in range(partition.size[cluster]):
        relabel(partition, vertex, survivor)
        vertex = partition.next[vertex]
    last = partition.previous[first]
    after = partition.next[anchor]
    partition.next[anchor] = first
    partition.previous[first] = anchor
    partition.next[last] = after
    partition.previous[after] = last
    partition.size[survivor] += partition.size[cluster]
    partition.cut[survivor] += partition.cut[cluster]
    partition.volume[survivor] += partition.volume[cluster]
    tracker.least_room[survivor] += tracker.least_room[cluster]
    tracker.least_value[survivor] = max(tracker.least_value[survivor], tracker.least_value[cluster])


@kernel
def _move_boundary(level: CutState, cluster: int, survivor: int) -> None:
    """Give the boundary arcs of `cluster` to `survivor`, without those that now run inside it."""
    partition, boundary = level.partition, level.partition.boundary
    for i in range(boundary.count[cluster]):
        arc = boundary.pool[boundary.start[cluster] + i]
        if partition.cluster[level.graph.head[arc]] != survivor:
            attach_arc(boundary, survivor, arc)
        elif holds_arc(boundary, survivor, arc ^ 1):
            detach_arc(boundary, survivor, arc ^ 1)
    free_cluster(partition, cluster)


@kernel
def merge_reached(level: CutState, source: int) -> None:
    """Merge the cluster of `source` with those that its stranded excess reaches in the network.

    The largest of them keeps its number, so a vertex is relabelled only when its cluster doubles.
    """
    partition = level.partition
    network = level.work.network
    reached = network.queue[: network.queued]
    own = survivor = partition.cluster[source]
    inner_weight = 0
    for node in reached:
        cluster = network.key[node]
        inner_weight += _adopt_flow(level, node)
        level.tracker.least_value[cluster] += (
            1  # proofs that rely on it may lose a tie to the new representative
        )
        if partition.size[cluster] > partition.size[survivor]:
            survivor = cluster
    for node in reached:
        _move_members(level, own if network.key[node] == survivor else network.key[node], survivor)
    for node in reached:
        _move_boundary(level, own if network.key[node] == survivor else network.key[node], survivor)
    partition.cut[survivor] -= 2 * inner_weight
    partition.representative[survivor] = source
    push(level.tracker.changed, survivor)
