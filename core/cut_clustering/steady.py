"""Steady clusters: keep the partition through a write for as long as Flake's two bounds can be proven.

The idea is that of Saha and Mitra ("Dynamic Algorithm for Graph Clustering Using Minimum Cut Tree"),
without their merging and re-clustering steps, which break the guarantee. The write's journal is read as
ever, but what it leaves to do piles up until the level is next settled. Meanwhile:

- the outer bound, c(C, V - C) <= alpha |V - C|, is checked where a boundary grows;
- the inner bound needs the inner flow to bring each member alpha, which is less than its usual due.

Whether that flow can be repaired must not depend on the level's history, so it must not depend on which
member happens to be the representative. When a held cluster first loses inner weight, it is *anchored*
at its member of greatest degree, then smallest name, and stands as long as that member can supply all.
"""

from ..graph.name_order import name_precedes
from ..jit import entry, kernel
from ..jit.index_set import include, index_in
from ..jit.lists import NONE, push
from .coarser_bound import move_fence
from .journal import read_journal
from .proof_tracker import doubt_whole
from .regroup import retire_source
from .state import Level
from .supply import balance, begin_repairs, draw, find_supply, may_search, supply_afresh


@kernel
def _within_outer_bound(level: Level, cluster: int) -> bool:
    outside = level.graph.vertex_count - level.partition.size[cluster]
    return level.partition.cut[cluster] * level.scale <= level.alpha * outside


@kernel
def _supplies_all(level: Level, cluster: int) -> bool:
    """By a fresh flow."""
    partition = level.partition
    supply_afresh(level, cluster)
    include(level.inner.stale, cluster)
    vertex = partition.next[partition.representative[cluster]]
    while vertex != partition.representative[cluster] and balance(level, vertex) >= 0:
        vertex = partition.next[vertex]
    return vertex == partition.representative[cluster]


@kernel
def _anchor(level: Level, cluster: int) -> bool:
    """False if the anchor is a new representative, and cannot supply all members."""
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
    doubt_whole(level, anchor)
    level.watch.least_value[cluster] += 1  # its dependents may lose a tie to the new representative
    push(level.watch.shifted, cluster)
    return _supplies_all(level, cluster)


@kernel
def _keep_supplied(level: Level, member: int) -> bool:
    cluster = level.partition.cluster[member]
    while member != level.partition.representative[cluster] and balance(level, member) < 0:
        if not may_search(level, cluster):
            return _supplies_all(level, cluster)
        supply = find_supply(level, member)
        if supply == NONE:
            return False
        draw(level, supply, member)
        push(level.inner.pending, supply)  # it may now be short of its usual due
    return True


@entry
def hold(level: Level) -> tuple[int, bool, bool]:
    """Follow a write that removed no vertex, without changing a cluster.

    Return the number of flows; whether both bounds stand, without which the level must be settled now;
    and whether the write may have changed the exact clustering.
    """
    graph = level.graph
    pending = level.inner.pending
    level.flows = 0
    first_pending = pending.size
    read_journal(level)
    move_fence(level)
    begin_repairs(level)
    level.holding = True
    stands = True
    disturbed = False
    for i in range(graph.changed.size):
        edge = graph.changed.items[i]
        cluster = level.partition.cluster
        change = graph.weight[edge] - graph.old_weights.items[i]
        first, second = cluster[graph.head[2 * edge]], cluster[graph.head[2 * edge + 1]]
        disturbed = disturbed or change < 0 or (change > 0 and first != second)
        if change > 0 and first != second:
            stands = stands and _within_outer_bound(level, first) and _within_outer_bound(level, second)
        elif change < 0 and first == second and index_in(level.anchored, first) == NONE:
            stands = stands and _anchor(level, first)
    for i in range(first_pending, pending.size):
        stands = stands and _keep_supplied(level, pending.items[i])
    level.holding = False
    return level.flows, stands, disturbed


@entry
def resume_holding(level: Level) -> bool:
    """After `group_vertices`, find each cluster's inner flow; return whether all members are supplied."""
    stale = level.inner.stale.members
    supplied = True
    level.holding = True
    for i in range(stale.size):
        supplied = supplied and _supplies_all(level, stale.items[i])
    level.holding = False
    return supplied
