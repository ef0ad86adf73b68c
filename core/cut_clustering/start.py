"""Where a level starts when its flows are of no use: from single vertices, given clusters, or its own."""

from ..graph.adjacency import arcs_of, attach_arc, copy_adjacency, resize_list
from ..jit import Int32s, entry, kernel
from ..jit.index_set import include
from ..jit.lists import NONE, push
from ..levels.inner_flow import reset_balance
from ..levels.partition import free_cluster, link_member, relabel
from .merge_split import make_singleton
from .proof_tracker import mark_unchecked
from .proofs import clear_proofs
from .state import VALID, CutState, fit_level


@kernel
def _forget_pending_work(level: CutState) -> None:
    inner = level.inner
    tracker = level.tracker
    inner.pending.size = inner.spare.size = inner.stale.members.size = 0
    tracker.queue.size = tracker.changed.size = tracker.suspects.size = 0
    for vertex in range(len(tracker.status)):
        tracker.status[vertex] = VALID


@entry
def start_from_vertices(level: CutState) -> None:
    """Make every vertex a cluster, numbered as the vertex. Only the ids are remembered."""
    graph = level.graph
    partition = level.partition
    fit_level(level)
    clear_proofs(level.proofs)
    _forget_pending_work(level)
    for vertex in range(len(level.coarser_cluster)):
        level.coarser_cluster[vertex] = 0
    partition.count = partition.free.size = 0
    for vertex in range(graph.vertex_slots):
        partition.slots = vertex  # so that the next cluster number taken is `vertex`
        partition.size[vertex] = 0
        if graph.alive[vertex]:
            make_singleton(level, vertex, graph.degree[vertex])
        elif partition.cluster[vertex] != NONE:
            relabel(partition, vertex, NONE)
    partition.slots = graph.vertex_slots
    for cluster in range(partition.slots):
        if partition.size[cluster] == 0:
            push(partition.free, cluster)
    copy_adjacency(graph.lists, partition.boundary)


@entry
def group_vertices(level: CutState, sources: Int32s) -> None:
    """After `start_from_vertices`, put each vertex into the cluster of its entry in `sources`.

    Any grouping will do as a start, since the level is then split and merged until it is exact.
    """
    graph = level.graph
    partition = level.partition
    _forget_pending_work(level)
    for vertex in range(graph.vertex_slots):
        source = sources[vertex]
        if graph.alive[vertex] and source != vertex:
            free_cluster(partition, vertex)
            relabel(partition, vertex, source)
            link_member(partition, vertex, source)
            partition.size[source] += 1
            partition.volume[source] += graph.degree[vertex]
            partition.cut[source] = 0
            resize_list(partition.boundary, source, 0)
            include(level.inner.stale, source)
    for vertex in range(graph.vertex_slots):
        if graph.alive[vertex] and partition.size[sources[vertex]] > 1:
            weight = 0
            for arc in arcs_of(graph.lists, vertex):
                if sources[graph.head[arc]] != sources[vertex]:
                    attach_arc(partition.boundary, sources[vertex], arc)
                    weight += graph.weight[arc >> 1]
            partition.cut[sources[vertex]] += weight
            reset_balance(level.inner, vertex, weight * level.inner.scale)
    for cluster in range(partition.slots):
        if partition.size[cluster] > 0:
            mark_unchecked(level, cluster)


@entry
def lower_alpha(level: CutState, old_alpha: int, old_scale: int) -> None:
    """Carry the inner flow over to the level's new alpha, which it more than meets. Drop all proofs."""
    graph = level.graph
    partition = level.partition
    inner = level.inner
    factor = inner.scale // old_scale
    for vertex in range(graph.vertex_slots):
        if graph.alive[vertex]:
            inner.surplus[vertex] = (inner.surplus[vertex] + old_alpha) * factor - inner.alpha
            inner.extra_demand[vertex] *= factor
        if factor > 1:
            for arc in arcs_of(graph.lists, vertex):
                if arc & 1 == 0 and partition.cluster[graph.head[arc]] == partition.cluster[vertex]:
                    inner.flow[arc >> 1] *= factor
    clear_proofs(level.proofs)
    _forget_pending_work(level)
    for cluster in range(partition.slots):
        if partition.size[cluster] > 0:
            level.tracker.least_value[cluster] = level.tracker.least_room[cluster] = 0
            mark_unchecked(level, partition.representative[cluster])
