"""Changes of the partition. Each keeps the inner flow's books, and puts in doubt what it may break."""

from ..flow.network import find_arc, flow_along, graph_arc_of
from ..graph.adjacency import arcs_of, attach_arc, detach_arc, holds_arc, resize_list
from ..jit import kernel
from ..jit.lists import NONE, pop, push
from .proof_tracker import doubt_whole, suspect
from .proofs import drop_proof, void_edge
from .state import SOUND, UNMOVED, Level, Partition, along, capacity_of, source_at


@kernel
def move_vertex(partition: Partition, vertex: int, cluster: int) -> None:
    """Relabel `vertex`, and remember where it was before the write."""
    if partition.origin[vertex] == UNMOVED:
        partition.origin[vertex] = partition.cluster[vertex]
        push(partition.moved, vertex)
    partition.cluster[vertex] = cluster


@kernel
def reset_books(level: Level, vertex: int, outward: int) -> None:
    """The inner flow's books for a vertex that no inner flow touches."""
    inner = level.inner
    inner.surplus[vertex] = -level.alpha - outward
    inner.outward[vertex] = outward
    inner.parent[vertex] = NONE


@kernel
def found_cluster(level: Level, vertex: int, degree: int) -> int:
    """Make `vertex` a cluster of its own, with edges of weight `degree` that the caller will attach."""
    partition = level.partition
    if partition.free.size:
        cluster = pop(partition.free)
    else:
        cluster = partition.slots
        partition.slots += 1
    partition.count += 1
    move_vertex(partition, vertex, cluster)
    partition.next[vertex] = partition.previous[vertex] = partition.representative[cluster] = vertex
    partition.size[cluster] = 1
    partition.cut[cluster] = degree
    partition.volume[cluster] = degree
    reset_books(level, vertex, degree * level.scale)
    level.watch.least_value[cluster] = level.watch.least_room[cluster] = 0
    doubt_whole(level, vertex)
    return cluster


@kernel
def free_cluster(partition: Partition, cluster: int) -> None:
    resize_list(partition.boundary, cluster, 0)
    partition.size[cluster] = 0
    partition.count -= 1
    push(partition.free, cluster)


@kernel
def retire_source(level: Level, source: int) -> None:
    drop_proof(level.proofs, source)
    level.watch.doubt[source] = SOUND


@kernel
def isolate(level: Level, vertex: int) -> None:
    """Take a member other than the representative out of its cluster."""
    graph = level.graph
    partition = level.partition
    inner = level.inner
    proofs = level.proofs
    old = partition.cluster[vertex]
    source = source_at(level, vertex)
    partition.next[partition.previous[vertex]] = partition.next[vertex]
    partition.previous[partition.next[vertex]] = partition.previous[vertex]
    partition.size[old] -= 1
    partition.volume[old] -= graph.degree[vertex]
    new = found_cluster(level, vertex, graph.degree[vertex])
    resize_list(partition.boundary, new, graph.lists.count[vertex])
    for arc in arcs_of(graph.lists, vertex):
        neighbour = graph.head[arc]
        if partition.cluster[neighbour] == old:
            attach_arc(partition.boundary, old, arc ^ 1)
            partition.cut[old] += graph.weight[arc >> 1]
            inner.surplus[neighbour] -= capacity_of(level, arc) + along(arc, inner.flow[arc >> 1])
            inner.outward[neighbour] += capacity_of(level, arc)
            push(inner.pending, neighbour)
        else:
            detach_arc(partition.boundary, old, arc)
            partition.cut[old] -= graph.weight[arc >> 1]
            entry = proofs.first_on_edge[arc >> 1]
            while entry != NONE:
                inflow = along(arc ^ 1, proofs.flow[entry])
                suspect(level, proofs.source[entry], vertex if inflow > 0 else source)
                entry = proofs.next_on_edge[entry]
        attach_arc(partition.boundary, new, arc)
        suspect(level, source_at(level, neighbour), vertex)
    push(level.watch.shifted, old)


@kernel
def _make_inner(level: Level, arc: int, flow: int) -> None:
    """An edge between two merging clusters joins the inner flow, with `flow` along `arc`."""
    inner = level.inner
    capacity = capacity_of(level, arc)
    void_edge(level.proofs, arc >> 1)
    inner.flow[arc >> 1] = along(arc, flow)
    for vertex, inflow in ((level.graph.head[arc], flow), (level.graph.head[arc ^ 1], -flow)):
        inner.surplus[vertex] += capacity + inflow
        inner.outward[vertex] -= capacity


@kernel
def _adopt_flow(level: Level, node: int) -> int:
    """Carry the network's flow at a swallowed node over to the inner flow.

    Return the weight of the edges that turn inner, counting each at one end only.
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
            _make_inner(level, graph_arc, -capacity_of(level, graph_arc))
            weight += graph.weight[graph_arc >> 1]
            if single:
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
def _move_members(level: Level, cluster: int, keeper: int) -> None:
    partition = level.partition
    watch = level.watch
    first = partition.representative[cluster]
    anchor = partition.representative[keeper]
    vertex = first
    for _ in range(partition.size[cluster]):
        move_vertex(partition, vertex, keeper)
        vertex = partition.next[vertex]
    last = partition.previous[first]
    after = partition.next[anchor]
    partition.next[anchor] = first
    partition.previous[first] = anchor
    partition.next[last] = after
    partition.previous[after] = last
    partition.size[keeper] += partition.size[cluster]
    partition.cut[keeper] += partition.cut[cluster]
    partition.volume[keeper] += partition.volume[cluster]
    watch.least_room[keeper] += watch.least_room[cluster]
    watch.least_value[keeper] = max(watch.least_value[keeper], watch.least_value[cluster])


@kernel
def _move_boundary(level: Level, cluster: int, keeper: int) -> None:
    partition, boundary = level.partition, level.partition.boundary
    for i in range(boundary.count[cluster]):
        arc = boundary.pool[boundary.start[cluster] + i]
        if partition.cluster[level.graph.head[arc]] != keeper:
            attach_arc(boundary, keeper, arc)
        elif holds_arc(boundary, keeper, arc ^ 1):
            detach_arc(boundary, keeper, arc ^ 1)
    free_cluster(partition, cluster)


@kernel
def swallow_reached(level: Level, source: int) -> None:
    """Merge the cluster of `source` with those that its stranded excess reaches in the network.

    The largest of them keeps its number, so a vertex is relabelled only when its cluster doubles.
    """
    partition = level.partition
    network = level.work.network
    reached = network.queue[: network.queued]
    own = keeper = partition.cluster[source]
    inner_weight = 0
    for node in reached:
        cluster = network.key[node]
        inner_weight += _adopt_flow(level, node)
        level.watch.least_value[cluster] += 1  # its dependents may lose a tie to the new representative
        if partition.size[cluster] > partition.size[keeper]:
            keeper = cluster
    for node in reached:
        _move_members(level, own if network.key[node] == keeper else network.key[node], keeper)
    for node in reached:
        _move_boundary(level, own if network.key[node] == keeper else network.key[node], keeper)
    partition.cut[keeper] -= 2 * inner_weight
    partition.representative[keeper] = source
    push(level.watch.shifted, keeper)
