"""Numbers for names, in order of first appearance."""

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...jit import Bytes, Int32s, Int64s, entry, kernel
from .cells import Cells

_HALF = 32
_LOW = (1 << _HALF) - 1
_NAMES_AT_A_TIME = 1 << 15


class NameNumbers:
    """Numbers names from 0, in a hash table with linear probing.

    A slot is 0, or holds 31 bits of a name's hash above the name's number plus 1. Name `i` is
    `arena[offsets[i]:offsets[i + 1]]`, less the NUL that ends it.
    """

    def __init__(self) -> None:
        self.count = 0
        self._seed = int.from_bytes(os.urandom(7))  # so that no file can be made to collide
        self._slots = np.zeros(16, np.int64)
        self._offsets = np.zeros(1, np.int64)
        self._arena = np.zeros(0, np.uint8)

    def number(self, cells: Cells) -> Int32s:
        """The number of each cell's name. New names get the next numbers."""
        most = self.count + cells.size
        size = self._offsets[self.count] + (cells.ends - cells.starts).sum() + cells.size
        self._offsets = _grown(self._offsets, most + 1)
        self._arena = _grown(self._arena, int(size))
        if 2 * most > len(self._slots):
            old = self._slots
            self._slots = np.zeros(2 << most.bit_length(), np.int64)
            _move_slots(old, self._slots)
        numbers = np.empty(cells.size, np.int32)
        _hash(*cells, self._seed, numbers)
        self.count = _look_up(*cells, self._slots, self._offsets, self._arena, self.count, numbers)
        return numbers

    def texts(self) -> list[str]:
        """All names, in the order of their numbers."""
        names: list[str] = []
        for first in range(0, self.count, _NAMES_AT_A_TIME):
            start, end = self._offsets[[first, min(first + _NAMES_AT_A_TIME, self.count)]]
            names += self._arena[start : end - 1].tobytes().decode().split("\0")
        return names

    def any_starts_with(self, characters: str) -> bool:
        """Whether a name starts with one of these ASCII characters."""
        return bool(np.isin(self._arena[self._offsets[: self.count]], list(characters.encode())).any())


def _grown(array: NDArray[Any], size: int) -> NDArray[Any]:
    if size <= len(array):
        return array
    larger = np.empty(2 * size, array.dtype)
    larger[: len(array)] = array
    return larger


@entry
def _hash(data: Bytes, starts: Int32s, ends: Int32s, seed: int, hashes: Int32s) -> None:
    for cell in range(len(starts)):
        mixed = seed
        for at in range(starts[cell], ends[cell]):
            mixed = (mixed ^ int(data[at])) * 0x2545F4914F6CDD1D
            mixed ^= (mixed >> _HALF) & _LOW
        hashes[cell] = (mixed * 0x2545F4914F6CDD1D >> _HALF) & (_LOW >> 1)


@entry
def _move_slots(old: Int64s, new: Int64s) -> None:
    """Put the contents of a table's slots into a larger table."""
    mask = len(new) - 1
    for content in old:
        if content:
            slot = (content >> _HALF) & mask
            while new[slot]:
                slot = (slot + 1) & mask
            new[slot] = content


@kernel
def _is_name(data: Bytes, start: int, end: int, arena: Bytes, offset: int) -> bool:
    """Whether a cell has the name that starts at `offset` in the arena."""
    while start < end and data[start] == arena[offset]:
        start += 1
        offset += 1
    return start == end and arena[offset] == 0


@entry
def _look_up(
    data: Bytes,
    starts: Int32s,
    ends: Int32s,
    slots: Int64s,
    offsets: Int64s,
    arena: Bytes,
    count: int,
    numbers: Int32s,
) -> int:
    """Replace each cell's hash in `numbers` by its number, adding new names. Return their new count."""
    mask = len(slots) - 1
    for cell in range(len(starts)):
        start = starts[cell]
        end = ends[cell]
        hashed = np.int64(numbers[cell])
        slot = hashed & mask
        while slots[slot] and not (
            slots[slot] >> _HALF == hashed
            and _is_name(data, start, end, arena, offsets[(slots[slot] & _LOW) - 1])
        ):
            slot = (slot + 1) & mask
        if not slots[slot]:
            offset = offsets[count]
            for at in range(end - start):
                arena[offset + at] = data[start + at]
            arena[offset + end - start] = 0
            count += 1
            offsets[count] = offset + end - start + 1
            slots[slot] = hashed << _HALF | count
        numbers[cell] = (slots[slot] & _LOW) - 1
    return count
