"""A cut level: a partition of the vertices, and the flows that prove it to be the cut clustering.

Let f(S) = c(S, V - S) + alpha |S|, and call f(C) the *value* of a cluster. The partition is the cut
clustering (Flake, Tarjan and Tsioutsiouliklis, "Graph Clustering and Minimum Cut Trees") exactly when
each cluster C, with its representative r, has two properties.

1. *It holds together*: every smaller set within C that contains r has a greater f. The `InnerFlow` proves
   this for all clusters at once. No community then cuts through C from outside, so C can be contracted.
2. *It stands apart*: no union of C with other clusters has a smaller f. Clusters are ranked by value, then
   by a hash. A flow in the contracted graph, its *proof*, rules out unions with clusters of lower rank.
   A cluster of higher rank is a *helper*: by induction, any union with it has at least its value.

An update leaves flows that are wrong in a few places. `inner.py` repairs the first kind, and takes
vertices out of a cluster where it cannot. `outer.py` repairs the second, and merges clusters where it
cannot. A flow may always do more than it must, so nothing ever has to be taken back.
"""

from ..graph.graph import Graph
from ..jit import Bytes, Int32s, Int64s, Struct, kernel
from ..jit.index_set import IndexSet
from ..jit.lists import INFINITY, NONE, List, grown32, grown64
from ..levels.inner_flow import InnerFlow, Workspace, fit_inner_flow
from ..levels.partition import Partition, fit_partition

VALID = -1
"""In `ProofTracker.status`: the proof needs no check."""

UNCHECKED = -2
"""In `ProofTracker.status`: all of the proof must be checked."""


class Proofs(Struct):
    """Per cluster, a flow that saturates its boundary and leaves no other cluster overfull.

    A cluster can keep alpha per member (or less, even below zero), and a helper any amount. A proof
    belongs to its cluster's representative, the *source*, and has an entry per edge that it uses between
    two other clusters. The flow on its own boundary is implied.
    """

    first_of_source: Int32s  # per vertex
    length: Int32s  # entries in its list, void ones included
    repairs_left: Int32s  # repairs and new entries, until the proof is made afresh to drop idle flow
    first_on_edge: Int32s  # per edge
    edge: Int32s  # per entry; NONE if it is void
    source: Int32s
    flow: Int64s  # along the edge's even arc
    next_of_source: Int32s  # also chains the free entries
    next_on_edge: Int32s
    previous_on_edge: Int32s
    used: int
    free: int


class ProofTracker(Struct):
    """What the proofs assume of other clusters, and which proofs must be checked again.

    Where a source relies on a helper, its `most_value` ranks below the helper's `least_value`. While both
    values stay within these bounds, the proof needs no check.
    """

    most_value: Int64s  # per source
    least_value: Int64s  # per cluster
    least_room: Int64s  # per cluster: the most that it keeps of any proof of which it is no helper
    changed: List  # clusters whose value or size has changed since these bounds were checked
    status: Int32s  # per source: VALID, UNCHECKED, or the index of its first suspect
    suspects: List  # pairs: a vertex whose cluster the proof may overfill, and the next such index
    queue: List  # a heap of the sources whose status is not VALID


class CutState(Struct):
    """One level of the cut clustering.

    A member's extra demand in the `inner` flow is the capacity of its boundary edges. Between writes, each
    member is also reached from a supply over unsaturated arcs. During a write, `inner.pending` holds some
    member of every set for which that may have ended.
    """

    graph: Graph
    partition: Partition
    inner: InnerFlow  # also holds alpha and the scale
    proofs: Proofs
    tracker: ProofTracker
    work: Workspace
    coarser: Partition  # of the next coarser level, or an empty one
    is_bounded: bool  # whether `coarser_cluster` comes from a level; otherwise it is all 0
    coarser_cluster: Int32s  # per vertex: its cluster there, as the proofs know it; see coarser_bound.py
    anchored: IndexSet  # steady clusters that have their canonical representative; see steady.py
    helper_distance: Bytes  # per vertex during a new start, and else empty; see greedy.py
    limits_waste: bool  # whether a new start may give up; see alpha_schedule.py
    waste_left: int  # if so, the nodes that its flows may still waste


@kernel
def fit_level(level: CutState) -> None:
    """Follow the growth of the graph's arrays."""
    proofs = level.proofs
    tracker = level.tracker
    vertices = len(level.graph.degree)
    edges = len(level.graph.weight)
    fit_partition(level.partition, level.graph)
    fit_inner_flow(level.inner)
    if len(proofs.first_on_edge) < edges:
        proofs.first_on_edge = grown32(proofs.first_on_edge, edges, NONE)
    if len(level.coarser_cluster) < vertices:
        level.coarser_cluster = grown32(level.coarser_cluster, vertices, 0)
        level.anchored.index = grown32(level.anchored.index, vertices, 0)
        proofs.first_of_source = grown32(proofs.first_of_source, vertices, NONE)
        proofs.length = grown32(proofs.length, vertices, 0)
        proofs.repairs_left = grown32(proofs.repairs_left, vertices, 0)
        tracker.most_value = grown64(tracker.most_value, vertices, INFINITY)
        tracker.least_value = grown64(tracker.least_value, vertices, 0)
        tracker.least_room = grown64(tracker.least_room, vertices, 0)
        tracker.status = grown32(tracker.status, vertices, VALID)


@kernel
def value_of(level: CutState, cluster: int) -> int:
    """f(cluster): the weight of its boundary, plus alpha per member."""
    partition = level.partition
    return partition.cut[cluster] * level.inner.scale + partition.size[cluster] * level.inner.alpha


@kernel
def beyond_coarser_bound(level: CutState, cluster: int, source: int) -> bool:
    """Whether `cluster` lies outside the coarser level's cluster around `source`."""
    if not level.is_bounded:
        return False
    return level.coarser_cluster[level.partition.representative[cluster]] != level.coarser_cluster[source]
