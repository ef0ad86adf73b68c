"""gzip, bzip2, xz, and zip archives of one graph file. Their modules are imported only when needed."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO

from ...model.values import show
from ..errors import FormatError

_SIGNATURES = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bzip2": re.compile(rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)"),
    "xz": re.compile(rb"\xfd7zXZ\0"),
    "zip": re.compile(rb"PK(?:\x03\x04|\x05\x06)"),
}
_ADDED_BY_THE_SYSTEM = re.compile(r"(?:^|/)(?:\.[^./]|__MACOSX/|Thumbs\.db$|desktop\.ini$)|/$")
_DOCUMENTATION = re.compile(r"(?:read[ _-]?me|licen[cs]e|copying|citation)\b", re.IGNORECASE)
_ENCRYPTED = 1  # a bit of a member's flags


def compression_of(head: bytes) -> str | None:
    """The compression that the first bytes of a file announce."""
    return next((name for name, signature in _SIGNATURES.items() if signature.match(head)), None)


def decompress(stored: IO[bytes], compression: str, member: str | None, size: int) -> Iterator[bytes]:
    """The content in chunks of `size` bytes. Raises `FormatError` where the data is damaged."""
    with _refusing_damage(compression), _open(stored, compression, member) as file:
        while chunk := file.read(size):
            yield chunk


def _open(stored: IO[bytes], compression: str, member: str | None) -> IO[bytes] | io.BufferedIOBase:
    import bz2
    import gzip
    import lzma
    import zipfile

    if member is not None:
        return zipfile.ZipFile(stored).open(member)
    if compression == "gzip":
        return gzip.GzipFile(fileobj=stored)
    return bz2.BZ2File(stored) if compression == "bzip2" else lzma.LZMAFile(stored)


def choose_member(stored: IO[bytes]) -> tuple[str | None, list[str]]:
    """The one graph file in a zip archive, and the documentation beside it. A workbook gives None.

    Raises `FormatError` if there is not exactly one, or if it cannot be unpacked.
    """
    import zipfile

    with _refusing_damage("zip"):
        entries = zipfile.ZipFile(stored).infolist()
    members = {each.filename: each for each in entries if not _ADDED_BY_THE_SYSTEM.search(each.filename)}
    if "[Content_Types].xml" in members:
        return None, []
    if "mimetype" in members and "content.xml" in members:
        raise FormatError("the file is an OpenDocument file (.ods): save it as .xlsx or CSV")
    if members and all(name.endswith(".npy") for name in members):
        raise FormatError("the file holds NumPy's arrays (.npz): save the matrix with scipy.io.mmwrite")
    graphs = [name for name in members if not _DOCUMENTATION.match(PurePosixPath(name).name)]
    if len(graphs) != 1:
        listed = ", ".join(map(show, graphs[:5])) or "no graph"
        raise FormatError(f"the zip archive must hold one graph file, but has {listed}: unpack it")
    graph = members.pop(graphs[0])
    if graph.flag_bits & _ENCRYPTED:
        raise FormatError("the zip archive is encrypted: unpack it")
    # With other methods, zipfile unpacks a whole block at once, however large it becomes.
    if graph.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise FormatError("the zip archive uses another method than deflate: unpack it")
    return graph.filename, list(members)


@contextmanager
def _refusing_damage(compression: str) -> Iterator[None]:
    import lzma
    import zipfile
    import zlib

    faults = (OSError, EOFError, OverflowError, RuntimeError, ValueError)
    try:
        yield
    except (*faults, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        raise FormatError(f"the {compression} data is damaged or cut short: {error}") from None
