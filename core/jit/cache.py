"""Where compiled kernels are kept between runs.

Numba's own cache misses an edit to a callee in another file, is tied to the source's path, and must be
writable even when full. Here a module's kernels live in a folder named by a hash of that module and of
all that it imports from `core`, so a folder is never stale and may be moved or read-only.

Numba pickles the module names of functions and types, and imports those modules when it loads a kernel. The
engine may be loaded under another name than `core`, so everything is pickled as part of `PICKLED_MODULE`.
"""

import contextlib
import functools
import hashlib
import os
import pickle
import re
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

import numba
from numba.core import caching
from numba.core.runtime import rtsys

from .cache_folder import cache_root

_RELATIVE_IMPORT = re.compile(rb"^from (\.+)([\w.]+) import ", re.MULTILINE)
_HERE = Path(__file__).parent
# These choose when a kernel is compiled and where it is kept. They have no effect on its machine code.
_NOT_HASHED = {_HERE / name for name in ("__init__.py", "cache.py", "kernel.py", "struct.py")}

PICKLED_MODULE = "_livecut_kernels"
sys.modules[PICKLED_MODULE] = ModuleType(PICKLED_MODULE)

Class = TypeVar("Class", bound=type)


def picklable(cls: Class) -> Class:
    """Make the cache refer to a class by a name that is the same whatever the engine's package is called."""
    cls.__module__ = PICKLED_MODULE
    setattr(sys.modules[PICKLED_MODULE], cls.__name__, cls)
    return cls


@functools.cache
def _read(path: Path) -> tuple[bytes, list[Path]]:
    """Return a source file, and the files of the engine's modules that it imports from."""
    source = path.read_bytes()
    imported = []
    for dots, name in _RELATIVE_IMPORT.findall(source):
        stem = path.parents[len(dots) - 1].joinpath(*name.decode().split("."))
        imported.append(stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py"))
    return source, [file for file in imported if file not in _NOT_HASHED]


@functools.cache
def _source_hash(path: Path) -> str:
    files = [path, _HERE / "compiler.py"]
    for file in files:
        files.extend(imported for imported in _read(file)[1] if imported not in files)
    settings = (numba.__version__, sys.version_info[:2], numba.config.BOUNDSCHECK, numba.config.CPU_NAME)
    digest = hashlib.sha256(repr(settings).encode())
    for file in files:
        digest.update(_read(file)[0])
    return digest.hexdigest()[:16]


class _Locator(caching._CacheLocator):
    """Tells Numba the folder of a kernel, whose `__qualname__` starts with its module."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file = file
        module = function.__qualname__.rpartition(".")[0]
        self._folder = cache_root() / f"{module}-{_source_hash(Path(file))}"

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    def get_disambiguator(self) -> str:
        return "0"


class _CompileResults(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class KernelCache(caching.Cache):
    """One kernel's cache. An entry that is damaged, or could not be saved, is compiled again."""

    _impl_class = _CompileResults

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import all that it needs to compile, which takes longer than the loading.
        rtsys.initialize(context)
        try:
            return self._load_overload(signature, context)
        except OSError:
            return None
        except Exception:  # unpickling an empty or damaged file can raise anything
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            super().save_overload(signature, compiled)

    def is_filled(self) -> bool:
        """Return whether the kernel has been saved. Numba writes the index first, so look for the code."""
        return os.path.exists(self._cache_file._data_path(self._cache_file._data_name(1)))
