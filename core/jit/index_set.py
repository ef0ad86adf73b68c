"""A set of small integers that is emptied in constant time."""

from .arrays import Int32s
from .kernel import kernel
from .lists import NONE, List, grown32, push
from .struct import Struct


class IndexSet(Struct):
    """`members` are in the order they were added. `x` is one exactly if `members.items[index[x]]` is `x`."""

    index: Int32s
    members: List


@kernel
def empty_set(numbers: IndexSet, bound: int) -> None:
    """Empty the set, and make room for numbers below `bound`."""
    numbers.members.size = 0
    if len(numbers.index) < bound:
        numbers.index = grown32(numbers.index, bound, 0)


@kernel
def index_in(numbers: IndexSet, number: int) -> int:
    """Return the position of `number` in `members`, or NONE."""
    index = numbers.index[number]
    return index if index < numbers.members.size and numbers.members.items[index] == number else NONE


@kernel
def include(numbers: IndexSet, number: int) -> int:
    """Add `number` if it is missing; return its index."""
    if index_in(numbers, number) == NONE:
        numbers.index[number] = numbers.members.size
        push(numbers.members, number)
    return numbers.index[number]
