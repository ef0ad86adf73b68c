"""Compiles kernels with Numba, or loads them from the cache."""

import functools
import inspect
import threading
from types import FunctionType
from typing import Any

import numba
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

from .cache import PICKLED_MODULE, KernelCache
from .link_only import LinkOnlyCompiler
from .linking import Function, linked_globals, portable_name
from .struct_type import numba_type

_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}

_lock = threading.Lock()
_dispatchers: dict[Function, "_Dispatcher"] = {}


class _Dispatcher(CPUDispatcher):
    """Compiles a kernel for its annotated types only. Callers convert their arguments to those."""

    def __init__(self, function: Function) -> None:
        self._function = function
        portable = FunctionType(function.__code__, {"__name__": PICKLED_MODULE})
        portable.__qualname__ = portable_name(function)
        from_python = getattr(function, "is_entry", False)
        super().__init__(
            portable,
            targetoptions={**_OPTIONS, "no_cpython_wrapper": not from_python},
            pipeline_class=Compiler if from_python else LinkOnlyCompiler,
        )
        parameters = inspect.signature(function).parameters.values()
        self._declared = tuple(numba_type(parameter.annotation) for parameter in parameters)
        self._cache = KernelCache(portable)

    def compile(self, signature: Any) -> Any:
        namespace = self.py_func.__globals__
        namespace.update(linked_globals(self._function, _dispatcher_of), __builtins__=__builtins__)
        return super().compile(signature)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        template, python_signature, _, _ = super().get_call_template(self._declared, {})
        return template, python_signature, args, kws

    @functools.cached_property
    def callable(self) -> Function:
        with numba.core.compiler_lock.global_compiler_lock:
            if not self.overloads:
                self.compile(self._declared)
            self.disable_compile()
        # Numba's dispatch costs more than most updates, and only arrays need it to check their type.
        if any(isinstance(argument, numba.types.Buffer) for argument in self._declared):
            return self
        return self.overloads[self._declared].entry_point


def _dispatcher_of(function: Function) -> _Dispatcher:
    with _lock:
        if function not in _dispatchers:
            _dispatchers[function] = _Dispatcher(function)
        return _dispatchers[function]


def compiled(function: Function) -> Function:
    """Return the machine code of a function whose `is_entry` is set. Compiles it if it is not cached."""
    return _dispatcher_of(function).callable


def is_saved(function: Function) -> bool:
    """Return whether the cache holds the function's machine code."""
    return _dispatcher_of(function)._cache.is_filled()
