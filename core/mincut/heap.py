"""A binary heap of numbered items whose keys may change."""

from ..graph.name_order import Names, name_precedes
from ..jit import Int32s, Int64s, Struct, kernel
from ..jit.lists import NONE, grown32, grown64


class IndexedHeap(Struct):
    """`items[0]` has the smallest key. With `by_name`, ties go by the name of `least_vertex`, NONE first."""

    items: Int32s
    size: int
    key: Int64s  # per item
    place: Int32s  # per item: its index in `items`, or NONE
    by_name: bool
    least_vertex: Int32s  # per item: a vertex, or NONE
    names: Names


@kernel
def fit_heap(heap: IndexedHeap, length: int) -> None:
    """Make room for the items below `length`."""
    if len(heap.items) < length:
        heap.items = grown32(heap.items, length, NONE)
        heap.key = grown64(heap.key, length, 0)
        heap.place = grown32(heap.place, length, NONE)
        if heap.by_name:
            heap.least_vertex = grown32(heap.least_vertex, length, NONE)


@kernel
def _precedes(heap: IndexedHeap, first: int, second: int) -> bool:
    if heap.key[first] != heap.key[second] or not heap.by_name:
        return heap.key[first] < heap.key[second]
    u = heap.least_vertex[first]
    v = heap.least_vertex[second]
    return v != NONE and (u == NONE or name_precedes(heap.names, u, v))


@kernel
def _sift(heap: IndexedHeap, item: int, place: int) -> None:
    """Put `item` into the hole at `place`, or as far above or below it as it belongs."""
    items = heap.items
    while place > 0 and _precedes(heap, item, items[(place - 1) >> 1]):
        items[place] = items[(place - 1) >> 1]
        heap.place[items[place]] = place
        place = (place - 1) >> 1
    while 2 * place + 1 < heap.size:
        child = 2 * place + 1
        if child + 1 < heap.size and _precedes(heap, items[child + 1], items[child]):
            child += 1
        if not _precedes(heap, items[child], item):
            break
        items[place] = items[child]
        heap.place[items[place]] = place
        place = child
    items[place] = item
    heap.place[item] = place


@kernel
def set_key(heap: IndexedHeap, item: int, key: int) -> None:
    """Add the item, or change its key."""
    if heap.place[item] == NONE:
        heap.place[item] = heap.size
        heap.size += 1
    heap.key[item] = key
    _sift(heap, item, heap.place[item])


@kernel
def discard(heap: IndexedHeap, item: int) -> None:
    """Remove an item that is in the heap."""
    place = heap.place[item]
    heap.place[item] = NONE
    heap.size -= 1
    if place < heap.size:
        _sift(heap, heap.items[heap.size], place)


@kernel
def clear_heap(heap: IndexedHeap) -> None:
    """Remove all items, without comparing any."""
    for place in range(heap.size):
        heap.place[heap.items[place]] = NONE
    heap.size = 0
