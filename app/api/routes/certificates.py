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
from app.sessions import Job, Reply
from core.model.progress import Progress

if TYPE_CHECKING:
    from core.live_graph import LiveGraph

router = new_router("Certificates")

_Include = Annotated[
    Literal["graph"] | None, Query(description="`graph` adds `vertices` and `edges` of the same version.")
]


@router.get("/certificate", response_model=LevelCertificateSchema)
async def certify_level(reader: Reader, alpha: AlphaParameter = None, include: _Include = None) -> Response:
    """Under `cut`, proves that a level is the cut clustering. Under `modularity`, proves each inner bound.

    409 while `steady` clusters may differ from the exact ones: send the op `settle` first.
    """
    return await reader.read_in_background(lambda graph: graph.certificate_job(alpha, include == "graph"))


@router.get("/clusters/{id}/certificate", response_model=ClusterCertificateSchema)
async def certify_cluster(reader: Reader, id: ClusterParameter, alpha: LevelParameter = None) -> Response:
    """Proves that one cluster is well knit inside and, under `cut`, loosely tied to the rest."""
    return await reader.read(lambda graph: on_level(alpha, graph.cluster_certificate(id)))


@router.get("/min-cut/certificate", response_model=MinCutCertificateSchema)
async def certify_min_cut(
    reader: Reader,
    within: WithinParameter = None,
    largest: LargestParameter = False,
    include: _Include = None,
) -> Response:
    """Proves that a cut has the value, and that none is lighter."""
    return await reader.read_in_background(
        lambda graph: graph.min_cut_certificate_job(within, largest, include == "graph")
    )


@router.get("/certificates", response_model=AllCertificatesSchema)
async def certify_all(reader: Reader) -> Response:
    """The graph, every answer and every certificate of one version, however fast writes come."""
    return await reader.read_in_background(_everything_job)


def _everything_job(graph: "LiveGraph") -> Job[Reply]:
    levels = [graph.clustering(alpha) for alpha in graph.settings()["alphas"]]
    unsettled = [level for level in levels if level["method"] == "cut" and not level["exact"]]
    sizes = Counter(cluster for level in unsettled for cluster in level["assignment"].values())
    answers = {
        "clusterings": levels,
        "cluster_certificates": [graph.cluster_certificate(id) for id, size in sizes.items() if size > 1],
        "min_cut": graph.min_cut(),
    }
    level_jobs = [None if level in unsettled else graph.certificate_job(level["alpha"]) for level in levels]
    min_cut_job = graph.min_cut_certificate_job(include_graph=True)

    def job(progress: Progress) -> Reply:
        certificate = dict(min_cut_job(progress))
        return {
            "vertices": certificate.pop("vertices"),
            "edges": certificate.pop("edges"),
            **answers,
            "certificates": [level_job and level_job(progress) for level_job in level_jobs],
            "min_cut_certificate": certificate,
        }

    return job
