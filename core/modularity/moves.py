"""Moving vertices between clusters. Moves are tentative until `keep_moves`, and `undo_moves` takes them back.

A move keeps all sums right and the inner flow within the weights. It may leave members short, and notes
those for `proof.py`.
"""

from ..graph.adjacency import arcs_of, attach_arc, detach_arc
from ..jit import kernel
from ..jit.index_set import include
from ..jit.lists import NONE, empty_list, pop, push
from ..levels.inner_flow import add_flow, along, reset_balance
from ..levels.partition import free_cluster, link_member, relabel, take_cluster_number, unlink_member
from .state import ModularityState

NEW_CLUSTER = -1
"""As the target of a move."""

# The squared shares of the volume are summed as integers of this size, so that their order does not matter.
_WHOLE = float(1 << 60)
# An entry of the undo list: the vertex or NONE, its cluster, and that one's representative and change.
_ENTRY = 4


@kernel
def _squared_share(state: ModularityState, volume: int) -> int:
    share = float(volume) / float(max(2 * state.graph.total_weight, 1))
    return int(share * share * _WHOLE)


@kernel
def _add_volume(state: ModularityState, cluster: int, change: int) -> None:
    volume = state.partition.volume[cluster]
    state.scratch.squares_change += _squared_share(state, volume + change) - _squared_share(state, volume)
    state.partition.volume[cluster] = volume + change


@kernel
def _replace_representative(state: ModularityState, cluster: int, vertex: int) -> None:
    if state.partition.representative[cluster] != vertex:
        state.partition.representative[cluster] = vertex
        include(state.inner.stale, cluster)


@kernel
def start_cluster(state: ModularityState, vertex: int, cluster: int) -> None:
    """Make `vertex` the first member of an unused cluster number. The caller adds its edges to the sums."""
    partition = state.partition
    partition.next[vertex] = partition.previous[vertex] = vertex
    partition.representative[cluster] = vertex
    partition.size[cluster] = 1
    partition.cut[cluster] = 0
    partition.volume[cluster] = 0
    state.cluster_change[cluster] = 0
    relabel(partition, vertex, cluster)


@kernel
def _move_edges(state: ModularityState, vertex: int, source: int, target: int) -> None:
    """Update the boundaries, the inner degrees and the flow for a vertex that changes its cluster."""
    graph = state.graph
    partition = state.partition
    inner = state.inner
    left = state.inner_degree[vertex]
    joined = 0
    for arc in arcs_of(graph.lists, vertex):
        neighbour = graph.head[arc]
        weight = graph.weight[arc >> 1]
        if partition.cluster[neighbour] == source:
            state.inner_degree[neighbour] -= weight
            attach_arc(partition.boundary, source, arc ^ 1)
            outflow = along(arc, inner.flow[arc >> 1])
            if outflow != 0:
                add_flow(inner, arc, -outflow)
                push(inner.pending if outflow > 0 else inner.spare, neighbour)
        else:
            detach_arc(partition.boundary, source, arc)
        if partition.cluster[neighbour] == target:
            state.inner_degree[neighbour] += weight
            detach_arc(partition.boundary, target, arc ^ 1)
            inner.flow[arc >> 1] = 0
            joined += weight
        else:
            attach_arc(partition.boundary, target, arc)
    state.inner_degree[vertex] = joined
    partition.cut[source] += 2 * left - graph.degree[vertex]
    partition.cut[target] += graph.degree[vertex] - 2 * joined
    state.scratch.cut_change += left - joined
    reset_balance(inner, vertex, 0)
    push(inner.pending, vertex)


