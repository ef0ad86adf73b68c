"""Keeps the minimum cut of one component, the watched one, under updates.

After Henzinger, Noe and Schulz, "Practical Fully Dynamic Minimum Cut Algorithms". A static solution gives
the value `base` and its cactus. From then on the value is held between two bounds:

- above, by the known cuts, which insertions wear down;
- below, by the suspects: every cut lighter than `base` separates a suspect whose floor is at most its weight.

A deletion adds a suspect, and a local flow clears it or finds the lighter cut. The cactus stays cached
under such cuts, and counts again as soon as flows have cleared their suspects, with no static solution.
A survey (`survey.py`) starts the same bounds from a higher base, with suspects and no cactus.
"""

import numpy as np

from ..cuts.pair_flow import PairFlow, closed_side, send_between
from ..graph.graph import Graph
from ..jit import Bytes, Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import INFINITY, NONE, List, push
from .components import Components, largest_component, stand_in, update_components
from .heap import set_key
from .known_cuts import (
    KnownCuts,
    count_vertex,
    cover_beside,
    covers,
    find_root,
    fit_known,
    lightest_known,
    set_witness,
    strengthen,
)
from .suspects import Suspects, add_suspect, drop_suspect, fit_suspects, hand_over

UNKNOWN = -2
"""In place of a count or value: it has to be computed from scratch."""

WORN_OUT = -3
"""In place of a value: it has risen past `base`, or no cut of that weight is known."""

_SMALL = 64  # so much work is never worth a fresh start


class Dynamic(Struct):
    """`known` and `suspects` are about the component `parts.watched`, and void if that is NONE."""

    graph: Graph
    parts: Components
    known: KnownCuts
    suspects: Suspects
    flow: PairFlow
    newcomers: List
    flows: int
    solve_work: int  # arcs that the flows of the last static solution read


@kernel
def _budget(state: Dynamic) -> int:
    """The arcs that local searches may read in the time of a static solution."""
    return 16 * (state.graph.vertex_count + state.graph.edge_count + _SMALL) + state.solve_work


