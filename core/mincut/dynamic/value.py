"""The value of the tracked component's minimum cut, from the two rules of `kept_cactus.py`.

The *base* cactus comes from the last static solution. Its cuts bound the value from above, and so does the
*witness*: the lightest cut that a flow has found since. The lowest floor bounds the value from below. Local
flows raise the floors, or find lighter cuts, until the bounds meet.

The base cactus stays while the value is lower. When the value comes back, no static solution is needed.
"""

from ...cuts.pair_flow import PairFlow, closed_side, send_between
from ...graph.graph import Graph
from ...jit import Struct, entry, kernel
from ...jit.lists import INFINITY, NONE
from ..cactus.tree import holds_vertex
from ..circular_lists import CircularLists, append_item, clear_list, fit_lists, remove_item
from ..heap import set_key
from .components import UNKNOWN, Components, largest_component, search_budget, update_components
from .kept_cactus import KeptCactus, accept_floor, follow_write
from .suspects import drop_suspect, lowest_floor, lowest_suspect

RISEN = -3
"""In place of a value: it has risen past that of the base cactus, or no cut of that weight is known."""


class CutBounds(Struct):
    """What is known about the tracked component's minimum cut."""

    graph: Graph
    components: Components
    base: KeptCactus
    witness: CircularLists  # list 0 holds one side of the cut
    witness_weight: int  # at least the weight of that cut; INFINITY without a witness
    flow: PairFlow
    flows: int  # local flows so far
    solve_work: int  # arcs that the flows of the last static solution read


@entry
def work_budget(bounds: CutBounds) -> int:
    """The arcs that local searches may read in the time of a static solution."""
    return search_budget(bounds.graph) + bounds.solve_work


@entry
def start_tracking(bounds: CutBounds, label: int, solve_work: int) -> None:
    """Track a component whose base cactus has just been made."""
    bounds.components.tracked = label
    bounds.witness_weight = INFINITY
    bounds.solve_work = solve_work
    fit_lists(bounds.witness, len(bounds.graph.degree), 1)  # now, so that no small write has to


@kernel
def _update_witness(bounds: CutBounds) -> None:
    """Keep the witness true through a write that the base cactus has followed, or give it up."""
    graph = bounds.graph
    witness = bounds.witness
    cactus = bounds.base.cactus
    arrivals = bounds.base.arrivals
    fit_lists(witness, len(graph.degree), 1)
    for i in range(bounds.components.moved.size):
        vertex = bounds.components.moved.items[i]
        if witness.owner[vertex] != NONE and not holds_vertex(cactus, vertex):
            remove_item(witness, vertex)
    for i in range(0, arrivals.size, 2):
        if witness.owner[arrivals.items[i + 1]] != NONE:
            append_item(witness, arrivals.items[i], 0)
    for i in range(graph.changed.size):
        edge = graph.changed.items[i]
        if witness.owner[graph.head[2 * edge]] != witness.owner[graph.head[2 * edge + 1]]:
            bounds.witness_weight += max(graph.weight[edge] - graph.old_weights.items[i], 0)
    for i in range(0, arrivals.size, 2):
        vertex = arrivals.items[i]
        for place in range(graph.lists.start[vertex], graph.lists.start[vertex] + graph.lists.count[vertex]):
            if witness.owner[graph.head[graph.lists.pool[place]]] != witness.owner[vertex]:
                bounds.witness_weight = INFINITY
    if bounds.witness_weight > cactus.value or not 0 < witness.size[0] < cactus.vertex_count:
        bounds.witness_weight = INFINITY


@kernel
def _set_witness(bounds: CutBounds, weight: int) -> None:
    """Take the cut that the latest flow has found."""
    side = closed_side(bounds.flow)
    fit_lists(bounds.witness, len(bounds.graph.degree), 1)
    clear_list(bounds.witness, 0)
    for i in range(side.size):
        append_item(bounds.witness, side.items[i], 0)
    bounds.witness_weight = weight


@entry
def find_value(bounds: CutBounds, with_side: bool) -> int:
    """The largest component's minimum cut: NONE if it has none, else UNKNOWN or RISEN if the bounds fail.

    If `with_side` is set, a cut of that weight is afterwards the witness, or in the base cactus.
    """
    label = largest_component(bounds.components)
    if label == NONE or bounds.components.vertices.size[label] < 2:
        return NONE
    if label != bounds.components.tracked:
        return UNKNOWN
    cactus = bounds.base.cactus
    suspects = bounds.base.suspects
    floors = suspects.floors
    work_limit = bounds.flow.work + work_budget(bounds)
    upper = min(bounds.witness_weight, cactus.value if cactus.node_count > 1 else INFINITY)
    while lowest_floor(suspects) < upper:
        if bounds.flow.work > work_limit:
            return UNKNOWN
        suspect = lowest_suspect(suspects)
        u = suspects.vertex[2 * suspect]
        v = suspects.vertex[2 * suspect + 1]
        crosses_cactus = suspects.lost[suspect] > 0 and cactus.members.owner[u] != cactus.members.owner[v]
        if crosses_cactus and floors.key[suspect] == cactus.value - suspects.lost[suspect] and not with_side:
            return floors.key[suspect]  # the cuts of the cactus that this edge crosses have lost that much
        enough = cactus.value + 1 if upper == INFINITY else cactus.value
        value = send_between(bounds.graph, bounds.flow, u, v, enough)
        bounds.flows += 1
        if value < min(enough, upper):
            _set_witness(bounds, value)
            upper = value
        if value < enough or accept_floor(bounds.base, value):
            set_key(floors, suspect, value)
        else:
            drop_suspect(suspects, suspect)
    return RISEN if upper == INFINITY else upper


@entry
def update_bounds(bounds: CutBounds, needs_value: bool) -> tuple[int, int]:
    """Follow a write with the components, the base cactus and the witness.

    Return the results of `update_components` and `find_value`. The second is UNKNOWN if the graph is not
    connected, unless `needs_value` is set.
    """
    lower = min(bounds.base.cactus.value, lowest_floor(bounds.base.suspects))
    count = update_components(bounds.components, lower)
    if count == UNKNOWN:
        return UNKNOWN, UNKNOWN
    if not follow_write(bounds.base):
        bounds.components.tracked = NONE
    elif bounds.witness_weight != INFINITY:
        _update_witness(bounds)
    return count, find_value(bounds, False) if count == 1 or needs_value else UNKNOWN
