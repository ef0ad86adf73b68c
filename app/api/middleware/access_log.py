"""Gives each request an id, counts and times it, and logs it if it stands out."""

import logging
import os
import re
from itertools import count
from time import perf_counter

from prometheus_client import Counter, Histogram
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api.middleware.access import PROBES
from app.api.problems import CODE_IN_SCOPE, problem
from app.runtime.logs import fields
from app.runtime.metrics import Metrics

log = logging.getLogger("livecut")

_GIVEN_ID = re.compile(rb"[\w.:=+/-]{1,128}")
_METHODS = frozenset(("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"))
_SLOW_SECONDS = 1.0
_LOGGED_PATH = 300  # characters


class AccessLog:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics
        self._series: dict[tuple[str, str, int], tuple[Counter, Histogram]] = {}
        self._id_prefix = os.urandom(6).hex().encode()
        self._numbers = count(1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        arrival = perf_counter()
        request_id = self._id_of(scope)
        answered = False

        async def observed_send(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered = True
                own = (b"x-request-id", request_id), (b"x-content-type-options", b"nosniff")
                message["headers"] = [*message.get("headers", ()), *own]
                self._record(scope, request_id, message["status"], perf_counter() - arrival)
            await send(message)

        try:
            await self._app(scope, receive, observed_send)
        except Exception:
            shown = request_id.decode()
            log.exception("A request failed.", extra=fields(request_id=shown))
            if not answered:  # else the server closes the connection, and the client sees a reply cut short
                detail = f"the server failed on this request: its log has the cause, under {shown}"
                await problem(500, "internal_error", detail)(scope, receive, observed_send)

    def _id_of(self, scope: Scope) -> bytes:
        for name, value in scope["headers"]:
            if name == b"x-request-id" and _GIVEN_ID.fullmatch(value):
                return value
        return b"%s-%d" % (self._id_prefix, next(self._numbers))

    def _record(self, scope: Scope, request_id: bytes, status: int, seconds: float) -> None:
        method = scope["method"] if scope["method"] in _METHODS else "other"
        route = getattr(scope.get("route"), "path", "none")
        if not (series := self._series.get((method, route, status))):
            series = self._series[method, route, status] = (
                self._metrics.requests.labels(method, route, status),
                self._metrics.request_seconds.labels(method, route),
            )
        series[0].inc()
        series[1].observe(seconds)

        if log.isEnabledFor(level := _level(scope["path"], status, seconds)):
            # Neither query nor headers, which may hold vertices' names and tokens.
            details = {"method": scope["method"], "path": scope["path"][:_LOGGED_PATH], "status": status}
            if CODE_IN_SCOPE in scope:
                details["code"] = scope[CODE_IN_SCOPE]
            details |= {"seconds": round(seconds, 6), "client": (scope.get("client") or [None])[0]}
            log.log(level, "Request", extra=fields(request_id=request_id.decode(), **details))


def _level(path: str, status: int, seconds: float) -> int:
    if path in PROBES or (status < 400 and seconds < _SLOW_SECONDS):
        return logging.DEBUG
    return logging.INFO if status < 500 else logging.WARNING
