"""The values that requests and replies are made of."""

from typing import Annotated, Any

from fastapi import Path, Query
from pydantic import BaseModel, ConfigDict, Field, WithJsonSchema

from core.model.settings import MethodName

EXAMPLE_UID = "6f1c0b8e2a7d4e55b3c9d0a1f2e3b4c5"


class ExactNumber:
    """Marks a query parameter that holds a number as text, so that `max_number_length` applies to it."""


class Shape(BaseModel):
    """A reply, or a part of one. Later releases may add fields."""

    model_config = ConfigDict(use_attribute_docstrings=True, defer_build=True)


class Body(Shape):
    """A request's body, or a part of one."""

    model_config = ConfigDict(extra="forbid", strict=True)

    def given(self) -> dict[str, Any]:
        """The fields that the request names."""
        return {name: getattr(self, name) for name in self.model_fields_set}


def example(**fields: Any) -> ConfigDict:
    """Return the configuration of a model with this example. One that names a `version` gains a `uid`."""
    if "version" in fields:
        fields = {"version": fields["version"], "uid": EXAMPLE_UID, **fields}
    return ConfigDict(json_schema_extra={"examples": [fields]})


def _engine_value(description: str, *forms: dict[str, Any]) -> WithJsonSchema:
    """Documents a value that the engine validates."""
    return WithJsonSchema({"anyOf": list(forms), "description": description})


VertexInput = Annotated[
    Any,
    _engine_value(
        "A name. An integer means its decimal string.",
        {"type": "string", "minLength": 1},
        {"type": "integer"},
    ),
]
WeightInput = Annotated[
    Any,
    _engine_value(
        "A number or a decimal string, rounded half to even to the graph's `precision`.",
        {"type": "number", "minimum": 0},
        {"type": "string"},
    ),
]
AlphaInput = Annotated[
    Any,
    _engine_value(
        'A positive number, decimal string or "p/q". Never rounded.',
        {"type": "number", "exclusiveMinimum": 0},
        {"type": "string"},
    ),
]
TimeInput = Annotated[
    Any,
    _engine_value(
        "Epoch seconds, or ISO 8601 where no offset means UTC.", {"type": "number"}, {"type": "string"}
    ),
]
WindowInput = Annotated[
    Any,
    _engine_value(
        'Seconds, or a duration such as "72h", after which the weight of an `add_edge` is taken off again. '
        "Fixed once the graph exists.",
        {"type": "number", "exclusiveMinimum": 0},
        {"type": "string"},
        {"type": "null"},
    ),
]
JumpInput = Annotated[
    Any,
    _engine_value(
        'Seconds, or a duration such as "2d". A time further ahead of the window\'s clock is refused. '
        "Null or 0 turns that off.",
        {"type": "number", "minimum": 0},
        {"type": "string"},
        {"type": "null"},
    ),
]
ResolutionInput = Annotated[
    Any,
    _engine_value(
        "Of the method `modularity`. Above 1 it gives smaller clusters, and below 1 larger ones.",
        {"type": "number", "minimum": 0.000001, "maximum": 1_000_000},
        {"type": "string"},
    ),
]

Alpha = Annotated[str, Field(description='A decimal where that is exact, else "p/q".')]
Method = Annotated[MethodName, Field(description="The method of clustering that the reply speaks of.")]
Weight = Annotated[float, Field(description="Written with all its decimals.")]
ExactText = Annotated[str, Field(description='An exact quantity: a decimal or "p/q".')]
ClusterId = Annotated[int, Field(ge=1, description="Stable, unique across levels, never reused.")]
Edges = Annotated[list[tuple[str, str, Weight]], Field(description="`[u, v, weight]` each.")]

AlphaParameter = Annotated[
    str | None,
    Query(description="A decimal or `p/q`. Default: the kept level of highest modularity."),
    ExactNumber(),
]
VertexParameter = Annotated[str, Query(description="A vertex's name.", examples=["ann"])]
ClusterParameter = Annotated[int, Path(description="A cluster's id.", examples=[1])]
LevelParameter = Annotated[
    str | None, Query(description="Answer 404 unless the cluster is of this level."), ExactNumber()
]
WithinParameter = Annotated[str | None, Query(description="Look only at the component of this vertex.")]
LargestParameter = Annotated[bool, Query(description="Look only at the largest component.")]


class Versioned(Shape):
    version: int
    """The version that the reply shows: 0 for a new graph, and one more per write."""
    uid: str
    """The graph's identity. It is new whenever a graph of that name is created."""


class ProblemSchema(Shape):
    """An RFC 9457 problem document."""

    model_config = example(
        type="about:blank",
        title="Not Found",
        status=404,
        code="unknown_vertex",
        detail="there is no vertex 'zoe'",
        event=2,
    )

    type: str
    title: str
    status: int
    code: str
    """Stable, for programs."""
    detail: str
    """The cause and what to change, for people."""
    event: int | None = None
    """The index of the event at fault, from 0."""
    line: int | None = None
    """The line of the file at fault, from 1."""
