"""Keeps translated kernels between runs, as Python keeps bytecode."""

import contextlib
import functools
import marshal
import os
import sys
import zlib
from pathlib import Path
from types import CodeType

from . import translation
from .arrays import DTYPES
from .cache_folder import TRANSLATIONS, cache_root
from .linking import Function, portable_name


def translated_code(function: Function) -> CodeType:
    """Return the kernel's translation. If the saved one is missing, stale or damaged, make and save it."""
    code = function.__code__
    arrays = {name for name, annotation in function.__annotations__.items() if annotation in DTYPES}
    key = (_translator_checksum(), code, code.co_filename, arrays)
    path = os.path.join(_folder(), portable_name(function))
    with contextlib.suppress(OSError), open(path, "rb") as file:
        checksum = file.read(4)
        data = file.read()
        if data and checksum == _checksum(data):
            saved_key, saved = marshal.loads(data)
            if saved_key == key:
                return saved
    made = translation.translate(code, arrays)
    data = marshal.dumps((key, made))
    with contextlib.suppress(OSError):
        os.makedirs(_folder(), exist_ok=True)
        Path(path).write_bytes(_checksum(data) + data)  # the checksum tells a reader if it is not whole
    return made


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4, "big")


@functools.cache
def _translator_checksum() -> bytes:
    return _checksum(Path(translation.__file__).read_bytes())


@functools.cache
def _folder() -> str:
    return str(cache_root() / TRANSLATIONS / sys.implementation.cache_tag)
