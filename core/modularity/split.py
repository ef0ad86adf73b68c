"""Splitting the clusters that fail their proof, until all pass."""

import numpy as np

from ..graph.adjacency import arcs_of
from ..jit import kernel
from ..jit.index_set import empty_set, include, index_in
from ..jit.lists import INFINITY, NONE
from .extract import copy_for_leiden, members_by_name
from .leiden import leiden_iteration
from .moves import NEW_CLUSTER, move_vertex, set_representative
from .proof import best_representative, repair_flows
from .state import ModularityState, add_to_tally, clear_tally, density, may_share_cluster

# If more than this share of a cluster cannot be supplied, the fault lies at the representative.
_MOST_LEAVING = 0.75
# Leiden's algorithm then splits the cluster as if it were the whole graph, starting at this resolution.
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
def _split_by_leiden(state: ModularityState, cluster: int) -> None:
    """Split a cluster into the communities of its own edges. The largest keeps the cluster's number."""
    leiden = state.scratch.leiden
    members = members_by_name(state, cluster)
    copy_for_leiden(state, members[:0], members, False)
    own_density = max(density(state), _FIRST_RESOLUTION / float(max(state.partition.volume[cluster], 1)))
    while True:
        leiden_iteration(leiden, own_density, NONE, 0.0, 0)
        largest = 0
        for community in range(len(members)):
            if leiden.size[community] > leiden.size[largest]:
                largest = community
        if leiden.size[largest] < len(members):
            break
        own_density *= 2
        for node in range(len(members)):
            leiden.base.community[node] = node
    targets = np.full(len(members), NEW_CLUSTER, np.int32)
    for node in range(len(members)):
        community = leiden.base.community[node]
        if community != largest:
            targets[community] = move_vertex(state, members[node], targets[community])
    include(state.scratch.unelected, cluster)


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
def prove_clusters(state: ModularityState, most: int) -> bool:
    """Repair the flows, and change the clusters where that fails. Return whether all are proven in the end.

    Members that cannot be supplied leave as clusters of their own. An overloaded cluster gets a better
    representative, or else is split by Leiden's algorithm.

    With `most` at INFINITY this always succeeds. Otherwise it gives up, and the moves must be undone, once
    more than `most` members are in trouble, or Leiden's algorithm would be needed.
    """
    overloaded = state.scratch.overloaded.members
    while True:
        in_trouble = repair_flows(state, most)
        if in_trouble == 0 or in_trouble > most:
            return in_trouble == 0
        _note_mostly_leaving(state)
        split_off_leaving(state)
        for i in range(overloaded.size):
            cluster = overloaded.items[i]
            best = best_representative(state, cluster)
            if best != state.partition.representative[cluster]:
                set_representative(state, cluster, best)
            elif most == INFINITY:
                _split_by_leiden(state, cluster)
            else:
                return False
