"""Splitting the clusters that fail their proof, until all pass."""

import numpy as np

from ..graph.adjacency import arcs_of
from ..jit import Int32s, Int64s, kernel
from ..jit.heap import heap_pop, heap_push
from ..jit.index_set import empty_set, include, index_in
from ..jit.lists import INFINITY, NONE
from .extract import copy_for_leiden, members_by_name
from .leiden import leiden_iteration
from .moves import NEW_CLUSTER, move_vertex, set_representative
from .proof import best_representative, repair_flows
from .state import (
    ModularityState,
    add_to_tally,
    clear_tally,
    density,
    may_share_cluster,
    planned_size_limit,
    size_limit,
)

# If more than this share of a cluster cannot be supplied, the fault lies at the representative.
_MOST_LEAVING = 0.75
# At most this share of the members then stays. If not even so many can be supplied, all are divided anew.
_MOST_STAYING = 0.875
# To find the loose parts, Leiden's algorithm takes the cluster as the whole graph, from this resolution up.
_FIRST_RESOLUTION = 0.5


@kernel
def split_off_leaving(state: ModularityState) -> None:
    """Make a new cluster of each connected piece of `leaving`, within one cluster and one coarser cluster.

    `leaving` holds no representative. Members of the clusters in `overloaded` stay where they are.
    """
    graph = state.graph
    cluster = state.partition.cluster
    leaving = state.scratch.leaving
    seen = state.inner.work.seen
    empty_set(seen, len(graph.degree))
    for i in range(leaving.members.size):
        first = leaving.members.items[i]
        source = cluster[first]
        if index_in(seen, first) != NONE or index_in(state.scratch.overloaded, source) != NONE:
            continue
        target = NEW_CLUSTER
        moved = include(seen, first)
        while moved < seen.members.size:
            vertex = seen.members.items[moved]
            moved += 1
            target = move_vertex(state, vertex, target)
            for arc in arcs_of(graph.lists, vertex):
                neighbour = graph.head[arc]
                is_leaving = cluster[neighbour] == source and index_in(leaving, neighbour) != NONE
                if is_leaving and may_share_cluster(state, vertex, neighbour):
                    include(seen, neighbour)


@kernel
def _find_parts(state: ModularityState, cluster: int, members: Int64s) -> None:
    """Have Leiden's algorithm divide a cluster into two or more communities, by its own edges."""
    leiden = state.scratch.leiden
    own_density = max(density(state), _FIRST_RESOLUTION / float(max(state.partition.volume[cluster], 1)))
    while True:
        copy_for_leiden(state, members[:0], members, False)
        leiden_iteration(leiden, own_density, NONE, 0.0, 0)
        if leiden.size[leiden.base.community[0]] < len(members):
            return
        own_density *= 2


@kernel
def _move_parts(state: ModularityState, cluster: int, members: Int64s, targets: Int32s) -> None:
    """Make a new cluster of each of Leiden's communities whose target is NEW_CLUSTER, and not `cluster`."""
    for node in range(len(members)):
        part = state.scratch.leiden.base.community[node]
        if targets[part] != cluster:
            targets[part] = move_vertex(state, members[node], targets[part])


@kernel
def _split_off_loose_parts(state: ModularityState, cluster: int) -> None:
    """Make new clusters of the most loosely tied parts of a cluster, until the rest has a chance to pass."""
    leiden = state.scratch.leiden
    base = leiden.base
    representative = state.partition.representative[cluster]
    members = members_by_name(state, cluster)
    _find_parts(state, cluster, members)

    ties = np.zeros(len(members), np.int64)  # per part: the weight of its edges to the other parts
    for node in range(len(members)):
        for arc in range(base.start[node], base.start[node + 1]):
            if base.community[base.head[arc]] != base.community[node]:
                ties[base.community[node]] += base.weight[arc]
    loosest_first = state.scratch.queue
    for part in range(len(members)):
        if leiden.size[part] and part != base.community[state.scratch.node_of[representative]]:
            per_member = np.float32(ties[part] / leiden.size[part])
            heap_push(loosest_first, -(int(per_member.view(np.int32)) << 32 | part))

    targets = np.full(len(members), cluster, np.int32)
    size = len(members)
    wanted = int(_MOST_STAYING * size)
    while loosest_first.size:
        part = -heap_pop(loosest_first) & 0xFFFFFFFF
        if size > wanted or ties[part] == 0:
            targets[part] = NEW_CLUSTER
            size -= leiden.size[part]
    _move_parts(state, cluster, members, targets)


