"""A copy of the vertices' names that kernels can compare. UTF-8 bytes sort as code points do."""

import numpy as np

from ..jit import Bytes, Int64s, Struct, entry, kernel
from ..jit.lists import NONE, grown64, with_headroom


class Names(Struct):
    """The name of `vertex` starts at `text[start[vertex]]` and ends with a NUL."""

    start: Int64s  # per vertex, or NONE
    text: Bytes
    used: int  # no name lies past this
    live: int  # bytes that belong to a vertex


@kernel
def _length(names: Names, vertex: int) -> int:
    """The name's length in bytes, with its NUL."""
    length = 1
    while names.text[names.start[vertex] + length - 1] != 0:
        length += 1
    return length


@kernel
def fit_names(names: Names, vertices: int, more_bytes: int) -> None:
    """Make room, squeezing out the names of removed vertices when the text is full."""
    if len(names.start) < vertices:
        names.start = grown64(names.start, vertices, NONE)
    if names.used + more_bytes <= len(names.text):
        return
    text = np.empty(with_headroom(names.live + more_bytes) + vertices, np.uint8)
    names.used = 0
    for vertex in range(len(names.start)):
        if names.start[vertex] != NONE:
            length = _length(names, vertex)
            for i in range(length):
                text[names.used + i] = names.text[names.start[vertex] + i]
            names.start[vertex] = names.used
            names.used += length
    names.text = text


@kernel
def store_name(names: Names, vertex: int, text: bytes, start: int) -> int:
    """Name `vertex` with what stands in `text` from `start` to the next NUL; return the index past it."""
    end = start
    while text[end] != 0:
        end += 1
    length = end + 1 - start
    for i in range(length):
        names.text[names.used + i] = text[start + i]
    names.start[vertex] = names.used
    names.used += length
    names.live += length
    return end + 1


@kernel
def forget_name(names: Names, vertex: int) -> None:
    names.live -= _length(names, vertex)
    names.start[vertex] = NONE


@kernel
def name_precedes(names: Names, first: int, second: int) -> bool:
    """Whether the first vertex's name sorts before the second's."""
    text = names.text
    i = names.start[first]
    j = names.start[second]
    while text[i] == text[j] and text[i] != 0:
        i = i + 1
        j = j + 1
    return text[i] < text[j]


@kernel
def _prefix(names: Names, vertex: int) -> int:
    """The name's first seven bytes as a number, which settles most comparisons."""
    prefix = 0
    i = names.start[vertex]
    for _ in range(7):
        prefix = (prefix << 8) | int(names.text[i])
        i += names.text[i] != 0
    return prefix


@entry
def sort_by_name(names: Names, vertices: Int64s) -> None:
    """Sort the vertices by name, in place. This is a bottom-up merge sort."""
    count = len(vertices)
    if count < 2:
        return
    order = np.empty((count, 2), np.int64)
    merged = np.empty((count, 2), np.int64)
    for i in range(count):
        order[i, 0] = _prefix(names, vertices[i])
        order[i, 1] = vertices[i]
    width = 1
    while width < count:
        for low in range(0, count, 2 * width):
            middle = min(low + width, count)
            high = min(low + 2 * width, count)
            left, right = low, middle
            for i in range(low, high):
                if left == middle or right == high:
                    from_right = left == middle
                elif order[left, 0] != order[right, 0]:
                    from_right = order[right, 0] < order[left, 0]
                else:
                    from_right = name_precedes(names, order[right, 1], order[left, 1])
                taken = right if from_right else left
                merged[i, 0] = order[taken, 0]
                merged[i, 1] = order[taken, 1]
                left, right = left + (not from_right), right + from_right
        order, merged = merged, order
        width *= 2
    for i in range(count):
        vertices[i] = order[i, 1]
