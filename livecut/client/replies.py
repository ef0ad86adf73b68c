"""The replies that the client has methods for, as they are after decoding."""

from decimal import Decimal
from typing import Any, NotRequired, TypeAlias, TypedDict

Reply: TypeAlias = dict[str, Any]
Quantity: TypeAlias = int | Decimal


class ChoiceDict(TypedDict):
    """How the server chose a graph's levels."""

    alphas: list[str]
    complete: bool
    searched: int


class LevelChangeDict(TypedDict):
    """What a write did to the cluster ids of one level."""

    alpha: str
    created: list[int]
    removed: list[int]
    changed: list[int]
    moved: int
    truncated: bool
    previous_alpha: NotRequired[str]
    dropped: NotRequired[bool]


class WriteDict(TypedDict):
    """The reply to a write."""

    version: int
    uid: str
    applied: int
    rounded: int
    flows: int
    changes: list[LevelChangeDict]
    min_cut: NotRequired[Quantity | None]
    late: NotRequired[int]
    expired: NotRequired[int]
    exact: NotRequired[bool]
    auto: NotRequired[ChoiceDict]
    warning: NotRequired[str]
    replayed: NotRequired[bool]  # an earlier try had been applied, and its `changes` may be lost


class ImportDict(WriteDict):
    """The reply to an import."""

    vertices: int
    edges: int
    report: Reply


class ClusteringDict(TypedDict):
    """The reply of `/clustering`."""

    version: int
    uid: str
    alpha: str
    method: str
    exact: bool
    cluster_count: int
    modularity: Quantity
    assignment: dict[str, int]


MergeDict = TypedDict("MergeDict", {"from": list[int], "into": int})
SplitDict = TypedDict("SplitDict", {"from": int, "into": list[int]})


class LevelMovesDict(LevelChangeDict):
    """One level in an entry of the change feed."""

    added: NotRequired[bool]
    moves: list[list[Any]]  # [vertex, old id or None, new id or None]
    merges: list[MergeDict]
    splits: list[SplitDict]


class ChangeDict(TypedDict):
    """An entry of the change feed: one write."""

    version: int
    uid: str
    changes: list[LevelMovesDict]
    min_cut: NotRequired[Quantity | None]
    previous_min_cut: NotRequired[Quantity | None]
    warning: NotRequired[str]
    exact: NotRequired[bool]
