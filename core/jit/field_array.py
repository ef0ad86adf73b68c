"""The type of an array that a kernel reads from a struct: an ordinary array, but quicker to index.

An index must not be negative, which saves the test for one. And LLVM is told that an item is no field of
a struct, nor an item of another width, so it can keep fields in registers while a loop writes items.
"""

import operator
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.extending import models, register_model

from .cache import picklable


@picklable
class FieldArray(types.Array):
    """A one-dimensional, contiguous array that takes no negative index."""

    def __init__(self, dtype: Any) -> None:
        super().__init__(dtype, 1, "C", name=f"field array({dtype})")

    @property
    def key(self) -> Any:
        return self.name

    @property
    def mangling_args(self) -> Any:
        return "FieldArray", [self.dtype]

    def copy(self, dtype: Any = None, ndim: Any = None, layout: Any = None, readonly: Any = None) -> Any:
        """Return the type of an array that is derived from this one, such as a slice: an ordinary array."""
        return types.Array(self.dtype, 1, "C").copy(dtype, ndim, layout, readonly)


register_model(FieldArray)(models.ArrayModel)


@imputils.lower_cast(FieldArray, types.Array)
@imputils.lower_cast(types.Array, FieldArray)
@imputils.lower_cast(FieldArray, FieldArray)
def _same_array(context: Any, builder: Any, from_type: Any, to_type: Any, array: Any) -> Any:
    return array


def mark_disjoint(access: Any, kind: str) -> Any:
    """Tell LLVM that this load or store never touches the same memory as one of another `kind`."""
    module = access.parent.module
    zero = ir.IntType(64)(0)
    node = module.add_metadata([kind, module.add_metadata(["livecut"]), zero])
    access.set_metadata("tbaa", module.add_metadata([node, node, zero]))
    return access


def _item_pointer(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    index = context.cast(builder, args[1], signature.args[1], types.intp)
    if numba.config.BOUNDSCHECK:
        cgutils.do_boundscheck(context, builder, index, array.nitems, 0)
    return builder.gep(array.data, [index], inbounds=True)


@imputils.lower_builtin(operator.getitem, FieldArray, types.Integer)
def _get_item(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return mark_disjoint(
        builder.load(_item_pointer(context, builder, signature, args)), signature.args[0].name
    )


@imputils.lower_builtin(operator.setitem, FieldArray, types.Integer, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, args: Any) -> None:
    value = context.cast(builder, args[2], signature.args[2], signature.args[0].dtype)
    mark_disjoint(
        builder.store(value, _item_pointer(context, builder, signature, args)), signature.args[0].name
    )
