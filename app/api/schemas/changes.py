"""The change feed."""

from pydantic import Field

from app.api.schemas.values import EXAMPLE_UID, ClusterId, Shape, Versioned, Weight, example
from app.api.schemas.writes import LevelChangeSchema


class MergeSchema(Shape):
    """A cluster that has members of several earlier ones."""

    sources: list[ClusterId] = Field(alias="from")
    into: ClusterId


class SplitSchema(Shape):
    """An earlier cluster whose members are now in several."""

    source: ClusterId = Field(alias="from")
    into: list[ClusterId]


class LevelMovesSchema(LevelChangeSchema):
    added: bool = False
    """Whether the level is new."""
    moves: list[tuple[str, ClusterId | None, ClusterId | None]]
    """`[vertex, from, to]` each, with null for a new or removed vertex."""
    merges: list[MergeSchema]
    splits: list[SplitSchema]


class ChangeSchema(Versioned):
    """What one write did. It is also the data of an event in the stream."""

    changes: list[LevelMovesSchema]
    min_cut: Weight | None = None
    """As in the write's reply."""
    previous_min_cut: Weight | None = None
    """Present if the write changed the value."""
    exact: bool = True
    """With `steady`: whether every level is exact."""
    warning: str | None = None
    """As in the write's reply."""


_LEVEL = {
    "alpha": "0.5",
    "created": [],
    "removed": [2],
    "changed": [1],
    "moved": 2,
    "truncated": False,
    "moves": [["cat", 2, 1], ["dan", 2, 1]],
    "merges": [{"from": [1, 2], "into": 1}],
    "splits": [],
}


class ChangePageSchema(Versioned):
    """`version` is that of the page's last write."""

    model_config = example(
        version=2,
        since=1,
        next=f"{EXAMPLE_UID}:2",
        more=False,
        changes=[
            {"version": 2, "uid": EXAMPLE_UID, "changes": [_LEVEL], "min_cut": 3, "previous_min_cut": 0.25}
        ],
    )

    since: int
    next: str
    """The event id to pass as `since` for what follows."""
    more: bool
    """Whether `limit` left later versions out."""
    changes: list[ChangeSchema]
    """An entry per version."""
