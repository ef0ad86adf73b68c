"""Kernels: Python functions that Numba compiles once, for the types in their annotations.

An argument is an `int`, a `float`, a `bool`, `bytes`, an array type of `arrays.py` or a `Struct`.
Arguments are passed by position. A kernel is defined at the top of its module, and calls others by name.
Compiled kernels release the GIL. They do not raise, which would leak memory, and do not recurse.

Kernels also run as plain Python: on small inputs (see `policy.py`), and always with `NUMBA_DISABLE_JIT=1`,
for a debugger. So a kernel must not store a number that does not fit its array, nor let a sum overflow.
"""

import functools
from typing import Any, TypeVar, cast

from . import policy
from .linking import Function, mark_as_kernel

Decorated = TypeVar("Decorated", bound=Function)

_entries: list[Function] = []


def kernel(function: Decorated) -> Decorated:
    """Declare a kernel that only other kernels call."""

    @functools.wraps(function)
    def refuse(*arguments: Any) -> Any:
        if policy.JIT_DISABLED:
            return policy.run_interpreted(function, arguments)
        raise TypeError(f"{function.__name__} is a @kernel; make it an @entry to call it from Python")

    mark_as_kernel(refuse, function)
    return cast(Decorated, refuse)


def entry(function: Decorated) -> Decorated:
    """Declare a kernel that Python may call too."""
    target: Function

    def choose_and_call(*arguments: Any) -> Any:
        nonlocal target
        chooser = policy.current
        if chooser is not None and chooser.interprets(function, arguments):
            return policy.run_interpreted(function, arguments)
        from .compiler import compiled, is_saved

        if not is_saved(function):
            _announce_compiling()
        machine_code = compiled(function)
        if policy.current is None:
            target = machine_code
        return machine_code(*arguments)

    target = choose_and_call

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        return target(*arguments)

    function.__dict__["is_entry"] = True
    mark_as_kernel(call, function)
    _entries.append(function)
    return cast(Decorated, call)


@functools.cache
def _announce_compiling() -> None:
    """Explain the wait, once. Unless the program has set up logging, this goes to standard error."""
    import logging

    logging.getLogger("livecut").warning(
        "livecut is compiling its engine, which can take half a minute. The result is cached for later runs."
    )


def imported_entries() -> list[Function]:
    """Return the function of every entry that has been imported. This imports Numba."""
    from .native_struct import ACCESSORS

    return [] if policy.JIT_DISABLED else [*ACCESSORS, *_entries]


def is_cached() -> bool:
    """Return whether `compile_entries` will only load what an earlier run compiled."""
    from .compiler import is_saved

    return all(map(is_saved, imported_entries()))


def compile_entries() -> None:
    """Compile or load every entry that has been imported, and run all later calls compiled."""
    from .compiler import compiled

    for function in imported_entries():
        compiled(function)
    policy.use(None)
