"""Moves a struct's fields from Python attributes into memory that compiled kernels can read."""

import ctypes
import functools
import threading
from typing import Any

import numpy as np
from numba.core import types
from numba.extending import intrinsic

from .arrays import DTYPES, Bytes
from .compiler import compiled
from .linking import address_attribute, portable_name
from .struct_type import OWNER, WORD, field_offsets, numba_type, read_array, write_array

_lock = threading.RLock()


@intrinsic
def _share(_: Any, address: Any, size: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        words = builder.inttoptr(args[0], WORD.as_pointer())
        return read_array(context, builder, words, signature.return_type, True, args[1])

    return numba_type(Bytes)(address, size), emit


@intrinsic
def _adopt(_: Any, address: Any, memory: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        write_array(context, builder, builder.inttoptr(args[0], WORD.as_pointer()), memory, args[1])

    return types.void(address, memory), emit


@intrinsic
def _disown(_: Any, owner: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        context.nrt.decref(builder, OWNER, builder.inttoptr(args[0], context.get_value_type(OWNER)))

    return types.void(owner), emit


def _load_bytes(address: int, size: int) -> Bytes:
    return _share(address, size)


def _store_bytes(address: int, memory: Bytes) -> None:
    _adopt(address, memory)


def _release(owner: int) -> None:
    _disown(owner)


ACCESSORS = (_load_bytes, _store_bytes, _release)
"""The entries through which Python reaches a native struct's arrays. They are never interpreted."""

for _accessor in ACCESSORS:
    _accessor.__dict__["is_entry"] = True


def _native_field(name: str, annotation: Any, offset: int) -> property:
    """Return the field as Python sees it. An array is shared with kernels, and stays valid once replaced."""
    load_bytes = compiled(_load_bytes)
    store_bytes = compiled(_store_bytes)

    def get_number(struct: Any) -> int:
        return struct._words[offset]

    def set_number(struct: Any, value: int) -> None:
        struct._words[offset] = value

    def get_float(struct: Any) -> float:
        return struct._words.cast("B").cast("d")[offset]

    def set_float(struct: Any, value: float) -> None:
        struct._words.cast("B").cast("d")[offset] = value

    def get_array(struct: Any) -> Any:
        size = struct._words[offset + 2] * dtype.itemsize
        return load_bytes(struct._address + 8 * offset, size).view(dtype) if size else np.empty(0, dtype)

    def set_array(struct: Any, value: Any) -> None:
        store_bytes(struct._address + 8 * offset, np.require(value, dtype, ["C", "W"]).view(np.uint8))
        struct._words[offset + 2] = len(value)

    def set_struct(struct: Any, value: Any) -> None:
        struct._words[offset] = getattr(value, address)
        struct._parts[name] = value

    if annotation is int:
        return property(get_number, set_number)
    if annotation is bool:
        return property(lambda struct: struct._words[offset] != 0, set_number)
    if annotation is float:
        return property(get_float, set_float)
    if annotation in DTYPES:
        dtype = DTYPES[annotation]
        return property(get_array, set_array)
    address = address_attribute(portable_name(annotation))
    return property(lambda struct: struct._parts[name], set_struct)


@functools.cache
def _native_class(struct_class: Any) -> Any:
    """Return the subclass of a struct's class whose fields are properties over its memory."""
    offsets, size = field_offsets(struct_class)
    fields = struct_class._fields
    array_offsets = [offsets[name] for name in fields if fields[name] in DTYPES]
    address = address_attribute(portable_name(struct_class))
    release = compiled(_release)

    def free_arrays(struct: Any) -> None:
        words = struct._words
        for offset in array_offsets:
            if words[offset]:
                release(words[offset])

    properties = {name: _native_field(name, fields[name], offsets[name]) for name in fields}
    namespace = {
        "__module__": struct_class.__module__,
        "__setattr__": object.__setattr__,
        "__del__": free_arrays,
        "_is_native": True,
        "_memory_type": ctypes.c_int64 * size,
        "_address_attribute": address,
        "_setters": [(name, properties[name].fset, fields[name] in DTYPES) for name in fields],
        address: None,  # lets the instance's attribute through
    }
    return type(struct_class.__name__, (struct_class,), namespace | properties)


def make_native(struct: Any) -> int:
    """Convert a struct and the structs in it, in place, and return its address. No array is copied."""
    with _lock:
        if struct._is_native:  # another thread was first
            return struct._address
        struct_class: Any = type(struct)
        native_class = _native_class(struct_class)
        memory = native_class._memory_type()  # all zero, which stands for 0 and for an empty array
        attributes = vars(struct)
        attributes["_words"] = memoryview(memory).cast("B").cast("q")
        attributes["_address"] = ctypes.addressof(memory)
        attributes["_parts"] = {}
        for name, set_field, is_array in native_class._setters:
            value = attributes[name]
            if len(value) if is_array else value:
                set_field(struct, value)
        # In this order, so that a thread that reads the struct meanwhile always finds its fields.
        attributes[native_class._address_attribute] = struct._address
        struct.__class__ = native_class
        for name in struct_class._fields:
            del attributes[name]
        return struct._address
