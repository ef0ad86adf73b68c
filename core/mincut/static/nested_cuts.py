"""Finds the minimum cut's weight and a maximal family of minimum cuts in which no two cross.

A cut is named by its side without the first vertex of an order. Going through the order backwards, each
vertex sends a flow to those before it. The cuts of which it is the earliest vertex are the closed sets of
the residual graph (Picard and Queyranne). A longest chain of them is recorded and the outermost is
contracted, so later cuts cannot cross them, and no search pays for the inside twice.
"""

import numpy as np

from ...jit import Int32s, Int64s, Struct, entry, kernel
from ...jit.lists import NONE, List, pop, push
from ...model.progress import STEPS_PER_REPORT
from .compact_graph import CompactGraph
from .sink_flow import SinkFlow, clear_flow, send_to_sinks


class NestedCuts(Struct):
    """A maximal family of minimum cuts that do not cross: the cactus, with each cycle cut into triangles.

    The cuts are numbered from the inside out, so a cut's number is below its parent's.
    """

    node: Int32s  # per vertex: the innermost cut that holds it, or NONE
    parent: List  # per cut: the next one around it, or NONE
    original_head: Int32s  # per arc: its head before the search contracted anything
    sources_left: int  # the next source is at this position of the order
    must_restart: bool  # whether a lighter cut turned up after others had been contracted
    contracted_cut: Int32s  # per vertex: the cut contracted into it, or NONE

    # The present source's outermost cut.
    source: int
    inside: List
    enclosed_by: Int32s  # per vertex: the latest source whose cut holds it
    reached_sink_for: Int32s  # per vertex: the latest source after whose flow it still reached a sink

    # Tarjan's strong components.
    index: Int32s  # per vertex: its place on `stack`, NONE before that, and _CLOSED afterwards
    low: Int32s
    cursor: Int32s
    stack: List


_CLOSED = (1 << 31) - 1


@kernel
def _try_enclose(compact: CompactGraph, flow: SinkFlow, cuts: NestedCuts, start: int) -> None:
    """Add all that `start` reaches to the cut, unless it reaches a sink."""
    flow.stamp += 1
    flow.mark[start] = flow.stamp
    flow.queue[0] = start
    done = 0
    found = 1
    while done < found:
        arc = compact.first[flow.queue[done]]
        done += 1
        while arc != NONE:
            other = compact.head[arc]
            if flow.room[arc] and flow.mark[other] != flow.stamp and cuts.enclosed_by[other] != cuts.source:
                if flow.is_sink[other] or cuts.reached_sink_for[other] == cuts.source:
                    cuts.reached_sink_for[start] = cuts.source
                    return
                flow.mark[other] = flow.stamp
                flow.queue[found] = other
                found += 1
            arc = compact.after[arc]
    for i in range(found):
        cuts.enclosed_by[flow.queue[i]] = cuts.source
        cuts.index[flow.queue[i]] = NONE
        push(cuts.inside, flow.queue[i])


@kernel
def _find_outermost(compact: CompactGraph, flow: SinkFlow, cuts: NestedCuts) -> None:
    """Gather the vertices that reach no sink. They are connected, so the set grows by its neighbours."""
    cuts.inside.size = 0
    done = 0
    _try_enclose(compact, flow, cuts, cuts.source)
    while done < cuts.inside.size:
        arc = compact.first[cuts.inside.items[done]]
        done += 1
        while arc != NONE:
            other = compact.head[arc]
            decided = cuts.enclosed_by[other] == cuts.source or cuts.reached_sink_for[other] == cuts.source
            if not decided and not flow.is_sink[other]:
                _try_enclose(compact, flow, cuts, other)
            arc = compact.after[arc]


@kernel
def _record_cut(cuts: NestedCuts, lowest: int) -> None:
    """Record the source's next cut: its previous one, and the vertices on the stack from `lowest` up."""
    cut = cuts.parent.size
    push(cuts.parent, NONE)
    if cuts.contracted_cut[cuts.source] != NONE:
        cuts.parent.items[cuts.contracted_cut[cuts.source]] = cut
    while cuts.stack.size > lowest:
        vertex = pop(cuts.stack)
        cuts.index[vertex] = _CLOSED
        if cuts.contracted_cut[vertex] == NONE:
            cuts.node[vertex] = cut
        else:
            cuts.parent.items[cuts.contracted_cut[vertex]] = cut
    cuts.contracted_cut[cuts.source] = cut


