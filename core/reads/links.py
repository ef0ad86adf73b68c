"""What joins the clusters that an outline lists: edges between them, and paths through all others.

The kernels know a listed cluster by its *place* in the list.
"""

import numpy as np

from ..graph.graph import Graph
from ..jit import Int64s, entry, kernel
from ..jit.index_set import IndexSet, empty_set, include, index_in
from ..jit.lists import NONE, List, push
from ..levels.partition import Partition


@kernel
def _start_with(seen: IndexSet, partition: Partition, listed: Int64s) -> None:
    """Make `seen` hold the listed clusters, each at its place."""
    empty_set(seen, len(partition.size))
    for cluster in listed:
        include(seen, cluster)


@entry
def total_links(graph: Graph, partition: Partition, listed: Int64s, seen: IndexSet, rows: List) -> None:
    """Append to `rows` the two places and the total weight of each pair of listed clusters with an edge.

    A link is counted from its later cluster, so the boundary of the first and largest is never read.
    `seen` is scratch space.
    """
    boundary = partition.boundary
    _start_with(seen, partition, listed)
    totals = np.zeros(len(listed), np.int64)
    for later in range(1, len(listed)):
        start = boundary.start[listed[later]]
        for arc in boundary.pool[start : start + boundary.count[listed[later]]]:
            earlier = index_in(seen, partition.cluster[graph.head[arc]])
            if NONE < earlier < later:
                totals[earlier] += graph.weight[arc >> 1]
        for earlier in range(later):
            if totals[earlier]:
                push(rows, earlier)
                push(rows, later)
                push(rows, totals[earlier])
                totals[earlier] = 0


@kernel
def _join(island: Int64s, waiting: Int64s, first: int, second: int) -> None:
    """Make the islands of two places one."""
    kept = island[first]
    gone = island[second]
    if kept != gone:
        waiting[kept] += waiting[gone]
        waiting[gone] = 0
        for place in range(len(island)):
            if island[place] == gone:
                island[place] = kept


@kernel
def _count_growing(waiting: Int64s) -> int:
    """The number of islands that may still meet another."""
    growing = 0
    for count in waiting:
        growing += count > 0
    return growing


@entry
def find_hidden_links(
    graph: Graph, partition: Partition, listed: Int64s, links: Int64s, budget: int, seen: IndexSet, rows: List
) -> None:
    """Append to `rows` the fewest pairs of places that connect what the graph connects and `links` do not.

    `links` holds two places per link. An *island* is a set of listed clusters that is connected so far. A
    breadth-first search grows from all listed clusters at once, and joins two islands where they meet. It
    reads at most `budget` arcs, so it may leave islands apart. `seen` is scratch space.
    """
    boundary = partition.boundary
    _start_with(seen, partition, listed)
    island = np.arange(len(listed))  # per place
    waiting = np.ones(len(listed), np.int64)  # per island: its seen clusters whose arcs are still unread
    origin = np.empty(min(len(listed) + budget, partition.count), np.int64)  # per seen cluster: a place
    for place in range(len(listed)):
        origin[place] = place
    for i in range(0, len(links), 2):
        _join(island, waiting, links[i], links[i + 1])

    growing = _count_growing(waiting)
    done = 0
    while done < seen.members.size and growing > 1 and budget > 0:
        cluster = seen.members.items[done]
        place = origin[done]
        done += 1
        if boundary.count[cluster] > budget:
            continue
        budget -= boundary.count[cluster]
        start = boundary.start[cluster]
        for arc in boundary.pool[start : start + boundary.count[cluster]]:
            neighbour = partition.cluster[graph.head[arc]]
            index = index_in(seen, neighbour)
            if index == NONE:
                origin[include(seen, neighbour)] = place
                waiting[island[place]] += 1
            elif island[origin[index]] != island[place]:
                push(rows, place)
                push(rows, origin[index])
                _join(island, waiting, place, origin[index])
                growing = _count_growing(waiting)
        waiting[island[place]] -= 1
        growing -= waiting[island[place]] == 0
