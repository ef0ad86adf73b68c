"""The inner flow, which proves Flake's inner bound under both methods.

Inside each cluster, the representative sends every other member at least alpha. Split the cluster into P
and Q, with the representative in P. Then at least alpha |Q| flows from P to Q, so the edges between them
weigh at least that.

All quantities are integers: weights count `scale` times, which makes alpha whole.
"""

from ..flow.network import Network
from ..graph.graph import Graph
from ..jit import Int32s, Int64s, Struct, kernel
from ..jit.index_set import IndexSet
from ..jit.lists import NONE, List, grown32, grown64, push
from .partition import Partition


class Workspace(Struct):
    """Scratch space for flows. Levels that are not updated at the same time share one."""

    network: Network
    seen: IndexSet  # the vertices that the current search has found
    via: List  # the arc by which each was found
    reached: IndexSet  # members that a supply was shown to reach, since the flow last changed
    repaired: IndexSet  # the clusters that searches have worked on
    effort: List  # the steps spent on each


class InnerFlow(Struct):
    """The flows of all clusters of one level. A member's *demand* is alpha plus its `extra_demand`.

    Between writes no member is *short*, that is, gets less than its demand. During a write the flow still
    respects the weights, but members may be short. Each of those is in `pending`, or its cluster in `stale`.
    """

    graph: Graph
    partition: Partition
    work: Workspace
    alpha: int
    scale: int
    alpha_only: bool  # whether repairs ignore `extra_demand`, and keep fresh flows inside the cluster

    flow: Int64s  # per edge inside a cluster, along its even arc
    surplus: Int64s  # per vertex: its net inflow less its demand
    extra_demand: Int64s  # per vertex: what the method wants it to get beyond alpha
    parent: Int32s  # per vertex: an arc by which flow once reached it. Only a hint.
    pending: List  # members that may be short
    spare: List  # members that may have a surplus to send back
    stale: IndexSet  # clusters whose flow must be computed afresh
    flows: int  # flow computations in this write


@kernel
def fit_inner_flow(inner: InnerFlow) -> None:
    """Follow the growth of the graph's arrays."""
    vertices = len(inner.graph.degree)
    edges = len(inner.graph.weight)
    if len(inner.flow) < edges:
        inner.flow = grown64(inner.flow, edges, 0)
    if len(inner.surplus) < vertices:
        inner.surplus = grown64(inner.surplus, vertices, 0)
        inner.extra_demand = grown64(inner.extra_demand, vertices, 0)
        inner.parent = grown32(inner.parent, vertices, NONE)
        inner.stale.index = grown32(inner.stale.index, vertices, 0)


@kernel
def along(arc: int, flow: int) -> int:
    """Turn a flow along an edge's even arc into the flow along `arc`, or back."""
    return -flow if arc & 1 else flow


@kernel
def capacity_of(inner: InnerFlow, arc: int) -> int:
    return inner.graph.weight[arc >> 1] * inner.scale


@kernel
def residual_of(inner: InnerFlow, arc: int) -> int:
    """How much more an arc inside a cluster can carry."""
    return capacity_of(inner, arc) - along(arc, inner.flow[arc >> 1])


@kernel
def balance(inner: InnerFlow, vertex: int) -> int:
    """What a member gets beyond the demand that counts now. It is negative if the member is short."""
    return inner.surplus[vertex] + (inner.extra_demand[vertex] if inner.alpha_only else 0)


@kernel
def add_flow(inner: InnerFlow, arc: int, amount: int) -> None:
    """Send `amount` more along an arc inside a cluster, and update the surplus at both ends."""
    inner.flow[arc >> 1] += along(arc, amount)
    inner.surplus[inner.graph.head[arc ^ 1]] -= amount
    inner.surplus[inner.graph.head[arc]] += amount


@kernel
def reset_balance(inner: InnerFlow, vertex: int, extra_demand: int) -> None:
    """Record that no flow enters or leaves `vertex`."""
    inner.surplus[vertex] = -inner.alpha - extra_demand
    inner.extra_demand[vertex] = extra_demand
    inner.parent[vertex] = NONE


@kernel
def follow_inner_edge(inner: InnerFlow, edge: int, old_weight: int) -> None:
    """Take in a new weight of an edge inside a cluster. It matters only if the flow now fills the edge."""
    graph = inner.graph
    if old_weight == 0:
        inner.flow[edge] = 0
    arc = 2 * edge + (inner.flow[edge] < 0)  # the direction of the flow
    if graph.weight[edge] < old_weight and residual_of(inner, arc) <= 0:
        add_flow(inner, arc, residual_of(inner, arc))
        tail, head = graph.head[arc ^ 1], graph.head[arc]
        push(inner.spare, tail)
        push(inner.pending, head)
        push(inner.pending, tail)
