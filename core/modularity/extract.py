"""Copying some of a level's vertices into the graph on which Leiden's algorithm runs."""

import numpy as np

from ..graph.adjacency import arcs_of
from ..graph.name_order import sort_by_name
from ..jit import Int64s, kernel
from ..jit.index_set import IndexSet
from ..jit.lists import NONE
from ..levels.partition import list_members, representative_of
from .state import ModularityState, may_share_cluster, planned_size_limit
from .subgraph import clear_subgraph


@kernel
def members_by_name(state: ModularityState, cluster: int) -> Int64s:
    members = list_members(state.partition, cluster)
    sort_by_name(state.graph.names, members)
    return members


@kernel
def representatives_by_name(state: ModularityState, clusters: IndexSet) -> Int64s:
    """The representatives of those clusters that have edges. This empties the set."""
    partition = state.partition
    representatives = np.empty(clusters.members.size, np.int64)
    count = 0
    for i in range(clusters.members.size):
        cluster = clusters.members.items[i]
        if partition.size[cluster] and partition.volume[cluster]:
            representatives[count] = partition.representative[cluster]
            count += 1
    clusters.members.size = 0
    sort_by_name(state.graph.names, representatives[:count])
    return representatives[:count]


@kernel
def _node_at(state: ModularityState, vertex: int, neighbour: int) -> int:
    """The node that holds the neighbour of a copied member, or NONE if the neighbour is left out."""
    cluster = state.partition.cluster
    if cluster[neighbour] == cluster[vertex]:
        return state.scratch.node_of[neighbour]
    if state.scratch.leiden.base.fixed and may_share_cluster(state, vertex, neighbour):
        return state.scratch.node_of[representative_of(state.partition, neighbour)]
    return NONE


@kernel
def copy_for_leiden(state: ModularityState, fixed: Int64s, vertices: Int64s, whole_graph: bool) -> None:
    """Make a fixed node of the cluster of each representative in `fixed`, then a node of each vertex.

    The vertices are one cluster or, with `whole_graph`, all that have edges; alpha then sets no limit.
    `fixed` is empty, or has every neighbouring cluster that they may join.
    Each node starts as a community of its own.
    """
    graph = state.graph
    partition = state.partition
    node_of = state.scratch.node_of
    base = state.scratch.leiden.base
    state.scratch.leiden.alpha = 0.0 if whole_graph else float(state.inner.alpha) / float(state.inner.scale)
    arcs = 0
    for i in range(len(vertices)):
        node_of[vertices[i]] = len(fixed) + i
        arcs += int(graph.lists.count[vertices[i]])
    clear_subgraph(base, len(fixed), len(fixed) + len(vertices), arcs)

    for node in range(len(fixed)):
        representative = fixed[node]
        node_of[representative] = node
        base.community[node] = node
        base.volume[node] = partition.volume[partition.cluster[representative]]
        base.size[node] = partition.size[partition.cluster[representative]]
        base.limit[node] = planned_size_limit(state, state.inner_degree[representative])

    arcs = 0
    for node in range(base.fixed, base.count):
        vertex = vertices[node - base.fixed]
        for arc in arcs_of(graph.lists, vertex):
            head = node_of[graph.head[arc]] if whole_graph else _node_at(state, vertex, graph.head[arc])
            if head != NONE:
                base.head[arcs] = head
                base.weight[arcs] = graph.weight[arc >> 1]
                arcs += 1
        base.start[node + 1] = arcs
        base.community[node] = node
        base.volume[node] = graph.degree[vertex]
        base.size[node] = 1
        base.limit[node] = (
            len(vertices) if whole_graph else planned_size_limit(state, state.inner_degree[vertex])
        )
