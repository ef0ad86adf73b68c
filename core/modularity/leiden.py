"""Leiden's algorithm (Traag, Waltman and van Eck, "From Louvain to Leiden"), with a limit on sizes.

An iteration moves nodes between communities, refines each community into parts, makes each part a node,
and repeats that on the smaller graph. A *community* here is one of the sets that it proposes. Four things
differ from the paper:

- A community may not grow beyond what its best vertex could supply with alpha.
- A node joins a community only over edges that can carry alpha for the smaller of the two.
- The refinement takes the best merge, not a random one. The inner flow proves connectivity afterwards.
- Nodes may get a bonus for staying in their `home` community, which keeps needless moves away.

The result depends on the order of the nodes and on the seed, but not on the order of arcs.
"""

import numpy as np

from ..jit import Bytes, Int32s, Int64s, Struct, kernel
from ..jit.lists import NONE, List, pop, push, scramble
from .subgraph import Subgraph, clear_subgraph

# Nodes are shuffled within runs of this length, so that a large graph is still read nearly in order.
_SHUFFLED_RUN = 4096
# Later sweeps over the nodes gain next to nothing.
_MOST_SWEEPS = 12


class Leiden(Struct):
    """Scratch space. The caller fills `base`, with a community below `base.count` for each node."""

    base: Subgraph
    alpha: float  # in units of weight; 0 for no bound
    aggregate: Subgraph  # the graphs of parts take turns in these two
    next_aggregate: Subgraph
    node_of: Int32s  # per base node: the node that holds it in the current graph
    order: Int32s  # the movable nodes, shuffled
    active: Bytes  # per node: whether a neighbour has moved since it was last looked at

    volume: Int64s  # per community
    size: Int32s
    limit: Int32s  # may be too high once a node has left
    unused: List  # the empty communities

    part: Int32s  # per node
    part_volume: Int64s  # per part
    next_in_part: Int32s  # per node: chains the nodes of a part
    first_in_part: Int32s  # per part

    # The weight from one node or part to each group next to it. It is 0 again between uses.
    weight_to: Int64s
    neighbours: Int32s  # the groups for which it is not 0


@kernel
def _fit(leiden: Leiden) -> None:
    count = leiden.base.count
    if len(leiden.node_of) < count:
        leiden.node_of = np.empty(count, np.int32)
        leiden.order = np.empty(count, np.int32)
        leiden.active = np.empty(count, np.uint8)
        leiden.volume = np.empty(count, np.int64)
        leiden.size = np.empty(count, np.int32)
        leiden.limit = np.empty(count, np.int32)
        leiden.part = np.empty(count, np.int32)
        leiden.part_volume = np.empty(count, np.int64)
        leiden.next_in_part = np.empty(count, np.int32)
        leiden.first_in_part = np.empty(count, np.int32)
        leiden.weight_to = np.zeros(count, np.int64)
        leiden.neighbours = np.empty(count + 1, np.int32)


@kernel
def weigh_communities(leiden: Leiden) -> None:
    """Add up the volume and the size of each community of `base`, and list the empty ones."""
    graph = leiden.base
    _fit(leiden)
    for community in range(graph.count):
        leiden.volume[community] = 0
        leiden.size[community] = 0
    for node in range(graph.count):
        leiden.volume[graph.community[node]] += graph.volume[node]
        leiden.size[graph.community[node]] += graph.size[node]
    leiden.unused.size = 0
    for community in range(graph.count):
        if leiden.size[community] == 0:
            push(leiden.unused, community)


@kernel
def _shuffle(leiden: Leiden, graph: Subgraph, seed: int) -> None:
    order = leiden.order
    for i in range(graph.count - graph.fixed):
        choices = i % _SHUFFLED_RUN + 1
        other = i - (scramble(seed + i) * choices >> 32)
        order[i] = order[other]
        order[other] = graph.fixed + i


