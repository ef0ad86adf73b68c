"""Decides for each call of an entry whether it runs compiled or as plain Python.

Plain Python is about a hundred times slower, but starts at once, where compiling takes a minute. By default
every entry is compiled. A program that often has little to do calls `start_interpreted`, and then waits for
the compiler only when its input or its work has grown.
"""

import functools
import os
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Protocol

import numpy as np

from .cache_folder import is_cache_empty
from .linking import Function
from .struct import Struct

# Up to these lengths of arrays, and these seconds in all, plain Python is quicker than compiling.
_LONGEST_FIELD = 60_000
_LONGEST_ARGUMENT = 500_000  # such as a file's bytes, which a kernel goes through once
_MOST_SECONDS = 10.0
# Within these seconds it is also about as quick as loading compiled kernels.
_FEW_SECONDS = 0.5


class Policy(Protocol):
    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        """Return whether this call runs as plain Python. Otherwise it is compiled or loaded next."""


class _NeverCompile:
    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        return True


class _InterpretUntilCached:
    """Uses plain Python for small inputs whose kernels the cache lacks.

    Once a call has made its structs native, all later calls are compiled, cached or not.
    """

    def __init__(self, on_compile: Callable[[], None]) -> None:
        self._on_compile = on_compile
        self._has_cache = not is_cache_empty()

    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        is_cheap = interpreted_seconds < _MOST_SECONDS and is_small(arguments)
        if is_cheap and not self._has_cache:
            return True
        from .compiler import is_saved

        has_structs = any(isinstance(argument, Struct) for argument in arguments)
        if not is_saved(function):
            if is_cheap:
                return True
            self._on_compile()
        elif is_cheap and has_structs and interpreted_seconds < _FEW_SECONDS and not self._has_all:
            return True  # a later call may need a kernel that the cache lacks
        if has_structs or not is_cheap:
            use(None)
        return False

    @functools.cached_property
    def _has_all(self) -> bool:
        from .compiler import is_saved

        return all(map(is_saved, ENTRIES))


JIT_DISABLED = os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0")

current: Policy | None = _NeverCompile() if JIT_DISABLED else None
"""With None, every call is compiled."""

ENTRIES: list[Function] = []
"""The function of every entry that has been imported."""

interpreted_seconds = 0.0
_is_chosen = False


def use(policy: Policy | None) -> None:
    """Set the policy of this process. An entry that was called without one stays compiled."""
    global current, _is_chosen
    if not JIT_DISABLED:
        current = policy
        _is_chosen = True


def start_interpreted(on_compile: Callable[[], None] = lambda: None) -> None:
    """From now on, do not compile for small inputs, unless this process has turned to Numba already.

    `on_compile` is called if the process later has to wait for the compiler.
    """
    if not _is_chosen and f"{__package__}.compiler" not in sys.modules:
        use(_InterpretUntilCached(on_compile))


def run_interpreted(function: Function, arguments: Sequence[Any]) -> Any:
    """Call a kernel as plain Python, and count the time that it takes."""
    from .interpreter import interpret

    global interpreted_seconds
    started = time.thread_time()
    try:
        return interpret(function, arguments)
    finally:
        interpreted_seconds += time.thread_time() - started


def is_small(values: Iterable[Any], most: int = _LONGEST_ARGUMENT) -> bool:
    """Return whether the arrays among the values, and in their structs, are short enough for plain Python.

    A native struct is not small, because plain Python reads its fields slowly.
    """
    for value in values:
        if isinstance(value, np.ndarray | bytes) and len(value) > most:
            return False
        if isinstance(value, Struct) and (
            value._is_native or not is_small([*vars(value).values()], _LONGEST_FIELD)
        ):
            return False
    return True
