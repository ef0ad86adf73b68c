"""Requests that are tried again while a server restarts or is busy, and JSON with exact numbers."""

import json
import random
import time
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, TypeAlias

import httpx

from core.model.values import exact_text
from livecut.client.errors import ClientError, ProblemError
from livecut.client.replies import Reply

Content: TypeAlias = bytes | Callable[[], Iterable[bytes]] | None
"""A body, or what gives its chunks anew for each try."""

# No limit on waiting for a reply: an import takes as long as its file is large.
_TIMEOUT = httpx.Timeout(None, connect=10)
_STREAM_TIMEOUT = httpx.Timeout(60, connect=10)  # an idle stream has a comment every 15 seconds
_BUSY = {429, 502, 503, 504}
_FIRST_PAUSE = 0.05
_LONGEST_PAUSE = 2.0
_STARTING_SECONDS = 5  # for a server that has never answered: it may be starting, or the URL may be wrong


class Connection:
    def __init__(
        self, url: str, token: str | None, retry_seconds: float, transport: httpx.BaseTransport | None
    ) -> None:
        if token and not (token.isascii() and token.isprintable() and token == token.strip()):
            raise ClientError("a token is made of printable ASCII characters, with no space at either end")
        self._url = url if "://" in url else f"http://{url}"
        self._retry_seconds = retry_seconds
        self._reached = False
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        try:
            self._http = httpx.Client(base_url=self._url, headers=headers, transport=transport)
        except httpx.InvalidURL as error:
            raise ClientError(f"{url!r} is not a URL: {error}") from None

    def close(self) -> None:
        self._http.close()

    def send(
        self,
        method: str,
        path: str,
        query: Mapping[str, Any] | None = None,
        content: Content = None,
        headers: Mapping[str, str] | None = None,
        stream: bool = False,
    ) -> httpx.Response:
        """A successful response. The request must be safe to repeat."""
        given = {name: value for name, value in (query or {}).items() if value is not None}
        since = None
        pause = _FIRST_PAUSE
        while True:
            body = content() if callable(content) else content
            try:
                timeout = _STREAM_TIMEOUT if stream else _TIMEOUT
                request = self._http.build_request(
                    method, path, params=given, content=body, headers=headers, timeout=timeout
                )
                response = self._http.send(request, stream=stream)
                self._reached = True
                if response.is_success:
                    return response
                response.read()
            except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
                failure = ClientError(f"no answer from {self._url}: {error}")
                asked = 0.0
                if not self._may_come_back(error):
                    raise failure from error
            else:
                failure = self._refusal(response)
                asked = _retry_after(response)
                if response.status_code not in _BUSY:
                    raise failure
            since = since or time.monotonic()
            patience = self._retry_seconds if self._reached else min(self._retry_seconds, _STARTING_SECONDS)
            wait = max(asked, random.uniform(pause / 2, pause))
            if time.monotonic() + wait > since + patience:
                raise failure
            time.sleep(wait)
            pause = min(2 * pause, _LONGEST_PAUSE)

    def reply(self, response: httpx.Response) -> Any:
        if reply := decode(response.content):
            return reply
        raise self.stranger(response)

    def stranger(self, response: httpx.Response) -> ClientError:
        return ClientError(f"{self._url} answered {response.status_code}, but not as a livecut server does")

    def _refusal(self, response: httpx.Response) -> ClientError:
        problem = decode(response.content)
        if problem and problem.keys() >= {"status", "code", "detail"}:
            return ProblemError(problem)
        return self.stranger(response)

    def _may_come_back(self, error: Exception) -> bool:
        if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout):
            return True
        self._reached = True
        return isinstance(error, httpx.NetworkError | httpx.RemoteProtocolError | httpx.TimeoutException)


def _retry_after(response: httpx.Response) -> float:
    seconds = response.headers.get("retry-after", "")
    return float(seconds) if seconds.isdecimal() else 0.0


def encode(document: Any) -> bytes:
    return json.dumps(document, separators=(",", ":"), default=_plain).encode()


def _plain(value: Any) -> str | int | float:
    if isinstance(value, Fraction):
        return exact_text(value)
    if isinstance(value, Decimal | datetime):
        return str(value)
    if isinstance(value, Real):  # NumPy's numbers
        return int(value) if isinstance(value, Integral) else float(str(value))
    raise TypeError(f"a {type(value).__name__} cannot be sent as JSON")


def decode(body: bytes | str) -> Reply | None:
    try:
        document = json.loads(body, parse_float=Decimal)
    except ValueError:
        return None
    return document if isinstance(document, dict) else None
