"""Finds the minimum cut's weight and a maximal family of minimum cuts in which no two cross.

A cut is named by its side without the first vertex of an order. Going through the order backwards, each
vertex sends a flow to those before it. The cuts of which it is the earliest vertex are the closed sets of
the residual graph (Picard and Queyranne). A longest chain of them is recorded and the outermost is
contracted, so later cuts cannot cross them, and no search pays for the inside twice.
"""

import numpy as np

from ..jit import Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import NONE, List, pop, push
from .network import Network
from .sink_flow import SinkFlow, clear_flow, prepare_flow, send_to_sinks


class Sweep(Struct):
    """The cuts found are numbered from the inside out."""

    node: Int32s  # per vertex: the innermost cut that holds it, or NONE
    parent: List  # per cut: the next one around it, or NONE
    spoilt: bool  # whether a lighter cut turned up after others had been contracted
    stands_for: Int32s  # per vertex: the cut contracted into it, or NONE

    # The present source's outermost cut.
    source: int
    inside: List
    enclosed_by: Int32s  # per vertex: the latest source whose cut holds it
    escaped_from: Int32s  # per vertex: the latest source after whose flow it still reached a sink

    # Tarjan's strong components.
    index: Int32s  # per vertex: its place on `stack`, NONE before that, and _CLOSED afterwards
    low: Int32s
    cursor: Int32s
    stack: List


_CLOSED = (1 << 31) - 1


@kernel
def _try_enclose(network: Network, flow: SinkFlow, sweep: Sweep, start: int) -> None:
    """Add all that `start` reaches to the cut, unless it reaches a sink."""
    flow.stamp += 1
    flow.mark[start] = flow.stamp
    flow.queue[0] = start
    done = 0
    found = 1
    while done < found:
        arc = network.first[flow.queue[done]]
        done += 1
        while arc != NONE:
            other = network.head[arc]
            if flow.room[arc] and flow.mark[other] != flow.stamp and sweep.enclosed_by[other] != sweep.source:
                if flow.is_sink[other] or sweep.escaped_from[other] == sweep.source:
                    sweep.escaped_from[start] = sweep.source
                    return
                flow.mark[other] = flow.stamp
                flow.queue[found] = other
                found += 1
            arc = network.after[arc]
    for i in range(found):
        sweep.enclosed_by[flow.queue[i]] = sweep.source
        sweep.index[flow.queue[i]] = NONE
        push(sweep.inside, flow.queue[i])


@kernel
def _find_outermost(network: Network, flow: SinkFlow, sweep: Sweep) -> None:
    """Gather the vertices that reach no sink. They are connected, so the set grows by its neighbours."""
    sweep.inside.size = done = 0
    _try_enclose(network, flow, sweep, sweep.source)
    while done < sweep.inside.size:
        arc = network.first[sweep.inside.items[done]]
        done += 1
        while arc != NONE:
            other = network.head[arc]
            decided = sweep.enclosed_by[other] == sweep.source or sweep.escaped_from[other] == sweep.source
            if not decided and not flow.is_sink[other]:
                _try_enclose(network, flow, sweep, other)
            arc = network.after[arc]


@kernel
def _record_cut(sweep: Sweep, lowest: int) -> None:
    """The source's previous cut, with the stack from `lowest` up, is its next one."""
    cut = sweep.parent.size
    push(sweep.parent, NONE)
    if sweep.stands_for[sweep.source] != NONE:
        sweep.parent.items[sweep.stands_for[sweep.source]] = cut
    while sweep.stack.size > lowest:
        vertex = pop(sweep.stack)
        sweep.index[vertex] = _CLOSED
        if sweep.stands_for[vertex] == NONE:
            sweep.node[vertex] = cut
        else:
            sweep.parent.items[sweep.stands_for[vertex]] = cut
    sweep.stands_for[sweep.source] = cut


@kernel
def _record_chain(network: Network, flow: SinkFlow, sweep: Sweep, vertex: int) -> None:
    """Record a cut for each strong component that `vertex` reaches, in the order in which they close."""
    caller = flow.via
    caller[vertex] = NONE
    while vertex != NONE:
        if sweep.index[vertex] == NONE:
            sweep.index[vertex] = sweep.low[vertex] = sweep.stack.size
            sweep.cursor[vertex] = network.first[vertex]
            push(sweep.stack, vertex)
        arc = sweep.cursor[vertex]
        if arc == NONE:
            if sweep.low[vertex] == sweep.index[vertex]:
                _record_cut(sweep, sweep.index[vertex])
            else:
                sweep.low[caller[vertex]] = min(sweep.low[caller[vertex]], sweep.low[vertex])
            vertex = caller[vertex]
            continue
        sweep.cursor[vertex] = network.after[arc]
        other = network.head[arc]
        if flow.room[arc] and sweep.index[other] == NONE:
            caller[other] = vertex
            vertex = other
        elif flow.room[arc]:
            sweep.low[vertex] = min(sweep.low[vertex], sweep.index[other])


@kernel
def _contract_inside(network: Network, sweep: Sweep) -> None:
    """Give the source the arcs that leave its outermost cut, and no others."""
    leaving = NONE
    for i in range(sweep.inside.size):
        arc = network.first[sweep.inside.items[i]]
        while arc != NONE:
            after = network.after[arc]
            if sweep.enclosed_by[network.head[arc]] != sweep.source:
                network.head[arc ^ 1] = sweep.source
                network.after[arc] = leaving
                leaving = arc
            arc = after
    network.first[sweep.source] = leaving


@entry
def sweep_cuts(network: Network, flow: SinkFlow, sweep: Sweep, order: Int64s, bound: int) -> int:
    """Fill a new `sweep`; return the minimum cut, which is at most `bound`. Ruins the network's arcs."""
    count = network.vertex_count
    prepare_flow(network, flow)
    sweep.node, sweep.stands_for = np.full(count, NONE, np.int32), np.full(count, NONE, np.int32)
    sweep.enclosed_by, sweep.escaped_from = np.full(count, NONE, np.int32), np.full(count, NONE, np.int32)
    sweep.index, sweep.low = np.empty(count, np.int32), np.empty(count, np.int32)
    sweep.cursor = np.empty(count, np.int32)
    for vertex in range(count):
        flow.is_sink[vertex] = 1
    for position in range(count - 1, 0, -1):
        sweep.source = order[position]
        flow.is_sink[sweep.source] = 0
        value = send_to_sinks(network, flow, sweep.source, bound)
        if value < bound:
            bound = value
            sweep.spoilt = sweep.parent.size > 0
        _find_outermost(network, flow, sweep)
        for i in range(sweep.inside.size):
            if sweep.index[sweep.inside.items[i]] == NONE:
                _record_chain(network, flow, sweep, sweep.inside.items[i])
        if sweep.inside.size > 1:
            _contract_inside(network, sweep)
        clear_flow(network, flow)
    return bound
