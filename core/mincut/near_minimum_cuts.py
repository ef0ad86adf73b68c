"""Lists suspects for all cuts up to a base well above the minimum.

Where weights differ, the minimum cut tends to be the only one of its weight, and each insertion across it
would need a static solution. After a survey, the value can rise as far as the base by local flows alone.
"""

from typing import NamedTuple

import numpy as np

from ..graph.graph import Graph
from ..jit import Int32s, Int64s, entry
from ..jit.lists import List, push
from .contraction import shrink
from .network import Network, copy_component
from .sink_flow import SinkFlow, clear_flow, prepare_flow, random_order, send_to_sinks


class Survey(NamedTuple):
    """A cut that weighs at most `base` separates some `us[i]` and `vs[i]`, and weighs at least `floors[i]`.

    The lowest floor is the minimum cut, and such a cut separates its pair.
    """

    base: int
    us: Int32s
    vs: Int32s
    floors: Int64s
    work: int  # arcs that the flows read


@entry
def _find_suspects(network: Network, flow: SinkFlow, order: Int64s, base: int, rows: List) -> None:
    """A cut separates some source from all earlier vertices, so also from a nearby one that it served."""
    prepare_flow(network, flow)
    for position in range(1, len(order)):
        flow.is_sink[order[position - 1]] = 1
        value = send_to_sinks(network, flow, order[position], base + 1)
        clear_flow(network, flow)
        if value <= base:
            push(rows, order[position])
            push(rows, flow.served)
            push(rows, value)


def survey(graph: Graph, members: Int32s) -> Survey:
    """The base is the degree of one of the lighter vertices: many insertions away, yet cheap to prove."""
    network = Network()
    flow = SinkFlow()
    rows = List()
    copy_component(graph, members, network)
    lighter = min(len(members) // 2, 16 + len(members) // 256)
    base = int(np.partition(network.degree, lighter)[lighter])
    went, _ = shrink(network, base, minimum_only=False)
    _find_suspects(network, flow, random_order(network), base, rows)
    member = np.empty(network.vertex_count, np.int32)
    member[went] = members
    sources, sinks, floors = rows.array().reshape(-1, 3).T
    return Survey(base, member[sources], member[sinks], floors.copy(), flow.work)
