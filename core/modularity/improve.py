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
from .state import ModularityState, add_to_tally, clear_tally, density, may_share_cluster, size_limit

# A vertex moves only for a gain above this share of its degree, and a set for this share of its volume.
VERTEX_MARGIN = 0.15
SET_MARGIN = 0.02
# Where no margin applies, a gain must still stand out from rounding.
_LEAST_MARGIN = 1e-9
# A vertex is looked at once this share of its degree has turned against it, so a hub is seldom scanned.
_LOOK_SHARE = 1 / 16
# So many of the best targets are tried.
_TRIES = 3
# A cluster that is joined elects its representative anew, unless it is so many times the newcomers' size.
_ELECTION_RATIO = 8


@kernel
def margin_of(state: ModularityState, margin: float) -> float:
    return margin if state.calm else _LEAST_MARGIN


@kernel
def expect_newcomers(state: ModularityState, target: int, count: int) -> None:
    """Before so many vertices join a cluster: have it elect its representative, if they could matter."""
    if state.partition.size[target] <= _ELECTION_RATIO * count:
        include(state.scratch.unelected, target)


@kernel
def keep_if_proven(state: ModularityState, most: int, least_gain: float) -> bool:
    """Keep the tentative moves if `prove_clusters` succeeds and they gain enough. Otherwise undo them."""
    if (
        gain_of_moves(state) >= least_gain
        and prove_clusters(state, most)
        and gain_of_moves(state) >= least_gain
    ):
        keep_moves(state, False)
        return True
    undo_moves(state)
    prove_clusters(state, INFINITY)
    return False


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
def _take_best_target(state: ModularityState, size: int, volume: int, limit: int, least_gain: float) -> int:
    """The tallied cluster that a set gains most by joining, or NONE. It is struck off the tally.

    The set has this `size` and `volume`, and one of its vertices could supply `limit` members. Clusters that
    could not possibly supply it are passed over.
    """
    partition = state.partition
    tally = state.scratch.tally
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
        if size + partition.size[cluster] > max(limit, size_limit(state, state.graph.degree[representative])):
            continue
        if (
            best == NONE
            or gain > best_gain
            or name_precedes(state.graph.names, representative, partition.representative[best])
        ):
            best = cluster
            best_index = i
            best_gain = gain
    if best != NONE:
        tally.sums.items[best_index] = 0
    return best


@kernel
def _try_vertex(state: ModularityState, vertex: int) -> None:
    """Move a vertex to the best neighbouring cluster that can supply it, if its own can do without it."""
    graph = state.graph
    partition = state.partition
    own = partition.cluster[vertex]
    degree = graph.degree[vertex]
    margin = _LEAST_MARGIN if partition.size[own] == 1 else margin_of(state, VERTEX_MARGIN)
    staying = float(state.inner_degree[vertex]) - density(state) * float(degree) * float(
        partition.volume[own] - degree
    )
    least_gain = staying + margin * float(degree)
    if float(degree - state.inner_degree[vertex]) <= least_gain:
        return
    tally_neighbours(state, vertex, arcs_of(graph.lists, vertex))
    for _ in range(_TRIES):
        target = _take_best_target(state, 1, degree, size_limit(state, degree), least_gain)
        if target == NONE:
            return
        expect_newcomers(state, target, 1)
        move_vertex(state, vertex, target)
        if keep_if_proven(state, 0, 0.0):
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
def try_merge(state: ModularityState, cluster: int) -> int:
    """Merge a cluster with the best neighbour with which it passes the proof. Return the union, or NONE."""
    partition = state.partition
    representative = partition.representative[cluster]
    size = partition.size[cluster]
    volume = partition.volume[cluster]
    limit = size_limit(state, state.graph.degree[representative])
    tally_neighbours(state, representative, arcs_of(partition.boundary, cluster))
    for _ in range(_TRIES):
        other = _take_best_target(state, size, volume, limit, _LEAST_MARGIN * float(volume))
        if other == NONE:
            break
        smaller, larger = (cluster, other) if size <= partition.size[other] else (other, cluster)
        expected = density(state) * float(volume) * float(partition.volume[other])
        least_gain = margin_of(state, SET_MARGIN) * float(partition.volume[smaller])
        if float(_weight_between(state, smaller, larger)) - expected < least_gain:
            break
        expect_newcomers(state, larger, partition.size[smaller])
        for vertex in list_members(partition, smaller):
            move_vertex(state, vertex, larger)
        if keep_if_proven(state, 0, 0.0):
            return larger
    return NONE


@kernel
def _weight_between(state: ModularityState, first: int, second: int) -> int:
    weight = 0
    for arc in arcs_of(state.partition.boundary, first):
        if state.partition.cluster[state.graph.head[arc]] == second:
            weight += state.graph.weight[arc >> 1]
    return weight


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
