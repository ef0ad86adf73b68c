"""Mends four things in uvicorn's HTTP/1.1, all of which happen before the application sees a request.

It drops the body of a request that offers an upgrade, as Java's client and `curl --http2` do. It gathers
headers without end. It refuses what it cannot parse in plain text. And once the process has run out of files,
new connections are dropped without a word.
"""

import asyncio
import sys
import time
from http import HTTPStatus
from typing import ClassVar

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from app.api.problems import problem

MAX_URL_BYTES = (1 << 16) - 1  # the parser's own limit
MAX_HEAD_BYTES = 1 << 18

_WARNING_SECONDS = 60
_CLOSED_TOGETHER = 16


class HttpProtocol(HttpToolsProtocol):
    most_connections: ClassVar[int] = sys.maxsize
    _next_warning: ClassVar[float] = 0.0

    url = b""
    _last_heard = 0.0  # on the monotonic clock
    _gathered = 0  # bytes since the parser last handed something over
    _plain_head = b""  # of a request whose upgrade is being declined, without the offer

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._last_heard = time.monotonic()
        if len(self.connections) > self.most_connections:
            self._make_room()

    def data_received(self, data: bytes) -> None:
        self._last_heard = time.monotonic()
        super().data_received(b"")  # for its bookkeeping
        self._gathered += len(data)
        try:
            while data:
                data = self._parse(data)
        except httptools.HttpParserError as error:
            self._refuse_unparsed(error)
        else:
            if self._gathered > MAX_HEAD_BYTES:
                self._refuse(431, "limit_exceeded", f"the headers are longer than {MAX_HEAD_BYTES:,} bytes")

    def on_headers_complete(self) -> None:
        self._gathered = 0
        if not self.parser.should_upgrade():
            super().on_headers_complete()
            return
        method = self.parser.get_method()
        version = self.parser.get_http_version().encode()
        if method == b"CONNECT":
            raise httptools.HttpParserError("this is no proxy")
        fields = (b"%s: %s\r\n" % field for field in self.headers if field[0] != b"upgrade")
        self._plain_head = b"%s %s HTTP/%s\r\n%s\r\n" % (method, self.url, version, b"".join(fields))

    def on_body(self, body: bytes) -> None:
        self._gathered = 0
        super().on_body(body)

    def on_message_complete(self) -> None:
        if not self._plain_head:
            super().on_message_complete()

    def _make_room(self) -> None:
        """Close the connections that have been idle longest. If all others are at work, refuse this one."""
        if self._last_heard >= HttpProtocol._next_warning:
            HttpProtocol._next_warning = self._last_heard + _WARNING_SECONDS
            self.logger.warning(
                "%d connections near the limit on open files, so idle ones are closed: raise `ulimit -n`.",
                len(self.connections),
            )
        idle = [
            each
            for each in self.connections
            if isinstance(each, HttpProtocol) and each is not self and each._is_idle()
        ]
        for each in sorted(idle, key=lambda each: each._last_heard)[:_CLOSED_TOGETHER]:
            each.transport.close()
        if not idle:
            self._refuse(503, "not_ready", "the server has too many open connections: try again shortly")

    def _is_idle(self) -> bool:
        return (self.cycle is None or self.cycle.response_complete) and not self.transport.is_closing()

    def _parse(self, data: bytes) -> bytes:
        """Returns what is left to parse. The parser stops at an upgrade, so a new one starts over."""
        try:
            self.parser.feed_data(data)
        except httptools.HttpParserUpgrade as stop:
            head = self._plain_head
            self._plain_head = b""
            self.parser = httptools.HttpRequestParser(self)
            return head + data[stop.args[0] :]
        return b""

    def _refuse_unparsed(self, error: httptools.HttpParserError) -> None:
        if len(self.url) > MAX_URL_BYTES:
            self._refuse(
                414, "limit_exceeded", f"the URL is longer than {MAX_URL_BYTES:,} bytes: ask in parts"
            )
        elif isinstance(error, httptools.HttpParserInvalidURLError) or not self.url.isascii():
            self._refuse(
                400, "invalid_request", "the URL must be percent-encoded, as `curl -G --data-urlencode` does"
            )
        elif isinstance(cause := error.__context__ or error, httptools.HttpParserError):
            self._refuse(400, "invalid_request", f"the request is not valid HTTP/1.1: {cause}")
        else:
            self.logger.error("A request failed.", exc_info=cause)
            self._refuse(500, "internal_error", "the server failed on this request: its log has the cause")

    def _refuse(self, status: int, code: str, detail: str) -> None:
        self.logger.warning("A request is refused: %s.", detail)
        response = problem(status, code, detail)
        self.transport.write(
            b"HTTP/1.1 %d %s\r\n" % (status, HTTPStatus(status).phrase.encode())
            + b"".join(b"%s: %s\r\n" % field for field in response.raw_headers)
            + b"connection: close\r\n\r\n"
            + response.body
        )
        self.transport.close()
