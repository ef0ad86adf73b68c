"""The spectrum, and the cuts between pairs of vertices."""

from typing import Literal

from pydantic import Field

from app.api.schemas.values import Alpha, Edges, Shape, Versioned, Weight, example


class RangeSchema(Shape):
    """One clustering holds for low <= alpha < high."""

    low: Alpha
    high: Alpha | None
    """Null for the last range, where every vertex is alone."""
    cluster_count: int
    largest: int
    """The size of the largest cluster."""
    modularity: float


class SpectrumSchema(Versioned):
    model_config = example(
        version=1,
        method="cut",
        ranges=[
            {"low": "0", "high": "0.125", "cluster_count": 1, "largest": 4, "modularity": 0},
            {"low": "0.125", "high": "3", "cluster_count": 2, "largest": 2, "modularity": 0.46},
            {"low": "3", "high": None, "cluster_count": 4, "largest": 1, "modularity": -0.25},
        ],
    )

    method: Literal["cut"]
    """The spectrum is that of cut clustering, whatever the graph's own method."""
    ranges: list[RangeSchema]
    """Coarsest first."""


class PairCutSchema(Versioned):
    model_config = example(
        version=1,
        value=0.25,
        side=["ann", "bob"],
        cut_edges=[["bob", "cat", 0.25]],
        flow=[["ann", "bob", 0.25], ["bob", "cat", 0.25]],
    )

    value: Weight
    side: list[str]
    """The source's side, the smallest of any minimum cut."""
    cut_edges: Edges
    flow: Edges = Field(description="`[from, to, amount]` each: a flow of `value` from source to target.")


class CutTreeSchema(Versioned):
    model_config = example(version=1, edges=[["ann", "bob", 3], ["bob", "cat", 0.25], ["cat", "dan", 3]])

    edges: Edges = Field(description="`[u, v, value]` each. Without it, the tree shows a minimum u-v cut.")
