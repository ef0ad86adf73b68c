import numpy as np
import pytest

from core.jit import Bytes, Int32s, Struct, entry
from core.jit.compiler import compiled
from core.jit.interpreter import interpret


@entry
def arithmetic(narrow: Int32s, data: Bytes, large: int) -> tuple[int, int, int, int, float, int, int]:
    total = 0
    for item in narrow:
        total += item * item
    for i, byte in enumerate(data):
        total += (byte - 200) * i
    hashed = large
    hashed *= 0x2545F4914F6CDD1D
    bits = np.float32(large).view(np.int32) << 32
    return total, narrow[0] << 32, large * narrow[1], hashed >> 7, large / narrow[2], large // narrow[2], bits


@pytest.mark.parametrize("divisor", [0, 3, -7])
@pytest.mark.parametrize("large", [5, 2**53 + 1, np.int64(2**62 - 1)])
def test_arithmetic_is_that_of_compiled_code(divisor, large):
    arguments = (np.array([2**31 - 1, -(2**30), divisor], np.int32), np.array([1, 255, 3], np.uint8), large)
    result = interpret(arithmetic.__wrapped__, arguments)
    expected = compiled(arithmetic.__wrapped__)(*arguments)
    assert result == expected
    assert list(map(type, result)) == list(map(type, expected))


class Tally(Struct):
    counts: Int32s
    places: Int32s


@entry
def next_place(tally: Tally) -> int:
    tally.places[0] += 1
    return 10


@entry
def updates_in_place(
    tally: Tally,
) -> int:
    counts = tally.counts
    counts[0] //= 0
    counts[1] -= 2**31 + 5
    counts[tally.places[0]] += next_place(tally)
    total = counts[1] * counts[1]
    counts = (3, 4)
    return total + counts[1]


def test_items_are_updated_as_in_compiled_code():
    plain, native = (Tally(counts=[7, 2**30, 0, 0], places=[2]) for _ in range(2))
    function = updates_in_place.__wrapped__
    assert interpret(function, [plain]) == compiled(function)(native) == (2**30 + 5) ** 2 + 4
    assert plain.counts.tolist() == native.counts.tolist() == [0, -(2**30) - 5, 10, 0]
