"""The cactus of all minimum cuts (Dinitz, Karzanov and Lomonosov), stored as a tree.

An *ordinary node* holds any number of vertices. A *cycle node* holds none. It stands for a cycle of the
cactus, and keeps its neighbours in the cycle's order. The minimum cuts are:

- for each edge of the tree, the vertices on one side of it;
- for each cycle node, the vertices beyond any run of its consecutive neighbours.

A node without vertices has three or more neighbours, and is a cycle node if it has exactly three. With that
rule, a graph has exactly one such tree, and no two edges of it are the same cut.
"""

from ...graph.name_order import Names, name_precedes
from ...jit import Bytes, Int32s, Int64s, Struct, entry, kernel
from ...jit.index_set import IndexSet, include
from ...jit.lists import NONE, List, grown8, grown32, grown64, pop, push, with_headroom
from ..circular_lists import CircularLists, append_item, clear_list, fit_lists, remove_item
from ..heap import IndexedHeap, clear_heap, discard, fit_heap


class CactusTree(Struct):
    """Tree edge `e` has the ends `2e` and `2e + 1`. An end belongs to a node, and leads to its neighbour.

    Sizes are computed when they are read (`sizes.py`). Until then an edit only marks a node as *stale*. The
    ancestors of a stale node are stale, and so is the root. All other nodes are in `by_size`.
    """

    value: int  # the weight of its cuts
    members: CircularLists  # per node: its vertices
    ends: CircularLists  # per node: its ends of tree edges
    up: Int32s  # per node: the end that leads to its parent; NONE at the root
    is_cycle: Bytes  # per node
    vertex_count: int
    node_count: int
    node_slots: int
    edge_slots: int
    free_nodes: List
    free_edges: List

    stale: IndexSet  # may also hold nodes that have been freed
    root: int  # valid while sizes are current
    by_size: IndexedHeap  # the key is minus the number of vertices in and below the node
    own_least: Int32s  # per node: its own vertex of smallest name, or NONE if that is not known
    cuts_at: Int64s  # per node in `by_size`: its share of `cut_total`
    drawn_at: Int32s  # per node in `by_size`: its share of `drawn_total`
    cut_total: int  # cuts, without those of stale nodes
    drawn_total: int  # nodes of the cactus as replies show it, without those of stale nodes

    # Scratch space for one walk through the tree.
    mark: Int64s  # per node: a value of `stamp`
    stamp: int
    position: Int32s  # per node
    stack: List
    found: List


def new_cactus(names: Names) -> CactusTree:
    """An empty tree for the graph whose vertices have these names."""
    return CactusTree(by_size=IndexedHeap(by_name=True, names=names))


@entry
def clear_cactus(cactus: CactusTree, vertex_slots: int, value: int) -> None:
    """Remove all nodes, make room for the graph's vertices, and set the value."""
    for node in range(cactus.node_slots):
        clear_list(cactus.members, node)
        clear_list(cactus.ends, node)
    fit_lists(cactus.members, vertex_slots, 0)
    clear_heap(cactus.by_size)
    cactus.value = value
    cactus.vertex_count = 0
    cactus.node_count = 0
    cactus.node_slots = 0
    cactus.edge_slots = 0
    cactus.free_nodes.size = 0
    cactus.free_edges.size = 0
    cactus.stale.members.size = 0
    cactus.cut_total = 0
    cactus.drawn_total = 0


@entry
def reserve_nodes(cactus: CactusTree, more: int) -> None:
    """Make room for so many new nodes, and for their edges."""
    if cactus.node_count + more <= len(cactus.up):
        return
    length = with_headroom(cactus.node_count + more)
    fit_lists(cactus.members, 0, length)
    fit_lists(cactus.ends, 2 * length, length)
    fit_heap(cactus.by_size, length)
    cactus.up = grown32(cactus.up, length, NONE)
    cactus.is_cycle = grown8(cactus.is_cycle, length, 0)
    cactus.stale.index = grown32(cactus.stale.index, length, 0)
    cactus.own_least = grown32(cactus.own_least, length, NONE)
    cactus.cuts_at = grown64(cactus.cuts_at, length, 0)
    cactus.drawn_at = grown32(cactus.drawn_at, length, 0)
    cactus.mark = grown64(cactus.mark, length, 0)
    cactus.position = grown32(cactus.position, length, 0)


