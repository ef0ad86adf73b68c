"""Teaches Numba the types that kernels may name, and how to read and write the fields of a struct.

In compiled code a struct is a pointer to 64-bit words. An array takes three of them: its owner, its data
and its length. Every other field takes one.
"""

import functools
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, models, register_model, unbox

from .arrays import DTYPES
from .cache import picklable
from .field_array import FieldArray, mark_disjoint
from .linking import address_attribute, portable_name

WORD = ir.IntType(64)
OWNER = numba.types.MemInfoPointer(types.voidptr)

_PLAIN_TYPES = {int: numba.int64, float: numba.float64, bool: numba.boolean, bytes: numba.typeof(b"")}
_layouts: dict[str, dict[str, tuple[int, Any]]] = {}  # struct: {field: (offset in words, Numba type)}


@picklable
class StructType(types.Type):
    """Numba's type of one subclass of `Struct`."""


@functools.cache
def numba_type(annotation: Any) -> Any:
    """Return Numba's type for the annotation of a kernel's parameter or of a struct's field."""
    if annotation in DTYPES:
        return numba.from_dtype(DTYPES[annotation])[::1]
    if annotation in _PLAIN_TYPES:
        return _PLAIN_TYPES[annotation]
    struct_type = StructType(portable_name(annotation))
    offsets, _ = field_offsets(annotation)
    layout = {}
    for name, field in annotation._fields.items():
        kind = numba_type(field)
        layout[name] = (offsets[name], FieldArray(kind.dtype) if field in DTYPES else kind)
    _layouts[struct_type.name] = layout
    annotation._numba_type_ = struct_type  # where Numba looks for the type of an argument
    return struct_type


def field_offsets(struct_class: Any) -> tuple[dict[str, int], int]:
    """Return the offset of each field of a struct, and the struct's size, both in words."""
    offsets = {}
    size = 0
    for name, annotation in struct_class._fields.items():
        offsets[name] = size
        size += 3 if annotation in DTYPES else 1
    return offsets, size


@register_model(StructType)
class _StructModel(models.PrimitiveModel):
    def __init__(self, manager: Any, struct_type: StructType) -> None:
        super().__init__(manager, struct_type, WORD.as_pointer())


@infer_getattr
class _FieldTyping(AttributeTemplate):
    key = StructType

    def generic_resolve(self, struct_type: StructType, field: str) -> Any:
        return _layouts[struct_type.name].get(field, (0, None))[1]


@unbox(StructType)
def _unbox(struct_type: StructType, instance: Any, c: Any) -> Any:
    pointer = cgutils.alloca_once_value(c.builder, WORD.as_pointer()(None))
    address = c.pyapi.object_getattr_string(instance, address_attribute(struct_type.name))
    with c.builder.if_then(cgutils.is_not_null(c.builder, address), likely=True):
        c.builder.store(c.builder.bitcast(c.pyapi.long_as_voidptr(address), WORD.as_pointer()), pointer)
        c.pyapi.decref(address)
    return NativeValue(c.builder.load(pointer), is_error=cgutils.is_null(c.builder, address))


def _word(builder: Any, words: Any, offset: int, as_type: Any = WORD) -> Any:
    return builder.bitcast(builder.gep(words, [WORD(offset)], inbounds=True), as_type.as_pointer())


def read_array(context: Any, builder: Any, words: Any, array_type: Any, counted: bool, length: Any) -> Any:
    """Emit code that reads the array field at `words`. With `counted`, the result owns a reference."""
    array = context.make_array(array_type)(context, builder)
    item_size = WORD(array_type.dtype.bitwidth // 8)
    context.populate_array(
        array,
        data=mark_disjoint(builder.load(_word(builder, words, 1, array.data.type)), "array"),
        shape=[length],
        strides=[item_size],
        itemsize=item_size,
        meminfo=builder.load(_word(builder, words, 0, array.meminfo.type)) if counted else None,
    )
    if counted:
        context.nrt.incref(builder, array_type, array._getvalue())
    return array._getvalue()


def write_array(context: Any, builder: Any, words: Any, array_type: Any, value: Any) -> None:
    """Emit code that stores `value` in the array field at `words`, and releases the array that was there."""
    array = context.make_array(array_type)(context, builder, value)
    owner = _word(builder, words, 0, array.meminfo.type)
    replaced = builder.load(owner)
    context.nrt.incref(builder, array_type, value)
    builder.store(array.meminfo, owner)
    builder.store(array.data, _word(builder, words, 1, array.data.type))
    builder.store(array.nitems, _word(builder, words, 2))
    context.nrt.decref(builder, OWNER, replaced)


@imputils.lower_getattr_generic(StructType)
def _get_field(context: Any, builder: Any, struct_type: StructType, words: Any, field: str) -> Any:
    offset, kind = _layouts[struct_type.name][field]
    if isinstance(kind, types.Array):
        length = mark_disjoint(builder.load(_word(builder, words, offset + 2)), "array")
        start = _word(builder, words, offset)
        return read_array(context, builder, start, kind, numba.config.BOUNDSCHECK, length)
    word = _word(builder, words, offset, WORD if kind == types.boolean else context.get_value_type(kind))
    value = mark_disjoint(builder.load(word), f"{struct_type.name}.{field}")
    return cgutils.is_not_null(builder, value) if kind == types.boolean else value


@imputils.lower_setattr_generic(StructType)
def _set_field(context: Any, builder: Any, signature: Any, args: Any, field: str) -> None:
    struct_type, value_type = signature.args
    offset, kind = _layouts[struct_type.name][field]
    if isinstance(kind, types.Array):
        write_array(context, builder, _word(builder, args[0], offset), value_type, args[1])
    else:
        value = context.cast(builder, args[1], value_type, kind)
        if kind == types.float64:
            value = builder.bitcast(value, WORD)
        else:
            value = context.cast(builder, value, kind, types.int64)
        mark_disjoint(builder.store(value, _word(builder, args[0], offset)), f"{struct_type.name}.{field}")
