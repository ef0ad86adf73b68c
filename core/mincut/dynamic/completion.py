"""Adds the cuts that a kept cactus misses, at the cost of their smaller sides.

It applies while the graph's minimum cut equals the cactus's value. Then every missing cut is a minimum cut
between the two vertices of some suspect. For each suspect:

1. A flow between its vertices that exceeds the value clears it.
2. Otherwise the new cuts are the closed sets of the residual graph (Picard and Queyranne). One strong
   component, the *centre*, is usually most of the graph. Only the rest is searched, which gives one or two
   *regions*: sides of minimum cuts that together hold all the new cuts.
3. A region grows by the branches of the cactus that it enters, so that no known cut crosses it.
4. No known or new cut splits a piece that lies both in one node and in one strong component. Such pieces
   are contracted, and so is all that is outside of the region. The static solver solves what is left, and its
   cuts replace the region's old ones.
"""

import numpy as np

from ...cuts.pair_flow import EXCLUDED, PairFlow, closed_side, is_reachable, room_on, send_between
from ...graph.graph import Graph
from ...jit import Struct, entry, kernel
from ...jit.lists import NONE, List, pop, push
from ..cactus.assembly import NestedTree, attach_cuts
from ..cactus.edits import remove_vertex_from, simplify
from ..cactus.sizes import collect_below
from ..cactus.tree import CactusTree, mark_stale, parent_of, take_vertex
from ..static.compact_graph import CompactGraph, copy_members, link_arcs
from ..static.solver import StaticSolver
from .kept_cactus import KeptCactus
from .suspects import drop_suspect
from .value import CutBounds, work_budget

_SOLVE_STEPS = 200  # a local solution costs about as much as reading so many arcs, however small it is


class Regions(Struct):
    """What the residual graph of one suspect's flow has shown."""

    centre: int  # a vertex
    before: List  # vertices that do not reach the centre
    beyond: List  # vertices that the centre does not reach
    candidates: List  # twice a vertex next to `before`, or that plus 1 if it is next to `beyond`


@kernel
def _exclude(graph: Graph, flow: PairFlow, regions: Regions) -> None:
    """Add the closed side of the latest search to its region. Its neighbours become candidates."""
    side = closed_side(flow)
    for i in range(side.size):
        flow.mark[side.items[i]] = EXCLUDED
        push(regions.beyond if flow.closed_end else regions.before, side.items[i])
    for i in range(side.size):
        start = graph.lists.start[side.items[i]]
        for place in range(start, start + graph.lists.count[side.items[i]]):
            other = graph.head[graph.lists.pool[place]]
            if flow.mark[other] != EXCLUDED:
                push(regions.candidates, 2 * other + flow.closed_end)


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
def _find_regions(graph: Graph, flow: PairFlow, regions: Regions, u: int, v: int, value: int) -> None:
    """Find all that is outside of one strong component, after a maximum flow from `u` to `v`.

    A region is connected, so it grows by testing its neighbours. Each test searches from both the neighbour
    and the centre. If the centre's search ends first, that was the small side, and the centre moves.
    """
    candidates = regions.candidates
    regions.before.size = 0
    regions.beyond.size = 0
    candidates.size = 0
    regions.centre = u if flow.closed_end else v
    push(candidates, 2 * u)
    push(candidates, 2 * v + 1)
    _exclude(graph, flow, regions)
    passed = 0
    while passed < candidates.size:
        vertex = candidates.items[passed] >> 1
        end = candidates.items[passed] & 1
        if flow.mark[vertex] == EXCLUDED:
            candidates.items[passed] = candidates.items[candidates.size - 1]
            candidates.size -= 1
            continue
        source = regions.centre if end else vertex
        target = vertex if end else regions.centre
        if source == target or is_reachable(graph, flow, source, target):
            passed += 1
            continue
        _exclude(graph, flow, regions)
        if flow.closed_end != end:
            regions.centre = vertex
            passed = 0
    together = _is_one_cut(graph, flow, regions, value)
    for region in (regions.before, regions.beyond):
        for i in range(region.size):
            flow.mark[region.items[i]] = 0
    while together and regions.beyond.size:
        push(regions.before, pop(regions.beyond))


