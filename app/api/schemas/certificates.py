"""Certificates. Every quantity in one is an exact string."""

from typing import Annotated

from pydantic import Field

from app.api.schemas.clustering import AssignmentSchema
from app.api.schemas.min_cut import CutSchema
from app.api.schemas.values import Alpha, ClusterId, ExactText, Method, Shape, Versioned, example

_Flow = Annotated[list[tuple[str, str, ExactText]], Field(description="`[from, to, amount]` each.")]
_Edges = Annotated[list[tuple[str, str, ExactText]], Field(description="`[u, v, weight]` each.")]


class _WithGraph(Versioned):
    vertices: list[str] | None = None
    """With `include=graph`."""
    edges: _Edges | None = None
    """With `include=graph`."""


class _ClusterFlow(Shape):
    id: ClusterId
    representative: str
    members: list[str]
    cut_weight: ExactText
    flow: _Flow


class ClusterProofSchema(_ClusterFlow):
    """Under `cut`, the representative sends out cut weight + alpha * (size - 1) and reaches just the members.

    Under `modularity`, the flow stays inside the cluster, and brings at least alpha to every other member.
    """

    helpers: list[str] = Field(default=[])
    """Only under `cut`: representatives of earlier clusters. They may keep any amount, others up to alpha."""


class LevelProofSchema(Shape):
    alpha: Alpha
    method: Method
    clusters: list[ClusterProofSchema]


class LevelCertificateSchema(LevelProofSchema, _WithGraph):
    model_config = example(
        version=1,
        alpha="0.5",
        method="cut",
        clusters=[
            {
                "id": id,
                "representative": inner,
                "members": sorted([inner, outer]),
                "cut_weight": "0.25",
                "helpers": [],
                "flow": [[inner, outer, "0.5"], [inner, other, "0.25"]],
            }
            for id, inner, outer, other in [(1, "bob", "ann", "cat"), (2, "cat", "dan", "bob")]
        ],
    )


class BoundsProofSchema(_ClusterFlow):
    """The flow stays inside the cluster, and brings at least alpha to every other member."""

    alpha: Alpha
    method: Method
    cut_edges: _Edges
    outside: int
    """How many other vertices there are. Under `cut`, the cut weight is at most alpha times that."""


class ClusterCertificateSchema(BoundsProofSchema, Versioned):
    model_config = example(
        version=1,
        id=1,
        alpha="0.5",
        method="cut",
        representative="bob",
        members=["ann", "bob"],
        cut_edges=[["bob", "cat", "0.25"]],
        cut_weight="0.25",
        outside=2,
        flow=[["bob", "ann", "0.5"]],
    )


class StepSchema(Shape):
    source: str
    flow: _Flow
    """Takes at least the value from `source` into the root and the earlier sources."""


class MinCutProofSchema(Shape):
    value: ExactText | None
    """Null below two vertices."""
    side: list[str]
    """A cut of that value."""
    root: str | None
    steps: list[StepSchema]
    """One per vertex but the root. None for a disconnected graph."""
    component: list[str] | None = None
    """With `within` or `largest`: the vertices that the certificate is about."""


class MinCutCertificateSchema(MinCutProofSchema, _WithGraph):
    model_config = example(
        version=1,
        value="0.25",
        side=["ann", "bob"],
        root="ann",
        steps=[
            {"source": source, "flow": [[source, earlier, "0.25"]]}
            for source, earlier in [("bob", "ann"), ("cat", "bob"), ("dan", "cat")]
        ],
    )


class AllCertificatesSchema(Versioned):
    vertices: list[str]
    edges: _Edges
    clusterings: list[AssignmentSchema]
    """What `/clustering` answers for each level, coarsest first."""
    certificates: list[LevelProofSchema | None]
    """What `/certificate` answers for each. Null for a `steady` level that is not exact."""
    cluster_certificates: list[BoundsProofSchema]
    """For the `steady` levels that are not exact: one per cluster of more than one vertex."""
    min_cut: CutSchema
    min_cut_certificate: MinCutProofSchema
