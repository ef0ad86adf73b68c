"""Stable cluster ids, at a cost that follows the vertices that moved.

A new cluster takes an old one's id if each is the one that the other shares most vertices with. Between
equal overlaps, the one that holds the smallest name wins. The other new clusters get the next ids, in
the order of their smallest members.
"""

import numpy as np

from ..graph.name_order import Names, name_precedes, sort_by_name
from ..jit import Int64s, Struct, entry, kernel
from ..jit.index_set import IndexSet, empty_set, include
from ..jit.lists import NONE, List, empty_list, grown64, push
from .partition import UNMOVED, Partition


class Renumbering(Struct):
    """What one write did to one level's ids, and the scratch space to work that out.

    Only the cluster numbers that a vertex left or joined take part, by their index in `touched`. Each
    stands for an old cluster and for a new one, either of which may be empty.
    """

    ids: List  # the removed ids, then the changed ones
    removed: int  # how many of them are removed
    moves: List  # triples: a vertex whose id changed, the old id and the new; 0 stands for none

    touched: IndexSet
    old_size: Int64s  # per index
    best_of_old: Int64s  # its greatest overlap as an old cluster, or NONE
    best_of_new: Int64s
    first_joiner: Int64s  # an index into the partition's `moved`, or NONE
    latest: Int64s  # the last overlap made with it as the old cluster, or NONE
    new_id: Int64s
    next_joiner: List  # per moved vertex

    old: List  # per overlap: the index of its old cluster
    new: List
    size: List
    smallest: List  # its vertex of the smallest name; NONE until needed, if its vertices did not move


@kernel
def _smallest_member(partition: Partition, names: Names, cluster: int, stayers_only: bool) -> int:
    """The member of the smallest name. With `stayers_only`, among those that the write has not moved."""
    smallest = NONE
    vertex = partition.representative[cluster]
    for _ in range(partition.size[cluster]):
        counts = not stayers_only or partition.origin[vertex] == UNMOVED
        if counts and (smallest == NONE or name_precedes(names, vertex, smallest)):
            smallest = vertex
        vertex = partition.next[vertex]
    return smallest


@kernel
def _collect_movers(partition: Partition, scratch: Renumbering) -> None:
    """Forget the vertices that came back, and chain the others by the cluster that they joined."""
    moved = partition.moved
    touched = scratch.touched
    empty_set(touched, len(partition.cluster))
    count = moved.size
    moved.size = 0
    for vertex in moved.items[:count]:
        if partition.origin[vertex] == partition.cluster[vertex]:
            partition.origin[vertex] = UNMOVED
            continue
        push(moved, vertex)
        for cluster in (partition.origin[vertex], partition.cluster[vertex]):
            if cluster != NONE:
                include(touched, cluster)
    count = touched.members.size
    if len(scratch.new_id) < count:
        scratch.old_size = grown64(scratch.old_size, count, 0)
        scratch.best_of_old = grown64(scratch.best_of_old, count, 0)
        scratch.best_of_new = grown64(scratch.best_of_new, count, 0)
        scratch.first_joiner = grown64(scratch.first_joiner, count, 0)
        scratch.latest = grown64(scratch.latest, count, 0)
        scratch.new_id = grown64(scratch.new_id, count, 0)
    for i in range(count):
        scratch.old_size[i] = scratch.new_id[i] = 0
        scratch.best_of_old[i] = scratch.best_of_new[i] = scratch.first_joiner[i] = scratch.latest[i] = NONE
    scratch.next_joiner.size = 0
    for i in range(moved.size):
        origin = partition.origin[moved.items[i]]
        cluster = partition.cluster[moved.items[i]]
        if origin != NONE:
            scratch.old_size[touched.index[origin]] += 1
        push(scratch.next_joiner, NONE if cluster == NONE else scratch.first_joiner[touched.index[cluster]])
        if cluster != NONE:
            scratch.first_joiner[touched.index[cluster]] = i


@kernel
def _add_overlap(scratch: Renumbering, old: int, new: int, size: int, smallest: int) -> None:
    scratch.latest[old] = scratch.size.size
    push(scratch.old, old)
    push(scratch.new, new)
    push(scratch.size, size)
    push(scratch.smallest, smallest)


@kernel
def _count_overlaps(partition: Partition, names: Names, scratch: Renumbering) -> None:
    """List every pair of an old and a new cluster that share vertices, with their number."""
    scratch.old.size = scratch.new.size = scratch.size.size = scratch.smallest.size = 0
    for new in range(scratch.touched.members.size):
        stayers = partition.size[scratch.touched.members.items[new]]
        joiner = scratch.first_joiner[new]
        while joiner != NONE:
            vertex = partition.moved.items[joiner]
            stayers = stayers - 1
            joiner = scratch.next_joiner.items[joiner]
            if partition.origin[vertex] == NONE:
                continue
            old = scratch.touched.index[partition.origin[vertex]]
            overlap = scratch.latest[old]
            if overlap == NONE or scratch.new.items[overlap] != new:
                _add_overlap(scratch, old, new, 1, vertex)
            else:
                scratch.size.items[overlap] += 1
                if name_precedes(names, vertex, scratch.smallest.items[overlap]):
                    scratch.smallest.items[overlap] = vertex
        if stayers:
            scratch.old_size[new] += stayers
            _add_overlap(scratch, new, new, stayers, NONE)


