"""A flow from one vertex into a set of sinks that costs what it touches.

Every cut separates some vertex from all that precede it in a given order, so one such flow per vertex
meets every cut. In a random order the i-th finds a sink within about m/i arcs: O(m log n) in all, for
each path that a flow needs.
"""

import numpy as np

from ...jit import Bytes, Int32s, Int64s, Struct, entry, kernel
from ...jit.lists import INFINITY, NONE, List, pop, push, scramble
from .compact_graph import CompactGraph

_SCALE_STEP = 4  # by this factor a search lowers the room that it asks of an arc


class SinkFlow(Struct):
    """Between flows, each arc's room is its edge's weight."""

    room: Int64s  # per arc
    touched: List  # edges that may carry flow
    is_sink: Bytes  # per vertex
    mark: Int64s  # per vertex: `stamp` once the latest search has found it
    stamp: int
    via: Int32s  # per vertex: the arc by which it was found
    queue: Int32s
    widest_skipped: int  # the most room on an arc that the latest search found too narrow
    last_sink: int  # a sink that the latest flow reached
    work: int  # arcs read by all flows so far
    give_up_at: int  # a flow stops, short of the maximum, once `work` has passed this


@entry
def _random_keys(compact: CompactGraph) -> Int64s:
    keys = np.zeros(compact.vertex_count, np.int64)
    for arc in range(2 * compact.edge_count):
        keys[compact.head[arc]] += 1
    for vertex in range(compact.vertex_count):
        keys[vertex] = scramble(scramble(vertex + 1) + compact.edge_count) // keys[vertex]
    keys[0] = -1
    return keys


def random_order(compact: CompactGraph) -> Int64s:
    """Vertex 0, then the others. Those with many arcs tend to come early, so few searches cross a hub."""
    return np.argsort(_random_keys(compact))


@entry
def prepare_flow(compact: CompactGraph, flow: SinkFlow) -> None:
    """Start with no flow and no sinks."""
    count = compact.vertex_count
    flow.room = np.empty(2 * compact.edge_count, np.int64)
    for arc in range(2 * compact.edge_count):
        flow.room[arc] = compact.weight[arc >> 1]
    flow.is_sink = np.zeros(count, np.uint8)
    flow.mark = np.zeros(count, np.int64)
    flow.via = np.empty(count, np.int32)
    flow.queue = np.empty(count, np.int32)
    flow.give_up_at = INFINITY


@kernel
def clear_edge(compact: CompactGraph, flow: SinkFlow, edge: int) -> None:
    """Take the flow off one edge."""
    flow.room[2 * edge] = compact.weight[edge]
    flow.room[2 * edge + 1] = compact.weight[edge]


@kernel
def clear_flow(compact: CompactGraph, flow: SinkFlow) -> None:
    """Take the flow off all edges."""
    while flow.touched.size:
        clear_edge(compact, flow, pop(flow.touched))


@kernel
def _augment(compact: CompactGraph, flow: SinkFlow, last: int, amount: int) -> int:
    """Send up to `amount` along the search's path that ends with the arc `last`. Return what was sent."""
    arc = last
    while arc != NONE and amount > 0:
        amount = min(amount, flow.room[arc])
        arc = flow.via[compact.head[arc ^ 1]]
        flow.work += 1
    arc = last
    while arc != NONE and amount > 0:
        if flow.room[arc] == flow.room[arc ^ 1]:
            push(flow.touched, arc >> 1)
        flow.room[arc] -= amount
        flow.room[arc ^ 1] += amount
        arc = flow.via[compact.head[arc ^ 1]]
    return amount


@kernel
def _send_round(compact: CompactGraph, flow: SinkFlow, source: int, wanted: int, width: int) -> int:
    """Search over arcs with `width` of room, and send flow to the sinks found. Return what was sent.

    After a path is found, the search goes on for as long again, in the hope of another.
    """
    flow.stamp += 1
    flow.mark[source] = flow.stamp
    flow.via[source] = NONE
    flow.queue[0] = source
    flow.widest_skipped = 0
    began = flow.work
    sent = 0
    done = 0
    found = 1
    work_limit = flow.give_up_at
    while done < found and flow.work <= work_limit:
        arc = compact.first[flow.queue[done]]
        done += 1
        while arc != NONE:
            other = compact.head[arc]
            flow.work += 1
            if flow.mark[other] == flow.stamp:
                pass
            elif flow.room[arc] < width:
                flow.widest_skipped = max(flow.widest_skipped, flow.room[arc])
            elif flow.is_sink[other]:
                amount = _augment(compact, flow, arc, wanted - sent)
                sent = sent + amount
                flow.last_sink = other
                if sent == wanted:
                    return sent
                if amount > 0:
                    work_limit = flow.work + (flow.work - began)
                if flow.room[arc] > 0:
                    break  # the way to this vertex is full
            else:
                flow.mark[other] = flow.stamp
                flow.via[other] = arc
                flow.queue[found] = other
                found += 1
            arc = compact.after[arc]
    return sent


@kernel
def send_to_sinks(compact: CompactGraph, flow: SinkFlow, source: int, wanted: int) -> int:
    """Send `wanted`, or the maximum if that is less, and return it. Arcs with much room are tried first."""
    missing = wanted
    width = wanted // _SCALE_STEP + 1
    while missing > 0:
        sent = _send_round(compact, flow, source, missing, min(width, missing))
        missing -= sent
        if sent == 0:
            if flow.widest_skipped == 0:
                break
            width = flow.widest_skipped // _SCALE_STEP + 1
    return wanted - missing
