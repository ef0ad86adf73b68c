"""Doubly linked circular lists of numbered items. An item is in at most one list."""

import numpy as np

from ..jit import Int32s, Int64s, Struct, entry, kernel
from ..jit.lists import NONE, List, grown32, push


class CircularLists(Struct):
    """Each list belongs to a numbered owner."""

    owner: Int32s  # per item, or NONE
    after: Int32s  # per item: the next one in its list
    before: Int32s  # per item
    first: Int32s  # per owner: an item, or NONE
    size: Int32s  # per owner


@kernel
def fit_lists(lists: CircularLists, items: int, owners: int) -> None:
    """Make room for so many items and owners."""
    if len(lists.owner) < items:
        lists.owner = grown32(lists.owner, items, NONE)
        lists.after = grown32(lists.after, items, NONE)
        lists.before = grown32(lists.before, items, NONE)
    if len(lists.first) < owners:
        lists.first = grown32(lists.first, owners, NONE)
        lists.size = grown32(lists.size, owners, 0)


@kernel
def append_item(lists: CircularLists, item: int, owner: int) -> None:
    """Put an item that is in no list last in the owner's list."""
    if lists.size[owner] == 0:
        lists.first[owner] = item
        lists.before[item] = item
    first = lists.first[owner]
    last = lists.before[first]
    lists.after[last] = item
    lists.before[item] = last
    lists.after[item] = first
    lists.before[first] = item
    lists.owner[item] = owner
    lists.size[owner] += 1


@kernel
def remove_item(lists: CircularLists, item: int) -> None:
    """Take an item out of its list."""
    owner = lists.owner[item]
    after = lists.after[item]
    before = lists.before[item]
    lists.after[before] = after
    lists.before[after] = before
    lists.owner[item] = NONE
    lists.size[owner] -= 1
    if lists.first[owner] == item:
        lists.first[owner] = after if lists.size[owner] else NONE


@kernel
def clear_list(lists: CircularLists, owner: int) -> None:
    """Take all items out of the owner's list."""
    item = lists.first[owner]
    for _ in range(lists.size[owner]):
        lists.owner[item] = NONE
        item = lists.after[item]
    lists.first[owner] = NONE
    lists.size[owner] = 0


@kernel
def collect_items(lists: CircularLists, owner: int, found: List) -> None:
    """Append the owner's items to `found`."""
    item = lists.first[owner]
    for _ in range(lists.size[owner]):
        push(found, item)
        item = lists.after[item]


@entry
def items_of(lists: CircularLists, owners: Int64s, most: int) -> Int64s:
    """The first `most` items of each owner, one owner after another."""
    count = 0
    for i in range(len(owners)):
        count += min(lists.size[owners[i]], most)
    items = np.empty(count, np.int64)
    count = 0
    for i in range(len(owners)):
        item = lists.first[owners[i]]
        for _ in range(min(lists.size[owners[i]], most)):
            items[count] = item
            count += 1
            item = lists.after[item]
    return items
