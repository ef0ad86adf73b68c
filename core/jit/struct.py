"""Structs: mutable records that Python and kernels share.

A kernel receives a struct as one pointer, so a call costs the same however many arrays it holds, and a
kernel can replace an array with a longer one. Fields are declared by annotation: `int`, `bool`, an array
type of `arrays.py`, or another struct. They start as zero, empty or a new struct, unless the constructor
is given them by name. Only Python creates structs or assigns one to a field.

In a kernel, an array read from a field is *borrowed*: no reference is counted, which keeps loops tight
and compilation short. So never use it after the field may have been replaced, and return or store a copy,
not the array or a slice of it. With `NUMBA_BOUNDSCHECK=1` references are counted, and such a slip shows as a
wrong answer or an IndexError instead of a crash. Such an array takes no negative index.
"""

import inspect
import weakref
from typing import Any, ClassVar

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, intrinsic, models, register_model, unbox

from .arrays import DTYPES, Bytes
from .field_array import FieldArray, apart
from .kernel import entry, numba_type

_WORD = ir.IntType(64)
_OWNER = numba.types.MemInfoPointer(types.voidptr)
_ARRAY_WORDS = 3  # owner, data, length
_layouts: dict[str, dict[str, tuple[int, Any]]] = {}  # struct: {field: (offset in words, Numba type)}


class _StructType(types.Type):
    @property
    def address_attribute(self) -> str:
        """Each struct class keeps its address under a name of its own, so no other passes for it."""
        return f"address of {self.name}"


@register_model(_StructType)
class _StructModel(models.PrimitiveModel):
    def __init__(self, manager: Any, struct_type: _StructType) -> None:
        super().__init__(manager, struct_type, _WORD.as_pointer())


@infer_getattr
class _FieldTyping(AttributeTemplate):
    key = _StructType

    def generic_resolve(self, struct_type: _StructType, field: str) -> Any:
        return _layouts[struct_type.name].get(field, (0, None))[1]


@unbox(_StructType)
def _unbox(struct_type: _StructType, instance: Any, c: Any) -> Any:
    pointer = cgutils.alloca_once_value(c.builder, _WORD.as_pointer()(None))
    address = c.pyapi.object_getattr_string(instance, struct_type.address_attribute)
    with c.builder.if_then(cgutils.is_not_null(c.builder, address), likely=True):
        c.builder.store(c.builder.bitcast(c.pyapi.long_as_voidptr(address), _WORD.as_pointer()), pointer)
        c.pyapi.decref(address)
    return NativeValue(c.builder.load(pointer), is_error=cgutils.is_null(c.builder, address))


def _word(builder: Any, words: Any, offset: int, as_type: Any = _WORD) -> Any:
    return builder.bitcast(builder.gep(words, [_WORD(offset)], inbounds=True), as_type.as_pointer())