@kernel
def _divide(state: ModularityState, cluster: int, limit: int) -> None:
    """Divide a cluster into the best parts of at most `limit` members. The representative's part stays."""
    leiden = state.scratch.leiden
    base = leiden.base
    members = members_by_name(state, cluster)
    copy_for_leiden(state, members[:0], members, False)
    for node in range(base.count):
        base.limit[node] = min(base.limit[node], limit)
    leiden_iteration(leiden, density(state), NONE, 0.0, 0)
    targets = np.full(len(members), NEW_CLUSTER, np.int32)
    targets[base.community[state.scratch.node_of[state.partition.representative[cluster]]]] = cluster
    _move_parts(state, cluster, members, targets)


@kernel
def _supplied_size(state: ModularityState, cluster: int) -> int:
    """The size for which an overloaded cluster's representative can send alpha. All maximum flows agree."""
    partition = state.partition
    vertex = partition.representative[cluster]
    if partition.size[cluster] > size_limit(state, state.inner_degree[vertex]):  # it has no flow then
        return planned_size_limit(state, state.inner_degree[vertex])
    shortage = 0
    for _ in range(partition.size[cluster] - 1):
        vertex = partition.next[vertex]
        shortage += max(-state.inner.surplus[vertex], 0)
    return partition.size[cluster] - shortage // state.inner.alpha


@kernel
def _split_overloaded(state: ModularityState, cluster: int) -> None:
    """A cluster that is far too large is divided at once, since each shedding of parts costs a flow."""
    supplied = _supplied_size(state, cluster)
    if supplied < int(_MOST_STAYING * state.partition.size[cluster]):
        _divide(state, cluster, supplied)
    else:
        _split_off_loose_parts(state, cluster)


@kernel
def _note_mostly_leaving(state: ModularityState) -> None:
    """Count a cluster as overloaded if most of its members are in `leaving`."""
    scratch = state.scratch
    tally = scratch.tally
    clear_tally(tally)
    for i in range(scratch.leaving.members.size):
        add_to_tally(tally, state.partition.cluster[scratch.leaving.members.items[i]], 1)
    for i in range(tally.sums.size):
        cluster = tally.clusters.members.items[i]
        if tally.sums.items[i] > _MOST_LEAVING * state.partition.size[cluster]:
            include(scratch.overloaded, cluster)


@kernel
def prove_clusters(state: ModularityState, most_failing: int) -> bool:
    """Repair the flows, and change the clusters where that fails. Return whether all are proven in the end.

    Members that cannot be supplied leave as clusters of their own. An overloaded cluster gets a better
    representative, or else loses some or all of the parts that Leiden's algorithm finds in it.

    With `most_failing` at INFINITY this always succeeds. Otherwise it gives up once more members than that
    fail, or Leiden's algorithm would be needed. The moves must then be undone.
    """
    overloaded = state.scratch.overloaded.members
    while True:
        failing = repair_flows(state, most_failing)
        if failing == 0 or failing > most_failing:
            return failing == 0
        _note_mostly_leaving(state)
        split_off_leaving(state)
        for i in range(overloaded.size):
            cluster = overloaded.items[i]
            best = best_representative(state, cluster)
            if best != state.partition.representative[cluster]:
                set_representative(state, cluster, best)
            elif most_failing == INFINITY:
                _split_overloaded(state, cluster)
            else:
                return False
