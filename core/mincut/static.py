"""Solves one component from scratch: shrink it, then sweep what is left."""

from typing import NamedTuple

import numpy as np

from ..graph.graph import Graph
from ..jit import Int32s
from ..jit.lists import INFINITY, NONE
from .contraction import shrink
from .nested_cuts import Sweep, sweep_cuts
from .network import Network, copy_component, link_arcs
from .sink_flow import SinkFlow, random_order


class NestedCuts(NamedTuple):
    """A maximal family of minimum cuts that do not cross: the cactus, with each cycle cut into triangles.

    They form a tree. A node's number is below its parent's, the root is last, and the vertices in and
    below any other node are one side of a minimum cut.
    """

    value: int
    members: Int32s  # the component's vertices
    nodes: Int32s  # per member
    parent: Int32s  # per node; the root is its own
    links: Int32s  # rows of two nodes: all pairs that an edge joins
    work: int  # arcs that the flows read


def solve(graph: Graph, members: Int32s) -> NestedCuts:
    """All minimum cuts of a component of two or more vertices."""
    network = Network()
    flow = SinkFlow()
    copy_component(graph, members, network)
    went, bound = shrink(network, INFINITY, minimum_only=True)
    while True:
        head = network.head[: 2 * network.edge_count].copy()
        sweep = Sweep()
        bound = sweep_cuts(network, flow, sweep, random_order(network), bound)
        if not sweep.spoilt:
            break
        network.head = head
        link_arcs(network)
        further, bound = shrink(network, bound, minimum_only=True)
        went = further[went]
    root = sweep.parent.size
    node = sweep.node
    parent = np.append(sweep.parent.array(), root).astype(np.int32)
    node[node == NONE] = parent[parent == NONE] = root
    return NestedCuts(bound, members, node[went], parent, node[head].reshape(-1, 2), flow.work)
