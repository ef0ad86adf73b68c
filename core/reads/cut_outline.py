"""The minimum cut and the cactus in replies of bounded size."""

from collections import defaultdict
from typing import TypedDict

import numpy as np

from ..graph.named import WeightedEdge
from ..levels.level import Level
from ..mincut.replies import CactusNode, CactusReply, MinCut
from ..model.values import Exact
from .outline import MOST_ROWS

MOST_NODES = 2000
NAMES_PER_NODE = 3


class CutOutline(TypedDict):
    value: Exact | None
    components: int
    side_size: int
    cut_edges: list[WeightedEdge]
    cut_edge_count: int
    clusters: dict[str, int]  # of the ends of `cut_edges`


class SizedNode(CactusNode):
    size: int


class CactusOutline(TypedDict):
    cut_count: int | None
    node_count: int
    nodes: list[SizedNode]
    edges: list[list[int]]
    cycles: list[list[int]]


def cut_outline(cut: MinCut, level: Level | None) -> CutOutline:
    edges = cut["cut_edges"][:MOST_ROWS]
    clusters: dict[str, int] = {}
    if level:
        ends = [end for u, v, _ in edges for end in (u, v)]
        ids = level.ids_at(np.array([level.named.index[end] for end in ends], np.int64))
        clusters = dict(zip(ends, ids.tolist(), strict=True))
    return {
        "value": cut["value"],
        "components": cut["components"],
        "side_size": len(cut["side"]),
        "cut_edges": edges,
        "cut_edge_count": len(cut["cut_edges"]),
        "clusters": clusters,
    }


def cactus_outline(cactus: CactusReply, most: int = MOST_NODES) -> CactusOutline:
    """The `most` nodes nearest to the largest one. A cycle that does not fit is closed early."""
    nodes = cactus["nodes"]
    blocks: list[list[int]] = [*map(list, cactus["edges"]), *cactus["cycles"]]
    blocks_at = defaultdict(list)
    for number, block in enumerate(blocks):
        for node in block:
            blocks_at[node].append(number)
    reached = [max(nodes, key=lambda node: len(node["vertices"]))["id"]] if nodes else []
    taken: dict[int, list[int]] = {}
    for node in reached:  # which grows
        for number in blocks_at[node]:
            if number not in taken and len(reached) < most:
                start = blocks[number].index(node)
                others = (blocks[number][start + 1 :] + blocks[number][:start])[: most - len(reached)]
                taken[number] = [node, *others]
                reached += others
    return {
        "cut_count": cactus["cut_count"],
        "node_count": len(nodes),
        "nodes": [_sized(nodes[node]) for node in reached],
        "edges": [block for block in taken.values() if len(block) == 2],
        "cycles": [block for block in taken.values() if len(block) > 2],
    }


def _sized(node: CactusNode) -> SizedNode:
    return {"id": node["id"], "size": len(node["vertices"]), "vertices": node["vertices"][:NAMES_PER_NODE]}
