"""How a write to the graph bears on a level: which flows it leaves wrong, and where."""

from ..graph.adjacency import attach_arc, detach_arc
from ..jit import kernel
from ..jit.lists import NONE, push
from ..levels.inner_flow import follow_inner_edge
from ..levels.partition import free_cluster, relabel, representative_of
from .merge_split import make_singleton, retire_source
from .proof_tracker import add_suspect
from .proofs import void_edge
from .state import CutState, fit_level


@kernel
def _change_boundary_arc(level: CutState, arc: int, old_weight: int) -> None:
    """Take in a new weight of an arc that leaves a cluster. It changes its tail's demand."""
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
    inner.surplus[tail] -= change * inner.scale
    inner.extra_demand[tail] += change * inner.scale
    push(level.tracker.changed, cluster)
    if tail != partition.representative[cluster]:
        push(inner.pending if change > 0 else inner.spare, tail)
    if change > 0:
        add_suspect(level, representative_of(partition, tail), graph.head[arc])


@kernel
def _clip_proofs(level: CutState, edge: int) -> None:
    """Cut the proofs' flows on `edge` down to its new weight. The rest stays at the end that it came from."""
    proofs = level.proofs
    capacity = level.graph.weight[edge] * level.inner.scale
    entry = proofs.first_on_edge[edge]
    while entry != NONE:
        flow = proofs.flow[entry]
        if abs(flow) > capacity:
            proofs.flow[entry] = capacity if flow > 0 else -capacity
            add_suspect(level, proofs.source[entry], level.graph.head[2 * edge + (flow > 0)])
        entry = proofs.next_on_edge[entry]
    if capacity == 0:
        void_edge(proofs, edge)


@kernel
def read_journal(level: CutState) -> None:
    """Update the partition's sums for the latest write, and list the flows that must be repaired."""
    graph = level.graph
    partition = level.partition
    inner = level.inner
    if len(inner.flow) < len(graph.weight) or len(inner.surplus) < len(graph.degree):
        fit_level(level)
    for vertex in graph.born.items[: graph.born.size]:
        make_singleton(level, vertex, 0)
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
            follow_inner_edge(inner, edge, old_weight)
            continue
        for arc in range(2 * edge, 2 * edge + 2):
            _change_boundary_arc(level, arc, old_weight)
        if change < 0:
            _clip_proofs(level, edge)


@kernel
def drop_removed_vertices(level: CutState) -> None:
    """Forget the removed vertices. Once the flows are repaired, each is a cluster of its own."""
    partition = level.partition
    died = level.graph.died
    for vertex in died.items[: died.size]:
        if partition.cluster[vertex] != NONE:
            retire_source(level, vertex)
            free_cluster(partition, partition.cluster[vertex])
            relabel(partition, vertex, NONE)
