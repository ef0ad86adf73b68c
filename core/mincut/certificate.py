"""The steps that prove no cut to be lighter than a value: one flow per vertex, into the earlier ones."""

from typing import TypedDict

import numpy as np

from ..graph.named import NamedGraph, exact_texts
from ..jit import Int32s, Int64s, entry
from ..jit.lists import List, pop, push
from .network import Network, copy_component
from .sink_flow import SinkFlow, clear_edge, prepare_flow, random_order, send_to_sinks


class Step(TypedDict):
    source: str
    flow: list[tuple[str, str, str]]


@entry
def _send_all(network: Network, flow: SinkFlow, order: Int64s, value: int, rows: List) -> Int64s:
    """Append an arc and an amount for each edge of each flow; return the rows so far at each position."""
    prepare_flow(network, flow)
    ends = np.zeros(len(order), np.int64)
    for position in range(1, len(order)):
        flow.is_sink[order[position - 1]] = 1
        send_to_sinks(network, flow, order[position], value)
        while flow.touched.size:
            edge = pop(flow.touched)
            amount = network.weight[edge] - flow.room[2 * edge]
            if amount != 0:
                push(rows, 2 * edge + (amount < 0))
                push(rows, abs(amount))
            clear_edge(network, flow, edge)
        ends[position] = rows.size // 2
    return ends


def prove(named: NamedGraph, members: Int32s, value: int) -> tuple[str, list[Step]]:
    """The root and the steps, for a component whose minimum cut is `value`."""
    network = Network()
    rows = List()
    copy_component(named.graph, members, network)
    order = random_order(network)
    ends = _send_all(network, SinkFlow(), order, value, rows).tolist()
    arcs = rows.array()[::2]
    amounts = rows.array()[1::2]
    head = members[network.head]
    tails, heads = named.names_of(head[arcs ^ 1]), named.names_of(head[arcs])
    texts = exact_texts(amounts, named.unit)
    root, *sources = named.names_of(members[order])
    return root, [
        Step(source=source, flow=list(zip(tails[start:end], heads[start:end], texts[start:end], strict=True)))
        for source, start, end in zip(sources, ends[:-1], ends[1:], strict=True)
    ]
