"""A level: a partition of the vertices, and the flows that prove it to be the cut clustering.

Let f(S) = c(S, V - S) + alpha |S|, and call f(C) the *value* of a cluster. The partition is the cut
clustering (Flake, Tarjan and Tsioutsiouliklis, "Graph Clustering and Minimum Cut Trees") exactly when
each cluster C, with its representative r, has two properties.

1. *It holds together*: every smaller set within C that holds r has a greater f. The `InnerFlow` proves
   this for all clusters at once. No community then cuts through C from outside, so C can be contracted.
2. *It stands apart*: no union of C with other clusters has a smaller f. A flow in the contracted graph,
   kept in `Proofs`, shows this for unions with clusters of lower rank (by value, then by a hash). One of
   higher rank is a *helper*: by induction, any union with it has at least its value.

An update leaves flows that are wrong in a few places. `inner.py` repairs the first kind, and takes
vertices out of a cluster where it cannot; `outer.py` repairs the second, and merges clusters where it
cannot. A flow may always do more than it must, so nothing ever has to be taken back.

All quantities are integers: weights count `scale` times, which makes alpha whole.
"""

from ..flow.network import Network
from ..graph.adjacency import Adjacency, fit_adjacency
from ..graph.graph import Graph
from ..jit import Int32s, Int64s, Struct, kernel
from ..jit.index_set import IndexSet
from ..jit.lists import INFINITY, NONE, List, grown32, grown64

UNMOVED = -2
"""In `Partition.origin`."""

SOUND = -1
UNPROVEN = -2
"""In `Watch.doubt`: nothing is in doubt, or the whole proof is."""


class Partition(Struct):
    """Clusters are numbered below `slots`, with gaps of size 0. Users see `id`, not these numbers."""

    cluster: Int32s  # per vertex, or NONE
    next: Int32s  # the members of a cluster form a ring
    previous: Int32s
    representative: Int32s  # per cluster
    size: Int32s
    cut: Int64s  # weight of its boundary, not scaled
    volume: Int64s  # sum of its members' degrees, not scaled
    boundary: Adjacency  # the arcs that leave it
    count: int
    slots: int
    free: List

    # Until `ids.py` has run, `id` describes the clusters as they were before the write.
    id: Int64s  # per cluster, or 0
    origin: Int32s  # per vertex: UNMOVED, or its cluster before the write (NONE for a new vertex)
    moved: List  # the vertices that have an origin


class InnerFlow(Struct):
    """Each representative sends every member alpha, plus the weight of the member's boundary edges.

    At rest no member is short, and each is reached over unsaturated arcs from a *supply*: the
    representative, or a member with a surplus. During a write, every member that is short is in
    `pending`, and so is some member of every set that the cluster might lose.
    """

    flow: Int64s  # per edge inside a cluster, along its even arc
    surplus: Int64s  # per vertex: what it keeps beyond its due
    outward: Int64s  # per vertex: the capacity of its boundary edges, which is part of its due
    parent: Int32s  # per vertex: an arc by which a supply once reached it. Only a hint.
    pending: List
    spare: List  # members that may have a surplus to send back
    stale: IndexSet  # clusters whose flow must be made afresh


class Proofs(Struct):
    """Per cluster, a flow that saturates its boundary and leaves no other cluster overfull.

    A cluster can keep alpha per member (or less, even below zero), and a helper any amount. A proof
    belongs to its cluster's representative, the *source*, and has an entry per edge that it uses between
    two other clusters. The flow on its own boundary is implied.
    """

    first_of_source: Int32s  # per vertex
    length: Int32s  # entries in its list, void ones included
    allowance: Int32s  # repairs and new entries left, before the proof is made afresh to shed stale flow
    first_on_edge: Int32s  # per edge
    edge: Int32s  # per entry; NONE if it is void
    source: Int32s
    flow: Int64s  # along the edge's even arc
    next_of_source: Int32s  # also chains the free entries
    next_on_edge: Int32s
    previous_on_edge: Int32s
    used: int
    free: int


