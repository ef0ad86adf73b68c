"""Finds the small part of the graph that holds all minimum cuts between two vertices.

Those cuts are the closed sets of the residual graph (Picard and Queyranne). One strong component of it, the
*centre*, is usually most of the graph. A *region* is a side of a minimum cut that lies outside the centre.
"""

from ...cuts.pair_flow import BACKWARD, EXCLUDED, FORWARD, PairFlow, closed_side, is_reachable
from ...graph.graph import Graph
from ...jit import Struct, entry, kernel
from ...jit.lists import NONE, List, pop, push
from ..cactus.sizes import collect_below
from ..cactus.tree import CactusTree, parent_of


class Regions(Struct):
    """What the residual graph of one suspect's flow has shown."""

    centre: int  # a vertex
    before: List  # vertices that do not reach the centre
    beyond: List  # vertices that the centre does not reach
    candidates: List  # twice a vertex, plus FORWARD if it is next to `before`, or BACKWARD for `beyond`


@kernel
def _exclude(graph: Graph, flow: PairFlow, regions: Regions) -> None:
    """Add the closed side of the latest search to its region. Its neighbours become candidates."""
    side = closed_side(flow)
    for i in range(side.size):
        flow.mark[side.items[i]] = EXCLUDED
        push(regions.beyond if flow.closed_direction == BACKWARD else regions.before, side.items[i])
    for i in range(side.size):
        start = graph.lists.start[side.items[i]]
        for place in range(start, start + graph.lists.count[side.items[i]]):
            other = graph.head[graph.lists.pool[place]]
            if flow.mark[other] != EXCLUDED:
                push(regions.candidates, 2 * other + flow.closed_direction)


@kernel
def _is_one_cut(graph: Graph, flow: PairFlow, regions: Regions, value: int) -> bool:
    """Whether both regions together are a side of a minimum cut, as they are if new cuts cross each other."""
    weight = 0
    for region in (regions.before, regions.beyond):
        for i in range(region.size):
            start = graph.lists.start[region.items[i]]
            for place in range(start, start + graph.lists.count[region.items[i]]):
                if flow.mark[graph.head[graph.lists.pool[place]]] != EXCLUDED:
                    weight += graph.weight[graph.lists.pool[place] >> 1]
    return weight == value


@kernel
def find_regions(graph: Graph, flow: PairFlow, regions: Regions, u: int, v: int, value: int) -> None:
    """Find all that is outside of one strong component, after a maximum flow from `u` to `v`.

    A region is connected, so it grows by testing its neighbours. Each test searches from both the neighbour
    and the centre. If the centre's search ends first, that was the small side, and the centre moves.
    """
    candidates = regions.candidates
    regions.before.size = 0
    regions.beyond.size = 0
    candidates.size = 0
    regions.centre = u if flow.closed_direction == BACKWARD else v
    push(candidates, 2 * u + FORWARD)
    push(candidates, 2 * v + BACKWARD)
    _exclude(graph, flow, regions)
    passed = 0
    while passed < candidates.size:
        vertex = candidates.items[passed] >> 1
        direction = candidates.items[passed] & 1
        if flow.mark[vertex] == EXCLUDED:
            candidates.items[passed] = candidates.items[candidates.size - 1]
            candidates.size -= 1
            continue
        source = regions.centre if direction == BACKWARD else vertex
        target = vertex if direction == BACKWARD else regions.centre
        if source == target or is_reachable(graph, flow, source, target):
            passed += 1
            continue
        _exclude(graph, flow, regions)
        if flow.closed_direction != direction:
            regions.centre = vertex
            passed = 0
    together = _is_one_cut(graph, flow, regions, value)
    for region in (regions.before, regions.beyond):
        for i in range(region.size):
            flow.mark[region.items[i]] = 0
    while together and regions.beyond.size:
        push(regions.before, pop(regions.beyond))


@kernel
def _make_root(cactus: CactusTree, node: int) -> int:
    """Turn the path to the root round, and return the old root. Sizes are wrong until that is undone."""
    direction = NONE
    while cactus.up[node] != NONE:
        leaving = cactus.up[node]
        cactus.up[node] = direction
        direction = leaving ^ 1
        node = cactus.ends.owner[direction]
    cactus.up[node] = direction
    return node


@entry
def widen_region(cactus: CactusTree, region: List, centre: int, widened: List) -> None:
    """List the region and all branches that it enters, at the lowest node that has all of it below.

    Such a branch lies in the region or crosses it, so the union is a side of a minimum cut too.
    """
    root = _make_root(cactus, cactus.members.owner[centre])
    cactus.stamp += 1
    height = 0
    node = cactus.members.owner[region.items[0]]
    top = node
    while node != NONE:  # `position` grows along this path, and is NONE off it
        cactus.mark[node] = cactus.stamp
        cactus.position[node] = height
        height += 1
        node = parent_of(cactus, node)
    for i in range(region.size):
        node = cactus.members.owner[region.items[i]]
        while cactus.mark[node] != cactus.stamp:
            cactus.mark[node] = cactus.stamp
            cactus.position[node] = NONE
            node = parent_of(cactus, node)
        if cactus.position[node] > cactus.position[top]:
            top = node
    cactus.stamp += 1
    widened.size = 0
    for i in range(region.size):
        node = cactus.members.owner[region.items[i]]
        if cactus.mark[node] == cactus.stamp:
            continue
        if node == top:
            push(widened, region.items[i])
            continue
        while parent_of(cactus, node) != top:
            node = parent_of(cactus, node)
        collect_below(cactus, top if cactus.is_cycle[top] else node, widened)
    _make_root(cactus, root)
