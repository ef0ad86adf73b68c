"""The edges around a set of vertices."""

import numpy as np

from ..graph.graph import Graph
from ..jit import Int64s, entry
from .pair_flow import PairFlow, fit_flow


@entry
def arcs_leaving(graph: Graph, flow: PairFlow, side: Int64s) -> Int64s:
    """The arcs from `side` to other vertices. This costs the side's arcs, and uses the marks of `flow`."""
    fit_flow(graph, flow)
    lists = graph.lists
    flow.stamp += 2
    most = 0
    for i in range(len(side)):
        flow.mark[side[i]] = flow.stamp
        most += lists.count[side[i]]
    arcs = np.empty(most, np.int64)
    count = 0
    for i in range(len(side)):
        for place in range(lists.start[side[i]], lists.start[side[i]] + lists.count[side[i]]):
            if flow.mark[graph.head[lists.pool[place]]] != flow.stamp:
                arcs[count] = lists.pool[place]
                count += 1
    return arcs[:count]
