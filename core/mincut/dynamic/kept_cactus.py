"""A cactus that follows the writes to the tracked component, with a list of where it may miss cuts.

This builds on Henzinger, Noe and Schulz, "Practical Fully Dynamic Minimum Cut Algorithms". With `value` as
the cactus's value, two things hold after every write:

1. Each cut of the cactus weighs at most `value`.
2. Each cut that is lighter than `value`, or as heavy and not in the cactus, separates a suspect whose floor
   is at most the cut's weight.

So a heavier edge removes the cuts that it crosses, and a lighter edge adds a suspect. Neither needs a flow.
`value.py` derives the minimum cut from the two rules, and `completion.py` adds the cuts that are missing.
"""

from ...graph.adjacency import fit_adjacency
from ...graph.graph import Graph
from ...jit import Int64s, Struct, entry, kernel
from ...jit.lists import NONE, List, pop, push
from ..cactus.edits import add_vertex_beside, remove_cuts_between, remove_vertex_from
from ..cactus.tree import CactusTree, holds_vertex
from ..circular_lists import fit_lists
from ..heap import set_key
from .components import SMALL, Components, substitute_of
from .suspects import Suspects, add_suspect, drop_suspect, find_suspect, replace_in_suspects


class KeptCactus(Struct):
    """It is about the component `components.tracked`, and means nothing while that is NONE."""

    graph: Graph
    components: Components
    cactus: CactusTree
    suspects: Suspects
    dropped_suspects: bool  # some at `value` were given up, so rule 2 holds for lighter cuts only
    arrivals: (
        List  # for each vertex that the latest write brought in: it, and the neighbour that it is beside
    )
    pending: List  # scratch space


@kernel
def accept_floor(kept: KeptCactus, floor: int) -> bool:
    """Whether to keep a suspect with this floor. If it is needed but one too many, note its loss.

    Suspects at `value` serve only to complete the cactus. Past some number, a static solution is faster.
    """
    if floor == kept.cactus.value and kept.suspects.floors.size >= SMALL + kept.cactus.vertex_count // 16:
        kept.dropped_suspects = True
        return False
    return floor <= kept.cactus.value


@entry
def reset_suspects(kept: KeptCactus, us: Int64s, vs: Int64s, floors: Int64s) -> None:
    """Replace all suspects by the given pairs, which must make rule 2 hold."""
    suspects = kept.suspects
    fit_adjacency(suspects.ends, len(kept.graph.degree), 0)
    while suspects.floors.size:
        drop_suspect(suspects, suspects.floors.items[suspects.floors.size - 1])
    for i in range(len(floors)):
        add_suspect(suspects, us[i], vs[i], floors[i], 0)
    kept.dropped_suspects = False


@entry
def collect_suspects(kept: KeptCactus, most: int, rows: List) -> None:
    """Append the two vertices and the floor of each suspect whose floor is at most `most` to `rows`."""
    floors = kept.suspects.floors
    push(kept.pending, 0)
    while kept.pending.size:
        place = pop(kept.pending)
        if place < floors.size and floors.key[floors.items[place]] <= most:
            suspect = floors.items[place]
            push(rows, kept.suspects.vertex[2 * suspect])
            push(rows, kept.suspects.vertex[2 * suspect + 1])
            push(rows, floors.key[suspect])
            push(kept.pending, 2 * place + 1)
            push(kept.pending, 2 * place + 2)


@kernel
def _follow_departures(kept: KeptCactus) -> None:
    """Remove the vertices that have left the component. Each counts as contracted into its substitute."""
    components = kept.components
    for i in range(components.moved.size):
        vertex = components.moved.items[i]
        if holds_vertex(kept.cactus, vertex) and components.vertices.owner[vertex] != components.tracked:
            remove_vertex_from(kept.cactus, vertex)
            replace_in_suspects(kept.suspects, vertex, substitute_of(components, vertex))


@kernel
def _restores_loss(suspects: Suspects, u: int, v: int, gain: int) -> bool:
    """Raise the floor of an edge that got heavier. Return whether the edge only got back what it had lost.

    An edge that is back at its old weight is no suspect any more, as if neither change had happened.
    """
    suspect = find_suspect(suspects, u, v)
    if suspect == NONE:
        return False
    lost = suspects.lost[suspect]
    if 0 < lost <= gain:
        drop_suspect(suspects, suspect)
    else:
        suspects.lost[suspect] = max(lost - gain, 0)
        set_key(suspects.floors, suspect, suspects.floors.key[suspect] + gain)
    return gain <= lost


@kernel
def _follow_insertions(kept: KeptCactus) -> None:
    """Take in the heavier edges, and all edges of the vertices that they bring into the component."""
    graph = kept.graph
    cactus = kept.cactus
    arcs = kept.pending  # with new weight, and with their tail in the cactus
    kept.arrivals.size = 0
    for i in range(graph.changed.size):
        edge = graph.changed.items[i]
        gain = graph.weight[edge] - graph.old_weights.items[i]
        arc = 2 * edge if holds_vertex(cactus, graph.head[2 * edge + 1]) else 2 * edge + 1
        u = graph.head[arc ^ 1]
        if (
            gain > 0
            and holds_vertex(cactus, u)
            and not _restores_loss(kept.suspects, u, graph.head[arc], gain)
        ):
            push(arcs, arc)
    while arcs.size:
        arc = pop(arcs)
        u = graph.head[arc ^ 1]
        v = graph.head[arc]
        if holds_vertex(cactus, v):
            remove_cuts_between(cactus, u, v)
            continue
        add_vertex_beside(cactus, v, u)
        push(kept.arrivals, v)
        push(kept.arrivals, u)
        if accept_floor(kept, graph.weight[arc >> 1]):
            add_suspect(kept.suspects, u, v, graph.weight[arc >> 1], 0)
        for place in range(graph.lists.start[v], graph.lists.start[v] + graph.lists.count[v]):
            push(arcs, graph.lists.pool[place])


@kernel
def _follow_deletions(kept: KeptCactus) -> None:
    """Make a suspect of each lighter edge."""
    weakened = kept.components.weakened
    for i in range(0, weakened.size, 4):
        u = weakened.items[i]
        floor = weakened.items[i + 2]
        lost = weakened.items[i + 3] if kept.components.moved.size == 0 else 0
        if holds_vertex(kept.cactus, u) and accept_floor(kept, floor):
            add_suspect(kept.suspects, u, weakened.items[i + 1], floor, lost)


@entry
def follow_write(kept: KeptCactus) -> bool:
    """Follow a write that the components have followed. Return False if the cactus is not worth keeping."""
    if kept.components.tracked == NONE:
        return False
    if len(kept.suspects.ends.start) < len(kept.graph.degree):
        fit_adjacency(kept.suspects.ends, len(kept.graph.degree), 0)
    fit_lists(kept.cactus.members, len(kept.graph.degree), 0)
    _follow_departures(kept)
    _follow_insertions(kept)
    _follow_deletions(kept)
    count = kept.cactus.vertex_count
    return count > 0 and kept.suspects.floors.size <= SMALL + 2 * count
