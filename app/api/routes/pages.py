"""Clusters, vertices and edges, a page at a time."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated

from fastapi import Query, Response

from app.api.cursors import Filters, read_page
from app.api.reading import GraphReader, Reader
from app.api.routing import new_router
from app.api.schemas.clustering import ClusterPageSchema, EdgePageSchema, VertexPageSchema
from app.api.schemas.values import AlphaParameter
from app.sessions import Reply

if TYPE_CHECKING:
    from core.live_graph import LiveGraph

router = new_router("Listings")

_PAGE = 100
_Limit = Annotated[int, Query(ge=1, le=1_000_000, description="The most entries on the page.")]
_Cursor = Annotated[
    str | None, Query(description="The last page's `next_cursor`. It keeps that page's level and filters.")
]


@router.get("/clusters", response_model=ClusterPageSchema)
async def list_clusters(
    reader: Reader,
    alpha: AlphaParameter = None,
    min_size: Annotated[int | None, Query(ge=0, lt=2**53, description="Leave smaller clusters out.")] = None,
    limit: _Limit = _PAGE,
    cursor: _Cursor = None,
) -> Response:
    """The clusters of one level, largest first."""
    return await _answer_with_page(
        reader,
        "clusters",
        cursor,
        Filters(alpha=alpha, min_size=min_size),
        lambda graph, only, position: graph.cluster_page(only.alpha, only.min_size or 1, limit, position),
    )


@router.get("/vertices", response_model=VertexPageSchema)
async def list_vertices(
    reader: Reader,
    vertex: Annotated[list[str] | None, Query(description="Just these, on one page. Default: all.")] = None,
    limit: _Limit = _PAGE,
    cursor: _Cursor = None,
) -> Response:
    """Vertices, with their cluster on every level."""
    return await _answer_with_page(
        reader,
        "vertices",
        cursor,
        Filters(vertex=vertex),
        lambda graph, only, position: graph.vertex_page(only.vertex, limit, position),
    )


@router.get("/edges", response_model=EdgePageSchema)
async def list_edges(
    reader: Reader,
    vertex: Annotated[str | None, Query(description="Only the edges of this vertex.")] = None,
    limit: _Limit = _PAGE,
    cursor: _Cursor = None,
) -> Response:
    """Edges with their weights."""
    return await _answer_with_page(
        reader,
        "edges",
        cursor,
        Filters(vertex=None if vertex is None else [vertex]),
        lambda graph, only, position: graph.edge_page(next(iter(only.vertex or ()), None), limit, position),
    )


async def _answer_with_page(
    reader: GraphReader,
    listing: str,
    cursor: str | None,
    filters: Filters,
    fetch: Callable[["LiveGraph", Filters, tuple[int, int] | None], Reply],
) -> Response:
    return await reader.read_loaded(
        lambda loaded: read_page(listing, loaded.uid, cursor, filters, partial(fetch, loaded.graph))
    )
