"""A flow from one vertex into a set of sinks that costs what it touches.

Every cut separates some vertex from all that precede it in a given order, so one such flow per vertex
meets every cut. In a random order the i-th finds a sink within about m/i arcs: O(m log n) in all, for
each path that a flow needs.
"""

import numpy as np

from ..jit import Bytes, Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import INFINITY, NONE, List, pop, push, scramble
from .network import Network

_SCALE_STEP = 4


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
    served: int  # a sink that the latest flow reached
    work: int  # arcs read by all flows so far


@entry
def _draw_lots(network: Network) -> Int64s:
    lots = np.zeros(network.vertex_count, np.int64)
    for arc in range(2 * network.edge_count):
        lots[network.head[arc]] += 1
    for vertex in range(network.vertex_count):
        lots[vertex] = scramble(scramble(vertex + 1) + network.edge_count) // lots[vertex]
    return lots


def random_order(network: Network) -> Int64s:
    """Vertices with many arcs tend to come early, so that few searches pass through a hub."""
    return np.argsort(_draw_lots(network))


@kernel
def prepare_flow(network: Network, flow: SinkFlow) -> None:
    """No flow and no sinks."""
    count = network.vertex_count
    flow.room = np.empty(2 * network.edge_count, np.int64)
    for arc in range(2 * network.edge_count):
        flow.room[arc] = network.weight[arc >> 1]
    flow.is_sink, flow.mark = np.zeros(count, np.uint8), np.zeros(count, np.int64)
    flow.via, flow.queue = np.empty(count, np.int32), np.empty(count, np.int32)


@kernel
def clear_edge(network: Network, flow: SinkFlow, edge: int) -> None:
    flow.room[2 * edge] = flow.room[2 * edge + 1] = network.weight[edge]


@kernel
def clear_flow(network: Network, flow: SinkFlow) -> None:
    while flow.touched.size:
        clear_edge(network, flow, pop(flow.touched))


@kernel
def _augment(network: Network, flow: SinkFlow, last: int, amount: int) -> int:
    """Send up to `amount` along the search's path that ends with the arc `last`."""
    arc = last
    while arc != NONE and amount > 0:
        amount = min(amount, flow.room[arc])
        arc = flow.via[network.head[arc ^ 1]]
        flow.work += 1
    arc = last
    while arc != NONE and amount > 0:
        if flow.room[arc] == flow.room[arc ^ 1]:
            push(flow.touched, arc >> 1)
        flow.room[arc] -= amount
        flow.room[arc ^ 1] += amount
        arc = flow.via[network.head[arc ^ 1]]
    return amount


@kernel
def _send_round(network: Network, flow: SinkFlow, source: int, wanted: int, width: int) -> int:
    """Search over arcs with `width` of room, and serve the sinks found for as long as that keeps paying."""
    flow.stamp += 1
    flow.mark[source] = flow.stamp
    flow.via[source] = NONE
    flow.queue[0] = source
    flow.widest_skipped = 0
    began = flow.work
    sent = 0
    done = 0
    found = 1
    patience = INFINITY
    while done < found and flow.work - began <= patience:
        arc = network.first[flow.queue[done]]
        done += 1
        while arc != NONE:
            other = network.head[arc]
            flow.work += 1
            if flow.mark[other] == flow.stamp:
                pass
            elif flow.room[arc] < width:
                flow.widest_skipped = max(flow.widest_skipped, flow.room[arc])
            elif flow.is_sink[other]:
                amount = _augment(network, flow, arc, wanted - sent)
                sent = sent + amount
                flow.served = other
                if sent == wanted:
                    return sent
                if amount > 0:
                    patience = 2 * (flow.work - began)
                if flow.room[arc] > 0:
                    break  # the way to this vertex is full
            else:
                flow.mark[other] = flow.stamp
                flow.via[other] = arc
                flow.queue[found] = other
                found += 1
            arc = network.after[arc]
    return sent


@kernel
def send_to_sinks(network: Network, flow: SinkFlow, source: int, wanted: int) -> int:
    """Send `wanted`, or the maximum if that is less. Wide arcs go first, so light edges do not distract."""
    missing = wanted
    width = wanted // _SCALE_STEP + 1
    while missing > 0:
        sent = _send_round(network, flow, source, missing, min(width, missing))
        missing -= sent
        if sent == 0:
            if flow.widest_skipped == 0:
                break
            width = flow.widest_skipped // _SCALE_STEP + 1
    return wanted - missing
