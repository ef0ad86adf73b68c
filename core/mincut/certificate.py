"""The steps that prove no cut to be lighter than a value: one flow per vertex, into the earlier ones."""

import numpy as np

from ..graph.named import NamedGraph, exact_texts
from ..jit import Int64s, entry
from ..jit.lists import List, pop, push
from ..model.progress import STEPS_PER_REPORT, Progress
from .replies import CertificateStep
from .static.compact_graph import CompactGraph, copy_component
from .static.sink_flow import SinkFlow, clear_edge, prepare_flow, random_order, send_to_sinks

_ROWS_PER_REPORT = 10_000  # turning a row into text costs as much as reading many arcs


@entry
def _send_flows(
    compact: CompactGraph, flow: SinkFlow, order: Int64s, start: int, value: int, rows: List, ends: List
) -> None:
    """Send the flows of `order[start:]`, until it is time for a report.

    Fill `rows` with an arc and an amount for each edge of each flow, and `ends` with where each flow ends.
    """
    work_limit = flow.work + STEPS_PER_REPORT
    rows.size = 0
    ends.size = 0
    for position in range(start, len(order)):
        flow.is_sink[order[position - 1]] = 1
        send_to_sinks(compact, flow, order[position], value)
        while flow.touched.size:
            edge = pop(flow.touched)
            amount = compact.weight[edge] - flow.room[2 * edge]
            if amount != 0:
                push(rows, 2 * edge + (amount < 0))
                push(rows, abs(amount))
            clear_edge(compact, flow, edge)
        push(ends, rows.size // 2)
        if flow.work > work_limit or rows.size > 2 * _ROWS_PER_REPORT:
            return


def prove(
    named: NamedGraph, members: Int64s, value: int, progress: Progress
) -> tuple[str, list[CertificateStep]]:
    """The root and the steps, for a component whose minimum cut is `value`."""
    compact = CompactGraph()
    flow = SinkFlow()
    rows = List()
    ends = List()
    copy_component(named.graph, members, compact)
    prepare_flow(compact, flow)
    order = random_order(compact)
    steps: list[CertificateStep] = []
    while (done := len(steps) + 1) < len(order):
        _send_flows(compact, flow, order, done, value, rows, ends)
        arcs = rows.array()[::2]
        tails = named.names_of(members[compact.head[arcs ^ 1]])
        heads = named.names_of(members[compact.head[arcs]])
        edges = list(zip(tails, heads, exact_texts(rows.array()[1::2], named.unit), strict=True))
        bounds = np.append(0, ends.array()).tolist()
        for i, source in enumerate(named.names_of(members[order[done : done + ends.size]])):
            steps.append(CertificateStep(source=source, flow=edges[bounds[i] : bounds[i + 1]]))
        progress(flow.work)
    return named.names[members[order[0]]], steps
