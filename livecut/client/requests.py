"""Requests that are tried again while a server restarts or is busy."""

import random
import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

import httpx

from livecut.client.errors import ClientError, ProblemError
from livecut.client.json_values import decode
from livecut.client.proxies import open_transport

Content: TypeAlias = bytes | Callable[[], Iterable[bytes]] | None
"""A body, or a function that gives its chunks anew for each try."""

# No limit on waiting for a reply: an import takes as long as its file is large.
_TIMEOUT = httpx.Timeout(None, connect=10)
_STREAM_TIMEOUT = httpx.Timeout(60, connect=10)  # an idle stream has a comment every 15 seconds
_BUSY = {429, 502, 503, 504}
_FIRST_PAUSE = 0.05
_LONGEST_PAUSE = 2.0
_STARTING_SECONDS = 5  # for a server that has never answered: it may be starting, or the URL may be wrong


class RequestSender:
    """Sends requests to one server. Raises `ClientError` for a URL, token or proxy that cannot be used."""

    def __init__(
        self, url: str, token: str | None, retry_seconds: float, transport: httpx.BaseTransport | None
    ) -> None:
        if token and not (token.isascii() and token.isprintable() and token == token.strip()):
            raise ClientError("a token is made of printable ASCII characters, with no space at either end")
        url = url if "://" in url else f"http://{url}"
        self._retry_seconds = retry_seconds
        self._has_answered = False
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        try:
            address = httpx.URL(url)
        except httpx.InvalidURL as error:
            raise ClientError(f"{url!r} is not a URL: {error}") from None
        proxy_variable = None
        if transport is None:
            transport, proxy_variable = open_transport(address)
        self._server = f"{url} (through the proxy in {proxy_variable})" if proxy_variable else url
        self._http = httpx.Client(base_url=address, headers=headers, transport=transport)

    def close(self) -> None:
        """Close the connections."""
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
        """Return a successful response. The request must be safe to repeat.

        Raises `ProblemError` if the server refuses it, and `ClientError` if there is no proper answer.
        """
        given = {name: value for name, value in (query or {}).items() if value is not None}
        first_failure = None
        pause = _FIRST_PAUSE
        while True:
            body = content() if callable(content) else content
            try:
                timeout = _STREAM_TIMEOUT if stream else _TIMEOUT
                request = self._http.build_request(
                    method, path, params=given, content=body, headers=headers, timeout=timeout
                )
                response = self._http.send(request, stream=stream)
                self._has_answered = True
                if response.is_success:
                    return response
                response.read()
            except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
                failure = ClientError(f"no answer from {self._server}: {error}")
                retry_after = 0.0
                if not self._is_temporary(error):
                    raise failure from error
            else:
                failure = self._refusal(response)
                retry_after = _retry_after(response)
                if response.status_code not in _BUSY:
                    raise failure
            first_failure = first_failure or time.monotonic()
            patience = (
                self._retry_seconds if self._has_answered else min(self._retry_seconds, _STARTING_SECONDS)
            )
            wait = max(retry_after, random.uniform(pause / 2, pause))
            if time.monotonic() + wait > first_failure + patience:
                raise failure
            time.sleep(wait)
            pause = min(2 * pause, _LONGEST_PAUSE)

    def reply(self, response: httpx.Response) -> Any:
        """Return the response's JSON object, or raise `ClientError`."""
        if reply := decode(response.content):
            return reply
        raise self.unexpected(response)

    def unexpected(self, response: httpx.Response) -> ClientError:
        """Return the error for a response that no livecut server would give."""
        return ClientError(
            f"{self._server} answered {response.status_code}, but not as a livecut server does"
        )

    def _refusal(self, response: httpx.Response) -> ClientError:
        problem = decode(response.content)
        if problem and problem.keys() >= {"status", "code", "detail"}:
            return ProblemError(problem)
        return self.unexpected(response)

    def _is_temporary(self, error: Exception) -> bool:
        if isinstance(error, httpx.ConnectError | httpx.ConnectTimeout):
            return True
        self._has_answered = True
        return isinstance(error, httpx.NetworkError | httpx.RemoteProtocolError | httpx.TimeoutException)


def _retry_after(response: httpx.Response) -> float:
    seconds = response.headers.get("retry-after", "")
    return float(seconds) if seconds.isdecimal() else 0.0
