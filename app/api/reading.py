"""The way from a request to a read of its graph."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any, TypeAlias, TypeVar

from fastapi import Depends, Request, Response

from app.api.encoding import encode_large, json_response
from app.api.routing import GraphName, IfUid, IfVersion, check_graph_name, sessions_of
from app.errors import BusyError
from app.sessions import Job, LoadedGraph, Reply, Session
from core.model.progress import Progress

if TYPE_CHECKING:
    from core.live_graph import LiveGraph

Result = TypeVar("Result")
PrepareQuery: TypeAlias = Callable[["LiveGraph"], Job[Reply]]
"""Copies what a long query needs of the graph, and returns the job that answers it."""


class GraphReader:
    """Reads one version of the request's graph. Each reply gains the graph's `version` and `uid`.

    Every method raises `UnknownGraphError` if the graph is missing, and a conflict if it does not match the
    request's `if_version` or `if_uid`.
    """

    def __init__(self, request: Request, name: str, if_version: int | None, if_uid: str | None) -> None:
        self.name = check_graph_name(name)
        self._sessions = sessions_of(request)
        self._if_version = if_version
        self._if_uid = if_uid

    async def run(self, job: Callable[[LoadedGraph], Result]) -> Result:
        """Run `job` in the graph's lane, between two writes.

        If the request ends first, a minimum cut that `job` is solving from scratch is given up.
        """

        def stoppable(session: Session) -> Result:
            loaded = self._find(session)
            with loaded.graph.reporting_to(stop):
                return job(loaded)

        with _stop_afterwards() as stop:
            return await self._sessions.run(self.name, stoppable)

    async def read(self, query: Callable[["LiveGraph"], Reply]) -> Response:
        """Answer a query that takes little time. The graph's other requests wait for it."""
        return await self.read_loaded(lambda loaded: query(loaded.graph))

    async def read_loaded(self, query: Callable[[LoadedGraph], Reply]) -> Response:
        """Answer a query as `read` does, for one that needs more than the engine's graph."""
        return json_response(
            await self.run(lambda loaded: encode_large({**_identity(loaded), **query(loaded)}))
        )

    async def read_in_background(self, prepare: PrepareQuery) -> Response:
        """Answer a query that may take long. Writes go on meanwhile, and the work stops with the request."""
        _, body = await self._answer_in_background(prepare)
        return json_response(body)

    async def read_once_per_version(self, prepare: PrepareQuery) -> Response:
        """Answer a query as `read_in_background` does, and keep the reply under `prepare` as its key.

        Requests that wait together share a reply: any that is as new as the graph was when they came.
        """
        cached, version = await self.run(
            lambda loaded: (loaded.cached_replies[prepare], loaded.graph.version)
        )
        if cached.version != version:
            async with cached.computing:
                if cached.version < version or self._if_version not in (None, cached.version):
                    cached.version, cached.body = await self._answer_in_background(prepare)
        return json_response(cached.body)

    async def _answer_in_background(self, prepare: PrepareQuery) -> tuple[int, bytes]:
        """Return the version that was read, and the encoded reply."""

        def prepare_with_encoding(session: Session) -> Job[tuple[int, bytes]]:
            loaded = self._find(session)
            identity = _identity(loaded)
            with loaded.graph.reporting_to(stop):
                job = prepare(loaded.graph)

            def answer(progress: Progress) -> tuple[int, bytes]:
                return identity["version"], encode_large({**identity, **job(progress)}, progress)

            return answer

        with _stop_afterwards() as stop:
            return await self._sessions.run_in_background(self.name, prepare_with_encoding)

    def _find(self, session: Session) -> LoadedGraph:
        return session.read(self._if_version, self._if_uid)


@contextmanager
def _stop_afterwards() -> Iterator[Progress]:
    """Yield a `Progress` that raises once the block has been left, as it is when the request ends."""
    has_ended = False

    def stop(_: int) -> None:
        if has_ended:
            raise BusyError("nobody waits for the read")

    try:
        yield stop
    finally:
        has_ended = True


def _identity(loaded: LoadedGraph) -> dict[str, Any]:
    return {"version": loaded.graph.version, "uid": loaded.uid}


async def _reader(
    request: Request, graph: GraphName, if_version: IfVersion = None, if_uid: IfUid = None
) -> GraphReader:
    return GraphReader(request, graph, if_version, if_uid)


Reader = Annotated[GraphReader, Depends(_reader)]
"""The parameter of an endpoint that reads a graph."""
