"""The spectrum and the cut tree, which may take long, and the cut between two vertices."""

from typing import TYPE_CHECKING

from fastapi import Response

from app.api.reading import Reader
from app.api.routing import new_router
from app.api.schemas.cuts import CutTreeSchema, PairCutSchema, SpectrumSchema
from app.api.schemas.values import VertexParameter
from app.sessions import Job, Reply

if TYPE_CHECKING:
    from core.live_graph import LiveGraph

router = new_router("Spectrum and cuts")


@router.get("/spectrum", response_model=SpectrumSchema)
async def read_spectrum(reader: Reader) -> Response:
    """Every distinct cut clustering with its exact range of alpha, whatever the graph's `method`.

    Writes go on meanwhile.
    """
    return await reader.read_once_per_version(_spectrum_job)


@router.get("/cut", response_model=PairCutSchema)
async def read_cut(reader: Reader, source: VertexParameter, target: VertexParameter) -> Response:
    """A minimum cut between two vertices, with a flow that proves it."""
    return await reader.read(lambda graph: graph.cut(source, target))


@router.get("/cut-tree", response_model=CutTreeSchema)
async def read_cut_tree(reader: Reader) -> Response:
    """A Gomory-Hu tree, which holds a minimum cut for every pair of vertices. Writes go on meanwhile."""
    return await reader.read_once_per_version(_cut_tree_job)


def _spectrum_job(graph: "LiveGraph") -> Job[Reply]:
    return graph.freeze().spectrum


def _cut_tree_job(graph: "LiveGraph") -> Job[Reply]:
    return graph.freeze().cut_tree
