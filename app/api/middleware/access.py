"""Who may ask: the bearer of a token or, where none is set, anyone but another origin's web page."""

import hashlib
import hmac
import re
from fnmatch import fnmatchcase
from functools import lru_cache
from ipaddress import ip_address

from fastapi import FastAPI, Response
from starlette.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.problems import problem
from app.runtime.settings import Settings
from core.model.values import show

PROBES = ("/livez", "/readyz")

_PUBLIC = re.compile(r"/(livez|readyz|openapi\.json|favicon\.ico|(docs|dashboard)(/.*)?)?")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+?)\.?)(?::[0-9]*)?")

Headers = dict[bytes, bytes]


def is_public(path: str) -> bool:
    """Whether it needs no token. Such a path shows nothing of any graph."""
    return _PUBLIC.fullmatch(path) is not None


class TokenCheck:
    """Refuses a request that lacks a token with the right to make it."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._full = _digest(settings.token.encode()) if settings.token else b""
        self._read_only = _digest(settings.read_token.encode()) if settings.read_token else b""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        guarded = scope["type"] == "http" and not is_public(scope["path"])
        refusal = self._refusal(scope) if guarded else None
        await (refusal or self._app)(scope, receive, send)

    def _refusal(self, scope: Scope) -> Response | None:
        scheme, _, token = dict(scope["headers"]).get(b"authorization", b"").partition(b" ")
        if scheme.lower() != b"bearer":
            return _unauthorized("this server needs a token: send `Authorization: Bearer TOKEN`", "")
        given = _digest(token.strip())
        full = hmac.compare_digest(given, self._full)
        read_only = hmac.compare_digest(given, self._read_only)
        if full or (read_only and scope["method"] in ("GET", "HEAD")):
            return None
        if read_only:
            return problem(403, "forbidden", "this token may only read: write with the server's --token")
        return _unauthorized("the token is not one of this server's", ', error="invalid_token"')


def _digest(token: bytes) -> bytes:
    """Digests have one length, so the time of a comparison does not tell the length of the token."""
    return hashlib.sha256(token).digest()


def _unauthorized(detail: str, reason: str) -> Response:
    response = problem(401, "unauthorized", detail)
    response.headers["WWW-Authenticate"] = f'Bearer realm="livecut"{reason}'
    return response


class OriginCheck:
    """Refuses requests from other origins' web pages, on a server without a token.

    `Origin` or `Sec-Fetch-Site` shows such a page. `Host` shows one whose own name has been pointed at this
    server (DNS rebinding).
    """

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._origins = settings.origins
        self._names = ["localhost", "*.localhost", settings.host.lower(), *settings.host_names]
        self._single_labels = settings.no_auth  # a container's name, say; public DNS has no such names
        self._is_own = lru_cache(64)(self._is_own_host)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        guarded = scope["type"] == "http" and scope["path"] not in PROBES
        cause = guarded and self._objection(dict(scope["headers"]))
        await (problem(403, "forbidden", cause) if cause else self._app)(scope, receive, send)

    def _objection(self, headers: Headers) -> str | None:
        host = headers.get(b"host", b"").decode("latin-1").lower()
        if host and not self._is_own(host):
            return (
                f"without a token, this server does not answer to the host {show(host)}: "
                "start it with --allow-host and that name, or with --token"
            )
        if b"origin" in headers:
            origin = headers[b"origin"].decode("latin-1").lower()
            if origin in (f"http://{host}", f"https://{host}") or self._origins & {origin, "*"}:
                return None
            return f"pages from {show(origin)} may not use this server: start it with --cors-origin and that"
        is_foreign = headers.get(b"sec-fetch-site") in (b"cross-site", b"same-site")
        if is_foreign and headers.get(b"sec-fetch-dest") != b"document":  # a link may lead here
            return "without a token, pages from other origins may not embed this server's replies"
        return None

    def _is_own_host(self, host: str) -> bool:
        if not (match := _HOST.fullmatch(host)):
            return False
        name = match[1] or match[2]
        try:
            ip_address(name)
        except ValueError:
            known = any(fnmatchcase(name, pattern) for pattern in self._names)
            return known or (self._single_labels and "." not in name)
        return True


def install(app: FastAPI, settings: Settings) -> None:
    app.add_middleware(TokenCheck if settings.token or settings.read_token else OriginCheck, settings)


def install_cors(app: FastAPI, settings: Settings) -> None:
    """Install it last, because a preflight bears no token, and a page must be able to read a refusal too."""
    if settings.origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=sorted(settings.origins),
            allow_methods=["*"],
            allow_headers=["*"],
            expose_headers=["*"],
        )
