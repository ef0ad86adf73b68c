"""Starting a level anew: from Leiden's algorithm, from given clusters, or from a snapshot."""

import numpy as np

from ..graph.adjacency import arcs_of, attach_arc, resize_list
from ..graph.name_order import sort_by_name
from ..jit import Int32s, entry, kernel
from ..jit.index_set import include
from ..jit.lists import NONE, push
from ..levels.inner_flow import reset_balance
from ..levels.partition import link_member, relabel, take_cluster_number
from .extract import copy_for_leiden
from .leiden import leiden_iteration, quality
from .moves import forget_moves, start_cluster
from .proof import elect_representatives, repair_flows
from .regroup import mark_all_changed
from .state import ModularityState, density, fit_state
from .update import MANY_ROUNDS, follow_coarser_level, prove_and_improve

# Leiden's algorithm gets about so many arcs and vertices of work, within these bounds. So a small graph
# gets the best of several runs, and a large one a single short run.
_WORK = 400_000
_VERTEX_WORK = 8
_LEAST_ITERATIONS = 2
_ITERATIONS_PER_RUN = 4
_MOST_RUNS = 8


@entry
def leiden_labels(state: ModularityState) -> Int32s:
    """Per vertex number: its community by Leiden's algorithm, whatever alpha is; NONE if it has no edges."""
    graph = state.graph
    leiden = state.scratch.leiden
    fit_state(state)
    vertices = np.empty(graph.vertex_count, np.int64)
    count = 0
    for vertex in range(graph.vertex_slots):
        if graph.degree[vertex]:
            vertices[count] = vertex
            count += 1
    labels = np.full(graph.vertex_slots, NONE, np.int32)
    if count == 0:
        return labels
    sort_by_name(graph.names, vertices[:count])
    copy_for_leiden(state, vertices[:0], vertices[:count], True)

    iterations = max(_WORK // (2 * graph.edge_count + _VERTEX_WORK * count), _LEAST_ITERATIONS)
    best_quality = -np.inf
    for run in range(min(max(iterations // _ITERATIONS_PER_RUN, 1), _MOST_RUNS)):
        for node in range(count):
            leiden.base.community[node] = node
        for iteration in range(min(iterations, _ITERATIONS_PER_RUN)):
            if leiden_iteration(leiden, density(state), NONE, 0.0, 1000 * run + 100 * iteration) == 0:
                break
        run_quality = quality(leiden, density(state))
        if run_quality > best_quality:
            best_quality = run_quality
            for node in range(count):
                labels[vertices[node]] = leiden.base.community[node]
    return labels


@kernel
def _form_clusters(state: ModularityState, labels: Int32s) -> None:
    """Make a cluster of each label, with that number. A vertex whose label is NONE or missing is alone."""
    graph = state.graph
    partition = state.partition
    for cluster in range(partition.slots):
        resize_list(partition.boundary, cluster, 0)
        partition.size[cluster] = 0
    for vertex in range(graph.vertex_slots):
        cluster = labels[vertex] if vertex < len(labels) and graph.alive[vertex] else NONE
        if cluster != NONE and partition.size[cluster] == 0:
            start_cluster(state, vertex, cluster)
        elif cluster != NONE:
            link_member(partition, vertex, partition.representative[cluster])
            partition.size[cluster] += 1
        if partition.cluster[vertex] != cluster:
            relabel(partition, vertex, cluster)

    partition.slots = graph.vertex_slots
    partition.free.size = 0
    for cluster in range(partition.slots - 1, -1, -1):
        if partition.size[cluster] == 0:
            push(partition.free, cluster)
    partition.count = partition.slots - partition.free.size
    for vertex in range(graph.vertex_slots):
        if graph.alive[vertex] and partition.cluster[vertex] == NONE:
            start_cluster(state, vertex, take_cluster_number(partition))


@kernel
def _load(state: ModularityState, labels: Int32s) -> None:
    """Form the clusters with all their sums. They have no flows yet, and any member is the representative."""
    graph = state.graph
    partition = state.partition
    fit_state(state)
    _form_clusters(state, labels)
    state.inner.flows = 0
    for vertex in range(graph.vertex_slots):
        if not graph.alive[vertex]:
            continue
        cluster = partition.cluster[vertex]
        outer_degree = 0
        for arc in arcs_of(graph.lists, vertex):
            if partition.cluster[graph.head[arc]] == cluster:
                state.inner.flow[arc >> 1] = 0
            else:
                attach_arc(partition.boundary, cluster, arc)
                outer_degree += graph.weight[arc >> 1]
        partition.cut[cluster] += outer_degree
        partition.volume[cluster] += graph.degree[vertex]
        state.inner_degree[vertex] = graph.degree[vertex] - outer_degree
        state.vertex_change[vertex] = 0
        reset_balance(state.inner, vertex, 0)
        if partition.size[cluster] > 1:
            include(state.inner.stale, cluster)


@entry
def start_from_labels(state: ModularityState, labels: Int32s, may_be_too_fine: bool) -> int:
    """Make the level of the clusters that `labels` gives, as far as they pass. Return the number of flows.

    If they `may_be_too_fine` for this level, all of them try to merge, and are regrouped.
    """
    partition = state.partition
    _load(state, labels)
    for cluster in range(partition.slots):
        if partition.size[cluster] > 1:
            include(state.scratch.unelected, cluster)
        if partition.size[cluster] and may_be_too_fine:
            include(state.scratch.fragments, cluster)
    elect_representatives(state)
    follow_coarser_level(state, True)
    state.uses_margins = False
    state.edits = 0
    if may_be_too_fine:
        mark_all_changed(state)
    prove_and_improve(state, MANY_ROUNDS if may_be_too_fine else 1)
    state.uses_margins = True
    state.regrouped_weight = state.graph.total_weight
    return state.inner.flows


@entry
def start_from_snapshot(state: ModularityState, representatives: Int32s) -> bool:
    """Form the clusters of these representatives, numbered as those. Return whether all are proven."""
    _load(state, representatives)
    for cluster in representatives:
        state.partition.representative[cluster] = cluster
    is_proven = repair_flows(state, 0) == 0
    forget_moves(state)
    return is_proven
