"""Takes vertices with one or two neighbours out of a graph, and puts them back into its cut tree.

On chains and trees, a flow per vertex would cost the whole chain each time. These steps need no flow.

Let a vertex have an edge of weight p to its *anchor*, and one of weight q <= p to its *partner*. It can stay
on its anchor's side of any cut between other vertices. So an edge of weight q between anchor and partner
takes its place, and all those cuts keep their weights.
"""

import numpy as np

from ..graph.graph import Graph, add_vertices, change_weight, change_weights
from ..graph.named import NamedGraph
from ..jit import Int32s, Int64s, Struct, entry
from ..jit.lists import NONE, List, pop, push
from ..model.progress import STEPS_PER_REPORT, Progress

_STEPS_PER_VERTEX = 20  # taking a vertex out costs about as much as reading so many arcs


class Eliminated(Struct):
    """The vertices that were taken out."""

    candidates: List  # vertices that may have one or two neighbours
    rows: List  # for each vertex taken out: it, its anchor, its partner or NONE, p and q


@entry
def _eliminate_some(graph: Graph, eliminated: Eliminated) -> None:
    """Take candidates out until it is time for a report. A vertex that is out has no edges."""
    lists = graph.lists
    for _ in range(STEPS_PER_REPORT // _STEPS_PER_VERTEX):
        if eliminated.candidates.size == 0:
            return
        vertex = pop(eliminated.candidates)
        count = lists.count[vertex]
        if not 0 < count < 3:
            continue
        heavy = lists.pool[lists.start[vertex]]
        light = lists.pool[lists.start[vertex] + count - 1]
        if graph.weight[heavy >> 1] < graph.weight[light >> 1]:
            heavy, light = light, heavy
        anchor = graph.head[heavy]
        partner = graph.head[light] if count == 2 else NONE
        p = graph.weight[heavy >> 1]
        q = graph.weight[light >> 1] if count == 2 else 0
        push(eliminated.rows, vertex)
        push(eliminated.rows, anchor)
        push(eliminated.rows, partner)
        push(eliminated.rows, p)
        push(eliminated.rows, q)
        change_weight(graph, vertex, anchor, -p)
        push(eliminated.candidates, anchor)
        if partner != NONE:
            change_weight(graph, vertex, partner, -q)
            change_weight(graph, anchor, partner, q)
            push(eliminated.candidates, partner)


def eliminate(named: NamedGraph, progress: Progress) -> tuple[Graph, Int64s]:
    """A graph with the same vertex numbers in which no vertex has one or two neighbours, and the steps to it.

    Each step is a row of `Eliminated.rows`. The given graph is not changed.
    """
    graph = named.graph
    counts = graph.lists.count
    candidates = np.flatnonzero((counts > 0) & (counts < 3))
    eliminated = Eliminated(candidates=List(items=candidates, size=len(candidates)))
    if len(candidates):
        edges = named.edges()
        graph = Graph()
        add_vertices(graph, named.graph.vertex_slots, bytes(named.graph.vertex_slots))
        ends = named.graph.head
        change_weights(graph, ends[2 * edges], ends[2 * edges + 1], named.graph.weight[edges])
    while eliminated.candidates.size:
        _eliminate_some(graph, eliminated)
        progress(0)
    return graph, eliminated.rows.array()


@entry
def restore_to_tree(rows: Int64s, parent: Int32s, value: Int64s) -> None:
    """Put the vertices back, last first, into a cut tree that has a `value` for each edge to a `parent`.

    A vertex becomes a leaf at its anchor, unless a cut lighter than 2q separates anchor and partner. Then
    the tree joins those two directly: a vertex between them could be cut off more cheaply than the tree says.
    The vertex divides that tree edge.
    """
    for row in range(len(rows) - 5, -1, -5):
        vertex = rows[row]
        anchor = rows[row + 1]
        partner = rows[row + 2]
        p = rows[row + 3]
        q = rows[row + 4]
        parent[vertex] = anchor
        value[vertex] = p + q
        if partner == NONE:
            continue
        if parent[partner] == anchor and value[partner] - q < q:
            value[vertex] = value[partner] - q + p
            parent[partner] = vertex
        elif parent[anchor] == partner and value[anchor] - q < q:
            parent[vertex] = partner
            value[vertex] = value[anchor]
            parent[anchor] = vertex
            value[anchor] += p - q
