"""Moves that raise modularity: of one vertex, and of a whole cluster. Each must pass the proofs."""

from ..graph.adjacency import arcs_of
from ..graph.name_order import name_precedes, sort_by_name
from ..jit import Int32s, kernel
from ..jit.heap import heap_pop, heap_push
from ..jit.index_set import include, index_in
from ..jit.lists import INFINITY, NONE
from ..levels.partition import list_members
from .extract import representatives_by_name
from .moves import gain_of_moves, keep_moves, move_vertex, undo_moves
from .split import prove_clusters
from .state import (
    ModularityState,
    add_to_tally,
    clear_tally,
    density,
    may_share_cluster,
    planned_size_limit,
    size_limit,
)

# A vertex moves only for a gain above this share of its degree, and a set for this share of its volume.
_VERTEX_MARGIN = 0.15
_SET_MARGIN = 0.02
# Where clusters have hardly any boundary, no gain would reach that. So it is at most this share of the cut.
_BOUNDARY_MARGIN = 0.15
# Where no margin applies, a gain must still stand out from rounding.
_LEAST_MARGIN = 1e-9
# A vertex is looked at once this share of its degree has shifted outwards. So a hub is seldom scanned.
_LOOK_SHARE = 1 / 16
# So many of the best targets are tried.
_TRIES = 3
# A cluster that is joined elects its representative anew, unless it is so many times the newcomers' size.
_ELECTION_RATIO = 8


@kernel
def margin_for_parts(state: ModularityState, cluster: int) -> float:
    """The gain per unit of volume that a part of this cluster, or all of it, needs in order to move."""
    if not state.uses_margins:
        return _LEAST_MARGIN
    boundary_share = float(state.partition.cut[cluster]) / float(max(state.partition.volume[cluster], 1))
    return max(min(_SET_MARGIN, _BOUNDARY_MARGIN * boundary_share), _LEAST_MARGIN)


@kernel
def expect_newcomers(state: ModularityState, target: int, count: int) -> None:
    """Before so many vertices join a cluster: have it elect its representative, if they could matter."""
    if state.partition.size[target] <= _ELECTION_RATIO * count:
        include(state.scratch.unelected, target)


@kernel
def keep_if_proven(state: ModularityState, most_failing: int, least_gain: float) -> bool:
    """Keep the tentative moves if `prove_clusters` succeeds and they gain enough. Otherwise undo them."""
    if (
        gain_of_moves(state) >= least_gain
        and prove_clusters(state, most_failing)
        and gain_of_moves(state) >= least_gain
    ):
        keep_moves(state, False)
        return True
    undo_moves(state)
    prove_clusters(state, INFINITY)
    return False


@kernel
def keep_if_proven_as_is(state: ModularityState) -> bool:
    """Keep the tentative moves if they lose nothing, and no cluster needs a split. This keeps the tally."""
    return keep_if_proven(state, 0, 0.0)


@kernel
def tally_neighbours(state: ModularityState, vertex: int, arcs: Int32s) -> None:
    """Sum the weights of `arcs` by the cluster that they lead to, for the others that `vertex` may join."""
    graph = state.graph
    cluster = state.partition.cluster
    clear_tally(state.scratch.tally)
    for arc in arcs:
        neighbour = graph.head[arc]
        if cluster[neighbour] != cluster[vertex] and may_share_cluster(state, vertex, neighbour):
            add_to_tally(state.scratch.tally, cluster[neighbour], graph.weight[arc >> 1])


@kernel
def _take_best_target(
    state: ModularityState, vertex: int, is_whole_cluster: bool, least_gain: float
) -> tuple[int, int]:
    """The tallied cluster that `vertex`, or its whole cluster, gains most by joining, and the weight to it.

    It is struck off the tally, or NONE. Clusters with which the proof has no chance are passed over.
    """
    partition = state.partition
    tally = state.scratch.tally
    degree = state.graph.degree
    own = partition.cluster[vertex]
    size = partition.size[own] if is_whole_cluster else 1
    volume = partition.volume[own] if is_whole_cluster else degree[vertex]
    inner_degree = state.inner_degree[vertex] if is_whole_cluster else 0
    expected = density(state) * float(volume)
    best = best_index = NONE
    best_gain = least_gain
    for i in range(tally.sums.size):
        cluster = tally.clusters.members.items[i]
        weight = tally.sums.items[i]
        gain = float(weight) - expected * float(partition.volume[cluster])
        if gain < best_gain or size_limit(state, weight) <= min(size, partition.size[cluster]):
            continue
        representative = partition.representative[cluster]
        at_vertex = min(inner_degree + weight, degree[vertex])
        at_representative = min(state.inner_degree[representative] + weight, degree[representative])
        supply = max(at_vertex, at_representative)  # the most that either could send in the union
        limit = size_limit(state, supply) if partition.size[own] == 1 else planned_size_limit(state, supply)
        if size + partition.size[cluster] > limit:
            continue
        is_first = best == NONE or gain > best_gain
        if is_first or name_precedes(state.graph.names, representative, partition.representative[best]):
            best = cluster
            best_index = i
            best_gain = gain
    if best == NONE:
        return NONE, 0
    weight = tally.sums.items[best_index]
    tally.sums.items[best_index] = 0
    return best, weight


