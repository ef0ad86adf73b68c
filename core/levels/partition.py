"""A level's clusters as kernels see them, and the record of which vertices a write has moved."""

import numpy as np

from ..graph.adjacency import Adjacency, fit_adjacency, resize_list
from ..graph.graph import Graph
from ..jit import Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import NONE, List, grown32, grown64, pop, push

UNMOVED = -2
"""In `Partition.origin`: the vertex is where it was before the write."""


class Partition(Struct):
    """Clusters are numbered below `slots`, with gaps of size 0. Users see `id`, not these numbers."""

    cluster: Int32s  # per vertex, or NONE
    next: Int32s  # per vertex: the members of a cluster form a circular list
    previous: Int32s
    representative: Int32s  # per cluster
    size: Int32s
    cut: Int64s  # the weight of its boundary, in units
    volume: Int64s  # the sum of its members' degrees, in units
    boundary: Adjacency  # the arcs that leave it
    count: int
    slots: int
    free: List  # unused cluster numbers below `slots`

    # Until `ids.py` has run, `id` describes the clusters as they were before the write.
    id: Int64s  # per cluster, or 0
    origin: Int32s  # per vertex: UNMOVED, or its cluster before the write (NONE for a new vertex)
    moved: List  # the vertices that have an origin


@kernel
def fit_partition(partition: Partition, graph: Graph) -> None:
    """Follow the growth of the graph's arrays."""
    vertices = len(graph.degree)
    fit_adjacency(partition.boundary, vertices, 2 * len(graph.weight))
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


@kernel
def relabel(partition: Partition, vertex: int, cluster: int) -> None:
    """Set the vertex's cluster, and remember where it was before the write. Nothing else is updated."""
    if partition.origin[vertex] == UNMOVED:
        partition.origin[vertex] = partition.cluster[vertex]
        push(partition.moved, vertex)
    partition.cluster[vertex] = cluster


@kernel
def take_cluster_number(partition: Partition) -> int:
    """Count one more cluster, and return an unused number for it: the one freed last, if there is one."""
    partition.count += 1
    if partition.free.size:
        return pop(partition.free)
    partition.slots += 1
    return partition.slots - 1


@kernel
def free_cluster(partition: Partition, cluster: int) -> None:
    """Give up the number of a cluster whose members have all left."""
    resize_list(partition.boundary, cluster, 0)
    partition.size[cluster] = 0
    partition.count -= 1
    push(partition.free, cluster)


@kernel
def link_member(partition: Partition, vertex: int, member: int) -> None:
    """Put `vertex` into the circular list of `member`, just behind it."""
    following = partition.next[member]
    partition.next[member] = vertex
    partition.previous[vertex] = member
    partition.next[vertex] = following
    partition.previous[following] = vertex


@kernel
def unlink_member(partition: Partition, vertex: int) -> None:
    """Take `vertex` out of its cluster's circular list."""
    partition.next[partition.previous[vertex]] = partition.next[vertex]
    partition.previous[partition.next[vertex]] = partition.previous[vertex]


@kernel
def representative_of(partition: Partition, vertex: int) -> int:
    """The representative of the vertex's cluster."""
    return partition.representative[partition.cluster[vertex]]


@entry
def list_members(partition: Partition, cluster: int) -> Int64s:
    """A new array of the cluster's members: the representative, then the others in no particular order."""
    members = np.empty(partition.size[cluster], np.int64)
    vertex = partition.representative[cluster]
    for i in range(len(members)):
        members[i] = vertex
        vertex = partition.next[vertex]
    return members
