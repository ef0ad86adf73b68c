"""Does a cluster hold together? Repair the inner flow, and take out the members that it cannot supply."""

from ..jit import kernel
from ..jit.index_set import include, index_in
from ..jit.lists import NONE, pop
from ..levels.supply import (
    augment,
    begin_repairs,
    find_supply,
    forget_reach,
    may_search,
    note_reach,
    return_surplus,
    supply_afresh,
)
from .merge_split import isolate, split_off
from .state import CutState

# So many members leave as one cluster: a flow then finds what holds together, and spares them merging again.
_LARGE_SET = 32


@kernel
def _supply_member(level: CutState, member: int, prove_reach: bool) -> None:
    """Bring `member` its demand. With `prove_reach`, also show that a supply still reaches it.

    A search that fails has found a set behind saturated edges. That set leaves the cluster.
    """
    cluster = level.partition.cluster[member]
    seen = level.work.seen.members
    if member == level.partition.representative[cluster] or index_in(level.inner.stale, cluster) != NONE:
        return
    while prove_reach or level.inner.surplus[member] < 0:
        if not may_search(level.inner, cluster):
            include(level.inner.stale, cluster)
            return
        supply = find_supply(level.inner, member)
        if supply == NONE:
            if seen.size >= _LARGE_SET:
                split_off(level, seen.items[: seen.size])
            else:
                for vertex in seen.items[: seen.size]:
                    isolate(level, vertex)
            forget_reach(level.inner)
            return
        if level.inner.surplus[member] >= 0:
            note_reach(level.inner, supply, member)
            return
        augment(level.inner, supply, member)
        prove_reach = False


@kernel
def _rebuild(level: CutState, cluster: int) -> None:
    """Make a cluster's inner flow afresh, and cut the cluster down to its representative's community."""
    partition = level.partition
    supply_afresh(level.inner, cluster)
    following = partition.next[partition.representative[cluster]]
    for _ in range(partition.size[cluster] - 1):
        vertex = following
        following = partition.next[following]
        if level.inner.parent[vertex] == NONE:
            isolate(level, vertex)


@kernel
def repair_inner_flow(level: CutState) -> None:
    """Empty the lists `spare`, `pending` and `stale`.

    Reach proves nothing while some member is short. So each pending member is visited twice: all are supplied
    first, and only then is their reach shown.
    """
    inner = level.inner
    while inner.spare.size:
        return_surplus(inner, pop(inner.spare))
    begin_repairs(inner)
    supplied = reached = 0
    while reached < inner.pending.size:
        prove_reach = supplied == inner.pending.size
        if prove_reach:
            member = inner.pending.items[reached]
            reached += 1
        else:
            member = inner.pending.items[supplied]
            supplied += 1
        _supply_member(level, member, prove_reach)
    while inner.stale.members.size:
        _rebuild(level, pop(inner.stale.members))
    inner.pending.size = 0  # what a rebuild leaves is a community, and needs no check
