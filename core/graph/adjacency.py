"""Lists of arcs, one per owner (a vertex or a cluster), in one pool that reuses freed space."""

from ..jit import Int32s, Struct, kernel
from ..jit.lists import NONE, grown32, with_headroom

_SIZE_CLASSES = 32


class Adjacency(Struct):
    """The arcs of `owner` are `pool[start[owner] : start[owner] + count[owner]]`, in no order.

    Each list has a block whose length is a power of two, and under four times the list's, or no block.
    A free block's first item is the start of the next free block of its length.
    """

    start: Int32s  # per owner
    count: Int32s
    room: Int32s  # the block's length
    position: Int32s  # per arc: its index in its owner's list
    pool: Int32s
    used: int  # no block lies past this
    free: Int32s  # per power of two: the first free block


@kernel
def fit_adjacency(lists: Adjacency, owners: int, arcs: int) -> None:
    """Make room for so many owners and arcs."""
    if len(lists.free) == 0:
        lists.free = grown32(lists.free, _SIZE_CLASSES, NONE)
    if len(lists.start) < owners:
        lists.start = grown32(lists.start, owners, 0)
        lists.count = grown32(lists.count, owners, 0)
        lists.room = grown32(lists.room, owners, 0)
    if len(lists.position) < arcs:
        lists.position = grown32(lists.position, arcs, 0)


@kernel
def copy_adjacency(source: Adjacency, target: Adjacency) -> None:
    target.start = source.start.copy()
    target.count = source.count.copy()
    target.room = source.room.copy()
    target.position = source.position.copy()
    target.pool = source.pool.copy()
    target.free = source.free.copy()
    target.used = source.used


@kernel
def arcs_of(lists: Adjacency, owner: int) -> Int32s:
    """The owner's arcs. The slice must not be used once any list has changed."""
    start = lists.start[owner]
    return lists.pool[start : start + lists.count[owner]]


@kernel
def holds_arc(lists: Adjacency, owner: int, arc: int) -> bool:
    """Whether `arc` is in the owner's list."""
    position = lists.position[arc]
    return position < lists.count[owner] and lists.pool[lists.start[owner] + position] == arc


@kernel
def _size_class(length: int) -> int:
    """The exponent of the shortest block that takes `length` arcs."""
    size_class = 1
    while (1 << size_class) < length:
        size_class += 1
    return size_class


@kernel
def _take_block(lists: Adjacency, size_class: int) -> int:
    """The start of an unused block of `2 ** size_class` items."""
    block = lists.free[size_class]
    if block != NONE:
        lists.free[size_class] = lists.pool[block]
        return block
    block = lists.used
    lists.used += 1 << size_class
    if lists.used > len(lists.pool):
        lists.pool = grown32(lists.pool, with_headroom(lists.used), 0)
    return block


@kernel
def resize_list(lists: Adjacency, owner: int, length: int) -> None:
    """Move the owner's list to the shortest block that takes `length` arcs, dropping those past it."""
    old_block = lists.start[owner]
    old_room = lists.room[owner]
    lists.count[owner] = min(lists.count[owner], length)
    lists.room[owner] = 0
    if length > 0:
        size_class = _size_class(length)
        block = _take_block(lists, size_class)
        for i in range(lists.count[owner]):
            lists.pool[block + i] = lists.pool[old_block + i]
        lists.start[owner] = block
        lists.room[owner] = 1 << size_class
    if old_room > 0:
        size_class = _size_class(old_room)
        lists.pool[old_block] = lists.free[size_class]
        lists.free[size_class] = old_block


@kernel
def lay_out_lists(lists: Adjacency, lengths: Int32s) -> None:
    """Give each owner's empty list room for its length, in the owners' order. The pool grows only once."""
    needed = lists.used
    for length in lengths:
        needed += 1 << _size_class(length) if length else 0
    if needed > len(lists.pool):
        lists.pool = grown32(lists.pool, with_headroom(needed), 0)
    for owner in range(len(lengths)):
        resize_list(lists, owner, lengths[owner])


@kernel
def attach_arc(lists: Adjacency, owner: int, arc: int) -> None:
    """Append `arc` to the owner's list."""
    count = lists.count[owner]
    if count == lists.room[owner]:
        resize_list(lists, owner, count + 1)
    lists.pool[lists.start[owner] + count] = arc
    lists.position[arc] = count
    lists.count[owner] = count + 1


@kernel
def detach_arc(lists: Adjacency, owner: int, arc: int) -> None:
    """Take `arc` out; the list's last arc takes its place."""
    start = lists.start[owner]
    count = lists.count[owner] - 1
    last = lists.pool[start + count]
    lists.pool[start + lists.position[arc]] = last
    lists.position[last] = lists.position[arc]
    lists.count[owner] = count
    if 4 * count <= lists.room[owner]:
        resize_list(lists, owner, 2 * count)