@kernel
def _worth_keeping(state: Dynamic, floor: int) -> bool:
    """A suspect at `base` bounds nothing, but may yield a cut once the cactus is used up."""
    base = state.known.base
    return floor < base or (floor == base and state.suspects.floors.size < _SMALL + state.known.size // 16)


@kernel
def _release_leavers(state: Dynamic) -> None:
    """A part that has come off counts as contracted into its stand-in."""
    parts = state.parts
    for i in range(parts.moved.size):
        vertex = parts.moved.items[i]
        if covers(state.known, vertex) and parts.label[vertex] != parts.watched:
            count_vertex(state.known, vertex, -1)
            hand_over(state.suspects, vertex, stand_in(parts, vertex))


@kernel
def _insert(state: Dynamic, arc: int) -> None:
    """Take in new weight on an arc whose tail is covered."""
    u = state.graph.head[arc ^ 1]
    v = state.graph.head[arc]
    weight = state.graph.weight[arc >> 1]
    if covers(state.known, v):
        strengthen(state.known, u, v)
        return
    cover_beside(state.known, v, u)
    push(state.newcomers, v)
    if _worth_keeping(state, weight):
        add_suspect(state.suspects, u, v, weight)


@kernel
def _follow_insertions(state: Dynamic) -> None:
    """Heavier edges, and then all edges of the vertices that they have brought in."""
    graph, lists = state.graph, state.graph.lists
    state.newcomers.size = 0
    for i in range(graph.changed.size):
        edge = graph.changed.items[i]
        arc = 2 * edge if covers(state.known, graph.head[2 * edge + 1]) else 2 * edge + 1
        if graph.weight[edge] > graph.old_weights.items[i] and covers(state.known, graph.head[arc ^ 1]):
            _insert(state, arc)
    done = 0
    while done < state.newcomers.size:
        vertex = state.newcomers.items[done]
        for i in range(lists.start[vertex], lists.start[vertex] + lists.count[vertex]):
            _insert(state, lists.pool[i])
        done += 1


@kernel
def _follow_deletions(state: Dynamic) -> None:
    weakened = state.parts.weakened
    for i in range(0, weakened.size, 3):
        u = weakened.items[i]
        v = weakened.items[i + 1]
        floor = weakened.items[i + 2]
        if covers(state.known, u) and _worth_keeping(state, floor):
            add_suspect(state.suspects, u, v, floor)


@entry
def follow_write(state: Dynamic) -> int:
    """Catch up from the journal; return the number of components, or UNKNOWN to ask for a fresh start."""
    graph = state.graph
    parts = state.parts
    if graph.changed.size + graph.born.size > _SMALL + (graph.vertex_count + graph.edge_count) // 8:
        return UNKNOWN
    if not update_components(graph, parts, state.flow, _budget(state)):
        return UNKNOWN
    if parts.watched != NONE:
        fit_known(state.known, len(graph.degree))
        fit_suspects(state.suspects, len(graph.degree))
        _release_leavers(state)
        _follow_insertions(state)
        _follow_deletions(state)
        if state.known.size == 0 or state.suspects.floors.size > _SMALL + 2 * state.known.size:
            parts.watched = NONE
    return parts.ranking.size


@entry
def settle(state: Dynamic) -> int:
    """The largest component's minimum cut: NONE if it has none, else UNKNOWN or WORN_OUT if bounds fail."""
    label = largest_component(state.parts)
    if label == NONE or state.parts.size[label] < 2:
        return NONE
    if label != state.parts.watched:
        return UNKNOWN
    known, suspects, floors = state.known, state.suspects, state.suspects.floors
    give_up = state.flow.work + _budget(state)
    upper = lightest_known(known)
    while floors.size and floors.key[floors.items[0]] < upper:
        if state.flow.work > give_up:
            return UNKNOWN
        suspect = floors.items[0]
        u, v = suspects.vertex[2 * suspect], suspects.vertex[2 * suspect + 1]
        enough = known.base + 1 if upper == INFINITY else known.base
        value = send_between(state.graph, state.flow, u, v, enough)
        state.flows += 1
        if value < min(enough, upper):
            set_witness(known, closed_side(state.flow), value)
            upper = value
        if value < enough or _worth_keeping(state, value):
            set_key(floors, suspect, value)
        else:
            drop_suspect(suspects, suspect)
    return WORN_OUT if upper == INFINITY else upper


@entry
def watch(state: Dynamic, members: Int32s, nodes: Int32s, parent: Int32s, base: int, work: int) -> None:
    """Start from a component's static solution, which took so much `work`, with no suspects."""
    known = state.known
    floors = state.suspects.floors
    while floors.size:
        drop_suspect(state.suspects, floors.items[floors.size - 1])
    fit_known(known, len(state.graph.degree))
    fit_suspects(state.suspects, len(state.graph.degree))
    known.parent, known.merged_into = np.empty(len(parent), np.int32), np.empty(len(parent), np.int32)
    known.population = np.empty(len(parent), np.int32)
    for node in range(len(parent)):
        known.parent[node] = parent[node]
        known.merged_into[node] = node
        known.population[node] = 0
    known.epoch += 1
    known.witness_stamp += 1
    known.size = known.inhabited = known.witness_size = 0
    known.base = base
    known.witness_weight = INFINITY
    state.solve_work = work
    for i in range(len(members)):
        known.node[members[i]] = nodes[i]
        count_vertex(known, members[i], 1)
    state.parts.watched = state.parts.label[members[0]]


@entry
def add_suspects(state: Dynamic, us: Int32s, vs: Int32s, floors: Int64s) -> None:
    for i in range(len(floors)):
        add_suspect(state.suspects, us[i], vs[i], floors[i])


@entry
def settled_side(known: KnownCuts, members: Int32s) -> Bytes:
    """After `settle`: which members are on one side of a minimum cut.

    No vertex lies below the lowest inhabited node, so its own vertices are the side of a tree edge.
    """
    lowest = 0
    while known.merged_into[lowest] != lowest or known.population[lowest] == 0:
        lowest += 1
    side = np.empty(len(members), np.uint8)
    for i in range(len(members)):
        if known.witness_weight < INFINITY:
            side[i] = known.witness_mark[members[i]] == known.witness_stamp
        else:
            side[i] = find_root(known.merged_into, known.node[members[i]]) == lowest
    return side