class Watch(Struct):
    """What the proofs assume of other clusters, and where they are in doubt.

    Where a source rests on a helper, its `most_value` ranks below the helper's `least_value`. So values
    move between these bounds without anyone being told.
    """

    most_value: Int64s  # per source
    least_value: Int64s  # per cluster
    least_room: Int64s  # per cluster: no proof that does not rest on it leaves it more than this
    shifted: List  # clusters whose value or size has changed since these bounds were checked
    doubt: Int32s  # per source: SOUND, UNPROVEN, or the index of its first suspect
    suspects: List  # pairs: a vertex whose cluster the proof may overfill, and the next such index
    queue: List  # a heap of the sources in doubt


class Workspace(Struct):
    """Scratch space. Levels that are not updated at the same time share one."""

    network: Network
    seen: IndexSet  # vertices
    via: List  # the arc by which each was found
    repaired: IndexSet  # clusters
    effort: List  # the steps spent on each


class Level(Struct):
    graph: Graph
    alpha: int
    scale: int
    partition: Partition
    inner: InnerFlow
    proofs: Proofs
    watch: Watch
    work: Workspace
    coarser: Partition  # of the next coarser level, or an empty one
    fence: Int32s  # per vertex: its coarser cluster, as the proofs know it; see fence.py
    holding: bool  # while hold.py runs: a member's due is alpha alone
    anchored: IndexSet  # the clusters that it has given their canonical representative
    patience: int  # nodes that flows may still waste (0: any), or NONE once they have; see ladder.py
    flows: int  # flow computations in this write


@kernel
def fit_level(level: Level) -> None:
    """Follow the growth of the graph's arrays."""
    partition = level.partition
    inner = level.inner
    proofs = level.proofs
    watch = level.watch
    vertices = len(level.graph.degree)
    edges = len(level.graph.weight)
    fit_adjacency(partition.boundary, vertices, 2 * edges)
    if len(inner.flow) < edges:
        inner.flow = grown64(inner.flow, edges, 0)
        proofs.first_on_edge = grown32(proofs.first_on_edge, edges, NONE)
    if len(partition.cluster) < vertices:
        partition.cluster = grown32(partition.cluster, vertices, NONE)
        partition.next = grown32(partition.next, vertices, NONE)
        partition.previous = grown32(partition.previous, vertices, NONE)
        partition.representative = grown32(partition.representative, vertices, NONE)
        partition.size = grown32(partition.size, vertices, 0)
        partition.cut = grown64(partition.cut, vertices, 0)
        partition.volume = grown64(partition.volume, vertices, 0)
        partition.id = grown64(partition.id, vertices, 0)
        partition.origin = grown32(partition.origin, vertices, UNMOVED)
        level.fence = grown32(level.fence, vertices, 0)
        inner.surplus = grown64(inner.surplus, vertices, 0)
        inner.stale.index = grown32(inner.stale.index, vertices, 0)
        level.anchored.index = grown32(level.anchored.index, vertices, 0)
        inner.outward = grown64(inner.outward, vertices, 0)
        inner.parent = grown32(inner.parent, vertices, NONE)
        proofs.first_of_source = grown32(proofs.first_of_source, vertices, NONE)
        proofs.length = grown32(proofs.length, vertices, 0)
        proofs.allowance = grown32(proofs.allowance, vertices, 0)
        watch.most_value = grown64(watch.most_value, vertices, INFINITY)
        watch.least_value = grown64(watch.least_value, vertices, 0)
        watch.least_room = grown64(watch.least_room, vertices, 0)
        watch.doubt = grown32(watch.doubt, vertices, SOUND)


@kernel
def value_of(level: Level, cluster: int) -> int:
    return level.partition.cut[cluster] * level.scale + level.partition.size[cluster] * level.alpha


@kernel
def capacity_of(level: Level, arc: int) -> int:
    return level.graph.weight[arc >> 1] * level.scale


@kernel
def along(arc: int, flow: int) -> int:
    """Turn a flow along an edge's even arc into the flow along `arc`, or back."""
    return -flow if arc & 1 else flow


@kernel
def fenced_off(level: Level, cluster: int, source: int) -> bool:
    return level.fence[level.partition.representative[cluster]] != level.fence[source]


@kernel
def source_at(level: Level, vertex: int) -> int:
    """The representative of the vertex's cluster."""
    return level.partition.representative[level.partition.cluster[vertex]]
