"""The minimum cut and the cactus of all of them."""

from typing import Annotated

from fastapi import Query, Response

from app.api.reading import Reader
from app.api.routing import new_router
from app.api.schemas.min_cut import Cactus, MinCut
from app.api.schemas.values import LargestParameter, WithinParameter

router = new_router("Minimum cut")


@router.get("/min-cut", response_model=MinCut)
async def read_min_cut(
    reader: Reader,
    balanced: Annotated[bool, Query(description="Give the most balanced of all minimum cuts.")] = False,
    within: WithinParameter = None,
    largest: LargestParameter = False,
) -> Response:
    """One minimum cut. A disconnected graph has value 0, and its smallest component as `side`."""
    return await reader.read(lambda graph: graph.min_cut(balanced, within, largest))


@router.get("/min-cut/cactus", response_model=Cactus)
async def read_cactus(
    reader: Reader, within: WithinParameter = None, largest: LargestParameter = False
) -> Response:
    """All minimum cuts, and only those. A disconnected graph has a node per component."""
    return await reader.read(lambda graph: graph.cactus(within, largest))
