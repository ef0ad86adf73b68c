"""Kernels: Python functions that Numba compiles once, for the types in their annotations.

An argument is an `int`, a `float`, a `bool`, `bytes`, an array type of `arrays.py` or a `Struct`.
Arguments are passed by position.
Kernels release the GIL. They do not raise, which would leak memory, and do not recurse.
With `NUMBA_DISABLE_JIT=1` they run as plain Python, for a debugger.
"""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.registry import CPUDispatcher

from .arrays import DTYPES
from .cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

_PLAIN_TYPES = {int: numba.int64, float: numba.float64, bool: numba.boolean, bytes: numba.typeof(b"")}
_entries: list["_Dispatcher"] = []


def numba_type(annotation: Any) -> Any:
    if annotation in DTYPES:
        return numba.from_dtype(DTYPES[annotation])[::1]
    return _PLAIN_TYPES.get(annotation) or annotation._numba_type_


class _Dispatcher(CPUDispatcher):
    """Compiles the annotated signature alone; callers convert to it."""

    def __init__(self, function: Callable[..., Any], from_python: bool) -> None:
        options = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
        super().__init__(function, targetoptions={**options, "no_cpython_wrapper": not from_python})
        parameters = inspect.signature(function).parameters.values()
        self.declared = tuple(numba_type(parameter.annotation) for parameter in parameters)
        self._cache = KernelCache(function)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        template, python_signature, _, _ = super().get_call_template(self.declared, {})
        return template, python_signature, args, kws

    @functools.cached_property
    def compiled(self) -> Callable[..., Any]:
        """Numba's dispatch costs more than most updates, and only arrays need it to check their type."""
        with numba.core.compiler_lock.global_compiler_lock:
            if not self.overloads:
                self.compile(self.declared)
            self.disable_compile()
        if any(isinstance(argument, numba.types.Buffer) for argument in self.declared):
            return self
        return self.overloads[self.declared].entry_point


def _callable_from_kernels(wrapper: Callable[..., Any], dispatcher: _Dispatcher) -> Any:
    wrapper.__dict__["_numba_type_"] = dispatcher._numba_type_
    return functools.update_wrapper(wrapper, dispatcher.py_func)


def kernel(function: Function) -> Function:
    """A kernel that only other kernels call."""
    if numba.config.DISABLE_JIT:
        return function
    dispatcher = _Dispatcher(function, from_python=False)

    def refuse(*_: Any) -> None:
        raise TypeError(f"{dispatcher.__name__} is a @kernel; make it an @entry to call it from Python")

    return cast(Function, _callable_from_kernels(refuse, dispatcher))


def entry(function: Function) -> Function:
    """A kernel that Python may call too."""
    if numba.config.DISABLE_JIT:
        return function
    dispatcher = _Dispatcher(function, from_python=True)
    _entries.append(dispatcher)
    target: Callable[..., Any]

    def first_call(*args: Any) -> Any:
        nonlocal target
        target = dispatcher.compiled
        return target(*args)

    target = first_call
    return cast(Function, _callable_from_kernels(lambda *args: target(*args), dispatcher))


def is_cached() -> bool:
    """Whether `compile_entries` will only load what an earlier run compiled."""
    return all(dispatcher._cache.is_filled() for dispatcher in _entries)


def compile_entries() -> None:
    """Compile or load every entry that has been imported."""
    for dispatcher in _entries:
        _ = dispatcher.compiled
