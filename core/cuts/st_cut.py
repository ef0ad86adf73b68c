"""The minimum cut between two vertices, with the flow that proves it."""

from typing import TypedDict

import numpy as np

from ..errors import InvalidRequestError
from ..graph.graph import Graph
from ..graph.named import NamedGraph, WeightedEdge
from ..jit import entry
from ..jit.lists import INFINITY, List, push
from ..model.values import Exact, Vertex, show
from .boundary import arcs_leaving
from .pair_flow import PairFlow, room_on, send_between


class StCut(TypedDict):
    value: Exact
    side: list[str]
    cut_edges: list[WeightedEdge]
    flow: list[WeightedEdge]


@entry
def _cut_between(graph: Graph, flow: PairFlow, source: int, target: int, side: List) -> int:
    """Send a maximum flow, and list in `side` what the source still reaches."""
    value = send_between(graph, flow, source, target, INFINITY)
    lists = graph.lists
    reached = np.zeros(graph.vertex_slots, np.uint8)
    reached[source] = 1
    done = 0
    push(side, source)
    while done < side.size:
        vertex = side.items[done]
        for i in range(lists.start[vertex], lists.start[vertex] + lists.count[vertex]):
            other = graph.head[lists.pool[i]]
            if not reached[other] and room_on(graph, flow, lists.pool[i]) > 0:
                reached[other] = 1
                push(side, other)
        done += 1
    return value


def st_cut(named: NamedGraph, source: Vertex, target: Vertex) -> StCut:
    """`side` is the smallest source side of any minimum cut, so it depends on the graph alone."""
    start, end = named.find(source), named.find(target)
    if start == end:
        raise InvalidRequestError(f"source and target must differ, but both are {show(named.names[start])}")
    flow = PairFlow()
    reached = List()
    value = _cut_between(named.graph, flow, start, end, reached)
    side = reached.array().astype(np.int32)
    edges = np.flatnonzero(flow.sent)
    sent = flow.sent[edges]
    return StCut(
        value=named.weight_of(value),
        side=named.names_of(side),
        cut_edges=named.weighted_edges(arcs_leaving(named.graph, side)),
        flow=named.arc_rows(2 * edges + (sent < 0), named.weights_of(np.abs(sent))),
    )
