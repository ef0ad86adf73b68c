import numpy as np
import pytest

from core.jit import Bytes, Int32s, entry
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