def _read_array(context: Any, builder: Any, words: Any, array_type: Any, counted: bool, length: Any) -> Any:
    array = context.make_array(array_type)(context, builder)
    item_size = _WORD(array_type.dtype.bitwidth // 8)
    context.populate_array(
        array,
        data=apart(builder.load(_word(builder, words, 1, array.data.type)), "array"),
        shape=[length],
        strides=[item_size],
        itemsize=item_size,
        meminfo=builder.load(_word(builder, words, 0, array.meminfo.type)) if counted else None,
    )
    if counted:
        context.nrt.incref(builder, array_type, array._getvalue())
    return array._getvalue()


def _write_array(context: Any, builder: Any, words: Any, array_type: Any, value: Any) -> None:
    array = context.make_array(array_type)(context, builder, value)
    owner = _word(builder, words, 0, array.meminfo.type)
    replaced = builder.load(owner)
    context.nrt.incref(builder, array_type, value)
    builder.store(array.meminfo, owner)
    builder.store(array.data, _word(builder, words, 1, array.data.type))
    builder.store(array.nitems, _word(builder, words, 2))
    context.nrt.decref(builder, _OWNER, replaced)


@imputils.lower_getattr_generic(_StructType)
def _get_field(context: Any, builder: Any, struct_type: _StructType, words: Any, field: str) -> Any:
    offset, kind = _layouts[struct_type.name][field]
    if isinstance(kind, types.Array):
        length = apart(builder.load(_word(builder, words, offset + 2)), "array")
        start = _word(builder, words, offset)
        return _read_array(context, builder, start, kind, numba.config.BOUNDSCHECK, length)
    word = _word(builder, words, offset, _WORD if kind == types.boolean else context.get_value_type(kind))
    value = apart(builder.load(word), f"{struct_type.name}.{field}")
    return cgutils.is_not_null(builder, value) if kind == types.boolean else value


@imputils.lower_setattr_generic(_StructType)
def _set_field(context: Any, builder: Any, signature: Any, args: Any, field: str) -> None:
    struct_type, value_type = signature.args
    offset, kind = _layouts[struct_type.name][field]
    if isinstance(kind, types.Array):
        _write_array(context, builder, _word(builder, args[0], offset), value_type, args[1])
    else:
        value = context.cast(builder, context.cast(builder, args[1], value_type, kind), kind, types.int64)
        apart(builder.store(value, _word(builder, args[0], offset)), f"{struct_type.name}.{field}")


@intrinsic
def _share(_: Any, address: Any, size: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        words = builder.inttoptr(args[0], _WORD.as_pointer())
        return _read_array(context, builder, words, signature.return_type, True, args[1])

    return numba_type(Bytes)(address, size), emit


@intrinsic
def _adopt(_: Any, address: Any, memory: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        _write_array(context, builder, builder.inttoptr(args[0], _WORD.as_pointer()), memory, args[1])

    return types.void(address, memory), emit


@intrinsic
def _disown(_: Any, owner: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        context.nrt.decref(builder, _OWNER, builder.inttoptr(args[0], context.get_value_type(_OWNER)))

    return types.void(owner), emit


@entry
def _load_bytes(address: int, size: int) -> Bytes:
    return _share(address, size)


@entry
def _store_bytes(address: int, memory: Bytes) -> None:
    _adopt(address, memory)


@entry
def _release(owner: int) -> None:
    _disown(owner)


def _python_field(name: str, annotation: Any, offset: int) -> property:
    """The field as Python sees it. An array is shared with kernels, and stays valid once replaced."""

    def get_number(struct: "Struct") -> int:
        return struct._words[offset]

    def set_number(struct: "Struct", value: int) -> None:
        struct._words[offset] = value

    def get_array(struct: "Struct") -> Any:
        size = struct._words[offset + 2] * dtype.itemsize
        return _load_bytes(struct._address + 8 * offset, size).view(dtype) if size else np.empty(0, dtype)

    def set_array(struct: "Struct", value: Any) -> None:
        _store_bytes(struct._address + 8 * offset, np.require(value, dtype, ["C", "W"]).view(np.uint8))
        struct._words[offset + 2] = len(value)

    def set_struct(struct: "Struct", value: "Struct") -> None:
        struct._words[offset] = getattr(value, annotation._numba_type_.address_attribute)
        struct._parts[name] = value

    if annotation is int:
        return property(get_number, set_number)
    if annotation is bool:
        return property(lambda struct: struct._words[offset] != 0, set_number)
    if annotation in DTYPES:
        dtype = DTYPES[annotation]
        return property(get_array, set_array)
    return property(lambda struct: struct._parts[name], set_struct)


def _free_arrays(words: memoryview, offsets: list[int]) -> None:
    for offset in offsets:
        if words[offset]:
            _release(words[offset])


class Struct:
    """Base class of structs; see the module's description."""

    _numba_type_: ClassVar[_StructType]
    _fields: ClassVar[dict[str, Any]]
    _array_offsets: ClassVar[list[int]]
    _size: ClassVar[int]

    def __init_subclass__(cls) -> None:
        cls._numba_type_ = _StructType(f"{cls.__module__}.{cls.__qualname__}")
        cls._fields = inspect.get_annotations(cls)
        cls._array_offsets = []
        cls._size = 0
        layout = _layouts[cls._numba_type_.name] = {}
        for name, annotation in cls._fields.items():
            kind = numba_type(annotation)
            layout[name] = (cls._size, FieldArray(kind.dtype) if annotation in DTYPES else kind)
            if not numba.config.DISABLE_JIT:
                setattr(cls, name, _python_field(name, annotation, cls._size))
            if annotation in DTYPES:
                cls._array_offsets.append(cls._size)
            cls._size += _ARRAY_WORDS if annotation in DTYPES else 1

    def __init__(self, **given: Any) -> None:
        if unknown := given.keys() - self._fields.keys():
            raise TypeError(f"{type(self).__name__} has no field {min(unknown)}")
        memory = np.zeros(self._size, np.int64)
        self._words = memory.data.cast("B").cast("q")
        self._address: int = memory.ctypes.data
        self._parts: dict[str, Struct] = {}
        setattr(self, self._numba_type_.address_attribute, self._address)
        if self._array_offsets and not numba.config.DISABLE_JIT:
            _release(0)  # compile it here, not inside the garbage collector
            weakref.finalize(self, _free_arrays, self._words, self._array_offsets).atexit = False
        for name, annotation in self._fields.items():
            if name in given:
                setattr(self, name, given[name])
            elif annotation not in DTYPES:
                setattr(self, name, annotation())
            elif numba.config.DISABLE_JIT:
                setattr(self, name, np.empty(0, DTYPES[annotation]))
