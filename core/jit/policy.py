"""Decides for each call of an entry whether it runs compiled or as plain Python.

Plain Python is about a hundred times slower, but starts at once, where compiling takes half a minute. By
default every entry is compiled. A program that often has little to do calls `start_interpreted`, and then
waits for the compiler only when its input or its work has grown.
"""

import os
import sys
import time
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

import numpy as np

from .cache_folder import is_cache_empty
from .linking import Function
from .struct import Struct

# Up to these lengths of arrays, and these seconds in all, plain Python is quicker than compiling.
_LONGEST_FIELD = 60_000
_LONGEST_ARGUMENT = 500_000  # such as a file's bytes, which a kernel goes through once
_MOST_SECONDS = 10.0
# Up to these, it is also quicker than importing Numba and loading kernels from the cache.
_TINY_FIELD = 1_500
_TINY_ARGUMENT = 10_000
_FEW_SECONDS = 1.0


class Policy(Protocol):
    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        """Return whether this call runs as plain Python. Otherwise it is compiled or loaded next."""


class _NeverCompile:
    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        return True


class _InterpretWhileCheap:
    """Uses plain Python for tiny inputs, and for small ones whose kernels the cache lacks.

    Once a call has made its structs native, all later calls are compiled, cached or not.
    """

    def __init__(self) -> None:
        self._has_cache = not is_cache_empty()

    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        if interpreted_seconds < _FEW_SECONDS and is_small(arguments, _TINY_ARGUMENT, _TINY_FIELD):
            return True
        is_cheap = interpreted_seconds < _MOST_SECONDS and is_small(arguments)
        if is_cheap and not self._has_cache:
            return True
        from .compiler import is_saved

        if is_cheap and not is_saved(function):
            return True
        if not is_cheap or any(isinstance(argument, Struct) for argument in arguments):
            use(None)
        return False


JIT_DISABLED = os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")

current: Policy | None = _NeverCompile() if JIT_DISABLED else None
"""With None, every call is compiled."""

interpreted_seconds = 0.0
_is_chosen = False


def use(policy: Policy | None) -> None:
    """Set the policy of this process. An entry that was called without one stays compiled."""
    global current, _is_chosen
    if not JIT_DISABLED:
        current = policy
        _is_chosen = True


def start_interpreted() -> None:
    """From now on, do not compile for small inputs, unless this process has turned to Numba already."""
    if not _is_chosen and f"{__package__}.compiler" not in sys.modules:
        use(_InterpretWhileCheap())


def run_interpreted(function: Function, arguments: Sequence[Any]) -> Any:
    """Call a kernel as plain Python, and count the time that it takes."""
    from .interpreter import interpret

    global interpreted_seconds
    started = time.thread_time()
    try:
        return interpret(function, arguments)
    finally:
        interpreted_seconds += time.thread_time() - started


def is_small(
    values: Iterable[Any], longest: int = _LONGEST_ARGUMENT, longest_field: int = _LONGEST_FIELD
) -> bool:
    """Return whether no array among the values is longer than `longest`, nor one in a struct than the other.

    A native struct is not small, because plain Python reads its fields slowly.
    """
    for value in values:
        if isinstance(value, np.ndarray | bytes) and len(value) > longest:
            return False
        if isinstance(value, Struct):
            fields = list(vars(value).values())
            if value._is_native or not is_small(fields, longest_field, longest_field):
                return False
    return True
