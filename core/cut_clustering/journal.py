"""How a write to the graph bears on a level: which flows it leaves wrong, and where."""

from ..graph.adjacency import attach_arc, detach_arc
from ..jit import kernel
from ..jit.lists import NONE, push
from .proof_tracker import suspect
from .proofs import void_edge
from .regroup import found_cluster, free_cluster, move_vertex, retire_source
from .state import Level, fit_level, source_at


@kernel
def _change_inner_edge(level: Level, edge: int, old_weight: int) -> None:
    """Heavier, it breaks nothing. Lighter, it matters only where the inner flow now fills it."""
    graph = level.graph
    inner = level.inner
    if old_weight == 0:
        inner.flow[edge] = 0
    capacity = graph.weight[edge] * level.scale
    flow = inner.flow[edge]
    if graph.weight[edge] < old_weight and abs(flow) >= capacity:
        arc = 2 * edge + (flow < 0)
        tail, head = graph.head[arc ^ 1], graph.head[arc]
        inner.flow[edge] = capacity if flow > 0 else -capacity
        inner.surplus[tail] += abs(flow) - capacity
        inner.surplus[head] -= abs(flow) - capacity
        push(inner.spare, tail)
        push(inner.pending, head)
        push(inner.pending, tail)


@kernel
def _change_boundary_arc(level: Level, arc: int, old_weight: int) -> None:
    """The cluster that `arc` leaves must fill it, from the inside and towards the outside."""
    graph = level.graph
    partition = level.partition
    inner = level.inner
    tail = graph.head[arc ^ 1]
    change = graph.weight[arc >> 1] - old_weight
    cluster = partition.cluster[tail]
    if old_weight == 0:
        attach_arc(partition.boundary, cluster, arc)
    elif graph.weight[arc >> 1] == 0:
        detach_arc(partition.boundary, cluster, arc)
    partition.cut[cluster] += change
    inner.surplus[tail] -= change * level.scale
    inner.outward[tail] += change * level.scale
    push(level.watch.shifted, cluster)
    if tail != partition.representative[cluster]:
        push(inner.pending if change > 0 else inner.spare, tail)
    if change > 0:
        suspect(level, source_at(level, tail), graph.head[arc])


@kernel
def _clip_proofs(level: Level, edge: int) -> None:
    """What a proof can no longer send over `edge` stays at the end that it came from."""
    proofs = level.proofs
    capacity = level.graph.weight[edge] * level.scale
    entry = proofs.first_on_edge[edge]
    while entry != NONE:
        flow = proofs.flow[entry]
        if abs(flow) > capacity:
            proofs.flow[entry] = capacity if flow > 0 else -capacity
            suspect(level, proofs.source[entry], level.graph.head[2 * edge + (flow > 0)])
        entry = proofs.next_on_edge[entry]
    if capacity == 0:
        void_edge(proofs, edge)


@kernel
def read_journal(level: Level) -> None:
    """Take in the latest write."""
    graph = level.graph
    partition = level.partition
    inner = level.inner
    if len(inner.flow) < len(graph.weight) or len(partition.cluster) < len(graph.degree):
        fit_level(level)
    for vertex in graph.born.items[: graph.born.size]:
        found_cluster(level, vertex, 0)
    for i in range(graph.changed.size):
        edge = graph.changed.items[i]
        old_weight = graph.old_weights.items[i]
        change = graph.weight[edge] - old_weight
        if change == 0:
            continue
        first, second = partition.cluster[graph.head[2 * edge]], partition.cluster[graph.head[2 * edge + 1]]
        partition.volume[first] += change
        partition.volume[second] += change
        if first == second:
            _change_inner_edge(level, edge, old_weight)
            continue
        for arc in range(2 * edge, 2 * edge + 2):
            _change_boundary_arc(level, arc, old_weight)
        if change < 0:
            _clip_proofs(level, edge)


@kernel
def drop_removed_vertices(level: Level) -> None:
    """Once the flows are repaired, each removed vertex is a cluster of its own without edges."""
    partition = level.partition
    died = level.graph.died
    for vertex in died.items[: died.size]:
        if partition.cluster[vertex] != NONE:
            retire_source(level, vertex)
            free_cluster(partition, partition.cluster[vertex])
            move_vertex(partition, vertex, NONE)
