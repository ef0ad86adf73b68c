"""The spectrum and the cut tree, which may take long, and the cut between two vertices."""

from typing import TYPE_CHECKING

from fastapi import Request, Response

from app.api.encoding import encode_large, json_response
from app.api.routing import GraphName, IfVersion, Reader, in_lane, new_router, settings_of
from app.api.schemas.studies import CutTree, PairCut, Spectrum
from app.api.schemas.values import VertexParameter
from app.sessions import Session
from app.sessions.background_queries import Freeze, Progress, Studies, Work

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.model.replies import Choice
    from core.reads.frozen import FrozenGraph

router = new_router("Spectrum and cuts")


@router.get("/spectrum", response_model=Spectrum)
async def read_spectrum(request: Request, graph: GraphName, if_version: IfVersion = None) -> Response:
    """Every distinct clustering with its exact range of alpha. Writes go on meanwhile."""
    return await _once_per_version(request, graph, if_version, _spectrum)


@router.get("/cut", response_model=PairCut)
async def read_cut(reader: Reader, source: VertexParameter, target: VertexParameter) -> Response:
    """A minimum cut between two vertices, with a flow that proves it."""
    return await reader.read(lambda graph: graph.cut(source, target))


@router.get("/cut-tree", response_model=CutTree)
async def read_cut_tree(request: Request, graph: GraphName, if_version: IfVersion = None) -> Response:
    """A Gomory-Hu tree, which holds a minimum cut for every pair of vertices. Writes go on meanwhile."""
    return await _once_per_version(request, graph, if_version, _cut_tree)


async def choose_alphas(request: Request, graph: str, count: int) -> "Choice":
    _, choice = await _studies(request).run(
        _freezer(request, graph, None),
        lambda frozen, progress: frozen.choose_alphas(count, progress),
        settings_of(request).deadline(),
    )
    return choice


async def _once_per_version(
    request: Request, graph: str, if_version: int | None, work: Work[bytes]
) -> Response:
    """Requests that wait together share a result: any that is as new as the graph was when they came."""

    def find(session: Session) -> tuple["LiveGraph", int]:
        live = session.graph(if_version)
        return live, live.version

    studies = _studies(request)
    deadline = settings_of(request).deadline()
    live, version = await in_lane(request, graph, find)
    latest = studies.latest(live, work)
    if latest.version != version:
        async with latest.turn:
            if latest.version < version or if_version not in (None, latest.version):
                freeze = _freezer(request, graph, if_version)
                latest.version, latest.result = await studies.run(freeze, work, deadline)
    return json_response(latest.result)


def _spectrum(frozen: "FrozenGraph", progress: Progress) -> bytes:
    return encode_large({"version": frozen.version, **frozen.spectrum(progress)})


def _cut_tree(frozen: "FrozenGraph", progress: Progress) -> bytes:
    return encode_large({"version": frozen.version, **frozen.cut_tree(progress)})


def _freezer(request: Request, graph: str, if_version: int | None) -> Freeze:
    return lambda: in_lane(request, graph, lambda session: session.graph(if_version).freeze())


def _studies(request: Request) -> Studies:
    return request.app.state.studies