@entry
def new_node(cactus: CactusTree, is_cycle: bool) -> int:
    """Return a node without vertices or edges. Room must have been reserved."""
    if cactus.free_nodes.size:
        node = pop(cactus.free_nodes)
    else:
        node = cactus.node_slots
        cactus.node_slots += 1
    cactus.node_count += 1
    cactus.up[node] = NONE
    cactus.is_cycle[node] = is_cycle
    cactus.own_least[node] = NONE
    include(cactus.stale, node)
    return node


@kernel
def free_node(cactus: CactusTree, node: int) -> None:
    """Give back a stale node that has neither vertices nor edges."""
    cactus.node_count -= 1
    push(cactus.free_nodes, node)


@kernel
def parent_of(cactus: CactusTree, node: int) -> int:
    """The node's parent, or NONE at the root."""
    return NONE if cactus.up[node] == NONE else cactus.ends.owner[cactus.up[node] ^ 1]


@kernel
def first_child_end(cactus: CactusTree, node: int) -> int:
    """The end that leads to the node's first child. Those to the others follow it in `ends`."""
    return cactus.ends.first[node] if cactus.up[node] == NONE else cactus.ends.after[cactus.up[node]]


@kernel
def child_count(cactus: CactusTree, node: int) -> int:
    """How many children the node has."""
    return cactus.ends.size[node] - (0 if cactus.up[node] == NONE else 1)


@kernel
def mark_stale(cactus: CactusTree, node: int) -> None:
    """Call this before a node's vertices or children change."""
    while cactus.by_size.place[node] != NONE:
        discard(cactus.by_size, node)
        include(cactus.stale, node)
        cactus.cut_total -= cactus.cuts_at[node]
        cactus.drawn_total -= cactus.drawn_at[node]
        node = parent_of(cactus, node)


@kernel
def link(cactus: CactusTree, parent: int, child: int) -> None:
    """Add a tree edge. It comes last among the ends of both nodes."""
    if cactus.free_edges.size:
        edge = pop(cactus.free_edges)
    else:
        edge = cactus.edge_slots
        cactus.edge_slots += 1
    append_item(cactus.ends, 2 * edge, parent)
    append_item(cactus.ends, 2 * edge + 1, child)
    cactus.up[child] = 2 * edge + 1


@kernel
def unlink(cactus: CactusTree, edge: int) -> None:
    """Remove a tree edge."""
    for end in range(2 * edge, 2 * edge + 2):
        if cactus.up[cactus.ends.owner[end]] == end:
            cactus.up[cactus.ends.owner[end]] = NONE
        remove_item(cactus.ends, end)
    push(cactus.free_edges, edge)


@kernel
def move_end(cactus: CactusTree, end: int, node: int) -> None:
    """Give an end to another node, as its last. If it leads to a parent, that becomes this node's parent."""
    if cactus.up[cactus.ends.owner[end]] == end:
        cactus.up[cactus.ends.owner[end]] = NONE
        cactus.up[node] = end
    remove_item(cactus.ends, end)
    append_item(cactus.ends, end, node)


@kernel
def put_vertex(cactus: CactusTree, vertex: int, node: int) -> None:
    """Add a vertex to a stale ordinary node."""
    append_item(cactus.members, vertex, node)
    cactus.vertex_count += 1
    least = cactus.own_least[node]
    if least != NONE and name_precedes(cactus.by_size.names, vertex, least):
        cactus.own_least[node] = vertex


@kernel
def take_vertex(cactus: CactusTree, vertex: int) -> None:
    """Remove a vertex from its node, which must be stale."""
    node = cactus.members.owner[vertex]
    remove_item(cactus.members, vertex)
    cactus.vertex_count -= 1
    if cactus.own_least[node] == vertex:
        cactus.own_least[node] = NONE


@kernel
def holds_vertex(cactus: CactusTree, vertex: int) -> bool:
    """Whether the vertex lies in some node."""
    return cactus.members.owner[vertex] != NONE


@entry
def add_single_node(cactus: CactusTree, vertices: Int64s) -> None:
    """Put the vertices into one node of an empty tree, which then has no cuts."""
    reserve_nodes(cactus, 1)
    node = new_node(cactus, False)
    for i in range(len(vertices)):
        put_vertex(cactus, vertices[i], node)
