"""Replies of bounded size, for looking at a graph of any size."""

from typing import Annotated, Literal

from fastapi import Query, Response
from pydantic import Field

from app.api.reading import Reader
from app.api.routing import new_router
from app.api.schemas.outline import MatchesSchema, OutlineSchema
from app.api.schemas.values import AlphaParameter
from core.errors import InvalidRequestError

router = new_router("Clustering")

_Id = Annotated[int, Field(ge=1, lt=2**53)]


@router.get("/outline", response_model=OutlineSchema)
async def read_outline(
    reader: Reader,
    alpha: AlphaParameter = None,
    limit: Annotated[
        int, Query(ge=1, le=2000, description="How many of the largest clusters to list.")
    ] = 100,
    members: Annotated[
        int,
        Query(
            ge=0,
            le=20_000,
            description="If the listed clusters have at most so many members in all, all are listed. "
            "Else the open clusters share this number.",
        ),
    ] = 1000,
    open: Annotated[
        list[_Id] | None, Query(max_length=100, description="Clusters to list with members. May repeat.")
    ] = None,
    cluster: Annotated[_Id | None, Query(description="A cluster of any level to describe.")] = None,
    vertex: Annotated[str | None, Query(description="A vertex to describe. Opens its cluster.")] = None,
    include: Annotated[
        list[Literal["min_cut", "cactus"]] | None, Query(description="Of the largest component. May repeat.")
    ] = None,
    cuts: Annotated[
        int, Query(ge=0, le=100, description="How many of that component's ranked minimum cuts to list.")
    ] = 0,
    cut_rank: Annotated[
        int | None,
        Query(ge=0, le=99, description="One of those cuts, from 0. Opens the clusters at its ends."),
    ] = None,
    source: Annotated[
        str | None,
        Query(description="With `target`: find the lightest cut between them. Opens their clusters."),
    ] = None,
    target: Annotated[str | None, Query(description="The other vertex.")] = None,
    cactus_nodes: Annotated[int, Query(ge=2, le=2000, description="The most nodes to list.")] = 2000,
) -> Response:
    """What a drawing needs, all of one version, and of bounded size however large the graph is.

    A cluster or vertex that is not there is no error, since a live graph may just have lost it.
    """
    pair = None if source is None or target is None else (source, target)
    if pair is None and (source, target) != (None, None):
        raise InvalidRequestError("`source` and `target` go together: give both or neither")
    return await reader.read(
        lambda graph: graph.outline(
            alpha,
            limit=limit,
            members=members,
            opened=open or (),
            cluster=cluster,
            vertex=vertex,
            include=include or (),
            cuts=cuts,
            cut_rank=cut_rank,
            pair=pair,
            cactus_nodes=cactus_nodes,
        )
    )


@router.get("/search", response_model=MatchesSchema)
async def search_vertices(
    reader: Reader,
    text: Annotated[str, Query(description="A part of a name, in any case.")] = "",
    limit: Annotated[int, Query(ge=1, le=1000, description="The most vertices to list.")] = 10,
) -> Response:
    """Vertices by name: whole names first, then beginnings, then the rest, each by falling degree."""
    return await reader.read(lambda graph: graph.search(text, limit))
