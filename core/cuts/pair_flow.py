"""A flow between two vertices that costs what it touches.

Augmenting paths are sought from both ends, which take turns by the arcs they have read. So a search that
fails costs about twice the smaller side of the cut, and a hub's list is read only as far as needed.
"""

from ..graph.graph import Graph
from ..jit import Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import INFINITY, NONE, List, grown32, grown64, push

FORWARD = 0
BACKWARD = 1
"""The directions of a search. `arc ^ direction` is the arc that carries its flow."""

EXCLUDED = INFINITY
"""As a vertex's `mark`: no search enters it. Whoever sets it must set it back to 0."""

_ARCS_PER_TURN = 16


class HalfSearch(Struct):
    """A breadth-first search from one end, which can pause inside a vertex's list."""

    found: List
    done: int  # vertices of `found` whose lists have been read
    cursor: int  # arcs read in the next one's list
    work: int


class PairFlow(Struct):
    """The latest flow, and its two searches. The one from the source goes FORWARD, the other BACKWARD."""

    sent: Int64s  # per edge: the flow along its even arc
    touched: List  # edges that may carry flow
    mark: Int64s  # per vertex: `stamp + direction` once that search has found it
    via: Int32s  # per vertex: the arc that ties it to its search, pointing the way of the flow
    stamp: int
    forward: HalfSearch
    backward: HalfSearch
    closed_direction: int  # after a search that failed: the one that found all that it can reach
    work: int  # arcs read by all flows so far


@entry
def fit_flow(graph: Graph, flow: PairFlow) -> None:
    """Make room for the graph's vertices and edges."""
    if len(flow.mark) < len(graph.degree):
        flow.mark = grown64(flow.mark, len(graph.degree), 0)
        flow.via = grown32(flow.via, len(graph.degree), NONE)
    if len(flow.sent) < len(graph.weight):
        flow.sent = grown64(flow.sent, len(graph.weight), 0)


@kernel
def room_on(graph: Graph, flow: PairFlow, arc: int) -> int:
    """How much more can flow along the arc."""
    sent = flow.sent[arc >> 1]
    return graph.weight[arc >> 1] + (sent if arc & 1 else -sent)


@kernel
def closed_side(flow: PairFlow) -> List:
    """After a maximum flow: the vertices on one side of a minimum cut, that of `closed_direction`."""
    return flow.backward.found if flow.closed_direction == BACKWARD else flow.forward.found


@kernel
def _send(flow: PairFlow, arc: int, amount: int) -> None:
    if flow.sent[arc >> 1] == 0:
        push(flow.touched, arc >> 1)
    flow.sent[arc >> 1] += -amount if arc & 1 else amount


@kernel
def _augment(graph: Graph, flow: PairFlow, link: int) -> int:
    """Fill the path through `link`, an arc from the source's search to the target's. Return the amount."""
    amount = room_on(graph, flow, link)
    for direction in range(FORWARD, BACKWARD + 1):
        arc = flow.via[graph.head[link ^ 1 ^ direction]]
        while arc != NONE and amount > 0:
            amount = min(amount, room_on(graph, flow, arc))
            arc = flow.via[graph.head[arc ^ 1 ^ direction]]
            flow.work += 1
    if amount > 0:
        _send(flow, link, amount)
        for direction in range(FORWARD, BACKWARD + 1):
            arc = flow.via[graph.head[link ^ 1 ^ direction]]
            while arc != NONE:
                _send(flow, arc, amount)
                arc = flow.via[graph.head[arc ^ 1 ^ direction]]
    return amount


@kernel
def _take_turn(graph: Graph, flow: PairFlow, search: HalfSearch, direction: int, wanted: int) -> int:
    """Read a few more arcs. Return what could be sent where they meet the other search.

    If nothing is wanted, nothing is sent, and the result is 1 once the searches meet.
    """
    vertex = search.found.items[search.done]
    start = graph.lists.start[vertex]
    count = graph.lists.count[vertex]
    stop = min(count, search.cursor + _ARCS_PER_TURN)
    own = flow.stamp + direction
    sent = 0
    for i in range(start + search.cursor, start + stop):
        arc = graph.lists.pool[i]
        other = graph.head[arc]
        mark = flow.mark[other]
        if (mark >= flow.stamp and mark != own ^ 1) or room_on(graph, flow, arc ^ direction) == 0:
            continue
        if mark == own ^ 1:
            sent += _augment(graph, flow, arc ^ direction) if wanted else 1
            if sent >= wanted:
                break
        else:
            flow.mark[other] = own
            flow.via[other] = arc ^ direction
            push(search.found, other)
    search.work += stop - search.cursor + 1
    flow.work += stop - search.cursor + 1
    search.cursor = stop
    if stop == count:
        search.done += 1
        search.cursor = 0
    return sent


@kernel
def _send_round(graph: Graph, flow: PairFlow, source: int, target: int, wanted: int) -> int:
    """Grow both searches afresh, and return what they sent.

    After a path is found, they go on for half as long again, in the hope of another.
    """
    flow.stamp += 2
    for direction in range(FORWARD, BACKWARD + 1):
        search = flow.backward if direction == BACKWARD else flow.forward
        vertex = target if direction == BACKWARD else source
        search.found.size = 0
        search.done = 0
        search.cursor = 0
        search.work = 0
        push(search.found, vertex)
        flow.mark[vertex] = flow.stamp + direction
        flow.via[vertex] = NONE
    sent = 0
    began = flow.work
    work_limit = INFINITY
    while flow.work - began <= work_limit:
        direction = BACKWARD if flow.backward.work < flow.forward.work else FORWARD
        search = flow.backward if direction == BACKWARD else flow.forward
        if search.done == search.found.size:
            flow.closed_direction = direction
            break
        more = _take_turn(graph, flow, search, direction, wanted - sent)
        if more > 0:
            sent += more
            if sent >= wanted:
                break
            work_limit = 3 * (flow.work - began) // 2
    return sent


@kernel
def is_reachable(graph: Graph, flow: PairFlow, source: int, target: int) -> bool:
    """Whether the latest flow leaves a path with room between two vertices. If not, one side is closed."""
    return _send_round(graph, flow, source, target, 0) > 0


@kernel
def send_between(graph: Graph, flow: PairFlow, source: int, target: int, enough: int) -> int:
    """Start a new flow, and send until it is at least `enough`. Return its value: if smaller, the maximum."""
    fit_flow(graph, flow)
    for i in range(flow.touched.size):
        flow.sent[flow.touched.items[i]] = 0
    flow.touched.size = 0
    value = 0
    more = 1
    while value < enough and more > 0:
        more = _send_round(graph, flow, source, target, enough - value)
        value += more
    return value
