"""The shapes of what a `LiveGraph` returns about writes and clusters. They are the service's replies."""

from typing import NotRequired, TypeAlias, TypedDict

from .settings import Clock, MethodName, MinCutMode
from .values import Exact

Position: TypeAlias = tuple[int, int]
"""Where a page ended: the version that it showed, and an offset."""

CertifiedEdge: TypeAlias = tuple[str, str, str]


class GraphSettings(TypedDict):
    alphas: list[str]
    min_cut: MinCutMode
    precision: int
    window: Exact | None
    clock: Clock | None
    drop_isolated: bool
    steady: int
    method: MethodName
    resolution: float
    max_jump: Exact | None


class LevelChange(TypedDict):
    alpha: str
    created: list[int]
    removed: list[int]
    changed: list[int]  # clusters that kept their id, but gained or lost members
    moved: int  # vertices whose id changed, new and removed ones included
    truncated: bool
    previous_alpha: NotRequired[str]  # after `change_alpha`
    dropped: NotRequired[bool]  # after `remove_alpha`


class Write(TypedDict):
    version: int
    applied: int
    rounded: int
    flows: int
    changes: list[LevelChange]
    min_cut: NotRequired[Exact | None]
    late: NotRequired[int]  # with a window: edges whose window was over when they came
    expired: NotRequired[int]  # with a window: earlier edges whose weight this write took off
    exact: NotRequired[bool]  # with `steady`: whether every level is exact
    warning: NotRequired[str]  # with a window: its clock has jumped so far that it was emptied


class Assignment(TypedDict):
    alpha: str
    method: MethodName
    exact: bool
    cluster_count: int
    modularity: float
    assignment: dict[str, int]


class ClusterRow(TypedDict):
    id: int
    size: int
    representative: str
    inner_weight: Exact
    cut_weight: Exact
    conductance: float
    parent: int | None


class ClusterPage(TypedDict):
    alpha: str
    method: MethodName
    exact: bool
    clusters: list[ClusterRow]
    next: Position | None


class Member(TypedDict):
    vertex: str
    inner_weight: Exact
    outer_weight: Exact


class Cluster(ClusterRow):
    alpha: str
    method: MethodName
    exact: bool
    children: list[int]
    members: list[Member]


class VertexRow(TypedDict):
    vertex: str
    degree: Exact
    clusters: dict[str, int]


class VertexPage(TypedDict):
    vertices: list[VertexRow]
    next: Position | None


class EdgePage(TypedDict):
    edges: list[tuple[str, str, Exact]]
    next: Position | None


class Community(TypedDict):
    alpha: str
    method: MethodName  # always "cut"
    vertex: str
    members: list[str]
    cut_weight: Exact


class TreeNode(TypedDict):
    id: int
    size: int
    parent: int | None


class TreeLevel(TypedDict):
    alpha: str
    clusters: list[TreeNode]


class Tree(TypedDict):
    method: MethodName
    levels: list[TreeLevel]


class Range(TypedDict):
    low: str
    high: str | None
    cluster_count: int
    largest: int
    modularity: float


class Spectrum(TypedDict):
    method: MethodName  # always "cut"
    ranges: list[Range]


class Choice(TypedDict):
    alphas: list[str]
    complete: bool  # false if they were chosen from a bounded search, not from the whole spectrum
    searched: int  # how many clusterings were compared


class ClusterProof(TypedDict):
    id: int
    representative: str
    members: list[str]
    cut_weight: str
    helpers: NotRequired[list[str]]  # under the cut method
    flow: list[CertifiedEdge]


class CertifiedGraph(TypedDict, total=False):
    vertices: list[str]
    edges: list[CertifiedEdge]


class LevelCertificate(CertifiedGraph):
    alpha: str
    method: MethodName
    clusters: list[ClusterProof]


class ClusterCertificate(TypedDict):
    id: int
    alpha: str
    method: MethodName
    representative: str
    members: list[str]
    cut_edges: list[CertifiedEdge]
    cut_weight: str
    outside: int
    flow: list[CertifiedEdge]
