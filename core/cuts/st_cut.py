"""The minimum cut between two vertices, with the flow that proves it."""

from typing import TypedDict

import numpy as np

from ..errors import InvalidRequestError
from ..graph.graph import Graph
from ..graph.named import NamedGraph, WeightedEdge
from ..jit import Int64s, entry
from ..jit.lists import INFINITY, push
from ..model.values import Exact, Vertex, show
from .boundary import arcs_leaving
from .pair_flow import BACKWARD, PairFlow, room_on, send_between


class StCut(TypedDict):
    value: Exact
    side: list[str]
    cut_edges: list[WeightedEdge]
    flow: list[WeightedEdge]


@entry
def _send_maximum(graph: Graph, flow: PairFlow, source: int, target: int) -> int:
    return send_between(graph, flow, source, target, INFINITY)


@entry
def _finish_forward_search(graph: Graph, flow: PairFlow) -> None:
    """After a maximum flow: go on until the source's search has found all that it can reach."""
    lists = graph.lists
    search = flow.forward
    while search.done < search.found.size:
        vertex = search.found.items[search.done]
        for i in range(lists.start[vertex], lists.start[vertex] + lists.count[vertex]):
            other = graph.head[lists.pool[i]]
            if flow.mark[other] != flow.stamp and room_on(graph, flow, lists.pool[i]) > 0:
                flow.mark[other] = flow.stamp
                push(search.found, other)
        search.done += 1


def _maximum_flow(named: NamedGraph, flow: PairFlow, source: Vertex, target: Vertex) -> int:
    """Send a maximum flow between two vertices that a user names, and return its value."""
    start = named.find(source)
    end = named.find(target)
    if start == end:
        raise InvalidRequestError(f"source and target must differ, but both are {show(named.names[start])}")
    return _send_maximum(named.graph, flow, start, end)


def nearer_side(named: NamedGraph, flow: PairFlow, source: Vertex, target: Vertex) -> tuple[int, Int64s]:
    """The value of the lightest cut between two vertices, and whichever side of one was found first.

    The side starts with the vertex that it belongs to. Raises as `st_cut` does.
    """
    value = _maximum_flow(named, flow, source, target)
    return value, (flow.backward if flow.closed_direction == BACKWARD else flow.forward).found.array().copy()


def st_cut(named: NamedGraph, flow: PairFlow, source: Vertex, target: Vertex) -> StCut:
    """The lightest cut between two vertices, at the cost of its search and its reply.

    `side` is the smallest source side of any such cut, so it depends on the graph alone. `flow` is scratch
    space.

    Raises:
        UnknownVertexError: if the graph has no such vertex.
        InvalidRequestError: if both are the same vertex.
    """
    value = _maximum_flow(named, flow, source, target)
    _finish_forward_search(named.graph, flow)
    side = flow.forward.found.array()
    edges = np.unique(flow.touched.array())
    edges = edges[flow.sent[edges] != 0]
    sent = flow.sent[edges]
    return StCut(
        value=named.weight_of(value),
        side=named.names_of(side),
        cut_edges=named.weighted_edges(arcs_leaving(named.graph, flow, side)),
        flow=named.arc_rows(2 * edges + (sent < 0), named.weights_of(np.abs(sent))),
    )
