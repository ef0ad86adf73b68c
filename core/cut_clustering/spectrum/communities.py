"""The communities of an open cluster's children at one alpha, found without looking outside it.

Children are taken by falling value, and each one that no community holds yet sends a flow. A child whose
community has at least the value of the source alone is a helper: if it lay in the source's community, the
source alone would do as well.
"""

from ...flow.dinic import route_excess
from ...flow.network import (
    add_link,
    add_node,
    begin_expansion,
    clear_network,
    find_arc,
    find_node,
    list_arc,
)
from ...jit import kernel
from ...jit.heap import heap_pop, heap_push, item_of, rough_key
from ...jit.lists import INFINITY, NONE
from .cluster_tree import ClusterTree


@kernel
def value_at_alpha(tree: ClusterTree, cluster: int) -> int:
    """f(cluster): the weight of its boundary, plus alpha per member."""
    return tree.cut[cluster] * tree.scale + tree.size[cluster] * tree.alpha


@kernel
def queue_children(tree: ClusterTree, cluster: int) -> None:
    """Forget the communities found at another alpha, and let all children wait for their turn."""
    child = tree.first_child[cluster]
    while child != NONE:
        tree.owner[child] = NONE
        tree.value[child] = 0
        heap_push(tree.waiting, rough_key(value_at_alpha(tree, child), tree.rank[child]))
        tree.steps += 1
        child = tree.next_sibling[child]


@kernel
def _room_of(tree: ClusterTree, child: int) -> int:
    """What a child can keep: alpha per member, and all that its edges carry to the sink."""
    return tree.outer[child] * tree.scale + tree.size[child] * tree.alpha


@kernel
def _expand(tree: ClusterTree, node: int, helper_value: int) -> None:
    network = tree.network
    begin_expansion(network, node)
    graph_arc = tree.first_arc[network.key[node]]
    while graph_arc != NONE:
        arc = find_arc(network, graph_arc)
        if arc == NONE:
            child = tree.head[graph_arc]
            head = find_node(network, child)
            if head == NONE:
                room = INFINITY if tree.value[child] >= helper_value else _room_of(tree, child)
                head = add_node(network, child, room)
            arc = add_link(network, graph_arc, node, head, tree.graph.weight[graph_arc >> 1] * tree.scale)
        list_arc(network, node, arc)
        graph_arc = tree.next_arc[graph_arc]


@kernel
def find_next_community(tree: ClusterTree) -> None:
    """Give the next waiting child its turn."""
    network = tree.network
    source = tree.shuffled[item_of(heap_pop(tree.waiting))]
    if tree.owner[source] != NONE:
        return
    alone = value_at_alpha(tree, source)
    clear_network(network, len(tree.size), len(tree.graph.weight))
    node = add_node(network, source, 0)
    # One more than its edges carry, so that it is left with some.
    network.excess[node] = alone - _room_of(tree, source) + 1
    while True:
        node = route_excess(network)
        if node == NONE:
            break
        _expand(tree, node, alone)
    tree.steps += network.link_count + 1
    tree.value[source] = alone + 1 - network.excess[0]
    for node in network.queue[: network.queued]:
        tree.owner[network.key[node]] = source