@kernel
def _record_chain(compact: CompactGraph, flow: SinkFlow, cuts: NestedCuts, vertex: int) -> None:
    """Record a cut for each strong component that `vertex` reaches, in the order in which they close."""
    caller = flow.via
    caller[vertex] = NONE
    while vertex != NONE:
        if cuts.index[vertex] == NONE:
            cuts.index[vertex] = cuts.stack.size
            cuts.low[vertex] = cuts.stack.size
            cuts.cursor[vertex] = compact.first[vertex]
            push(cuts.stack, vertex)
        arc = cuts.cursor[vertex]
        if arc == NONE:
            if cuts.low[vertex] == cuts.index[vertex]:
                _record_cut(cuts, cuts.index[vertex])
            else:
                cuts.low[caller[vertex]] = min(cuts.low[caller[vertex]], cuts.low[vertex])
            vertex = caller[vertex]
            continue
        cuts.cursor[vertex] = compact.after[arc]
        other = compact.head[arc]
        if flow.room[arc] and cuts.index[other] == NONE:
            caller[other] = vertex
            vertex = other
        elif flow.room[arc]:
            cuts.low[vertex] = min(cuts.low[vertex], cuts.index[other])


@kernel
def _contract_inside(compact: CompactGraph, cuts: NestedCuts) -> None:
    """Give the source the arcs that leave its outermost cut, and no others."""
    leaving = NONE
    for i in range(cuts.inside.size):
        arc = compact.first[cuts.inside.items[i]]
        while arc != NONE:
            after = compact.after[arc]
            if cuts.enclosed_by[compact.head[arc]] != cuts.source:
                compact.head[arc ^ 1] = cuts.source
                compact.after[arc] = leaving
                leaving = arc
            arc = after
    compact.first[cuts.source] = leaving


@entry
def begin_nested_cuts(compact: CompactGraph, flow: SinkFlow, cuts: NestedCuts) -> None:
    """Empty `cuts`. `flow` must be freshly prepared."""
    count = compact.vertex_count
    cuts.node = np.full(count, NONE, np.int32)
    cuts.contracted_cut = np.full(count, NONE, np.int32)
    cuts.enclosed_by = np.full(count, NONE, np.int32)
    cuts.reached_sink_for = np.full(count, NONE, np.int32)
    cuts.index = np.empty(count, np.int32)
    cuts.low = np.empty(count, np.int32)
    cuts.cursor = np.empty(count, np.int32)
    cuts.original_head = np.empty(2 * compact.edge_count, np.int32)
    for arc in range(2 * compact.edge_count):
        cuts.original_head[arc] = compact.head[arc]
    cuts.parent.size = 0
    cuts.must_restart = False
    for vertex in range(count):
        flow.is_sink[vertex] = 1
    cuts.sources_left = count - 1


@entry
def find_nested_cuts(
    compact: CompactGraph, flow: SinkFlow, cuts: NestedCuts, order: Int64s, bound: int
) -> int:
    """Add to `cuts` until no source is left, or it is time to report progress.

    Return the lightest cut so far, or `bound` if none is lighter. The heads and lists of `compact` are left
    unusable.
    """
    last_work = flow.work + STEPS_PER_REPORT
    while cuts.sources_left and flow.work < last_work:
        cuts.source = order[cuts.sources_left]
        cuts.sources_left -= 1
        flow.is_sink[cuts.source] = 0
        value = send_to_sinks(compact, flow, cuts.source, bound)
        if value < bound:
            bound = value
            cuts.must_restart = cuts.parent.size > 0
        _find_outermost(compact, flow, cuts)
        for i in range(cuts.inside.size):
            if cuts.index[cuts.inside.items[i]] == NONE:
                _record_chain(compact, flow, cuts, cuts.inside.items[i])
        if cuts.inside.size > 1:
            _contract_inside(compact, cuts)
        clear_flow(compact, flow)
    return bound
