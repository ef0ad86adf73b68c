"""Cuts and the cactus of the largest component, in replies of bounded size."""

from typing import TypedDict

import numpy as np

from ..cuts.boundary import arcs_leaving
from ..cuts.st_cut import nearer_side
from ..graph.named import WeightedEdge
from ..levels.level import Level
from ..mincut.cactus.drawing import draw, name_groups
from ..mincut.cactus.sizes import count_cuts_and_nodes
from ..mincut.circular_lists import items_of
from ..mincut.replies import CactusNode
from ..mincut.tracker import MinCutTracker
from ..model.values import Exact, Vertex
from .outline import MOST_ROWS

MOST_NODES = 2000
NAMES_PER_NODE = 3


class CutOutline(TypedDict):
    value: Exact | None
    components: int
    side_size: int
    cut_edges: list[WeightedEdge]  # each starts on the side
    cut_edge_count: int
    clusters: dict[str, int]  # of the ends of `cut_edges`


class PairOutline(CutOutline):
    side_of: str  # the source or the target


class SizedNode(CactusNode):
    size: int


class CactusOutline(TypedDict):
    cut_count: int | None
    node_count: int
    nodes: list[SizedNode]
    edges: list[list[int]]
    cycles: list[list[int]]


def _clusters_of(edges: list[WeightedEdge], level: Level | None) -> dict[str, int]:
    if level is None:
        return {}
    ends = [end for u, v, _ in edges for end in (u, v)]
    ids = level.ids_at(np.array([level.named.index[end] for end in ends], np.int64))
    return dict(zip(ends, ids.tolist(), strict=True))


def cut_outline(tracker: MinCutTracker, level: Level | None, rank: int = 0) -> CutOutline:
    """The minimum cut of this rank, or the most balanced one if there are not so many.

    This costs what has changed since the last read, and the arcs of the cut's smaller side.
    """
    page = tracker.min_cuts(1, rank, largest=True)
    if not page["cuts"]:
        page = tracker.min_cuts(1, 0, largest=True)
    edges = page["cuts"][0]["cut_edges"] if page["cuts"] else []
    return {
        "value": page["value"],
        "components": tracker.component_count(),
        "side_size": page["cuts"][0]["size"] if page["cuts"] else 0,
        "cut_edges": edges[:MOST_ROWS],
        "cut_edge_count": len(edges),
        "clusters": _clusters_of(edges[:MOST_ROWS], level),
    }


def pair_outline(tracker: MinCutTracker, level: Level | None, source: Vertex, target: Vertex) -> PairOutline:
    """A lightest cut between two vertices, with the side that is quicker to list.

    Raises `UnknownVertexError` if a vertex is not there, and `InvalidRequestError` if both are the same.
    """
    named = tracker.named
    units, side = nearer_side(named, tracker.flow, source, target)
    arcs = arcs_leaving(named.graph, tracker.flow, side)
    edges = named.weighted_edges(arcs[:MOST_ROWS])
    return {
        "value": named.weight_of(units),
        "components": tracker.component_count(),
        "side_of": named.names[side[0]],
        "side_size": len(side),
        "cut_edges": edges,
        "cut_edge_count": len(arcs),
        "clusters": _clusters_of(edges, level),
    }


def cactus_outline(tracker: MinCutTracker, most: int = MOST_NODES) -> CactusOutline:
    """Up to `most` nodes: the centre first, then those of the largest cuts.

    Each edge and cycle starts at its node nearest to the centre. A cycle that does not fit is closed early.
    """
    cactus = tracker.largest_cactus()
    if cactus is None:
        lone = [SizedNode(**node, size=1) for node in tracker.cactus(largest=True)["nodes"]]
        return {"cut_count": 0, "node_count": len(lone), "nodes": lone, "edges": [], "cycles": []}
    nodes, blocks = draw(cactus, most)
    sizes = cactus.members.size[nodes].astype(np.int64)
    vertices = items_of(cactus.members, nodes, NAMES_PER_NODE)
    groups = name_groups(tracker.named, vertices, np.minimum(sizes, NAMES_PER_NODE))
    cut_count, node_count = count_cuts_and_nodes(cactus)
    return {
        "cut_count": cut_count,
        "node_count": node_count,
        "nodes": [SizedNode(**node, size=size) for node, size in zip(groups, sizes.tolist(), strict=True)],
        "edges": [block for block in blocks if len(block) == 2],
        "cycles": [block for block in blocks if len(block) > 2],
    }
