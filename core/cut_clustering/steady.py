"""Steady clusters: keep the partition through a write for as long as Flake's two bounds can be proven.

The idea is that of Saha and Mitra ("Dynamic Algorithm for Graph Clustering Using Minimum Cut Tree"),
without their merging and re-clustering steps, which break the guarantee. The write's journal is read as
usual, but the repairs that it asks for wait until the level is next settled. Meanwhile:

- the outer bound, c(C, V - C) <= alpha |V - C|, is checked where a boundary grows;
- the inner bound needs the inner flow to bring each member alpha, which is less than its usual demand.

Whether that flow can be repaired must not depend on the level's history. So it must not depend on which
member happens to be the representative. When a steady cluster first loses inner weight, it is *anchored*:
its member of greatest degree, then smallest name, becomes its representative. The cluster stays for as long
as that member can supply all others.
"""

from ..graph.name_order import name_precedes
from ..jit import entry, kernel
from ..jit.index_set import include, index_in
from ..jit.lists import NONE, push
from ..levels.inner_flow import balance
from ..levels.supply import augment, begin_repairs, find_supply, may_search, supply_afresh
from .coarser_bound import follow_coarser_level
from .journal import read_journal
from .merge_split import retire_source
from .proof_tracker import mark_unchecked
from .state import CutState


@kernel
def _within_outer_bound(level: CutState, cluster: int) -> bool:
    outside = level.graph.vertex_count - level.partition.size[cluster]
    return level.partition.cut[cluster] * level.inner.scale <= level.inner.alpha * outside


@kernel
def _supplies_all(level: CutState, cluster: int) -> bool:
    """Compute the cluster's flow afresh, and return whether it brings every member alpha."""
    partition = level.partition
    supply_afresh(level.inner, cluster)
    include(level.inner.stale, cluster)
    vertex = partition.next[partition.representative[cluster]]
    while vertex != partition.representative[cluster] and balance(level.inner, vertex) >= 0:
        vertex = partition.next[vertex]
    return vertex == partition.representative[cluster]


@kernel
def _anchor(level: CutState, cluster: int) -> bool:
    """Anchor the cluster. Return False if that gives it a new representative which cannot supply all."""
    graph = level.graph
    partition = level.partition
    include(level.anchored, cluster)
    old = anchor = vertex = partition.representative[cluster]
    for _ in range(partition.size[cluster] - 1):
        vertex = partition.next[vertex]
        lead = graph.degree[vertex] - graph.degree[anchor]
        if lead > 0 or (lead == 0 and name_precedes(graph.names, vertex, anchor)):
            anchor = vertex
    if anchor == old:
        return True
    retire_source(level, old)
    partition.representative[cluster] = anchor
    mark_unchecked(level, anchor)
    level.tracker.least_value[cluster] += 1  # proofs that rely on it may lose a tie to the new representative
    push(level.tracker.changed, cluster)
    return _supplies_all(level, cluster)


@kernel
def _keep_supplied(level: CutState, member: int) -> bool:
    """Bring `member` alpha, and return whether that was possible."""
    cluster = level.partition.cluster[member]
    while member != level.partition.representative[cluster] and balance(level.inner, member) < 0:
        if not may_search(level.inner, cluster):
            return _supplies_all(level, cluster)
        supply = find_supply(level.inner, member)
        if supply == NONE:
            return False
        augment(level.inner, supply, member)
        push(level.inner.pending, supply)  # it may now be short of its usual demand
    return True


@entry
def keep_steady(level: CutState) -> tuple[int, bool, bool]:
    """Follow a write that removed no vertex, without changing a cluster.

    Return three things: the number of flows; whether both bounds are proven (if not, the level must be
    settled now); and whether the write may have changed the exact clustering.
    """
    graph = level.graph
    pending = level.inner.pending
    level.inner.flows = 0
    first_pending = pending.size
    read_journal(level)
    follow_coarser_level(level)
    begin_repairs(level.inner)
    level.inner.alpha_only = True
    proven = True
    disturbed = False
    for i in range(graph.changed.size):
        edge = graph.changed.items[i]
        cluster = level.partition.cluster
        change = graph.weight[edge] - graph.old_weights.items[i]
        first, second = cluster[graph.head[2 * edge]], cluster[graph.head[2 * edge + 1]]
        disturbed = disturbed or change < 0 or (change > 0 and first != second)
        if change > 0 and first != second:
            proven = proven and _within_outer_bound(level, first) and _within_outer_bound(level, second)
        elif change < 0 and first == second and index_in(level.anchored, first) == NONE:
            proven = proven and _anchor(level, first)
    for i in range(first_pending, pending.size):
        proven = proven and _keep_supplied(level, pending.items[i])
    level.inner.alpha_only = False
    return level.inner.flows, proven, disturbed


@entry
def resume_steady(level: CutState) -> bool:
    """After `group_vertices`, find each cluster's inner flow; return whether all members are supplied."""
    stale = level.inner.stale.members
    supplied = True
    level.inner.alpha_only = True
    for i in range(stale.size):
        supplied = supplied and _supplies_all(level, stale.items[i])
    level.inner.alpha_only = False
    return supplied
