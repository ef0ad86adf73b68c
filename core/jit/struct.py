"""Structs: mutable records that Python and kernels share.

A compiled kernel receives a struct as one pointer, so a call costs the same however many arrays it holds,
and a kernel can replace an array with a longer one. Fields are declared by annotation: `int`, `bool`,
`float`, an array type of `arrays.py`, or another struct. They start as zero, empty or a new struct, unless
the constructor is given them by name. Only Python creates structs or assigns one to a field.

A struct starts as an ordinary Python object, which needs no Numba. It becomes *native* when compiled code
first receives it: its fields move into a block of memory, and Python goes on to use them as before.

In a compiled kernel, an array read from a field is *borrowed*: no reference is counted, which keeps loops
tight and compilation short. So never use it, or a slice of it, after the field may have been replaced. A
kernel may return such a slice to another kernel, which must keep that rule. Store only a copy, and return
only a copy to Python. With `NUMBA_BOUNDSCHECK=1` references are counted, and such a slip shows as a wrong
answer or an IndexError instead of a crash. Such an array takes no negative index.
"""

import functools
import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from .arrays import DTYPES
from .linking import address_attribute, portable_name


def _make_native(struct: "Struct") -> int:
    from .native_struct import make_native

    return make_native(struct)


class Struct:
    """The base class of structs. The module's description says how to declare one."""

    _fields: ClassVar[dict[str, Any]]
    _converters: ClassVar[dict[str, Callable[[Any], Any]]]
    _factories: ClassVar[dict[str, Callable[[], Any]]]
    _is_native: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        if cls._is_native:
            return
        cls._fields = inspect.get_annotations(cls)
        cls._converters = {}
        cls._factories = dict(cls._fields)
        for name, annotation in cls._fields.items():
            if annotation in DTYPES:
                dtype = DTYPES[annotation]
                cls._converters[name] = functools.partial(np.require, dtype=dtype, requirements="CW")
                cls._factories[name] = functools.partial(np.empty, 0, dtype)
            elif annotation in (int, bool, float):
                cls._converters[name] = annotation
        # Compiled code asks for the address when it receives the struct.
        setattr(cls, address_attribute(portable_name(cls)), property(_make_native))

    def __init__(self, **given: Any) -> None:
        attributes = vars(self)
        for name, make in self._factories.items():
            if name not in given:
                attributes[name] = make()
        for name, value in given.items():
            if name not in self._fields:
                raise TypeError(f"{type(self).__name__} has no field {name}")
            setattr(self, name, value)

    if not TYPE_CHECKING:  # a type checker would take it to allow any attribute

        def __setattr__(self, name, value):
            convert = self._converters.get(name)
            object.__setattr__(self, name, value if convert is None else convert(value))