@kernel
def _transfer(state: ModularityState, vertex: int, target: int) -> int:
    """`move_vertex` without an entry in the undo list."""
    partition = state.partition
    source = partition.cluster[vertex]
    unlink_member(partition, vertex)
    partition.size[source] -= 1
    if partition.representative[source] == vertex:
        _replace_representative(state, source, partition.next[vertex])
        include(state.scratch.unelected, source)
    if target == NEW_CLUSTER:
        target = take_cluster_number(partition)
        start_cluster(state, vertex, target)
        include(state.inner.stale, target)
        include(state.scratch.unelected, target)
    else:
        link_member(partition, vertex, partition.representative[target])
        partition.size[target] += 1
        relabel(partition, vertex, target)
    _add_volume(state, source, -state.graph.degree[vertex])
    _add_volume(state, target, state.graph.degree[vertex])
    _move_edges(state, vertex, source, target)
    if partition.size[source] == 0:
        free_cluster(partition, source)
    return target


@kernel
def _remember(state: ModularityState, vertex: int, cluster: int) -> None:
    undo = state.scratch.undo
    push(undo, vertex)
    push(undo, cluster)
    push(undo, state.partition.representative[cluster])
    push(undo, state.cluster_change[cluster])


@kernel
def move_vertex(state: ModularityState, vertex: int, target: int) -> int:
    """Move a vertex to another cluster, and return that. For NEW_CLUSTER, it must not be alone already."""
    _remember(state, vertex, state.partition.cluster[vertex])
    return _transfer(state, vertex, target)


@kernel
def set_representative(state: ModularityState, cluster: int, vertex: int) -> None:
    _remember(state, NONE, cluster)
    _replace_representative(state, cluster, vertex)


@kernel
def gain_of_moves(state: ModularityState) -> float:
    """How much the tentative moves raise modularity, times the total weight."""
    scratch = state.scratch
    expected = state.resolution * float(state.graph.total_weight)
    return -float(scratch.cut_change) - expected * (float(scratch.squares_change) / _WHOLE)


@kernel
def forget_moves(state: ModularityState) -> None:
    """Make the tentative moves final, and do nothing else."""
    empty_list(state.scratch.undo)
    state.scratch.cut_change = state.scratch.squares_change = 0


@kernel
def undo_moves(state: ModularityState) -> None:
    """Restore the clusters and their representatives. The flows must then be repaired, which will succeed.

    Cluster numbers are freed and taken last in, first out. So an emptied cluster gets its number back.
    """
    undo = state.scratch.undo
    while undo.size:
        change = pop(undo)
        representative = pop(undo)
        cluster = pop(undo)
        vertex = pop(undo)
        if vertex != NONE:
            _transfer(state, vertex, cluster if state.partition.size[cluster] else NEW_CLUSTER)
        _replace_representative(state, cluster, representative)
        state.cluster_change[cluster] = change
    state.scratch.unelected.members.size = 0
    forget_moves(state)


@kernel
def note_change(state: ModularityState, vertex: int, weight: int, is_adverse: bool) -> None:
    """Count `weight` as changed at the vertex's cluster and, if it `is_adverse`, against the vertex."""
    cluster = state.partition.cluster[vertex]
    most = 2 * state.graph.total_weight  # more than any volume, and a guard against overflow
    state.cluster_change[cluster] = min(state.cluster_change[cluster] + weight, most)
    include(state.scratch.clusters, cluster)
    if is_adverse:
        state.vertex_change[vertex] = min(state.vertex_change[vertex] + weight, most)
        include(state.scratch.vertices, vertex)


@kernel
def keep_moves(state: ModularityState, were_forced: bool) -> None:
    """Make the tentative moves final, and count them as changes around the vertices that moved.

    If they `were_forced` by a failed proof, these vertices may find a better place, or their clusters merge.
    """
    graph = state.graph
    cluster = state.partition.cluster
    undo = state.scratch.undo
    for i in range(0, undo.size, _ENTRY):
        vertex = undo.items[i]
        if vertex == NONE:
            continue
        if were_forced:
            note_change(state, vertex, graph.degree[vertex], True)
            include(state.scratch.fragments, cluster[vertex])
        for arc in arcs_of(graph.lists, vertex):
            neighbour = graph.head[arc]
            if cluster[neighbour] != cluster[vertex]:
                note_change(state, neighbour, graph.weight[arc >> 1], True)
    forget_moves(state)
