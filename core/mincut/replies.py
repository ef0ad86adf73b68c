"""What a reader of the minimum cut gets."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

import numpy as np

from ..graph.named import Integers, NamedGraph, WeightedEdge
from ..model.replies import CertifiedGraph
from ..model.values import Exact
from .cactus import Cactus
from .certificate import Step
from .static import NestedCuts


class MinCut(TypedDict):
    value: Exact | None
    side: list[str]
    cut_edges: list[WeightedEdge]
    components: int


class CactusNode(TypedDict):
    id: int
    vertices: list[str]


class CactusReply(TypedDict):
    value: Exact | None
    cut_count: int | None
    nodes: list[CactusNode]
    edges: list[tuple[int, int]]
    cycles: list[list[int]]


class MinCutCertificate(CertifiedGraph):
    value: str | None
    side: list[str]
    root: str | None
    steps: list[Step]
    component: NotRequired[list[str]]


def cactus_nodes(named: NamedGraph, vertices: Integers, ids: Integers, count: int) -> list[CactusNode]:
    """Nodes 0 to `count - 1`, where `vertices[i]` lies in node `ids[i]`."""
    names = named.names_of(vertices[np.argsort(ids, kind="stable")])
    bounds: Sequence[int] = [0, *np.bincount(ids, minlength=count).cumsum().tolist()]
    return [CactusNode(id=node, vertices=names[bounds[node] : bounds[node + 1]]) for node in range(count)]


def describe_cactus(named: NamedGraph, cuts: NestedCuts, cactus: Cactus) -> CactusReply:
    id_array = np.zeros(len(cuts.parent), np.int64)
    id_array[cactus.nodes] = np.arange(len(cactus.nodes))
    ids = id_array.tolist()
    return CactusReply(
        value=named.weight_of(cuts.value),
        cut_count=cactus.cut_count(),
        nodes=cactus_nodes(named, cuts.members, id_array[cuts.nodes], len(cactus.nodes)),
        edges=[(ids[upper], ids[lower]) for upper, lower in cactus.edges],
        cycles=[[ids[node] for node in cycle] for cycle in cactus.cycles],
    )
