"""The replies that the client has methods for, as they are after decoding."""

from decimal import Decimal
from typing import Any, NotRequired, TypeAlias, TypedDict

from core.model.replies import Choice, LevelChange

Reply: TypeAlias = dict[str, Any]
Quantity: TypeAlias = int | Decimal


class Write(TypedDict):
    version: int
    applied: int
    rounded: int
    flows: int
    changes: list[LevelChange]
    min_cut: NotRequired[Quantity | None]
    late: NotRequired[int]
    expired: NotRequired[int]
    exact: NotRequired[bool]
    auto: NotRequired[Choice]
    replayed: NotRequired[bool]  # an earlier try had been applied, and its `changes` may be lost


class Import(Write):
    vertices: int
    edges: int
    report: Reply


class Clustering(TypedDict):
    version: int
    alpha: str
    exact: bool
    cluster_count: int
    modularity: Quantity
    assignment: dict[str, int]


Merge = TypedDict("Merge", {"from": list[int], "into": int})
Split = TypedDict("Split", {"from": int, "into": list[int]})


class LevelMoves(LevelChange):
    added: NotRequired[bool]
    moves: list[list[Any]]  # [vertex, old id or None, new id or None]
    merges: list[Merge]
    splits: list[Split]


class Change(TypedDict):
    version: int
    changes: list[LevelMoves]
    min_cut: NotRequired[Quantity | None]
    previous_min_cut: NotRequired[Quantity | None]
    exact: NotRequired[bool]
