"""Runs kernels as plain Python, with the same results as their compiled code. See `translation.py`."""

import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from .linking import Function, linked_globals
from .translation import HELPERS, widen
from .translation_cache import translated_code

_lock = threading.Lock()
_translations: dict[Function, Function] = {}


def _translate(function: Function) -> Function:
    """Return the function as plain Python. The kernels that it calls are translated at their first call."""

    def link(callee: Function) -> Function:
        def first_call(*arguments: Any) -> Any:
            translated = _translated(callee)
            namespace.update({name: translated for name, value in namespace.items() if value is first_call})
            return translated(*arguments)

        return first_call

    namespace = linked_globals(function, link) | HELPERS
    exec(translated_code(function), namespace)
    return namespace[function.__name__]


def _translated(function: Function) -> Function:
    with _lock:
        if function not in _translations:
            _translations[function] = _translate(function)
        return _translations[function]


def interpret(function: Function, arguments: Sequence[Any]) -> Any:
    """Call a kernel as plain Python, and return its result."""
    with np.errstate(all="ignore"):
        return _translated(function)(*map(widen, arguments))
