"""Growing arrays and lists, for kernels."""

import numpy as np

from .arrays import Bytes, Int32s, Int64s
from .kernel import kernel
from .struct import Struct

NONE = -1
"""No vertex, edge, arc or position."""

INFINITY = 1 << 62
"""Above every weight, flow and value."""

_LONG = 1 << 16


@kernel
def with_headroom(size: int) -> int:
    """Return the length to allocate for `size` items: geometric growth with little waste."""
    return size + size // 4 + 8


@kernel
def grown8(array: Bytes, length: int, fill: int) -> Bytes:
    """Return a copy of `array`, padded with `fill` to `length` items. It must not have more than that."""
    longer = np.empty(length, np.uint8)
    for i in range(len(array)):
        longer[i] = array[i]
    for i in range(len(array), length):
        longer[i] = fill
    return longer


@kernel
def grown32(array: Int32s, length: int, fill: int) -> Int32s:
    """Return a padded copy of an array of 32-bit integers, as `grown8` does."""
    longer = np.empty(length, np.int32)
    for i in range(len(array)):
        longer[i] = array[i]
    for i in range(len(array), length):
        longer[i] = fill
    return longer


@kernel
def grown64(array: Int64s, length: int, fill: int) -> Int64s:
    """Return a padded copy of an array of 64-bit integers, as `grown8` does."""
    longer = np.empty(length, np.int64)
    for i in range(len(array)):
        longer[i] = array[i]
    for i in range(len(array), length):
        longer[i] = fill
    return longer


@kernel
def scramble(number: int) -> int:
    """Map a 32-bit number to another, one to one, in a way that looks random."""
    bits = int(number) & 0xFFFFFFFF
    bits = ((bits ^ (bits >> 16)) * 0x45D9F3B) & 0xFFFFFFFF
    bits = ((bits ^ (bits >> 16)) * 0x45D9F3B) & 0xFFFFFFFF
    return bits ^ (bits >> 16)


class List(Struct):
    """A list of integers: `items[:size]`. Set `size` to cut it short."""

    items: Int64s
    size: int

    def array(self) -> Int64s:
        """Return the items as a view, without a copy."""
        return self.items[: self.size]


@kernel
def _lengthen(values: List) -> None:
    values.items = grown64(values.items, 2 * values.size + 8, 0)


@kernel
def push(values: List, value: int) -> None:
    """Append `value`."""
    if values.size == len(values.items):
        _lengthen(values)
    values.items[values.size] = value
    values.size += 1


@kernel
def empty_list(values: List) -> None:
    """Empty the list, and give back its memory if one large write has made it long."""
    values.size = 0
    if len(values.items) > _LONG:
        values.items = np.empty(0, np.int64)


@kernel
def pop(values: List) -> int:
    """Remove and return the last item. The list must not be empty."""
    values.size -= 1
    return values.items[values.size]
