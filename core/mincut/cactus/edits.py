"""Edits that take cuts out of the cactus: those that an edge crosses, or that a vertex was needed for."""

from ...jit import entry, kernel
from ...jit.lists import NONE, pop, push
from .tree import (
    CactusTree,
    free_node,
    link,
    mark_stale,
    move_end,
    new_node,
    parent_of,
    put_vertex,
    reserve_nodes,
    take_vertex,
    unlink,
)


@kernel
def _contract_edge(cactus: CactusTree, edge: int) -> int:
    """Merge the nodes of a tree edge into one ordinary node, and return it. This costs the smaller one."""
    members = cactus.members
    ends = cactus.ends
    kept = ends.owner[2 * edge]
    absorbed = ends.owner[2 * edge + 1]
    if members.size[kept] + ends.size[kept] < members.size[absorbed] + ends.size[absorbed]:
        kept, absorbed = absorbed, kept
    for end in range(2 * edge, 2 * edge + 2):
        mark_stale(cactus, ends.owner[end])
    unlink(cactus, edge)
    while members.size[absorbed]:
        vertex = members.first[absorbed]
        take_vertex(cactus, vertex)
        put_vertex(cactus, vertex, kept)
    while ends.size[absorbed]:
        move_end(cactus, ends.first[absorbed], kept)
    free_node(cactus, absorbed)
    cactus.is_cycle[kept] = 0
    return kept


@kernel
def _close_run(cactus: CactusTree, run: int, junction: int) -> None:
    """Close the cycle node `run` through `junction`. With fewer than two neighbours it is no cycle."""
    if cactus.ends.size[run] < 2:
        if cactus.ends.size[run]:
            move_end(cactus, cactus.ends.first[run], junction)
        free_node(cactus, run)
    elif cactus.up[run] == NONE:
        link(cactus, junction, run)
    else:
        link(cactus, run, junction)


@kernel
def _squeeze_cycle(cactus: CactusTree, entry_end: int, exit_end: int) -> None:
    """Pinch a cycle together at two of its ends, which move to a new node. This costs the shorter run.

    The two runs of neighbours between those ends become cycles of their own, which meet at the new node.
    """
    ends = cactus.ends
    cycle = ends.owner[entry_end]
    mark_stale(cactus, cycle)
    forward = ends.after[entry_end]
    backward = ends.after[exit_end]
    while forward != exit_end and backward != entry_end:
        forward = ends.after[forward]
        backward = ends.after[backward]
    if forward != exit_end:
        entry_end, exit_end = exit_end, entry_end
    reserve_nodes(cactus, 2)
    short_run = new_node(cactus, True)
    junction = new_node(cactus, False)
    ends.first[cycle] = entry_end
    while ends.after[entry_end] != exit_end:
        move_end(cactus, ends.after[entry_end], short_run)
    move_end(cactus, entry_end, junction)
    move_end(cactus, exit_end, junction)
    _close_run(cactus, short_run, junction)
    _close_run(cactus, cycle, junction)


@kernel
def _common_ancestor(cactus: CactusTree, first: int, second: int) -> int:
    """The lowest node above or at both. The two climb in turns, so this costs the path between them."""
    cactus.stamp += 1
    while True:
        if first != NONE:
            if cactus.mark[first] == cactus.stamp:
                return first
            cactus.mark[first] = cactus.stamp
            first = parent_of(cactus, first)
        first, second = second, first


@kernel
def remove_cuts_between(cactus: CactusTree, u: int, v: int) -> None:
    """Remove the cuts that separate two vertices: squeeze the cycles on their path, and contract it."""
    first = cactus.members.owner[u]
    second = cactus.members.owner[v]
    if first == second:
        return
    top = _common_ancestor(cactus, first, second)
    path = cactus.stack  # ends that lead up
    path.size = 0
    entry_of_top = NONE
    for node in (first, second):
        while node != top:
            push(path, cactus.up[node])
            node = parent_of(cactus, node)
    for i in range(path.size):
        entry_end = path.items[i] ^ 1
        node = cactus.ends.owner[entry_end]
        if not cactus.is_cycle[node]:
            continue
        exit_end = entry_of_top if node == top else path.items[i + 1]
        if exit_end == NONE:
            entry_of_top = entry_end
        else:
            _squeeze_cycle(cactus, entry_end, exit_end)
    while path.size:
        _contract_edge(cactus, pop(path) >> 1)


@entry
def remove_all_cuts(cactus: CactusTree, vertex: int, value: int) -> None:
    """Merge all nodes into that of `vertex`, and set the value."""
    node = cactus.members.owner[vertex]
    while cactus.ends.size[node]:
        node = _contract_edge(cactus, cactus.ends.first[node] >> 1)
    cactus.value = value


@entry
def simplify(cactus: CactusTree, node: int) -> None:
    """Restore the rule for nodes without vertices, at a stale node that may have lost its last one."""
    ends = cactus.ends
    while cactus.members.size[node] == 0 and ends.size[node] < 3:
        free_node(cactus, node)
        if ends.size[node] == 0:
            return
        end = ends.first[node]
        neighbour = ends.owner[end ^ 1]
        mark_stale(cactus, neighbour)
        if ends.size[node] == 2:  # the other edge takes this one's place in the neighbour's order
            ends.first[neighbour] = end ^ 1
            move_end(cactus, ends.after[end], neighbour)
        unlink(cactus, end >> 1)
        node = neighbour
    if cactus.members.size[node] == 0 and ends.size[node] == 3:
        cactus.is_cycle[node] = 1


@kernel
def remove_vertex_from(cactus: CactusTree, vertex: int) -> None:
    """Take a vertex out of every cut. Cuts that become empty, or equal to others, go."""
    node = cactus.members.owner[vertex]
    mark_stale(cactus, node)
    take_vertex(cactus, vertex)
    simplify(cactus, node)


@kernel
def add_vertex_beside(cactus: CactusTree, vertex: int, neighbour: int) -> None:
    """Put a new vertex on its neighbour's side of every cut."""
    node = cactus.members.owner[neighbour]
    mark_stale(cactus, node)
    put_vertex(cactus, vertex, node)
