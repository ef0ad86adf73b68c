"""What a reader of the minimum cut gets. docs/minimum-cut.md explains the fields."""

from typing import NotRequired, TypedDict

from ..graph.named import WeightedEdge
from ..model.replies import CertifiedGraph, Position
from ..model.values import Exact

NAMES_PER_CUT = 10
"""A ranked cut names up to so many vertices of its smaller side."""


class MinCut(TypedDict):
    value: Exact | None
    side: list[str]
    cut_edges: list[WeightedEdge]
    components: int


class RankedCut(TypedDict):
    size: int
    cut_edges: list[WeightedEdge]
    vertices: list[str]


class _Ranking(TypedDict):
    value: Exact | None
    cut_count: int | None
    cuts: list[RankedCut]


class RankedCuts(_Ranking):
    next: int | None  # the offset of the next page


class MinCutPage(_Ranking):
    next: Position | None


class CactusNode(TypedDict):
    id: int
    vertices: list[str]


class CactusReply(TypedDict):
    value: Exact | None
    cut_count: int | None
    nodes: list[CactusNode]
    edges: list[tuple[int, int]]
    cycles: list[list[int]]


class CertificateStep(TypedDict):
    source: str
    flow: list[tuple[str, str, str]]


class MinCutCertificate(CertifiedGraph):
    value: str | None
    side: list[str]
    root: str | None
    steps: list[CertificateStep]
    component: NotRequired[list[str]]
