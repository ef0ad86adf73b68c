"""A binary heap in a `List`, greatest first."""

import numpy as np

from .kernel import kernel
from .lists import List, pop, push


@kernel
def rough_key(value: int, item: int) -> int:
    """Return a key that ranks by `value`, rounded to 24 bits, and then by `item`. Neither is negative."""
    magnitude = np.float32(value).view(np.int32)
    return (int(magnitude) << 32) | item


@kernel
def item_of(key: int) -> int:
    """Return the item in a `rough_key`."""
    return key & 0xFFFFFFFF


@kernel
def heap_push(heap: List, key: int) -> None:
    """Add `key` to the heap."""
    push(heap, key)
    items = heap.items
    child = heap.size - 1
    while child > 0 and items[(child - 1) >> 1] < key:
        items[child] = items[(child - 1) >> 1]
        child = (child - 1) >> 1
    items[child] = key


@kernel
def heap_pop(heap: List) -> int:
    """Remove and return the greatest key. The heap must not be empty."""
    items = heap.items
    greatest = items[0]
    last = pop(heap)
    parent = 0
    child = 1
    while child < heap.size:
        child += items[child + 1] > items[child]
        if items[child] <= last:
            break
        items[parent] = items[child]
        parent = child
        child = 2 * child + 1
    items[parent] = last
    return greatest
