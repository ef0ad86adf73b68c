"""Events, and the reply to a write."""

from typing import Annotated, Any, Literal

from pydantic import Field

from app.api.schemas.values import (
    Alpha,
    AlphaInput,
    Body,
    ClusterId,
    Shape,
    TimeInput,
    Versioned,
    VertexInput,
    Weight,
    WeightInput,
    example,
)
from core.formats.importing import MOST_AUTO_LEVELS


class Conditional(Body):
    if_version: Annotated[int, Field(ge=0)] | None = None
    """Answer 409, and change nothing, unless the graph is at this version."""


class _Ends(Body):
    u: VertexInput
    v: VertexInput


class _Addition(_Ends):
    weight: WeightInput = 1
    time: TimeInput = Field(default_factory=lambda: None)  # so that the schema shows no default


class AddEdgeSchema(_Addition):
    """Adds weight, and creates the edge and its ends where they are missing."""

    op: Literal["add_edge"]


class SetEdgeSchema(_Ends):
    """Sets the weight. 0 removes the edge."""

    op: Literal["set_edge"]
    weight: WeightInput


class RemoveEdgeSchema(_Ends):
    """Takes weight off, by default all of it. Refused if that much is not there."""

    op: Literal["remove_edge"]
    weight: WeightInput = Field(default_factory=lambda: None)


class VertexEventSchema(Body):
    """Adds a vertex unless it is there, or removes one with its edges."""

    op: Literal["add_vertex", "remove_vertex"]
    vertex: VertexInput


class AlphaEventSchema(Body):
    """Adds or drops a level."""

    op: Literal["add_alpha", "remove_alpha"]
    alpha: AlphaInput


class ChangeAlphaSchema(Body):
    """Moves a level, and passes its cluster ids on."""

    op: Literal["change_alpha"]
    alpha: AlphaInput
    to: AlphaInput


class AdvanceTimeSchema(Body):
    """Moves the window's clock forward."""

    op: Literal["advance_time"]
    time: TimeInput


class SetClockSchema(Body):
    """Sets the window's event clock, back or forward. Additions dated later than `time` get that time."""

    op: Literal["set_clock"]
    time: TimeInput


class SettleSchema(Body):
    """Returns a `steady` graph to the exact clustering."""

    op: Literal["settle"]


Event = Annotated[
    AddEdgeSchema
    | SetEdgeSchema
    | RemoveEdgeSchema
    | VertexEventSchema
    | AlphaEventSchema
    | ChangeAlphaSchema
    | AdvanceTimeSchema
    | SetClockSchema
    | SettleSchema,
    Field(discriminator="op"),
]


class BatchSchema(Conditional):
    model_config = example(
        events=[
            {"op": "add_edge", "u": "ann", "v": "bob", "weight": 3},
            {"op": "add_edge", "u": "bob", "v": "cat", "weight": 0.25},
            {"op": "add_edge", "u": "cat", "v": "dan", "weight": 3},
        ]
    )

    events: list[Event]


class EdgeAdditionSchema(Conditional, _Addition):
    model_config = example(u="ann", v="bob", weight=2)


class EdgeWeightSchema(Conditional, _Ends):
    model_config = example(u="ann", v="bob", weight="2.5")

    weight: WeightInput


class VertexAdditionSchema(Conditional):
    model_config = example(vertex="eve")

    vertex: VertexInput


class AlphasSchema(Conditional):
    """One of `alphas` and `auto`."""

    model_config = example(alphas=["1/16", "1/2"])

    alphas: list[AlphaInput] | None = None
    auto: Annotated[int, Field(ge=1, le=MOST_AUTO_LEVELS)] | None = None
    """How many levels the server is to choose. That of the highest modularity is among them."""


class LevelChangeSchema(Shape):
    alpha: Alpha
    created: list[ClusterId]
    removed: list[ClusterId]
    changed: list[ClusterId]
    """Clusters that kept their id and gained or lost members."""
    moved: int
    """How many vertices have another cluster id."""
    truncated: bool
    """Whether a list was cut short at 1,000 ids."""
    previous_alpha: Alpha | None = None
    """Where the level was before `change_alpha`."""
    dropped: bool = False
    """Whether the level is no longer kept."""


_CHANGE = {"alpha": "0.5", "created": [1, 2], "removed": [], "changed": [], "moved": 4, "truncated": False}
_WRITE = {"version": 1, "applied": 3, "rounded": 0, "flows": 2, "min_cut": 0.25, "changes": [_CHANGE]}


class WriteReplySchema(Versioned):
    model_config = example(**_WRITE)

    applied: int
    """How many events."""
    rounded: int
    """How many weights were rounded to `precision`."""
    flows: int
    """The flow computations that the clustering needed."""
    min_cut: Weight | None = None
    """The minimum cut's value. Null below two vertices, and left out if the setting `min_cut` is false."""
    changes: list[LevelChangeSchema]
    """An entry per level that changed."""
    late: int = 0
    """With a `window`: how many edges came after their window was over."""
    expired: int = 0
    """With a `window`: how many earlier additions this write took off."""
    exact: bool = True
    """With `steady`: whether every level is exact."""
    warning: str | None = None
    """With a `window`: present if the clock has jumped so far that the window was emptied."""
    replayed: bool = False
    """Whether this answers a repeated Idempotency-Key. If the feed has lost the write, `changes` is empty."""


class ChoiceSchema(Shape):
    alphas: list[Alpha]
    """Fewer than asked for if the graph has no more useful clusterings."""
    complete: bool
    """Whether they were chosen from the whole spectrum of cut clustering, rather than by a bounded search."""
    searched: int
    """How many clusterings they were chosen from."""


class AlphasReplySchema(WriteReplySchema):
    auto: ChoiceSchema | None = None
    """Present if the server chose the levels."""


class ImportReplySchema(AlphasReplySchema):
    model_config = example(**_WRITE, vertices=4, edges=3, report={"format": "edges", "rows": 3})

    vertices: int
    """How many the graph has now."""
    edges: int
    """How many the graph has now."""
    report: dict[str, Any]
    """How the file was read: its format, and the columns and rows used."""
