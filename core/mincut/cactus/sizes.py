"""Brings the sizes of the cactus's cuts up to date, at the cost of the nodes that have become stale.

The root is kept at the centre of the tree, so the vertices below any other node are the smaller side of its
cut. If the two sides of a tree edge are equal in size, the one with the smallest name is below.
"""

import numpy as np

from ...graph.name_order import name_precedes
from ...jit import Int64s, entry, kernel
from ...jit.index_set import include
from ...jit.lists import INFINITY, NONE, List, pop, push
from ..circular_lists import collect_items, items_of
from ..heap import discard, set_key
from .tree import CactusTree, child_count, first_child_end, mark_stale


@entry
def _count_shares(cactus: CactusTree, node: int) -> None:
    """Set the node's `cuts_at` and `drawn_at`.

    Replies draw each ordinary node, and an empty node where two cycles meet.
    """
    cactus.cuts_at[node] = 0 if cactus.up[node] == NONE else 1
    cactus.drawn_at[node] = 1 - cactus.is_cycle[node]
    if cactus.is_cycle[node]:
        length = cactus.ends.size[node]
        cactus.cuts_at[node] += length * (length - 3) // 2
        end = first_child_end(cactus, node)
        for _ in range(child_count(cactus, node)):
            cactus.drawn_at[node] += cactus.is_cycle[cactus.ends.owner[end ^ 1]]
            end = cactus.ends.after[end]


@kernel
def _own_least(cactus: CactusTree, node: int) -> int:
    """The node's own vertex of smallest name, or NONE if it has none."""
    members = cactus.members
    if cactus.own_least[node] == NONE:
        least = members.first[node]
        vertex = least
        for _ in range(members.size[node] - 1):
            vertex = members.after[vertex]
            if name_precedes(cactus.by_size.names, vertex, least):
                least = vertex
        cactus.own_least[node] = least
    return cactus.own_least[node]


@kernel
def _measure(cactus: CactusTree, top: int) -> None:
    """Put a stale node into `by_size`, after the stale nodes below it."""
    heap = cactus.by_size
    stack = cactus.stack
    stack.size = 0
    push(stack, top)
    while stack.size:
        height = stack.size
        node = stack.items[height - 1]
        key = -cactus.members.size[node]
        least = _own_least(cactus, node)
        end = first_child_end(cactus, node)
        for _ in range(child_count(cactus, node)):
            child = cactus.ends.owner[end ^ 1]
            end = cactus.ends.after[end]
            if heap.place[child] == NONE:
                push(stack, child)
                continue
            key += heap.key[child]
            if least == NONE or name_precedes(heap.names, heap.least_vertex[child], least):
                least = heap.least_vertex[child]
        if stack.size == height:
            pop(stack)
            heap.least_vertex[node] = least
            set_key(heap, node, key)
            _count_shares(cactus, node)
            cactus.cut_total += cactus.cuts_at[node]
            cactus.drawn_total += cactus.drawn_at[node]


@entry
def update_sizes(cactus: CactusTree) -> int:
    """Measure all stale nodes, and move the root to the centre.

    Return the node of the most balanced tree edge, or NONE if the root is a cycle or the only node.
    """
    heap = cactus.by_size
    stale = cactus.stale.members
    other_half = NONE  # after the root has crossed an edge between equal halves: the least vertex beyond it
    while True:
        while stale.size:
            node = pop(stale)
            if cactus.up[node] != NONE:
                if heap.place[node] == NONE:
                    _measure(cactus, node)
            elif cactus.members.size[node] or cactus.ends.size[node]:
                cactus.root = node
        include(cactus.stale, cactus.root)
        if heap.size == 0:
            return NONE
        largest = heap.items[0]
        excess = -2 * heap.key[largest] - cactus.vertex_count
        least = heap.least_vertex[largest]
        if excess < 0 or (
            excess == 0 and other_half != NONE and name_precedes(heap.names, least, other_half)
        ):
            return NONE if cactus.is_cycle[cactus.root] else largest
        if excess == 0:
            other_half = least
        mark_stale(cactus, largest)
        cactus.up[cactus.root] = cactus.up[largest] ^ 1
        cactus.up[largest] = NONE


@entry
def _collect_largest(cactus: CactusTree, count: int, nodes: List) -> None:
    heap = cactus.by_size
    nodes.size = 0
    while heap.size and nodes.size < count:
        push(nodes, heap.items[0])
        discard(heap, heap.items[0])
    for i in range(nodes.size):
        set_key(heap, nodes.items[i], heap.key[nodes.items[i]])


@entry
def collect_children(cactus: CactusTree, node: int, children: List) -> None:
    """Append the node's children to `children`. Those of a cycle come in its order."""
    end = first_child_end(cactus, node)
    for _ in range(child_count(cactus, node)):
        push(children, cactus.ends.owner[end ^ 1])
        end = cactus.ends.after[end]


@entry
def collect_below(cactus: CactusTree, top: int, vertices: List) -> None:
    """Append the vertices in and below `top` to `vertices`, in preorder. Sizes need not be current.

    Each node visited gets the mark `stamp`, and as its `position` the index at which its vertices start.
    """
    stack = cactus.stack
    stack.size = 0
    push(stack, top)
    while stack.size:
        node = pop(stack)
        cactus.mark[node] = cactus.stamp
        cactus.position[node] = vertices.size
        collect_items(cactus.members, node, vertices)
        end = cactus.ends.first[node] if cactus.up[node] == NONE else cactus.up[node]
        for _ in range(child_count(cactus, node)):
            end = cactus.ends.before[end]
            push(stack, cactus.ends.owner[end ^ 1])


@entry
def _small_leaf(cactus: CactusTree, vertex: int) -> int:
    """A leaf near `vertex` that holds at most half of the vertices. The tree must have an edge."""
    ends = cactus.ends
    node = cactus.members.owner[vertex]
    end = ends.first[node]
    while ends.size[node] > 1 or 2 * cactus.members.size[node] > cactus.vertex_count:
        node = ends.owner[end ^ 1]
        end = ends.after[end ^ 1]
    return node


def vertices_below(cactus: CactusTree, node: int) -> Int64s:
    """The vertices in and below a node. The array is valid until the tree is next read."""
    cactus.found.size = 0
    collect_below(cactus, node, cactus.found)
    return cactus.found.array()


def small_side(cactus: CactusTree, vertex: int) -> Int64s:
    """The smaller side of some cut near `vertex`. Sizes need not be current."""
    return items_of(cactus.members, np.array([_small_leaf(cactus, vertex)]), INFINITY)


def largest_nodes(cactus: CactusTree, count: int) -> Int64s:
    """Up to `count` nodes other than the root: by falling size, and then by least name."""
    _collect_largest(cactus, min(count, cactus.node_count), cactus.found)
    return cactus.found.array().copy()


def count_cuts_and_nodes(cactus: CactusTree) -> tuple[int, int]:
    """The number of cuts, and of the nodes that a reply draws. Sizes must be current."""
    root = cactus.root
    _count_shares(cactus, root)
    return cactus.cut_total + int(cactus.cuts_at[root]), cactus.drawn_total + int(cactus.drawn_at[root])
