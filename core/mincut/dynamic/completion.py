"""Adds the cuts that a kept cactus misses, at the cost of their smaller sides.

It applies while the graph's minimum cut equals the cactus's value. Then every missing cut is a minimum cut
between the two vertices of some suspect. For each suspect:

1. A flow between its vertices that exceeds the value clears it.
2. Otherwise its residual graph shows one or two regions that hold all the new cuts (`regions.py`).
3. A region grows by the branches of the cactus that it enters, so that no known cut crosses it.
4. No known or new cut splits a piece that lies both in one node and in one strong component. Such pieces
   are contracted, and so is all that is outside of the region. The static solver solves what is left, and its
   cuts replace the region's old ones.
"""

import numpy as np

from ...cuts.pair_flow import PairFlow, room_on, send_between
from ...graph.graph import Graph
from ...jit import entry
from ...jit.lists import NONE, List, pop, push
from ..cactus.assembly import NestedTree, attach_cuts
from ..cactus.edits import remove_vertex_from, simplify
from ..cactus.tree import CactusTree, mark_stale, take_vertex
from ..static.compact_graph import CompactGraph, copy_members, link_arcs
from ..static.solver import StaticSolver
from .kept_cactus import KeptCactus
from .regions import Regions, find_regions, widen_region
from .suspects import drop_suspect, lowest_suspect
from .value import CutBounds, work_budget

_SOLVE_STEPS = 200  # a local solution costs about as much as reading so many arcs, however small it is


@entry
def _find_next_regions(bounds: CutBounds, kept: KeptCactus, regions: Regions, work_limit: int) -> bool:
    """Test and drop suspects until one has minimum cuts, and find its regions.

    Return False if no suspect is left, or if the flows' work has passed the limit.
    """
    suspects = kept.suspects
    value = kept.cactus.value
    while suspects.floors.size and bounds.flow.work <= work_limit:
        suspect = lowest_suspect(suspects)
        u = suspects.vertex[2 * suspect]
        v = suspects.vertex[2 * suspect + 1]
        drop_suspect(suspects, suspect)
        bounds.flows += 1
        if send_between(bounds.graph, bounds.flow, u, v, value + 1) == value:
            find_regions(bounds.graph, bounds.flow, regions, u, v, value)
            return True
    return False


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

        `kept.dropped_suspects` must not be set. Return False, and leave the cactus unusable, if a static
        solution would be faster.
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
        widen_region(cactus, region, self._regions.centre, compact.members)
        arcs = _number_pieces(graph, self._bounds.flow, cactus, compact)
        copy_members(graph, compact)
        link_arcs(compact)
        solver.solve(cactus.value)
        anchor = _detach_members(cactus, compact.members)
        attach_cuts(cactus, anchor, compact, solver.cuts, self._tree)
        simplify(cactus, anchor)
        return _SOLVE_STEPS + 8 * arcs
