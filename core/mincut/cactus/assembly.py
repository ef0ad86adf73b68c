"""Turns the static solver's nested cuts into nodes of the cactus.

A cut with no vertex of its own and two children is a triangle: its children and its outside are tied to each
other by half the minimum cut each. A cycle of the cactus appears as a group of triangles. Each group
becomes one cycle node.
"""

import numpy as np

from ...graph.graph import Graph
from ...jit import Int32s, Int64s, Struct, entry, kernel
from ...jit.lists import NONE, pop, push
from ...model.progress import Progress, go_on
from ..static.compact_graph import CompactGraph, copy_component
from ..static.nested_cuts import NestedCuts
from ..static.solver import StaticSolver
from .tree import CactusTree, clear_cactus, link, new_node, put_vertex, reserve_nodes


class NestedTree(Struct):
    """Facts about each nested cut. The last one is the root, which stands for the whole graph."""

    parent: Int32s
    left: Int32s  # a child, or NONE
    right: Int32s  # another child, or NONE
    is_triangle: Int32s
    rank: Int32s  # in preorder
    span: Int32s  # the cuts in it, with itself
    hinge: Int32s  # of a triangle in the same cycle as its parent: the child next to its sibling; else NONE
    node: Int32s  # of the cactus


@kernel
def _cut_of(cuts: NestedCuts, vertex: int) -> int:
    return cuts.parent.size if cuts.node[vertex] == NONE else cuts.node[vertex]


@kernel
def _describe(compact: CompactGraph, cuts: NestedCuts, tree: NestedTree) -> None:
    """Find the children, the triangles and the preorder."""
    root = cuts.parent.size
    tree.parent = np.full(root + 1, root, np.int32)
    tree.left = np.full(root + 1, NONE, np.int32)
    tree.right = np.full(root + 1, NONE, np.int32)
    tree.is_triangle = np.full(root + 1, 1, np.int32)
    tree.rank = np.full(root + 1, 0, np.int32)
    tree.span = np.full(root + 1, 1, np.int32)
    for vertex in range(compact.vertex_count):
        tree.is_triangle[_cut_of(cuts, vertex)] = 0
    for cut in range(root):
        if cuts.parent.items[cut] != NONE:
            tree.parent[cut] = cuts.parent.items[cut]
        parent = tree.parent[cut]
        if tree.right[parent] != NONE:
            tree.is_triangle[parent] = 0
        tree.right[parent] = tree.left[parent]
        tree.left[parent] = cut
        tree.rank[cut] = tree.span[parent]  # so far, counted from the parent
        tree.span[parent] += tree.span[cut]
    for cut in range(root - 1, -1, -1):
        tree.rank[cut] += tree.rank[tree.parent[cut]]


@kernel
def _find_hinges(cuts: NestedCuts, tree: NestedTree) -> None:
    """A hinge has no edge out of its grandparent, so with its parent's sibling it forms a crossing cut."""
    root = cuts.parent.size
    lowest = np.full(root + 1, root, np.int32)  # per cut: the ranks that edges from inside it lead to
    highest = np.full(root + 1, 0, np.int32)
    for arc in range(len(cuts.original_head)):
        cut = _cut_of(cuts, cuts.original_head[arc ^ 1])
        rank = tree.rank[_cut_of(cuts, cuts.original_head[arc])]
        lowest[cut] = min(lowest[cut], rank)
        highest[cut] = max(highest[cut], rank)
    tree.hinge = np.full(root + 1, NONE, np.int32)
    for cut in range(root):
        parent = tree.parent[cut]
        lowest[parent] = min(lowest[parent], lowest[cut])
        highest[parent] = max(highest[parent], highest[cut])
        grandparent = tree.parent[parent]
        start = tree.rank[grandparent]
        stays_inside = start <= lowest[cut] and highest[cut] < start + tree.span[grandparent]
        if stays_inside and tree.is_triangle[parent] and tree.is_triangle[grandparent]:
            tree.hinge[parent] = cut


@kernel
def _link_cycle(cactus: CactusTree, tree: NestedTree, top: int) -> None:
    """Link the node of the triangle `top` to the children of all triangles of its cycle, in order."""
    pending = cactus.stack  # twice a cut, plus 1 if its sibling follows it
    pending.size = 0
    push(pending, 2 * top)
    while pending.size:
        item = pop(pending)
        cut = item >> 1
        if cut != top and tree.hinge[cut] == NONE:
            link(cactus, tree.node[top], tree.node[cut])
            continue
        earlier = tree.left[cut]
        later = tree.right[cut]
        if (later == tree.hinge[cut]) != (item & 1 == 1):
            earlier, later = later, earlier
        push(pending, 2 * later)
        push(pending, 2 * earlier + 1)


@entry
def attach_cuts(
    cactus: CactusTree, anchor: int, compact: CompactGraph, cuts: NestedCuts, tree: NestedTree
) -> None:
    """Add the cuts below the stale node `anchor`, and the members of `compact`, which must be in no node.

    The members that lie in no cut go into `anchor`. `tree` is scratch space.
    """
    root = cuts.parent.size
    _describe(compact, cuts, tree)
    _find_hinges(cuts, tree)
    reserve_nodes(cactus, root)
    tree.node = np.full(root + 1, anchor, np.int32)
    for cut in range(root):
        if tree.hinge[cut] == NONE:
            tree.node[cut] = new_node(cactus, tree.is_triangle[cut] == 1)
    for cut in range(root):
        if not tree.is_triangle[tree.parent[cut]]:
            link(cactus, tree.node[tree.parent[cut]], tree.node[cut])
        if tree.is_triangle[cut] and tree.hinge[cut] == NONE:
            _link_cycle(cactus, tree, cut)
    for i in range(compact.members.size):
        put_vertex(cactus, compact.members.items[i], tree.node[_cut_of(cuts, compact.vertex_of[i])])


def solve_component(graph: Graph, members: Int64s, cactus: CactusTree, progress: Progress = go_on) -> int:
    """Fill `cactus` with all minimum cuts of a component. Return how many arcs the flows read."""
    solver = StaticSolver()
    copy_component(graph, members, solver.compact)
    clear_cactus(cactus, len(graph.degree), solver.solve(progress=progress))
    reserve_nodes(cactus, solver.cuts.parent.size + 1)
    attach_cuts(cactus, new_node(cactus, False), solver.compact, solver.cuts, NestedTree())
    return solver.flow.work
