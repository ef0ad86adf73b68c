"""Regrouping a cluster: Leiden's algorithm on its members, who may leave in parts of any size.

This is how clusters split, merge and trade groups of members, which moves of single vertices never
achieve. It costs as much as the cluster is large, so it runs only once a share of the cluster has changed.
"""

import numpy as np

from ..graph.adjacency import arcs_of
from ..jit import Int32s, Int64s, kernel
from ..jit.index_set import include
from ..jit.lists import NONE
from .extract import copy_for_leiden, members_by_name, representatives_by_name
from .improve import (
    expect_newcomers,
    keep_if_proven,
    keep_if_proven_as_is,
    margin_for_parts,
    tally_neighbours,
    try_merge,
)
from .leiden import leiden_iteration
from .moves import NEW_CLUSTER, move_vertex, note_change, set_representative
from .proof import best_representative
from .state import ModularityState, density

# A cluster is regrouped once so much of its volume has changed.
_CHANGED_SHARE = 1 / 16


@kernel
def _try_best_representative(state: ModularityState, cluster: int) -> None:
    best = best_representative(state, cluster)
    if state.inner_degree[best] > state.inner_degree[state.partition.representative[cluster]]:
        set_representative(state, cluster, best)
        keep_if_proven_as_is(state)


@kernel
def _try_parts(
    state: ModularityState, members: Int64s, nodes: Int32s, targets: Int32s, margin: float
) -> bool:
    """Move the members that are these nodes to the targets of their communities, all or none."""
    leiden = state.scratch.leiden
    base = leiden.base
    volume = 0
    for node in nodes:
        vertex = members[node - base.fixed]
        community = base.community[node]
        target = targets[community]
        if community < base.fixed:
            expect_newcomers(state, target, leiden.size[community] - base.size[community])
        elif target == NEW_CLUSTER and state.partition.size[state.partition.cluster[vertex]] == 1:
            continue
        targets[community] = move_vertex(state, vertex, target)
        volume += state.graph.degree[vertex]
    is_kept = keep_if_proven(state, 2 * len(members), margin * float(volume))
    for node in nodes:
        if base.community[node] >= base.fixed:
            targets[base.community[node]] = NEW_CLUSTER
    return is_kept


@kernel
def _apply_communities(state: ModularityState, members: Int64s, neighbours: Int64s, margin: float) -> None:
    """Move the members to the communities that Leiden's algorithm proposes: all parts at once, or singly."""
    leiden = state.scratch.leiden
    base = leiden.base
    staying = base.fixed
    for community in range(base.fixed, base.count):
        if leiden.size[community] > leiden.size[staying]:
            staying = community

    # Sort the nodes that leave by their community.
    ends = np.zeros(base.count + 1, np.int32)
    for node in range(base.fixed, base.count):
        ends[base.community[node] + 1] += base.community[node] != staying
    parts = 0
    for community in range(base.count):
        parts += int(ends[community + 1] > 0)
        ends[community + 1] += ends[community]
    if parts == 0:
        return
    nodes = np.empty(ends[base.count], np.int32)
    for node in range(base.fixed, base.count):
        if base.community[node] != staying:
            nodes[ends[base.community[node]]] = node
            ends[base.community[node]] += 1

    targets = np.full(base.count, NEW_CLUSTER, np.int32)
    for community in range(base.fixed):
        targets[community] = state.partition.cluster[neighbours[community]]
    if _try_parts(state, members, nodes, targets, margin) or parts == 1:
        return
    start = 0
    for community in range(base.count):
        if ends[community] > start:
            _try_parts(state, members, nodes[start : ends[community]], targets, margin)
        start = ends[community]


@kernel
def _regroup(state: ModularityState, cluster: int) -> int:
    """Regroup one cluster, then let it try to merge. Return a member of the union, or NONE."""
    partition = state.partition
    leiden = state.scratch.leiden
    _try_best_representative(state, cluster)
    members = members_by_name(state, cluster)
    tally_neighbours(state, members[0], arcs_of(partition.boundary, cluster))
    neighbours = representatives_by_name(state, state.scratch.tally.clusters)
    copy_for_leiden(state, neighbours, members, False)
    home = len(neighbours)
    for node in range(home, leiden.base.count):
        leiden.base.community[node] = home
    margin = margin_for_parts(state, cluster)
    seed = state.edits + state.graph.edge_count
    leiden_iteration(leiden, density(state), home, margin, seed)
    representative = partition.representative[cluster]
    _apply_communities(state, members, neighbours, margin)
    return representative if try_merge(state, partition.cluster[representative]) != NONE else NONE


@kernel
def regroup_changed_clusters(state: ModularityState) -> None:
    """Regroup, once, each cluster at which enough has changed. Those that merged become fragments."""
    partition = state.partition
    changed = state.scratch.clusters
    count = changed.members.size
    changed.members.size = 0
    for i in range(count):
        cluster = changed.members.items[i]
        if partition.size[cluster] > 1 and _is_due(state, cluster):
            include(changed, cluster)
    if changed.members.size == 0:
        return
    representatives = representatives_by_name(state, changed)
    in_unions = np.full(len(representatives), NONE, np.int64)  # vertices, since cluster numbers get reused
    for i in range(len(representatives)):
        cluster = partition.cluster[representatives[i]]
        if _is_due(state, cluster):
            state.cluster_change[cluster] = 0
            in_unions[i] = _regroup(state, cluster)
    for vertex in in_unions:
        if vertex != NONE:
            include(state.scratch.fragments, partition.cluster[vertex])


@kernel
def _is_due(state: ModularityState, cluster: int) -> bool:
    return float(state.cluster_change[cluster]) >= _CHANGED_SHARE * float(state.partition.volume[cluster])


@kernel
def mark_all_changed(state: ModularityState) -> None:
    """Have every cluster regrouped, and every vertex that is alone looked at."""
    partition = state.partition
    state.edits = 0
    state.regrouped_weight = state.graph.total_weight
    for cluster in range(partition.slots):
        if partition.size[cluster] and partition.volume[cluster]:
            is_alone = partition.size[cluster] == 1
            note_change(state, partition.representative[cluster], partition.volume[cluster], is_alone)
