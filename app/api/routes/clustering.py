"""Levels, clusters and communities."""

from fastapi import Response

from app.api.reading import Reader
from app.api.routing import new_router
from app.api.schemas.clustering import ClusterDetailSchema, ClusteringSchema, CommunitySchema, HierarchySchema
from app.api.schemas.values import AlphaParameter, ClusterParameter, LevelParameter, VertexParameter
from app.sessions import Reply
from core.errors import UnknownClusterError
from core.model.values import exact_text, parse_alpha

router = new_router("Clustering")


@router.get("/clustering", response_model=ClusteringSchema)
async def read_clustering(reader: Reader, alpha: AlphaParameter = None) -> Response:
    """Every vertex's cluster on one kept level."""
    return await reader.read(lambda graph: graph.clustering(alpha))


@router.get("/clusters/{id}", response_model=ClusterDetailSchema)
async def read_cluster(reader: Reader, id: ClusterParameter, alpha: LevelParameter = None) -> Response:
    """One cluster, with its members and its place in the hierarchy."""
    return await reader.read(lambda graph: on_level(alpha, graph.cluster(id)))


@router.get("/community", response_model=CommunitySchema)
async def read_community(reader: Reader, vertex: VertexParameter, alpha: AlphaParameter = None) -> Response:
    """A vertex's own community under cut clustering, at any alpha, kept or not."""
    return await reader.read(lambda graph: graph.community(vertex, alpha))


@router.get("/hierarchy", response_model=HierarchySchema)
async def read_hierarchy(reader: Reader) -> Response:
    """The clusters of all levels, coarsest first."""
    return await reader.read(lambda graph: graph.hierarchy())


def on_level(alpha: str | None, cluster: Reply) -> Reply:
    """Return the cluster, or raise `UnknownClusterError` if it is not of the level `alpha`.

    An id needs no alpha, but clients that pass one everywhere may pass it here too.
    """
    if alpha is not None and (asked := exact_text(parse_alpha(alpha))) != cluster["alpha"]:
        raise UnknownClusterError(f"cluster {cluster['id']} is at alpha {cluster['alpha']}, not {asked}")
    return cluster
