"""Cuts and the cactus of the largest component, in replies of bounded size."""

from collections.abc import Sequence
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


class _CutEdges(TypedDict):
    side_size: int
    cut_edges: list[WeightedEdge]  # each starts on the side
    cut_edge_count: int
    clusters: dict[str, int]  # of the ends of `cut_edges`


class CutOutline(_CutEdges):
    value: Exact | None
    components: int


class RankedCutOutline(_CutEdges):
    vertices: list[str]  # a few of the side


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


def cluster_ids(names: Sequence[str], level: Level | None) -> dict[str, int]:
    """The id of each vertex's cluster. Without a level there are none."""
    if level is None:
        return {}
    ids = level.ids_at(np.array([level.named.index[name] for name in names], np.int64))
    return dict(zip(names, ids.tolist(), strict=True))


def _cut_edges(side_size: int, edges: list[WeightedEdge], count: int, level: Level | None) -> _CutEdges:
    """A cut of `count` edges, of which `edges` are the first."""
    listed = edges[:MOST_ROWS]
    return {
        "side_size": side_size,
        "cut_edges": listed,
        "cut_edge_count": count,
        "clusters": cluster_ids([end for u, v, _ in listed for end in (u, v)], level),
    }


def cut_outline(tracker: MinCutTracker, level: Level | None) -> CutOutline:
    """The most balanced minimum cut. It costs what changed since the last read, and its smaller side."""
    page = tracker.min_cuts(1, 0, largest=True)
    size, edges = next(((cut["size"], cut["cut_edges"]) for cut in page["cuts"]), (0, []))
    return {
        "value": page["value"],
        "components": tracker.component_count(),
        **_cut_edges(size, edges, len(edges), level),
    }


def ranked_outlines(tracker: MinCutTracker, level: Level | None, count: int) -> list[RankedCutOutline]:
    """Up to `count` minimum cuts, first those that cut most vertices off."""
    return [
        {
            "vertices": cut["vertices"],
            **_cut_edges(cut["size"], cut["cut_edges"], len(cut["cut_edges"]), level),
        }
        for cut in tracker.min_cuts(count, 0, largest=True)["cuts"]
    ]


def pair_outline(tracker: MinCutTracker, level: Level | None, source: Vertex, target: Vertex) -> PairOutline:
    """A lightest cut between two vertices, with the side that is quicker to list.

    Raises `UnknownVertexError` if a vertex is not there, and `InvalidRequestError` if both are the same.
    """
    named = tracker.named
    units, side = nearer_side(named, tracker.flow, source, target)
    arcs = arcs_leaving(named.graph, tracker.flow, side)
    return {
        "value": named.weight_of(units),
        "components": tracker.component_count(),
        "side_of": named.names[side[0]],
        **_cut_edges(len(side), named.weighted_edges(arcs[:MOST_ROWS]), len(arcs), level),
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
