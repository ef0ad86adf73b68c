"""What all routes share: strict query strings, the common parameters, and the limits on a read."""

import asyncio
import re
from collections.abc import Awaitable, Callable, Coroutine, Iterator
from typing import Annotated, Any, NamedTuple, TypeAlias, TypeVar, get_args, get_origin
from urllib.parse import parse_qsl

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute
from starlette.requests import ClientDisconnect

from app.api.bodies import FileRequest, LimitedRequest
from app.api.openapi import PROBLEMS
from app.api.schemas.values import ExactNumber
from app.errors import MalformedRequestError
from app.runtime.settings import Settings
from app.sessions import Sessions
from app.sessions.limits import check_number
from core.errors import InvalidRequestError
from core.model.values import show

Result = TypeVar("Result")
Handler: TypeAlias = Callable[[Request], Coroutine[Any, Any, Response]]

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
IfUid = Annotated[str | None, Query(description="Answer 409 unless the graph has this `uid`.")]


class StrictRoute(APIRoute):
    """Refuses what FastAPI would pass over: a query parameter that is unknown, repeated or not UTF-8.

    It also bounds the size of a body. A read ends at `max_read_seconds`, or when its client hangs up.
    """

    request_class: type[LimitedRequest] = LimitedRequest

    def get_route_handler(self) -> Handler:
        call_endpoint = self.endpoint_handler()
        parameters = dict(_query_parameters(self.dependant))

        async def handle(request: Request) -> Response:
            request = self.request_class(request.scope, request.receive)
            _check_path(request.scope.get("raw_path") or b"")
            if query := request.scope["query_string"]:
                _check_query(query, parameters, settings_of(request))
            return await call_endpoint(request)

        async def handle_read(request: Request) -> Response:
            return await while_wanted(request, handle(request))

        return handle_read if "GET" in (self.methods or ()) else handle

    def endpoint_handler(self) -> Handler:
        """Return the function that parses a checked request's parameters and calls the endpoint."""
        return super().get_route_handler()


class FileRoute(StrictRoute):
    """A route whose body is a file, which may be larger than a JSON body."""

    request_class = FileRequest


def new_router(tag: str, prefix: str = GRAPH, route_class: type[StrictRoute] = StrictRoute) -> APIRouter:
    """Return a router whose routes are listed under `tag` in the OpenAPI document."""
    return APIRouter(
        prefix=prefix,
        tags=[tag],
        route_class=route_class,
        responses=PROBLEMS,
        generate_unique_id_function=lambda route: route.name,
    )


def sessions_of(request: Request) -> Sessions:
    return request.app.state.sessions


def settings_of(request: Request) -> Settings:
    return request.app.state.settings


def check_graph_name(name: str) -> str:
    """Return the name, or raise `InvalidRequestError` if no graph may have it."""
    if not _NAME.fullmatch(name):
        raise InvalidRequestError(f"a graph's name is {_NAME_RULE}, not {show(name)}")
    return name


async def while_wanted(request: Request, work: Awaitable[Result]) -> Result:
    """Await `work`, and cancel it at `max_read_seconds` or when the client hangs up.

    Raises `LimitExceededError` in the first case and `ClientDisconnect` in the second. What is left of the
    request's body is discarded.
    """
    settings = settings_of(request)
    timer = asyncio.timeout(settings.max_read_seconds)

    async def expire_at_disconnect() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        if not timer.expired():
            timer.reschedule(0)

    watcher = asyncio.create_task(expire_at_disconnect())  # which begins once the timer is running
    try:
        async with timer:
            return await work
    except TimeoutError:
        if not timer.expired():
            raise
        raise (ClientDisconnect() if watcher.done() else settings.read_overdue()) from None
    finally:
        watcher.cancel()


class _QueryParameter(NamedTuple):
    may_repeat: bool
    is_number: bool


def _query_parameters(dependant: Dependant) -> Iterator[tuple[str, _QueryParameter]]:
    """Yield the query parameters of an endpoint and of its dependencies, by name."""
    for field in dependant.query_params:
        is_number = any(isinstance(mark, ExactNumber) for mark in field.field_info.metadata)
        yield field.alias, _QueryParameter(_allows_list(field.field_info.annotation), is_number)
    for dependency in dependant.dependencies:
        yield from _query_parameters(dependency)


def _allows_list(annotation: Any) -> bool:
    return get_origin(annotation) is list or any(map(_allows_list, get_args(annotation)))


def _check_path(raw_path: bytes) -> None:
    """The router sees the decoded path, in which an encoded slash would lead to another route."""
    if b"%" in raw_path and b"%2f" in raw_path.lower():
        raise InvalidRequestError(f"a graph's name is {_NAME_RULE}, so a path cannot hold %2F")


def _check_query(query: bytes, parameters: dict[str, _QueryParameter], settings: Settings) -> None:
    try:
        pairs = parse_qsl(query.decode("ascii"), keep_blank_values=True, errors="strict")
    except UnicodeDecodeError:
        raise MalformedRequestError("the query string must be percent-encoded UTF-8") from None
    seen = set()
    for name, value in pairs:
        parameter = parameters.get(name)
        if parameter is None:
            known = ", ".join(parameters) or "none"
            raise InvalidRequestError(f"unknown query parameter {show(name)}: this route takes {known}")
        if name in seen and not parameter.may_repeat:
            raise InvalidRequestError(f"query parameter `{name}` may be given only once")
        if parameter.is_number:
            check_number(name, value, settings)
        seen.add(name)
