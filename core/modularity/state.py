"""A level of the modularity method, as kernels see it."""

from ..graph.graph import Graph
from ..jit import Int32s, Int64s, Struct, kernel
from ..jit.index_set import IndexSet, empty_set, include
from ..jit.lists import List, grown32, grown64, push
from ..levels.inner_flow import InnerFlow, fit_inner_flow
from ..levels.partition import Partition, fit_partition
from .leiden import Leiden


class Tally(Struct):
    """A sum per cluster, for a few clusters. `sums.items[i]` belongs to `clusters.members.items[i]`."""

    clusters: IndexSet
    sums: List


class Scratch(Struct):
    """All that lasts only for one level's part in one write. A graph's levels share it."""

    leiden: Leiden
    node_of: Int32s  # per vertex that has been copied for Leiden: its node there
    tally: Tally
    queue: List  # a heap

    # The moves since the last `keep_moves`; see moves.py.
    undo: List
    cut_change: int
    squares_change: int

    # The repair of the flows; see proof.py.
    unelected: IndexSet  # clusters whose representative must be chosen anew
    short: List  # members that no path can supply
    overloaded: IndexSet  # clusters whose representative's edges cannot carry alpha for all members
    leaving: IndexSet  # members that cannot stay in their cluster

    # What may be worth improving.
    vertices: IndexSet  # whose `vertex_change` has grown
    clusters: IndexSet  # whose `cluster_change` has grown
    fragments: IndexSet  # clusters that a split has made, and that may merge with a neighbour


class ModularityState(Struct):
    """Between writes, the inner flow brings every member alpha, and each cluster lies in a coarser one."""

    graph: Graph
    partition: Partition
    inner: InnerFlow  # also holds alpha and the scale
    coarser: Partition  # of the next coarser level, or an empty one
    scratch: Scratch
    resolution: float
    uses_margins: bool  # whether a move must gain more than a margin; false while a level is started
    inner_degree: Int64s  # per vertex: the weight of its edges inside its cluster

    # These decide when something is looked at again, so a snapshot holds them.
    vertex_change: Int64s  # per vertex: inner weight lost and outer weight gained since it was looked at
    cluster_change: Int64s  # per cluster: the weight that has changed at it since it was last regrouped
    edits: int  # since all clusters were last regrouped
    regrouped_weight: int  # the graph's total weight at that time


@kernel
def fit_state(state: ModularityState) -> None:
    """Follow the growth of the graph's arrays."""
    scratch = state.scratch
    vertices = len(state.graph.degree)
    fit_partition(state.partition, state.graph)
    fit_inner_flow(state.inner)
    if len(state.inner_degree) < vertices:
        state.inner_degree = grown64(state.inner_degree, vertices, 0)
        state.vertex_change = grown64(state.vertex_change, vertices, 0)
        state.cluster_change = grown64(state.cluster_change, vertices, 0)
    if len(scratch.node_of) < vertices:
        scratch.node_of = grown32(scratch.node_of, vertices, 0)
        empty_set(scratch.tally.clusters, vertices)
        empty_set(scratch.unelected, vertices)
        empty_set(scratch.overloaded, vertices)
        empty_set(scratch.leaving, vertices)
        empty_set(scratch.vertices, vertices)
        empty_set(scratch.clusters, vertices)
        empty_set(scratch.fragments, vertices)


@kernel
def clear_tally(tally: Tally) -> None:
    tally.clusters.members.size = tally.sums.size = 0


@kernel
def add_to_tally(tally: Tally, cluster: int, amount: int) -> None:
    index = include(tally.clusters, cluster)
    if index == tally.sums.size:
        push(tally.sums, 0)
    tally.sums.items[index] += amount


@kernel
def density(state: ModularityState) -> float:
    """Times the volumes of two sets, this is the weight that modularity expects between them."""
    return state.resolution / float(max(2 * state.graph.total_weight, 1))


@kernel
def may_share_cluster(state: ModularityState, u: int, v: int) -> bool:
    """Whether the next coarser level, if there is one, has the two vertices in one cluster."""
    coarser = state.coarser
    return len(coarser.cluster) == 0 or coarser.cluster[u] == coarser.cluster[v]


@kernel
def size_limit(state: ModularityState, weight: int) -> int:
    """The size of the largest cluster that a representative can supply over edges of this weight."""
    return min(weight * state.inner.scale // state.inner.alpha + 1, 2 * state.graph.vertex_count)


@kernel
def planned_size_limit(state: ModularityState, weight: int) -> int:
    """The size up to which such a cluster is grown on purpose.

    It stays a little below `size_limit`. So the loss of one edge seldom splits the cluster, and a search for
    spare capacity ends soon.
    """
    limit = size_limit(state, weight)
    return limit - limit // 16
