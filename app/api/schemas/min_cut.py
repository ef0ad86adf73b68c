"""The minimum cut, the ranked list of all of them, and their cactus."""

from app.api.schemas.values import Edges, Shape, Versioned, Weight, example


class CutSchema(Shape):
    value: Weight | None
    """Null below two vertices."""
    side: list[str]
    """The smaller side."""
    cut_edges: Edges
    components: int
    """How many connected components there are."""


class MinCutSchema(CutSchema, Versioned):
    model_config = example(
        version=1, value=0.25, side=["ann", "bob"], cut_edges=[["bob", "cat", 0.25]], components=1
    )


class RankedCutSchema(Shape):
    size: int
    """How many vertices the smaller side has."""
    cut_edges: Edges
    """Each starts on the smaller side."""
    vertices: list[str]
    """The first 10 of that side, by name."""


class MinCutPageSchema(Versioned):
    model_config = example(
        version=1,
        value=0.25,
        cut_count=1,
        cuts=[{"size": 2, "cut_edges": [["bob", "cat", 0.25]], "vertices": ["ann", "bob"]}],
        next_cursor=None,
    )

    value: Weight | None
    """Null below two vertices."""
    cut_count: int | None
    """How many distinct minimum cuts there are. Null for a disconnected graph."""
    cuts: list[RankedCutSchema]
    next_cursor: str | None
    """Null on the last page."""


class CactusNodeSchema(Shape):
    id: int
    vertices: list[str]
    """May be empty."""


class CactusSchema(Versioned):
    model_config = example(
        version=1,
        value=0.25,
        cut_count=1,
        nodes=[{"id": 0, "vertices": ["ann", "bob"]}, {"id": 1, "vertices": ["cat", "dan"]}],
        edges=[[0, 1]],
        cycles=[],
    )

    value: Weight | None
    """Null below two vertices."""
    cut_count: int | None
    """How many distinct minimum cuts there are. Null for a disconnected graph."""
    nodes: list[CactusNodeSchema]
    edges: list[tuple[int, int]]
    """Pairs of nodes. Each edge is a minimum cut."""
    cycles: list[list[int]]
    """Nodes in order. Any two edges of one cycle are a minimum cut."""
