"""Levels, clusters, and the pages that list them."""

from typing import Literal

from app.api.schemas.values import Alpha, ClusterId, Edges, Method, Shape, Versioned, Weight, example

_CLUSTER = {
    "id": 1,
    "size": 2,
    "representative": "bob",
    "inner_weight": 3,
    "cut_weight": 0.25,
    "conductance": 0.04,
    "parent": None,
}


class _OfLevel(Shape):
    alpha: Alpha
    method: Method
    exact: bool
    """Whether the level's clusters are those of the exact cut clustering. Never under `modularity`."""


class AssignmentSchema(_OfLevel):
    cluster_count: int
    modularity: float
    assignment: dict[str, ClusterId]
    """Each vertex's cluster."""


class ClusteringSchema(AssignmentSchema, Versioned):
    model_config = example(
        version=1,
        alpha="0.5",
        method="cut",
        exact=True,
        cluster_count=2,
        modularity=0.46,
        assignment={"ann": 1, "bob": 1, "cat": 2, "dan": 2},
    )


class ClusterOutlineSchema(Shape):
    id: ClusterId
    size: int
    parent: ClusterId | None
    """The cluster around this one on the next coarser level."""


class ClusterSchema(ClusterOutlineSchema):
    representative: str
    """The member from which the cluster's flow starts."""
    inner_weight: Weight
    """Of the edges between members."""
    cut_weight: Weight
    """Of the edges that leave the cluster."""
    conductance: float
    """The cut weight over the volume of the cluster, or of the rest of the graph if that is less."""


class MemberSchema(Shape):
    vertex: str
    inner_weight: Weight
    """Of its edges to other members."""
    outer_weight: Weight
    """Of its other edges."""


class ClusterDetailSchema(ClusterSchema, _OfLevel, Versioned):
    model_config = example(
        version=1,
        alpha="0.5",
        method="cut",
        exact=True,
        **_CLUSTER,
        children=[],
        members=[
            {"vertex": "ann", "inner_weight": 3, "outer_weight": 0},
            {"vertex": "bob", "inner_weight": 3, "outer_weight": 0.25},
        ],
    )

    children: list[ClusterId]
    """The clusters inside this one on the next finer level."""
    members: list[MemberSchema]


class CommunitySchema(Versioned):
    """The smallest set around the vertex that minimises cut weight + alpha * size."""

    model_config = example(
        version=1, alpha="0.5", method="cut", vertex="ann", members=["ann", "bob"], cut_weight=0.25
    )

    alpha: Alpha
    method: Literal["cut"]
    """A community is one of cut clustering, whatever the graph's own method."""
    vertex: str
    members: list[str]
    cut_weight: Weight


class LevelSchema(Shape):
    alpha: Alpha
    clusters: list[ClusterOutlineSchema]


class HierarchySchema(Versioned):
    model_config = example(
        version=2,
        method="cut",
        levels=[
            {"alpha": "0.0625", "clusters": [{"id": 3, "size": 4, "parent": None}]},
            {"alpha": "0.5", "clusters": [{"id": id, "size": 2, "parent": 3} for id in (1, 2)]},
        ],
    )

    method: Method
    levels: list[LevelSchema]


class _Page(Versioned):
    next_cursor: str | None
    """Null on the last page. Ends in 409 once what it pages has changed."""


class ClusterPageSchema(_OfLevel, _Page):
    model_config = example(
        version=1, alpha="0.5", method="cut", exact=True, clusters=[_CLUSTER], next_cursor="eyJ1aWQiOiI2ZjFj"
    )

    clusters: list[ClusterSchema]


class VertexEntrySchema(Shape):
    vertex: str
    degree: Weight
    """The weight of its edges."""
    clusters: dict[str, ClusterId]
    """Its cluster, by alpha."""


class VertexPageSchema(_Page):
    model_config = example(
        version=1, vertices=[{"vertex": "ann", "degree": 3, "clusters": {"0.5": 1}}], next_cursor=None
    )

    vertices: list[VertexEntrySchema]


class EdgePageSchema(_Page):
    model_config = example(version=1, edges=[["bob", "ann", 3], ["bob", "cat", 0.25]], next_cursor=None)

    edges: Edges
