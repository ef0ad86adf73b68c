"""The tree of all sets that are a cluster at some alpha, as far as it has been found.

Levels nest, so these sets form a tree whose leaves are the vertices. A cluster is *open* while further
clusters may lie between it and its children. The search for those needs only a small graph: each child is
contracted to one node, and all that lies outside the cluster is a sink.
"""

import numpy as np

from ...flow.network import Network
from ...graph.adjacency import arcs_of
from ...graph.graph import Graph
from ...graph.named import NamedGraph
from ...jit import Floats, Int32s, Int64s, Struct, entry, kernel
from ...jit.lists import NONE, List, push


class ClusterTree(Struct):
    """A leaf has its vertex's number. The `root` holds all vertices, and ends at alpha 0."""

    graph: Graph
    root: int
    count: int  # of the cluster numbers taken
    size: Int64s  # per cluster
    cut: Int64s
    volume: Int64s
    parent: Int32s  # NONE for the root, and for unused numbers
    first_child: Int32s
    next_sibling: Int32s
    ends_alpha: Int64s  # it falls into its children at `ends_alpha / ends_scale`; known once it is not open
    ends_scale: Int64s

    # The graph between siblings.
    first_arc: Int32s  # per cluster: its arcs to its siblings
    outer: Int64s  # per cluster: the weight of its other edges, which leave its parent
    next_arc: Int32s  # per arc
    head: Int32s  # per arc: the sibling that it leads to

    # The search; see breakpoints.py.
    open: List  # the last one is being worked on, at `alpha / scale`
    alpha: int
    scale: int
    rounds: Int32s  # per cluster: the alphas tried on it and, before it was found, on its parent
    ceiling: Floats  # per cluster: an alpha at which its children are clusters, rounded
    steps: int  # edges that flows have looked at

    # The communities of that cluster's children; see communities.py.
    network: Network
    waiting: List  # a heap of the children that have not had their turn
    shuffled: Int32s  # all cluster numbers, in the order that breaks ties in that heap
    rank: Int32s  # per cluster: its index there
    owner: Int32s  # per child: the source of the greatest community found around it, or NONE
    value: Int64s  # per child: the value of its community if it has been a source, or else 0


@kernel
def _adopt(tree: ClusterTree, parent: int, child: int) -> None:
    tree.parent[child] = parent
    tree.next_sibling[child] = tree.first_child[parent]
    tree.first_child[parent] = child


@kernel
def _give_arc(tree: ClusterTree, cluster: int, arc: int) -> None:
    tree.next_arc[arc] = tree.first_arc[cluster]
    tree.first_arc[cluster] = arc
    tree.head[arc ^ 1] = cluster


@entry
def _add_leaves(tree: ClusterTree) -> None:
    graph = tree.graph
    for vertex in range(graph.vertex_slots):
        if graph.alive[vertex]:
            tree.size[vertex] = 1
            tree.cut[vertex] = tree.volume[vertex] = graph.degree[vertex]
            tree.size[tree.root] += 1
            _adopt(tree, tree.root, vertex)
            for arc in arcs_of(graph.lists, vertex):
                _give_arc(tree, vertex, arc)


def new_tree(named: NamedGraph) -> ClusterTree:
    """A tree with every vertex as a child of the root."""
    graph = named.graph
    root = graph.vertex_slots
    length = 2 * root + 1
    numbers = ("size", "cut", "volume", "ends_alpha", "ends_scale", "outer", "value")
    links = ("parent", "first_child", "next_sibling", "first_arc", "owner")
    shuffled = np.random.default_rng(0).permutation(length)
    tree = ClusterTree(
        graph=graph,
        root=root,
        count=root + 1,
        next_arc=np.empty_like(graph.head),
        head=np.empty_like(graph.head),
        rounds=np.zeros(length, np.int32),
        ceiling=np.full(length, np.inf),
        shuffled=shuffled,
        rank=np.argsort(shuffled),
        **{name: np.zeros(length, np.int64) for name in numbers},
        **{name: np.full(length, NONE, np.int32) for name in links},
    )
    _add_leaves(tree)
    return tree


@kernel
def _contract(tree: ClusterTree, cluster: int) -> None:
    """Sum up a new cluster's children, and take over their arcs to its own siblings."""
    child = tree.first_child[cluster]
    while child != NONE:
        tree.size[cluster] += tree.size[child]
        tree.volume[cluster] += tree.volume[child]
        tree.outer[cluster] += tree.outer[child]
        arc = tree.first_arc[child]
        tree.first_arc[child] = NONE
        while arc != NONE:
            following = tree.next_arc[arc]
            if tree.parent[tree.head[arc]] == cluster:
                _give_arc(tree, child, arc)
            else:
                _give_arc(tree, cluster, arc)
                tree.outer[child] += tree.graph.weight[arc >> 1]
            arc = following
        tree.cut[cluster] += tree.outer[child]
        child = tree.next_sibling[child]


@kernel
def insert_communities(tree: ClusterTree, cluster: int) -> None:
    """Put a new, open cluster between `cluster` and each group of its children that have one `owner`."""
    first_new = tree.count
    child = tree.first_child[cluster]
    while child != NONE:
        source = tree.owner[child]
        if source != child and tree.parent[source] == cluster:
            tree.parent[source] = tree.count
            tree.count += 1
        child = tree.next_sibling[child]
    child = tree.first_child[cluster]
    tree.first_child[cluster] = NONE
    while child != NONE:
        following = tree.next_sibling[child]
        _adopt(tree, tree.parent[tree.owner[child]], child)
        child = following
    for new in range(first_new, tree.count):
        _adopt(tree, cluster, new)
        _contract(tree, new)
        tree.rounds[new] = tree.rounds[cluster]
        tree.ceiling[new] = tree.ceiling[cluster]
        push(tree.open, new)
