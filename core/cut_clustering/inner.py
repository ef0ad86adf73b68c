"""Does a cluster hold together? Repair the inner flow, and take out the members that it cannot serve."""

from ..jit import kernel
from ..jit.index_set import include
from ..jit.lists import NONE, pop
from .regroup import isolate
from .state import Level
from .supply import begin_repairs, draw, find_supply, may_search, return_surplus, supply_afresh


@kernel
def _serve(level: Level, member: int, prove_reach: bool) -> None:
    """Bring `member` its due, or show that a supply still reaches it.

    A search that fails has seen a set behind saturated edges, which leaves the cluster.
    """
    cluster = level.partition.cluster[member]
    seen = level.work.seen.members
    if member == level.partition.representative[cluster]:
        return
    while prove_reach or level.inner.surplus[member] < 0:
        if not may_search(level, cluster):
            include(level.inner.stale, cluster)
            return
        supply = find_supply(level, member)
        if supply == NONE:
            for vertex in seen.items[: seen.size]:
                isolate(level, vertex)
            return
        draw(level, supply, member)
        prove_reach = False


@kernel
def _rebuild(level: Level, cluster: int) -> None:
    """Make a cluster's inner flow afresh, and cut the cluster down to its representative's community."""
    partition = level.partition
    supply_afresh(level, cluster)
    following = partition.next[partition.representative[cluster]]
    for _ in range(partition.size[cluster] - 1):
        vertex = following
        following = partition.next[following]
        if level.inner.parent[vertex] == NONE:
            isolate(level, vertex)


@kernel
def repair_inner_flow(level: Level) -> None:
    """Work off `spare`, `pending` and `stale`. Reach proves nothing while a member is short."""
    inner = level.inner
    while inner.spare.size:
        return_surplus(level, pop(inner.spare))
    begin_repairs(level)
    served = proven = 0
    while proven < inner.pending.size:
        prove_reach = served == inner.pending.size
        member = inner.pending.items[proven if prove_reach else served]
        served = served + (not prove_reach)
        proven = proven + prove_reach
        _serve(level, member, prove_reach)
    while inner.stale.members.size:
        _rebuild(level, pop(inner.stale.members))
    inner.pending.size = 0  # what a rebuild leaves is a community, and needs no check
