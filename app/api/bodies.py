"""Receives a request's body, and never holds more of it than its limit."""

import asyncio
import io
import zlib
from collections.abc import Iterable, Iterator

from fastapi import Request

from app.errors import BodyTooLargeError, MalformedRequestError, UnsupportedBodyError
from app.runtime.settings import Settings
from core.model.values import show

_PACKED_PIECE = 1 << 16
_PIECE = 1 << 20
_GZIP_OR_ZLIB = 32 + zlib.MAX_WBITS


class LimitedRequest(Request):
    """`body` undoes the Content-Encoding. The setting named `limit` bounds it before and after."""

    limit = "max_body_bytes"

    async def body(self) -> bytes:
        if not hasattr(self, "_body"):
            headers = dict(self.scope["headers"])
            packed = b"content-encoding" in headers and _is_packed(self.headers["content-encoding"])
            self._check(int(headers.get(b"content-length", 0)))
            body = await self._receive_all()
            self._body = await asyncio.to_thread(self._unpack, body) if packed and body else body
        return self._body

    async def _receive_all(self) -> bytes:
        buffer = io.BytesIO()  # which hands its bytes over without a copy
        async for chunk in self.stream():
            self._check(buffer.tell() + len(chunk))
            buffer.write(chunk)
        return buffer.getvalue()

    def _unpack(self, packed: bytes) -> bytes:
        """Measured first, so that a small body which unpacks past the limit takes no memory."""
        size = 0
        for piece in _inflate(packed):
            size += len(piece)
            self._check(size)
        return _joined(_inflate(packed))

    def _check(self, size: int) -> None:
        settings: Settings = self.app.state.settings
        if size > getattr(settings, self.limit):
            raise BodyTooLargeError(settings.past(self.limit, "the body is too large, so send it in parts"))


class FileRequest(LimitedRequest):
    limit = "max_import_bytes"


def _is_packed(encoding: str) -> bool:
    if encoding.lower() in ("gzip", "x-gzip", "deflate"):
        return True
    if encoding.lower() in ("", "identity"):
        return False
    raise UnsupportedBodyError(f"Content-Encoding may be gzip or deflate, not {show(encoding)}")


def _joined(pieces: Iterable[bytes]) -> bytes:
    buffer = io.BytesIO()
    buffer.writelines(pieces)
    return buffer.getvalue()


def _inflate(packed: bytes) -> Iterator[bytes]:
    """Several gzip members may follow one another."""
    stream = zlib.decompressobj(_GZIP_OR_ZLIB)
    try:
        for start in range(0, len(packed), _PACKED_PIECE):
            rest = packed[start : start + _PACKED_PIECE]
            while rest:
                if stream.eof:
                    stream = zlib.decompressobj(_GZIP_OR_ZLIB)
                yield stream.decompress(rest, _PIECE)
                rest = stream.unused_data if stream.eof else stream.unconsumed_tail
        yield stream.flush()
    except zlib.error as error:
        raise MalformedRequestError(f"the body is not packed as its Content-Encoding says: {error}") from None
    if not stream.eof:
        raise MalformedRequestError("the packed body is cut short")
