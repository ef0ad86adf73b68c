"""Decides for each call of an entry whether it runs compiled or as plain Python.

Plain Python is about a hundred times slower, but starts at once. Importing Numba and loading kernels takes
a second, and compiling them a minute. By default every entry is compiled. A program that often has little to
do calls `start_interpreted`, and goes over to compiled code when its input or its work has grown.
"""

import os
import sys
import time
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

import numpy as np

from .linking import Function
from .struct import Struct

# The length of the longest array, and the seconds in all, up to which plain Python is used.
_LENGTH_IF_CACHED = 4_000
_SECONDS_IF_CACHED = 0.6
LENGTH_IF_NOT_CACHED = 60_000
_SECONDS_IF_NOT_CACHED = 20.0


class Policy(Protocol):
    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        """Return whether this call runs as plain Python. Otherwise it is compiled or loaded next."""


class _NeverCompile:
    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        return True


class _InterpretWhileCheap:
    """Once one call is compiled, all later ones are: their structs are native by then."""

    def interprets(self, function: Function, arguments: Sequence[Any]) -> bool:
        seconds = interpreted_seconds
        if is_small(arguments, _LENGTH_IF_CACHED) and seconds < _SECONDS_IF_CACHED:
            return True
        if is_small(arguments, LENGTH_IF_NOT_CACHED) and seconds < _SECONDS_IF_NOT_CACHED:
            from .compiler import is_saved

            if not is_saved(function):
                return True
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
    """Run small inputs as plain Python from now on, unless this process has turned to Numba already."""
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


def is_small(values: Iterable[Any], most: int) -> bool:
    """Return whether no array among the values, or in their structs, is longer than `most`.

    A native struct is not small, because plain Python reads its fields slowly.
    """
    for value in values:
        if isinstance(value, np.ndarray | bytes):
            if len(value) > most:
                return False
        elif isinstance(value, Struct) and (value._is_native or not is_small([*vars(value).values()], most)):
            return False
    return True