@kernel
def _greater(partition: Partition, names: Names, scratch: Renumbering, first: int, second: int) -> int:
    """The greater of two overlaps; `second` may be NONE. On a tie, the one with the smallest name."""
    size = scratch.size.items
    smallest = scratch.smallest.items
    if second == NONE or size[first] != size[second]:
        return first if second == NONE or size[first] > size[second] else second
    for overlap in (first, second):
        if smallest[overlap] == NONE:
            cluster = scratch.touched.members.items[scratch.new.items[overlap]]
            smallest[overlap] = _smallest_member(partition, names, cluster, True)
    return first if name_precedes(names, smallest[first], smallest[second]) else second


@kernel
def _inherit_ids(partition: Partition, names: Names, scratch: Renumbering) -> None:
    """Pass ids on where an old and a new cluster are each other's greatest overlap."""
    clusters = scratch.touched.members.items[: scratch.touched.members.size]
    size = scratch.size.items
    for overlap in range(scratch.size.size):
        old = scratch.old.items[overlap]
        new = scratch.new.items[overlap]
        scratch.best_of_old[old] = _greater(partition, names, scratch, overlap, scratch.best_of_old[old])
        scratch.best_of_new[new] = _greater(partition, names, scratch, overlap, scratch.best_of_new[new])
    scratch.ids.size = 0
    for old in range(len(clusters)):
        overlap = scratch.best_of_old[old]
        if overlap != NONE and scratch.best_of_new[scratch.new.items[overlap]] == overlap:
            scratch.new_id[scratch.new.items[overlap]] = partition.id[clusters[old]]
        elif scratch.old_size[old]:
            push(scratch.ids, partition.id[clusters[old]])
    scratch.removed = scratch.ids.size
    for new in range(len(clusters)):
        if scratch.new_id[new]:
            overlap = scratch.best_of_new[new]
            if size[overlap] < max(
                partition.size[clusters[new]], scratch.old_size[scratch.old.items[overlap]]
            ):
                push(scratch.ids, scratch.new_id[new])


@kernel
def _issue_ids(partition: Partition, names: Names, scratch: Renumbering, next_id: int) -> int:
    """Give new ids to the clusters that inherited none. Return the next unused id."""
    clusters = scratch.touched.members
    smallest = np.empty(clusters.size, np.int64)
    count = 0
    for new in range(clusters.size):
        if scratch.new_id[new] == 0 and partition.size[clusters.items[new]]:
            smallest[count] = _smallest_member(partition, names, clusters.items[new], False)
            count += 1
    sort_by_name(names, smallest[:count])
    for i in range(count):
        scratch.new_id[scratch.touched.index[partition.cluster[smallest[i]]]] = next_id + i
    return next_id + count


@kernel
def _note_move(scratch: Renumbering, vertex: int, old_id: int, new_id: int) -> None:
    if old_id != new_id:
        push(scratch.moves, vertex)
        push(scratch.moves, old_id)
        push(scratch.moves, new_id)


@kernel
def _list_moves(partition: Partition, scratch: Renumbering) -> None:
    """List every vertex whose id changes, and clear the partition's record of moves."""
    scratch.moves.size = 0
    for new in range(scratch.touched.members.size):
        cluster = scratch.touched.members.items[new]
        if partition.id[cluster] not in (0, scratch.new_id[new]):
            vertex = partition.representative[cluster]
            for _ in range(partition.size[cluster]):
                if partition.origin[vertex] == UNMOVED:
                    _note_move(scratch, vertex, partition.id[cluster], scratch.new_id[new])
                vertex = partition.next[vertex]
    for vertex in partition.moved.items[: partition.moved.size]:
        origin = partition.origin[vertex]
        cluster = partition.cluster[vertex]
        new_id = 0 if cluster == NONE else scratch.new_id[scratch.touched.index[cluster]]
        _note_move(scratch, vertex, 0 if origin == NONE else partition.id[origin], new_id)
        partition.origin[vertex] = UNMOVED
    empty_list(partition.moved)


@entry
def renumber(
    partition: Partition, names: Names, scratch: Renumbering, next_id: int
) -> tuple[int, int, int, Int64s]:
    """Give the level's clusters their ids after a write.

    Return the next unused id, the counts of moved vertices and removed ids, and a copy of `scratch.ids`.
    """
    _collect_movers(partition, scratch)
    _count_overlaps(partition, names, scratch)
    _inherit_ids(partition, names, scratch)
    next_id = _issue_ids(partition, names, scratch, next_id)
    _list_moves(partition, scratch)
    for i in range(scratch.touched.members.size):
        partition.id[scratch.touched.members.items[i]] = scratch.new_id[i]
    return next_id, scratch.moves.size // 3, scratch.removed, scratch.ids.items[: scratch.ids.size].copy()
