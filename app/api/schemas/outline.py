"""Replies of bounded size, for looking at a graph of any size."""

from app.api.schemas.clustering import ClusterOutlineSchema, ClusterSchema, MemberSchema
from app.api.schemas.values import Alpha, ClusterId, Edges, Shape, Versioned, Weight, example


class LevelSummarySchema(Shape):
    alpha: Alpha
    cluster_count: int
    modularity: float
    clusters: list[ClusterOutlineSchema]
    """The `limit` largest."""


class ListedClusterSchema(ClusterSchema):
    members: list[str]
    """All, those of greatest degree, or none."""


class LeftOutSchema(Shape):
    clusters: int
    vertices: int
    """In those clusters."""
    edges: int
    """Between listed members."""


class ClusterFocusSchema(ClusterSchema):
    alpha: Alpha
    members: list[MemberSchema]
    """The 100 of greatest degree."""
    cut_edges: Edges
    cut_edge_count: int
    """`cut_edges` has the 100 heaviest, each with its inner end first."""


class VertexFocusSchema(Shape):
    vertex: str
    degree: Weight
    cluster: ClusterId | None
    edges: Edges
    edge_count: int
    """`edges` has the 100 heaviest."""


class CutSummarySchema(Shape):
    value: Weight | None
    components: int
    side_size: int
    cut_edges: Edges
    cut_edge_count: int
    """`cut_edges` has up to 100."""
    clusters: dict[str, ClusterId]
    """Of the ends of `cut_edges`. These clusters are listed."""


class SizedNodeSchema(Shape):
    id: int
    size: int
    vertices: list[str]
    """Up to 3."""


class CactusSummarySchema(Shape):
    cut_count: int | None
    node_count: int
    nodes: list[SizedNodeSchema]
    """The largest, then up to 1,999 by their distance from it."""
    edges: list[tuple[int, int]]
    cycles: list[list[int]]
    """Each edge and cycle starts at its node nearest to the largest."""


class OutlineSchema(Versioned):
    model_config = example(
        version=1,
        alpha="0.5",
        exact=True,
        vertex_count=2,
        edge_count=1,
        levels=[
            {
                "alpha": "0.5",
                "cluster_count": 1,
                "modularity": 0.0,
                "clusters": [{"id": 1, "size": 2, "parent": None}],
            }
        ],
        clusters=[
            {
                "id": 1,
                "size": 2,
                "representative": "bob",
                "inner_weight": 3,
                "cut_weight": 0,
                "parent": None,
                "members": ["ann", "bob"],
            }
        ],
        edges=[["ann", "bob", 3]],
        links=[],
        left_out={"clusters": 0, "vertices": 0, "edges": 0},
        cluster=None,
        vertex=None,
        min_cut=None,
        cactus=None,
    )

    alpha: Alpha | None
    """Null if the graph keeps no level."""
    exact: bool
    vertex_count: int
    edge_count: int
    levels: list[LevelSummarySchema]
    """Coarsest first."""
    clusters: list[ListedClusterSchema]
    """The `limit` largest, then those that other parameters ask for."""
    edges: Edges
    links: list[tuple[ClusterId, ClusterId, Weight]]
    """The total weights between listed clusters: the heaviest, up to 5 times as many as clusters."""
    left_out: LeftOutSchema
    cluster: ClusterFocusSchema | None
    vertex: VertexFocusSchema | None
    min_cut: CutSummarySchema | None
    cactus: CactusSummarySchema | None


class MatchSchema(Shape):
    vertex: str
    degree: Weight


class MatchesSchema(Versioned):
    model_config = example(version=1, vertices=[{"vertex": "ann", "degree": 3}], count=1)

    vertices: list[MatchSchema]
    count: int
    """Of all vertices that match."""