@kernel
def _try_vertex(state: ModularityState, vertex: int) -> None:
    """Move a vertex to the best neighbouring cluster that can supply it, if its own can do without it."""
    graph = state.graph
    partition = state.partition
    own = partition.cluster[vertex]
    degree = graph.degree[vertex]
    margin = _VERTEX_MARGIN if state.uses_margins and partition.size[own] > 1 else _LEAST_MARGIN
    expected = density(state) * float(degree) * float(partition.volume[own] - degree)
    least_gain = float(state.inner_degree[vertex]) - expected + margin * float(degree)
    if float(degree - state.inner_degree[vertex]) <= least_gain:
        return
    tally_neighbours(state, vertex, arcs_of(graph.lists, vertex))
    for _ in range(_TRIES):
        target, _ = _take_best_target(state, vertex, False, least_gain)
        if target == NONE:
            return
        expect_newcomers(state, target, 1)
        move_vertex(state, vertex, target)
        if keep_if_proven_as_is(state):
            return


@kernel
def move_changed_vertices(state: ModularityState) -> None:
    """Try to move each vertex against which enough has changed, then the neighbours of those that move."""
    waiting = state.scratch.vertices.members
    while waiting.size:
        vertices = waiting.items[: waiting.size].copy()
        waiting.size = 0
        sort_by_name(state.graph.names, vertices)
        for vertex in vertices:
            if float(state.vertex_change[vertex]) >= _LOOK_SHARE * float(state.graph.degree[vertex]):
                state.vertex_change[vertex] = 0
                _try_vertex(state, vertex)


@kernel
def _is_worth_merging(state: ModularityState, smaller: int, larger: int) -> bool:
    """Whether the gain is above the margin, and one of the two representatives might supply the union."""
    graph = state.graph
    partition = state.partition
    first, second = partition.representative[smaller], partition.representative[larger]
    between = 0
    at_first, at_second = state.inner_degree[first], state.inner_degree[second]
    for arc in arcs_of(partition.boundary, smaller):
        if partition.cluster[graph.head[arc]] == larger:
            weight = graph.weight[arc >> 1]
            between += weight
            at_first += weight if graph.head[arc ^ 1] == first else 0
            at_second += weight if graph.head[arc] == second else 0
    volume = float(partition.volume[smaller])
    gain = float(between) - density(state) * volume * float(partition.volume[larger])
    fits = partition.size[smaller] + partition.size[larger] <= planned_size_limit(
        state, max(at_first, at_second)
    )
    return fits and gain >= margin_for_parts(state, smaller) * volume


@kernel
def try_merge(state: ModularityState, cluster: int) -> int:
    """Merge a cluster with the best neighbour with which it passes the proof. Return the union, or NONE."""
    partition = state.partition
    representative = partition.representative[cluster]
    tally_neighbours(state, representative, arcs_of(partition.boundary, cluster))
    for _ in range(_TRIES):
        other, between = _take_best_target(state, representative, True, 0.0)
        if other == NONE:
            break
        is_smaller = partition.size[cluster] <= partition.size[other]
        smaller, larger = (cluster, other) if is_smaller else (other, cluster)
        if not _is_worth_merging(state, smaller, larger):
            continue
        if partition.size[larger] < size_limit(state, between):  # or else no newcomer could supply it
            expect_newcomers(state, larger, partition.size[smaller])
        for vertex in list_members(partition, smaller):
            move_vertex(state, vertex, larger)
        if keep_if_proven_as_is(state):
            return larger
    return NONE


@kernel
def merge_fragments(state: ModularityState) -> None:
    """Let each fragment try to merge, the smallest first. The unions try again in the next round."""
    partition = state.partition
    fragments = state.scratch.fragments
    queue = state.scratch.queue
    while fragments.members.size:
        representatives = representatives_by_name(state, fragments)
        for i in range(len(representatives)):
            size = int(partition.size[partition.cluster[representatives[i]]])
            heap_push(queue, -(size << 32 | i))
        while queue.size:
            cluster = partition.cluster[representatives[-heap_pop(queue) & 0xFFFFFFFF]]
            if index_in(fragments, cluster) == NONE:
                union = try_merge(state, cluster)
                if union != NONE:
                    include(fragments, union)
