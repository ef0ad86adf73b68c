"""Flows that prove a level, a cluster or the minimum cut."""

from collections import Counter
from typing import TYPE_CHECKING, Annotated, Literal

from fastapi import Query, Response

from app.api.reading import Reader
from app.api.routes.clustering import on_level
from app.api.routing import new_router
from app.api.schemas.certificates import (
    AllCertificatesSchema,
    ClusterCertificateSchema,
    LevelCertificateSchema,
    MinCutCertificateSchema,
)
from app.api.schemas.values import (
    AlphaParameter,
    ClusterParameter,
    LargestParameter,
    LevelParameter,
    WithinParameter,
)
from app.sessions import Reply

if TYPE_CHECKING:
    from core.live_graph import LiveGraph

router = new_router("Certificates")

_Include = Annotated[
    Literal["graph"] | None, Query(description="`graph` adds `vertices` and `edges` of the same version.")
]


@router.get("/certificate", response_model=LevelCertificateSchema)
async def certify_level(reader: Reader, alpha: AlphaParameter = None, include: _Include = None) -> Response:
    """Proves that a level's clusters are the cut clustering, and that no others are.

    409 while `steady` clusters may differ from the exact ones: send the op `settle` first.
    """
    return await reader.read(lambda graph: graph.certificate(alpha, include == "graph"))


@router.get("/clusters/{id}/certificate", response_model=ClusterCertificateSchema)
async def certify_cluster(reader: Reader, id: ClusterParameter, alpha: LevelParameter = None) -> Response:
    """Proves both bounds for one cluster: it is well knit inside, and loosely tied to the rest."""
    return await reader.read(lambda graph: on_level(alpha, graph.cluster_certificate(id)))


@router.get("/min-cut/certificate", response_model=MinCutCertificateSchema)
async def certify_min_cut(
    reader: Reader,
    within: WithinParameter = None,
    largest: LargestParameter = False,
    include: _Include = None,
) -> Response:
    """Proves that a cut has the value, and that none is lighter."""
    return await reader.read(lambda graph: graph.min_cut_certificate(within, largest, include == "graph"))


@router.get("/certificates", response_model=AllCertificatesSchema)
async def certify_all(reader: Reader) -> Response:
    """The graph, every answer and every certificate of one version, however fast writes come."""
    return await reader.read(_everything)


def _everything(graph: "LiveGraph") -> Reply:
    levels = [graph.clustering(alpha) for alpha in graph.settings()["alphas"]]
    held = Counter(
        cluster for level in levels if not level["exact"] for cluster in level["assignment"].values()
    )
    certificate = dict(graph.min_cut_certificate(include_graph=True))
    return {
        "vertices": certificate.pop("vertices"),
        "edges": certificate.pop("edges"),
        "clusterings": levels,
        "certificates": [graph.certificate(level["alpha"]) if level["exact"] else None for level in levels],
        "cluster_certificates": [graph.cluster_certificate(id) for id, size in held.items() if size > 1],
        "min_cut": graph.min_cut(),
        "min_cut_certificate": certificate,
    }