@entry
def _find_next_regions(bounds: CutBounds, kept: KeptCactus, regions: Regions, work_limit: int) -> bool:
    """Test and drop suspects until one has minimum cuts, and find its regions.

    Return False if no suspect is left, or if the flows' work has passed the limit.
    """
    suspects = kept.suspects
    value = kept.cactus.value
    while suspects.floors.size and bounds.flow.work <= work_limit:
        suspect = suspects.floors.items[0]
        u = suspects.vertex[2 * suspect]
        v = suspects.vertex[2 * suspect + 1]
        drop_suspect(suspects, suspect)
        bounds.flows += 1
        if send_between(bounds.graph, bounds.flow, u, v, value + 1) == value:
            _find_regions(bounds.graph, bounds.flow, regions, u, v, value)
            return True
    return False


@kernel
def _make_root(cactus: CactusTree, node: int) -> int:
    """Turn the path to the root round, and return the old root. Sizes are wrong until that is undone."""
    end = NONE
    while cactus.up[node] != NONE:
        leaving = cactus.up[node]
        cactus.up[node] = end
        end = leaving ^ 1
        node = cactus.ends.owner[end]
    cactus.up[node] = end
    return node


@entry
def _widen_region(cactus: CactusTree, region: List, centre: int, widened: List) -> None:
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


@entry
def _number_pieces(graph: Graph, flow: PairFlow, cactus: CactusTree, compact: CompactGraph) -> int:
    """Number the members by pieces, from 1 on, and return how many arcs they have.

    A piece is connected within one node by edges that have room both ways.
    """
    if len(compact.number) < len(graph.degree):
        compact.number = np.zeros(len(graph.degree), np.int32)
    members = compact.members
    pending = cactus.stack
    arcs = 0
    for i in range(members.size):
        compact.number[members.items[i]] = NONE
        arcs += graph.lists.count[members.items[i]]
    compact.vertex_count = 1
    for i in range(members.size):
        if compact.number[members.items[i]] != NONE:
            continue
        compact.number[members.items[i]] = compact.vertex_count
        push(pending, members.items[i])
        while pending.size:
            vertex = pop(pending)
            for place in range(
                graph.lists.start[vertex], graph.lists.start[vertex] + graph.lists.count[vertex]
            ):
                arc = graph.lists.pool[place]
                other = graph.head[arc]
                if (
                    compact.number[other] != NONE
                    or cactus.members.owner[other] != cactus.members.owner[vertex]
                ):
                    continue
                if room_on(graph, flow, arc) > 0 and room_on(graph, flow, arc ^ 1) > 0:
                    compact.number[other] = compact.vertex_count
                    push(pending, other)
        compact.vertex_count += 1
    return arcs


@entry
def _detach_members(cactus: CactusTree, members: List) -> int:
    """Take the members out of the cactus, and return the node where they were: stale, and not simplified."""
    for i in range(1, members.size):
        remove_vertex_from(cactus, members.items[i])
    anchor = cactus.members.owner[members.items[0]]
    mark_stale(cactus, anchor)
    take_vertex(cactus, members.items[0])
    return anchor


class CactusCompleter:
    """Completes the kept cacti of one graph. It holds the scratch space for that."""

    def __init__(self, bounds: CutBounds) -> None:
        self._bounds = bounds
        self._regions = Regions()
        self._solver = StaticSolver()
        self._tree = NestedTree()

    def complete(self, kept: KeptCactus) -> bool:
        """Add all missing cuts, and drop all suspects. The graph's minimum cut must be the cactus's value.

        `kept` must have no gaps. Return False, and leave it unusable, if a static solution would be faster.
        """
        bounds = self._bounds
        regions = self._regions
        work_limit = bounds.flow.work + work_budget(bounds)
        while _find_next_regions(bounds, kept, regions, work_limit):
            for region in regions.before, regions.beyond:
                if region.size:
                    work_limit -= self._solve_region(kept.cactus, region)
        return kept.suspects.floors.size == 0

    def _solve_region(self, cactus: CactusTree, region: List) -> int:
        """Replace the cuts inside a region by all that it has now. Return the work, in arcs read."""
        graph = self._bounds.graph
        solver = self._solver
        compact = solver.compact
        _widen_region(cactus, region, self._regions.centre, compact.members)
        arcs = _number_pieces(graph, self._bounds.flow, cactus, compact)
        copy_members(graph, compact)
        link_arcs(compact)
        solver.solve(cactus.value)
        anchor = _detach_members(cactus, compact.members)
        attach_cuts(cactus, anchor, compact, solver.cuts, self._tree)
        simplify(cactus, anchor)
        return _SOLVE_STEPS + 8 * arcs
