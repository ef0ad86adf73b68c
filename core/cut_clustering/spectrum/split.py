"""The clusters into which one cluster falls at a greater alpha, found without looking outside it.

Members are taken by falling degree, and each one that no community holds yet sends a flow. A member whose
value is known to be at least the degree plus alpha of the one at hand is a helper: if it lay in that one's
community, the single vertex would do as well.
"""

import numpy as np

from ...flow.community import spread
from ...flow.network import Network
from ...graph.adjacency import arcs_of
from ...graph.graph import Graph
from ...jit import Int32s, Int64s, Struct, entry
from ...jit.heap import heap_pop, heap_push
from ...jit.lists import NONE, List
from ...model.progress import STEPS_PER_REPORT


class Split(Struct):
    """`zone` labels each vertex with a member of its cluster; during a split, NONE marks a helper."""

    graph: Graph
    network: Network
    zone: Int32s
    owner: Int32s  # per member: the source of the greatest community found around it, or NONE
    value: Int64s  # per source
    waiting: List  # a heap of sources that are no helpers yet, nearly by value
    steps: int  # edges that flows have looked at, in all splits


@entry
def find_communities(split: Split, members: Int64s, start: int, alpha: int, scale: int, ceiling: int) -> int:
    """Work from `members[start]` for a while. Return where to go on, or NONE at a value above `ceiling`."""
    graph = split.graph
    network = split.network
    last_step = split.steps + STEPS_PER_REPORT
    if start == 0:
        split.waiting.size = 0
        for vertex in members:
            split.owner[vertex] = NONE
    for i in range(start, len(members)):
        source = members[i]
        if split.steps >= last_step:
            return i
        if split.owner[source] != NONE:
            continue
        offered = graph.degree[source] * scale + 1
        while split.waiting.size and split.value[split.waiting.items[0] & 0xFFFFFFFF] >= offered - 1 + alpha:
            split.zone[heap_pop(split.waiting) & 0xFFFFFFFF] = NONE
        spread(network, graph, alpha, scale, split.zone, False, source, offered)
        split.steps += network.link_count + 1
        for node in network.queue[: network.queued]:
            split.owner[network.key[node]] = source
        split.value[source] = offered - network.excess[0] + alpha
        if split.value[source] > ceiling:
            return NONE
        heap_push(split.waiting, (int(np.float32(split.value[source]).view(np.int32)) << 32) | source)
    return len(members)


@entry
def weigh_parts(split: Split, members: Int64s, cuts: Int64s) -> None:
    """Make each community a zone, and write each member's share of its cut weight into `cuts`."""
    graph = split.graph
    for vertex in members:
        split.zone[vertex] = split.owner[vertex]
    for i, vertex in enumerate(members):
        cuts[i] = 0
        for arc in arcs_of(graph.lists, vertex):
            if split.zone[graph.head[arc]] != split.zone[vertex]:
                cuts[i] += graph.weight[arc >> 1]
