"""The edges around a set of vertices."""

import numpy as np

from ..graph.graph import Graph
from ..jit import Int32s, Int64s, entry
from ..jit.lists import List, push


@entry
def _gather(graph: Graph, side: Int32s, arcs: List) -> None:
    inside = np.zeros(graph.vertex_slots, np.uint8)
    for i in range(len(side)):
        inside[side[i]] = 1
    lists = graph.lists
    for i in range(len(side)):
        for place in range(lists.start[side[i]], lists.start[side[i]] + lists.count[side[i]]):
            if not inside[graph.head[lists.pool[place]]]:
                push(arcs, lists.pool[place])


def arcs_leaving(graph: Graph, side: Int32s) -> Int64s:
    arcs = List()
    _gather(graph, side, arcs)
    return arcs.array()