@kernel
def _add_weights(leiden: Leiden, graph: Subgraph, node: int, group_of: Int32s, found: int) -> int:
    """Add the node's edges to `weight_to`, by the group of their other end.

    `neighbours` lists `found` groups before the call. Return how many it lists afterwards.
    """
    weight_to = leiden.weight_to
    neighbours = leiden.neighbours
    for arc in range(graph.start[node], graph.start[node + 1]):
        group = group_of[graph.head[arc]]
        neighbours[found] = group
        found += int(weight_to[group] == 0)
        weight_to[group] += graph.weight[arc]
    return found


@kernel
def _may_join(leiden: Leiden, graph: Subgraph, node: int, community: int, weight: int) -> bool:
    """Whether the union has a chance to pass its proof, with edges of this weight between the two."""
    size = graph.size[node]
    if leiden.size[community] + size > max(leiden.limit[community], graph.limit[node]):
        return False
    return float(weight) >= leiden.alpha * float(min(leiden.size[community], size))


@kernel
def _best_community(
    leiden: Leiden, graph: Subgraph, node: int, density: float, home: int, bonus: float
) -> int:
    """Where a node, which has been taken out of its community, adds most. NONE stands for a new community."""
    own = best = int(graph.community[node])
    expected = density * float(graph.volume[node])  # its weight to a community, per unit of that one's volume
    home_bonus = bonus * float(graph.volume[node])
    found = _add_weights(leiden, graph, node, graph.community, 0)
    best_gain = float(leiden.weight_to[own]) - expected * float(leiden.volume[own])
    if own == home:
        best_gain += home_bonus
    for i in range(found):
        community = int(leiden.neighbours[i])
        weight = leiden.weight_to[community]
        gain = float(weight) - expected * float(leiden.volume[community])
        leiden.weight_to[community] = 0
        if community == home:
            gain += home_bonus
        is_better = gain > best_gain or (gain == best_gain and best != own and community < best)
        if is_better and _may_join(leiden, graph, node, community, weight):
            best = community
            best_gain = gain
    return NONE if best_gain < 0 and graph.size[node] <= graph.limit[node] else best


@kernel
def _move_nodes(leiden: Leiden, graph: Subgraph, density: float, home: int, bonus: float) -> int:
    """Move each node to its best community, then those whose neighbours have moved. Return the moves."""
    for node in range(graph.count):
        leiden.active[node] = 1
        leiden.limit[graph.community[node]] = 0
    for node in range(graph.count):
        leiden.limit[graph.community[node]] = max(leiden.limit[graph.community[node]], graph.limit[node])
    moves = 0
    for _ in range(_MOST_SWEEPS):
        moves_before = moves
        for i in range(graph.count - graph.fixed):
            node = leiden.order[i]
            if not leiden.active[node]:
                continue
            leiden.active[node] = 0
            own = graph.community[node]
            leiden.volume[own] -= graph.volume[node]
            leiden.size[own] -= graph.size[node]
            best = _best_community(leiden, graph, node, density, home, bonus)
            if best == NONE:
                best = pop(leiden.unused)
                leiden.limit[best] = 0
            leiden.volume[best] += graph.volume[node]
            leiden.size[best] += graph.size[node]
            if best == own:
                continue
            moves += 1
            graph.community[node] = best
            leiden.limit[best] = max(leiden.limit[best], graph.limit[node])
            if leiden.size[own] == 0:
                push(leiden.unused, own)
            for arc in range(graph.start[node], graph.start[node + 1]):
                leiden.active[graph.head[arc]] |= graph.community[graph.head[arc]] != best
        if moves == moves_before:
            break
    return moves


@kernel
def _refine(leiden: Leiden, graph: Subgraph, density: float) -> bool:
    """Within each community, let every node that is still alone join its best part. Return whether one did.

    A part is named after its first node.
    """
    part = leiden.part
    is_alone = leiden.active
    for node in range(graph.count):
        part[node] = node
        leiden.part_volume[node] = graph.volume[node]
        is_alone[node] = 1
    merged = False
    for i in range(graph.count - graph.fixed):
        node = leiden.order[i]
        if not is_alone[node]:
            continue
        expected = density * float(graph.volume[node])
        best = NONE
        best_gain = 0.0
        for j in range(_add_weights(leiden, graph, node, part, 0)):
            other = int(leiden.neighbours[j])
            if other >= graph.fixed and graph.community[other] == graph.community[node]:
                gain = float(leiden.weight_to[other]) - expected * float(leiden.part_volume[other])
                if gain > best_gain or (gain == best_gain and other < best):
                    best = other
                    best_gain = gain
            leiden.weight_to[other] = 0
        if best != NONE:
            part[node] = best
            leiden.part_volume[best] += graph.volume[node]
            is_alone[best] = 0
            merged = True
    return merged


