"""Turns every failure into an RFC 9457 problem document."""

import json
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import Match, Route
from starlette.types import Receive, Scope, Send

from app.errors import BodyTooLargeError, BusyError, MalformedRequestError, UnsupportedBodyError
from core.errors import LiveCutError
from core.model.values import show

MEDIA_TYPE = "application/problem+json"
EVENT_STREAM = "text/event-stream"
CODE_IN_SCOPE = "livecut.problem"

_STATUS = {
    "unknown_graph": 404,
    "unknown_vertex": 404,
    "unknown_edge": 404,
    "unknown_alpha": 404,
    "unknown_cluster": 404,
    "version_conflict": 409,
    "graph_replaced": 409,
    "settings_conflict": 409,
    "not_exact": 409,
    "changes_gone": 410,
    "graph_failed": 500,
    "not_ready": 503,
    "store_unavailable": 503,
    "storage_full": 507,
}
_STATUS_OF_CLASS = {
    MalformedRequestError: 400,
    BodyTooLargeError: 413,
    UnsupportedBodyError: 415,
    BusyError: 429,
}
_WORTH_RETRYING = (429, 503)
_OTHER_REFUSALS = 422


def install(app: FastAPI) -> None:
    """Answer refusals with problem documents. Unexpected errors are left to the access log."""
    app.exception_handler(LiveCutError)(_refused)
    app.exception_handler(RequestValidationError)(_bad_parameter)
    app.exception_handler(HTTPException)(_not_routed)
    app.exception_handler(ClientDisconnect)(_hung_up)


class _ProblemResponse(Response):
    """Leaves its code in the request's scope, for the log."""

    media_type = MEDIA_TYPE
    code: str

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        scope[CODE_IN_SCOPE] = self.code
        await super().__call__(scope, receive, send)


def problem(status: int, code: str, detail: str, **where: int | None) -> Response:
    """Return a problem document. `where` names the `event` or the `line` at fault."""
    document = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "code": code,
        "detail": detail.encode(errors="backslashreplace").decode(),
        **{key: place for key, place in where.items() if place is not None},
    }
    headers = {"Cache-Control": "no-store"}  # browsers would keep a 410 for good
    if status in _WORTH_RETRYING:
        headers["Retry-After"] = "1"
    response = _ProblemResponse(json.dumps(document, separators=(",", ":")), status, headers)
    response.code = code
    return response


def explain(errors: Sequence[Mapping[str, Any]], fields: Sequence[str] = ()) -> str:
    """Word the first of pydantic's errors. A misspelt field goes before the one that it hides."""
    error = min(errors, key=lambda error: error["type"] != "extra_forbidden")
    name = error["loc"][0] if error["loc"] else "the body"
    if error["type"] == "extra_forbidden":
        return f"unknown field {show(name)}: the fields are {', '.join(fields)}"
    if error["type"] == "missing":
        return f"`{name}` is required"
    rules = [
        each["msg"].removeprefix("Input should ").partition(", unable to")[0]
        for each in errors
        if each["loc"][:1] == error["loc"][:1]
    ]
    return f"`{name}` cannot be {show(error['input'])}: it should {', or '.join(rules)}"


def _is_event_source(request: Request) -> bool:
    """Whether it is a browser's `EventSource`, which gives up for good at any status but 200."""
    headers = request.headers
    return headers.get("accept") == EVENT_STREAM and headers.get("cache-control") == "no-cache"


async def _refused(request: Request, error: LiveCutError) -> Response:
    status = _STATUS_OF_CLASS.get(type(error)) or _STATUS.get(error.code, _OTHER_REFUSALS)
    if status in _WORTH_RETRYING and _is_event_source(request):
        request.scope[CODE_IN_SCOPE] = error.code
        return Response(f"retry: 1000\n: {error.code}\n\n", 200, {"Cache-Control": "no-store"}, EVENT_STREAM)
    return problem(status, error.code, str(error), event=error.event, line=getattr(error, "line", None))


async def _bad_parameter(_: Request, error: RequestValidationError) -> Response:
    errors = [{**each, "loc": each["loc"][1:]} for each in error.errors()]  # without "query" or "path"
    return problem(_OTHER_REFUSALS, "invalid_request", explain(errors))


async def _not_routed(request: Request, error: HTTPException) -> Response:
    path = show(request.scope["path"])
    if error.status_code == 404:
        return problem(404, "unknown_route", f"there is no route {path}: /docs lists them")
    if error.status_code == 405:
        allowed = ", ".join(_allowed_methods(request))
        response = problem(405, "method_not_allowed", f"{path} takes {allowed}, not {request.method}")
        response.headers["Allow"] = allowed
        return response
    return problem(error.status_code, "invalid_request", error.detail)


def _allowed_methods(request: Request) -> list[str]:
    """Starlette would name only the methods of the first route on this path."""
    methods: set[str] = set()
    for route in request.app.routes:
        if isinstance(route, Route) and route.matches(request.scope)[0] is not Match.NONE:
            methods.update(route.methods or ())
    return sorted(methods) or ["GET", "HEAD"]  # static files


async def _hung_up(_: Request, __: ClientDisconnect) -> Response:
    return problem(400, "invalid_request", "the client hung up before it was answered")
