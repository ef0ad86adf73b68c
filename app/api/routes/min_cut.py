"""The minimum cut, the ranked list of all of them, and their cactus."""

from typing import Annotated

from fastapi import Query, Response

from app.api.cursors import Filters, read_page
from app.api.reading import Reader
from app.api.routing import new_router
from app.api.schemas.min_cut import CactusSchema, MinCutPageSchema, MinCutSchema
from app.api.schemas.values import LargestParameter, WithinParameter

router = new_router("Minimum cut")


@router.get("/min-cut", response_model=MinCutSchema)
async def read_min_cut(
    reader: Reader,
    balanced: Annotated[bool, Query(description="Give the most balanced of all minimum cuts.")] = False,
    within: WithinParameter = None,
    largest: LargestParameter = False,
) -> Response:
    """One minimum cut. A disconnected graph has value 0, and its smallest component as `side`."""
    return await reader.read(lambda graph: graph.min_cut(balanced, within, largest))


@router.get("/min-cut/cuts", response_model=MinCutPageSchema)
async def list_min_cuts(
    reader: Reader,
    limit: Annotated[int, Query(ge=1, le=100_000, description="The most cuts on the page.")] = 100,
    cursor: Annotated[
        str | None, Query(description="The last page's `next_cursor`. It keeps that page's component.")
    ] = None,
    within: WithinParameter = None,
    largest: LargestParameter = False,
) -> Response:
    """All minimum cuts, first those that cut most vertices off. Ties go by name.

    A disconnected graph lists its components, apart from the largest.
    """
    return await reader.read_loaded(
        lambda loaded: read_page(
            "min-cut/cuts",
            loaded.uid,
            cursor,
            Filters(within=within, largest=largest or None),
            lambda only, position: loaded.graph.min_cuts(limit, position, only.within, bool(only.largest)),
        )
    )


@router.get("/min-cut/cactus", response_model=CactusSchema)
async def read_cactus(
    reader: Reader, within: WithinParameter = None, largest: LargestParameter = False
) -> Response:
    """All minimum cuts, and only those. A disconnected graph has a node per component."""
    return await reader.read(lambda graph: graph.cactus(within, largest))
