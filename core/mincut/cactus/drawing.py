"""The cactus as replies show it: nodes that are joined by edges and by cycles."""

import numpy as np

from ...graph.named import NamedGraph
from ...jit import Int64s
from ...jit.lists import INFINITY
from ..circular_lists import items_of
from ..replies import CactusNode, CactusReply
from .sizes import collect_children, count_cuts_and_nodes, largest_nodes, update_sizes
from .tree import CactusTree


def draw(cactus: CactusTree, most: int = INFINITY) -> tuple[Int64s, list[list[int]]]:
    """Up to `most` nodes, from the centre along the largest cuts, and the blocks that join them.

    A block is an edge or a cycle. It lists indexes into the nodes, that nearest to the centre first. A cycle
    that does not fit is closed early. A cycle node among the nodes is drawn as the empty node where its
    cycle meets its parent's.
    """
    update_sizes(cactus)
    index: dict[int, int] = {}
    blocks = []

    def add_children(cycle: int) -> list[int]:
        cactus.found.size = 0
        collect_children(cactus, cycle, cactus.found)
        children = cactus.found.array()[: most - len(index)].tolist()
        return [index.setdefault(child, len(index)) for child in children]

    if cactus.is_cycle[cactus.root]:
        blocks.append(add_children(cactus.root))
    else:
        index[cactus.root] = 0
    nodes = largest_nodes(cactus, 2 * most)
    parents = cactus.ends.owner[cactus.up[nodes] ^ 1]
    for node, parent, is_cycle in zip(
        nodes.tolist(), parents.tolist(), cactus.is_cycle[nodes].tolist(), strict=True
    ):
        if len(index) == most:
            break
        if is_cycle:
            blocks.append([index[node if node in index else parent], *add_children(node)])
        elif node not in index:
            blocks.append([index[parent], index.setdefault(node, len(index))])
    return np.array(list(index), np.int64), blocks


def name_groups(named: NamedGraph, vertices: Int64s, sizes: Int64s) -> list[CactusNode]:
    """Nodes that hold consecutive groups of the vertices, of these sizes."""
    names = named.names_of(vertices)
    bounds = [0, *np.cumsum(sizes).tolist()]
    return [
        CactusNode(id=node, vertices=names[bounds[node] : bounds[node + 1]]) for node in range(len(sizes))
    ]


def describe_cactus(named: NamedGraph, cactus: CactusTree) -> CactusReply:
    """The whole cactus. The vertices of a node come in the order of their numbers."""
    nodes, blocks = draw(cactus)
    sizes = cactus.members.size[nodes].astype(np.int64)
    vertices = items_of(cactus.members, nodes, INFINITY)
    order = np.lexsort((vertices, np.repeat(np.arange(len(nodes)), sizes)))
    return CactusReply(
        value=named.weight_of(cactus.value),
        cut_count=count_cuts_and_nodes(cactus)[0],
        nodes=name_groups(named, vertices[order], sizes),
        edges=[(block[0], block[1]) for block in blocks if len(block) == 2],
        cycles=[block for block in blocks if len(block) > 2],
    )
