"""The envelope of everything stored: a checksum, a format, a JSON header and sections of bytes."""

import struct
import zlib
from collections.abc import Sequence
from typing import Any

import orjson

from app.errors import DamageError

FORMAT = 2

_START = struct.Struct("<IH")  # checksum, format
_LENGTH = struct.Struct("<Q")

Section = bytes | memoryview


def pack(label: str, header: Any, sections: Sequence[Section] = ()) -> bytes:
    """Return a frame. Its checksum also covers `label`, so it is valid only in its own place."""
    pieces: list[Section] = []
    for section in (orjson.dumps(header), *sections):
        pieces += _LENGTH.pack(len(section)), section
    checksum = zlib.crc32(label.encode() + FORMAT.to_bytes(2, "little"))
    for piece in pieces:
        checksum = zlib.crc32(piece, checksum)
    return b"".join((_START.pack(checksum, FORMAT), *pieces))


def unpack(label: str, frame: bytes) -> tuple[Any, list[memoryview]]:
    """Return a frame's header and sections. Raises `DamageError` if it is damaged, misplaced or too new."""
    if not isinstance(frame, bytes) or len(frame) < _START.size + _LENGTH.size:
        raise DamageError(f"{label} is cut short")
    view = memoryview(frame)
    checksum, written_as = _START.unpack_from(frame)
    if zlib.crc32(view[4:], zlib.crc32(label.encode())) != checksum:
        raise DamageError(f"{label} does not match its checksum")
    if written_as > FORMAT:
        raise DamageError(f"{label} has format {written_as}, which needs a newer livecut")
    sections = []
    offset = _START.size
    while offset < len(view):
        start = offset + _LENGTH.size
        offset = start + _LENGTH.unpack_from(view, offset)[0]
        sections.append(view[start:offset])
    return orjson.loads(sections[0]), sections[1:]
