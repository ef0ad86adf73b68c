"""Replies of bounded size, for looking at a graph of any size."""

from app.api.schemas.clustering import ClusterOutlineSchema, ClusterSchema, MemberSchema
from app.api.schemas.values import Alpha, ClusterId, Edges, Method, Shape, Versioned, Weight, example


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


class PairCutSummarySchema(CutSummarySchema):
    side_of: str
    """The source or the target: the one whose side has `side_size` vertices. Each cut edge starts there."""


class RankedCutSummarySchema(Shape):
    side_size: int
    """How many vertices the smaller side has."""
    vertices: list[str]
    """The first 10 of that side, by name."""
    cut_edges: Edges
    cut_edge_count: int
    """`cut_edges` has up to 100. Each starts on the smaller side."""
    clusters: dict[str, ClusterId]
    """Of the ends of `cut_edges`."""


class SizedNodeSchema(Shape):
    id: int
    size: int
    vertices: list[str]
    """Up to 3."""


class CactusSummarySchema(Shape):
    cut_count: int | None
    node_count: int
    nodes: list[SizedNodeSchema]
    """The centre, which may be empty. Then those of the cuts that cut most vertices off."""
    edges: list[tuple[int, int]]
    cycles: list[list[int]]
    """Each edge and cycle starts at its node nearest to the centre."""


class OutlineSchema(Versioned):
    model_config = example(
        version=1,
        alpha="0.5",
        method="cut",
        exact=True,
        advice=None,
        vertex_count=2,
        edge_count=1,
        components=1,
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
                "conductance": 0.0,
                "parent": None,
                "members": ["ann", "bob"],
            }
        ],
        edges=[["ann", "bob", 3]],
        links=[],
        hidden_links=[],
        left_out={"clusters": 0, "vertices": 0, "edges": 0},
        cluster=None,
        vertex=None,
        min_cut=None,
        cuts=[],
        pair_cut=None,
        cactus=None,
    )

    alpha: Alpha | None
    """Null if the graph keeps no level."""
    method: Method
    exact: bool
    advice: str | None
    """For people: a hint that even the best level of cut clustering is poor."""
    vertex_count: int
    edge_count: int
    components: int | None
    """Null unless the graph keeps its minimum cut current."""
    levels: list[LevelSummarySchema]
    """Coarsest first."""
    clusters: list[ListedClusterSchema]
    """The `limit` largest, then those that other parameters ask for."""
    edges: Edges
    links: list[tuple[ClusterId, ClusterId, Weight]]
    """The total weights between listed clusters: the heaviest, up to 5 times as many as clusters."""
    hidden_links: list[tuple[ClusterId, ClusterId]]
    """Listed clusters that are connected only by what is left out: lighter links, or other clusters."""
    left_out: LeftOutSchema
    cluster: ClusterFocusSchema | None
    vertex: VertexFocusSchema | None
    min_cut: CutSummarySchema | None
    """The most balanced one."""
    cuts: list[RankedCutSummarySchema]
    """First those that cut most vertices off."""
    pair_cut: PairCutSummarySchema | None
    cactus: CactusSummarySchema | None


class MatchSchema(Shape):
    vertex: str
    degree: Weight


class MatchesSchema(Versioned):
    model_config = example(version=1, vertices=[{"vertex": "ann", "degree": 3}], count=1)

    vertices: list[MatchSchema]
    count: int
    """Of all vertices that match."""
