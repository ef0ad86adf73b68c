"""Finds pairs of vertices that cover all cuts up to a weight well above the minimum.

Where weights differ, the minimum cut tends to be the only one of its weight, and each insertion across it
would need a static solution. With these pairs, the value can rise as far as that weight by local flows.
"""

from typing import NamedTuple

import numpy as np

from ...graph.graph import Graph
from ...jit import Int64s, entry
from ...jit.lists import List, push
from ..heap import IndexedHeap
from .compact_graph import CompactGraph, copy_component
from .contraction import contract_safe_edges
from .sink_flow import SinkFlow, clear_flow, prepare_flow, random_order, send_to_sinks


class NearMinimumCuts(NamedTuple):
    """A cut that weighs at most `limit` separates some `us[i]` and `vs[i]`, and weighs at least `floors[i]`.

    The lowest floor is the minimum cut, and such a cut separates its pair.
    """

    limit: int
    us: Int64s
    vs: Int64s
    floors: Int64s
    work: int  # arcs that the flows read


@entry
def _find_pairs(compact: CompactGraph, flow: SinkFlow, order: Int64s, limit: int, rows: List) -> None:
    """Append a source, a sink and a flow's value to `rows` for each flow that ends at or below `limit`.

    Every cut separates some source from all earlier vertices, and so from any sink that its flow reached.
    """
    for position in range(1, len(order)):
        flow.is_sink[order[position - 1]] = 1
        value = send_to_sinks(compact, flow, order[position], limit + 1)
        clear_flow(compact, flow)
        if value <= limit:
            push(rows, order[position])
            push(rows, flow.last_sink)
            push(rows, value)


def near_minimum_cuts(graph: Graph, members: Int64s) -> NearMinimumCuts:
    """Cover the light cuts of the component `members`.

    The limit is the degree of one of the lighter vertices: many insertions away, yet cheap to prove.
    """
    compact = CompactGraph()
    flow = SinkFlow()
    rows = List()
    copy_component(graph, members, compact)
    lighter = min(len(members) // 2, 16 + len(members) // 256)
    limit = int(np.partition(compact.degree, lighter)[lighter])
    contract_safe_edges(compact, flow, IndexedHeap(), limit, minimum_only=False)
    prepare_flow(compact, flow)
    _find_pairs(compact, flow, random_order(compact), limit, rows)
    member = np.empty(compact.vertex_count, np.int64)  # per vertex of the copy: any member in it
    member[compact.vertex_of] = members
    sources, sinks, floors = rows.array().reshape(-1, 3).T
    return NearMinimumCuts(limit, member[sources], member[sinks], floors.copy(), flow.work)