@kernel
def _take_communities_as_parts(leiden: Leiden, graph: Subgraph) -> bool:
    """Make each community's movable nodes one part. Return whether any part has more than one node."""
    first_node = leiden.first_in_part
    for node in range(graph.fixed, graph.count):
        first_node[graph.community[node]] = NONE
    merged = False
    for node in range(graph.fixed, graph.count):
        if first_node[graph.community[node]] == NONE:
            first_node[graph.community[node]] = node
        else:
            merged = True
        leiden.part[node] = first_node[graph.community[node]]
    return merged


@kernel
def _aggregate(leiden: Leiden, graph: Subgraph, smaller: Subgraph) -> None:
    """Make `smaller` the graph of parts. `part` then holds each node's node there."""
    part = leiden.part
    number = leiden.order  # per first node of a part; the order is not needed any more
    count = 0
    for node in range(graph.count):
        if part[node] == node:
            number[node] = count
            leiden.first_in_part[count] = NONE
            count += 1
    for node in range(graph.count):
        part[node] = number[part[node]]
        leiden.next_in_part[node] = leiden.first_in_part[part[node]]
        leiden.first_in_part[part[node]] = node

    clear_subgraph(smaller, graph.fixed, count, graph.start[graph.count])
    arcs = 0
    for new in range(count):
        node = leiden.first_in_part[new]
        smaller.community[new] = graph.community[node]
        smaller.volume[new] = 0
        smaller.size[new] = 0
        smaller.limit[new] = 0
        found = 0
        while node != NONE:
            smaller.volume[new] += graph.volume[node]
            smaller.size[new] += graph.size[node]
            smaller.limit[new] = max(smaller.limit[new], graph.limit[node])
            found = _add_weights(leiden, graph, node, part, found)
            node = leiden.next_in_part[node]
        for i in range(found):
            other = leiden.neighbours[i]
            if other != new:
                smaller.head[arcs] = other
                smaller.weight[arcs] = leiden.weight_to[other]
                arcs += 1
            leiden.weight_to[other] = 0
        smaller.start[new + 1] = arcs


@kernel
def leiden_iteration(leiden: Leiden, density: float, home: int, bonus: float, seed: int) -> int:
    """Improve the communities of `base`, and return the number of moves.

    `density` is the resolution over twice the total weight. A node in the community `home` (or NONE) gets
    `bonus` times its volume.
    """
    graph = base = leiden.base
    smaller, spare = leiden.aggregate, leiden.next_aggregate
    weigh_communities(leiden)
    for node in range(base.count):
        leiden.node_of[node] = node
    moves = 0
    while True:
        seed = scramble(seed + 1)
        _shuffle(leiden, graph, seed)
        moves += _move_nodes(leiden, graph, density, home, bonus)
        if not _refine(leiden, graph, density) and not _take_communities_as_parts(leiden, graph):
            break
        _aggregate(leiden, graph, smaller)
        for node in range(base.count):
            leiden.node_of[node] = leiden.part[leiden.node_of[node]]
        graph = smaller
        smaller, spare = spare, smaller
    for node in range(base.count):
        base.community[node] = graph.community[leiden.node_of[node]]
    return moves


@kernel
def quality(leiden: Leiden, density: float) -> float:
    """After an iteration: the communities' modularity, times twice the total weight."""
    graph = leiden.base
    inside = 0
    expected = 0.0
    for node in range(graph.count):
        expected += density * float(leiden.volume[node]) * float(leiden.volume[node])
        for arc in range(graph.start[node], graph.start[node + 1]):
            if graph.community[graph.head[arc]] == graph.community[node]:
                inside += graph.weight[arc]
    return float(inside) - expected
