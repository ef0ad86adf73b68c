"""Where a level starts when its flows are of no use: from single vertices, or from given clusters."""

from ..graph.adjacency import arcs_of, attach_arc, copy_adjacency, resize_list
from ..jit import Int32s, entry, kernel
from ..jit.index_set import include
from ..jit.lists import NONE, push
from .proof_tracker import doubt_whole
from .proofs import clear_proofs
from .regroup import found_cluster, free_cluster, move_vertex, reset_books
from .state import SOUND, Level, fit_level


@kernel
def _forget_doubts(level: Level) -> None:
    inner = level.inner
    watch = level.watch
    inner.pending.size = inner.spare.size = inner.stale.members.size = 0
    watch.queue.size = watch.shifted.size = watch.suspects.size = 0
    for vertex in range(len(watch.doubt)):
        watch.doubt[vertex] = SOUND


@entry
def start_from_vertices(level: Level) -> None:
    """Forget clusters, flows and fences, but not ids: every vertex becomes a cluster, of its own number."""
    graph = level.graph
    partition = level.partition
    fit_level(level)
    clear_proofs(level.proofs)
    _forget_doubts(level)
    for vertex in range(len(level.fence)):
        level.fence[vertex] = 0
    partition.count = partition.free.size = 0
    for vertex in range(graph.vertex_slots):
        partition.slots = vertex
        partition.size[vertex] = 0
        if graph.alive[vertex]:
            found_cluster(level, vertex, graph.degree[vertex])
        elif partition.cluster[vertex] != NONE:
            move_vertex(partition, vertex, NONE)
    partition.slots = graph.vertex_slots
    for cluster in range(partition.slots):
        if partition.size[cluster] == 0:
            push(partition.free, cluster)
    copy_adjacency(graph.lists, partition.boundary)


@entry
def group_vertices(level: Level, sources: Int32s) -> None:
    """After `start_from_vertices`, put each vertex into the cluster of its entry in `sources`.

    Any grouping will do as a start, since the level is then split and merged until it is exact.
    """
    graph = level.graph
    partition = level.partition
    _forget_doubts(level)
    for vertex in range(graph.vertex_slots):
        source = sources[vertex]
        if graph.alive[vertex] and source != vertex:
            free_cluster(partition, vertex)
            move_vertex(partition, vertex, source)
            after = partition.next[source]
            partition.next[source] = vertex
            partition.previous[vertex] = source
            partition.next[vertex] = after
            partition.previous[after] = vertex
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
            reset_books(level, vertex, weight * level.scale)
    for cluster in range(partition.slots):
        if partition.size[cluster] > 0:
            doubt_whole(level, cluster)
