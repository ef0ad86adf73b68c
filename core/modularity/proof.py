"""Does every cluster keep the inner bound? Repair the inner flows, and find out where that is impossible.

Which flow is found depends on history. What this module reports does not: whether a cluster can be
supplied, and if not, the smallest set of members whose demand most exceeds the edges into it.
"""

from ..graph.adjacency import arcs_of
from ..graph.name_order import name_precedes
from ..jit import kernel
from ..jit.index_set import include, index_in
from ..jit.lists import NONE, empty_list, pop, push
from ..levels.inner_flow import residual_of
from ..levels.partition import representative_of
from ..levels.supply import augment, begin_repairs, find_supply, may_search, return_surplus, supply_afresh
from .moves import set_representative
from .state import ModularityState, size_limit


@kernel
def best_representative(state: ModularityState, cluster: int) -> int:
    """The member of greatest inner degree; then of greatest degree; then of smallest name."""
    graph = state.graph
    best = vertex = state.partition.representative[cluster]
    for _ in range(state.partition.size[cluster] - 1):
        vertex = state.partition.next[vertex]
        lead = state.inner_degree[vertex] - state.inner_degree[best]
        if lead == 0:
            lead = graph.degree[vertex] - graph.degree[best]
        if lead > 0 or (lead == 0 and name_precedes(graph.names, vertex, best)):
            best = vertex
    return best


@kernel
def elect_representatives(state: ModularityState) -> None:
    """Give each unelected cluster its best representative."""
    unelected = state.scratch.unelected.members
    while unelected.size:
        cluster = pop(unelected)
        if state.partition.size[cluster]:
            set_representative(state, cluster, best_representative(state, cluster))


@kernel
def _is_overloaded(state: ModularityState, cluster: int) -> bool:
    """Whether the representative's own edges are too light for the cluster. If so, note that."""
    partition = state.partition
    if partition.size[cluster] <= size_limit(state, state.inner_degree[partition.representative[cluster]]):
        return False
    include(state.scratch.overloaded, cluster)
    return True


@kernel
def _supply_member(state: ModularityState, member: int) -> int:
    """Bring a member alpha, or leave that to a fresh flow. If it is impossible, add the member to `short`.

    Return 0, or else a number of members of which it is certain that they cannot all be supplied.
    """
    inner = state.inner
    cluster = state.partition.cluster[member]
    if member == representative_of(state.partition, member) or index_in(inner.stale, cluster) != NONE:
        return 0
    while inner.surplus[member] < 0:
        if _is_overloaded(state, cluster):
            push(state.scratch.short, member)
            return state.partition.size[cluster]
        if not may_search(inner, cluster):
            include(inner.stale, cluster)
            return 0
        supply = find_supply(inner, member)
        if supply == NONE:
            push(state.scratch.short, member)
            return inner.work.seen.members.size
        augment(inner, supply, member)
    return 0


@kernel
def _renew_stale_flows(state: ModularityState) -> None:
    """Compute the stale flows afresh, and list the members that stay short. An overloaded one stays stale."""
    inner = state.inner
    partition = state.partition
    stale = inner.stale.members
    count = stale.size
    stale.size = 0
    for i in range(count):
        cluster = stale.items[i]
        if partition.size[cluster] < 2:
            continue
        if _is_overloaded(state, cluster):
            include(inner.stale, cluster)
            continue
        supply_afresh(inner, cluster)
        vertex = partition.representative[cluster]
        for _ in range(partition.size[cluster] - 1):
            vertex = partition.next[vertex]
            if inner.surplus[vertex] < 0:
                push(state.scratch.short, vertex)


@kernel
def _find_leaving(state: ModularityState, most_failing: int) -> int:
    """Fill `leaving` with all that reaches a short member over unsaturated arcs, outside overloaded clusters.

    Return their number, with the members of overloaded clusters. The search ends above `most_failing`.
    """
    graph = state.graph
    cluster = state.partition.cluster
    scratch = state.scratch
    leaving = scratch.leaving
    in_overloaded = 0
    for i in range(scratch.overloaded.members.size):
        in_overloaded += state.partition.size[scratch.overloaded.members.items[i]]
    for i in range(scratch.short.size):
        member = scratch.short.items[i]
        if state.inner.surplus[member] < 0 and index_in(scratch.overloaded, cluster[member]) == NONE:
            include(leaving, member)
    scanned = 0
    while scanned < leaving.members.size and in_overloaded + leaving.members.size <= most_failing:
        vertex = leaving.members.items[scanned]
        scanned += 1
        for arc in arcs_of(graph.lists, vertex):
            if cluster[graph.head[arc]] == cluster[vertex] and residual_of(state.inner, arc ^ 1) > 0:
                include(leaving, graph.head[arc])
    return in_overloaded + leaving.members.size


@kernel
def repair_flows(state: ModularityState, most_failing: int) -> int:
    """Supply all members that can be supplied. Return how many fail: 0 if every cluster is proven.

    Those are the vertices in `leaving`, and the members of the clusters in `overloaded`. If there are more
    than `most_failing`, the work is left unfinished, and the result is only some number above that.
    """
    inner = state.inner
    scratch = state.scratch
    scratch.overloaded.members.size = scratch.leaving.members.size = 0
    elect_representatives(state)
    while scratch.short.size:
        push(inner.pending, pop(scratch.short))
    while inner.spare.size:
        vertex = pop(inner.spare)
        if index_in(inner.stale, state.partition.cluster[vertex]) == NONE:
            return_surplus(inner, vertex)
    begin_repairs(inner)
    while inner.pending.size:
        failing = _supply_member(state, pop(inner.pending))
        if failing > most_failing:
            return failing
    empty_list(inner.pending)
    empty_list(inner.spare)
    _renew_stale_flows(state)
    return _find_leaving(state, most_failing)
