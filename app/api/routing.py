"""What all routes share: strict query strings, and the way from a request into its graph's lane."""

import asyncio
import inspect
import re
from collections.abc import Awaitable, Callable, Coroutine, Iterator
from typing import TYPE_CHECKING, Annotated, Any, TypeVar
from urllib.parse import parse_qsl

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute

from app.api.bodies import FileRequest, LimitedRequest
from app.api.encoding import encode_large, json_response
from app.api.openapi import PROBLEMS
from app.errors import MalformedRequestError
from app.runtime.settings import Settings
from app.sessions import Reply, Session, Sessions
from app.sessions.limits import NUMBER_FIELDS, check_number
from core.errors import InvalidRequestError
from core.model.values import show

if TYPE_CHECKING:
    from core.live_graph import LiveGraph

Result = TypeVar("Result")

GRAPH = "/v1/graphs/{graph}"

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,127}")
_NAME_RULE = "a letter or digit, then up to 127 of those and `.`, `_`, `-`"

GraphName = Annotated[
    str,
    Path(
        description=f"The graph's name: {_NAME_RULE}.",
        examples=["friends"],
        json_schema_extra={"pattern": f"^{_NAME.pattern}$"},
    ),
]
IfVersion = Annotated[int | None, Query(ge=0, description="Answer 409 unless the graph is at this version.")]


class StrictRoute(APIRoute):
    """Refuses what FastAPI would pass over: a query parameter that is unknown, repeated or not UTF-8.

    Also bounds the size of a body, and the time until a read's reply begins.
    """

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        may_repeat = dict(_query_parameters(self.dependant))
        plain = _needs_only_the_name(self.endpoint)
        limited = FileRequest if self.path.endswith("/import") else LimitedRequest

        async def check_and_handle(request: Request) -> Response:
            request = limited(request.scope, request.receive)
            if query := request.scope["query_string"]:
                _check_query(query, may_repeat, settings_of(request))
            elif plain:  # nothing to parse, and FastAPI takes longer to find that out than most writes take
                return await self.endpoint(request, request.path_params["graph"])
            return await handle(request)

        async def handle_in_time(request: Request) -> Response:
            settings = settings_of(request)
            try:
                async with asyncio.timeout(settings.max_read_seconds) as timer:
                    return await check_and_handle(request)
            except TimeoutError:
                if not timer.expired():
                    raise
                raise settings.read_overdue() from None

        return handle_in_time if "GET" in (self.methods or ()) else check_and_handle


def new_router(tag: str, prefix: str = GRAPH) -> APIRouter:
    return APIRouter(
        prefix=prefix,
        tags=[tag],
        route_class=StrictRoute,
        responses=PROBLEMS,
        generate_unique_id_function=lambda route: route.name,
    )


def sessions_of(request: Request) -> Sessions:
    return request.app.state.sessions


def settings_of(request: Request) -> Settings:
    return request.app.state.settings


def check_name(graph: str) -> str:
    if not _NAME.fullmatch(graph):
        raise InvalidRequestError(f"a graph's name is {_NAME_RULE}, not {show(graph)}")
    return graph


def in_lane(request: Request, graph: str, job: Callable[[Session], Result]) -> Awaitable[Result]:
    return sessions_of(request).run(check_name(graph), job)


class GraphReader:
    """Reads one version of the request's graph, and encodes the reply before the next write begins."""

    def __init__(self, request: Request, graph: str, if_version: int | None) -> None:
        self._request = request
        self._graph = graph
        self._if_version = if_version

    async def read(self, query: Callable[["LiveGraph"], Reply]) -> Response:
        return await self.read_with_uid(lambda graph, _: query(graph))

    async def read_with_uid(self, query: Callable[["LiveGraph", str], Reply]) -> Response:
        def job(session: Session) -> bytes:
            graph = session.graph(self._if_version)
            return encode_large({"version": graph.version, **query(graph, session.uid)})

        return json_response(await in_lane(self._request, self._graph, job))


async def _reader(request: Request, graph: GraphName, if_version: IfVersion = None) -> GraphReader:
    return GraphReader(request, graph, if_version)


Reader = Annotated[GraphReader, Depends(_reader)]


def _needs_only_the_name(endpoint: Callable[..., Any]) -> bool:
    """Whether it is `endpoint(request, graph, if_version=None)`."""
    return list(inspect.signature(endpoint).parameters) == ["request", "graph", "if_version"]


def _query_parameters(dependant: Dependant) -> Iterator[tuple[str, bool]]:
    """Each parameter's name, and whether it is a list."""
    for field in dependant.query_params:
        yield field.alias, "list[" in str(field.field_info.annotation)
    for dependency in dependant.dependencies:
        yield from _query_parameters(dependency)


def _check_query(query: bytes, may_repeat: dict[str, bool], settings: Settings) -> None:
    try:
        pairs = parse_qsl(query.decode("ascii"), keep_blank_values=True, errors="strict")
    except UnicodeDecodeError:
        raise MalformedRequestError("the query string must be percent-encoded UTF-8") from None
    seen = set()
    for name, value in pairs:
        if name not in may_repeat:
            known = ", ".join(may_repeat) or "none"
            raise InvalidRequestError(f"unknown query parameter {show(name)}: this route takes {known}")
        if name in seen and not may_repeat[name]:
            raise InvalidRequestError(f"query parameter `{name}` may be given only once")
        if name in NUMBER_FIELDS:
            check_number(name, value, settings)
        seen.add(name)
