import gc
import weakref

import numpy as np
import pytest

from core.jit import Floats, Int32s, Struct, entry, kernel
from core.jit.interpreter import interpret
from core.jit.lists import List, push
from core.jit.native_struct import make_native


class Counter(Struct):
    calls: int
    odd: bool
    marks: Int32s
    seen: List


@kernel
def count(counter: Counter, value: int) -> None:
    counter.calls += 1
    counter.odd = not counter.odd
    push(counter.seen, value)


@entry
def count_marks(counter: Counter) -> int:
    for mark in counter.marks:
        count(counter, mark)
    counter.marks = np.zeros(2, np.int32)
    return counter.calls


def test_kernels_and_python_share_fields():
    counter = Counter(marks=np.arange(21), calls=100)
    before = counter.marks
    assert count_marks(counter) == counter.calls == 121
    assert counter.odd
    assert counter.seen.array().tolist() == before.tolist() == list(range(21))
    assert counter.marks.tolist() == [0, 0]


def test_arrays_are_freed_with_their_struct():
    marks = np.arange(5, dtype=np.int32)
    counter, watched = Counter(marks=marks), weakref.ref(marks)
    del marks
    assert watched() is not None
    del counter
    gc.collect()
    assert watched() is None


def test_wrong_calls_raise():
    with pytest.raises(AttributeError, match="Counter"):
        count_marks(List())
    with pytest.raises(TypeError, match="@entry"):
        count(Counter(), 1)
    with pytest.raises(TypeError, match="no field"):
        Counter(cals=1)


class Scale(Struct):
    factor: float
    values: Floats


@entry
def rescale(scale: Scale) -> float:
    scale.factor *= scale.values[0]
    return scale.factor


def test_floats():
    scale = Scale(factor=1.5, values=[0.5])
    assert rescale(scale) == scale.factor == 0.75
    scale.factor = 3
    assert rescale(scale) == 1.5


def test_a_struct_keeps_its_fields_and_arrays_when_it_becomes_native():
    marks = np.arange(3, dtype=np.int32)
    counter = Counter(marks=marks, odd=True)
    seen = counter.seen
    interpret(count.__wrapped__, (counter, 7))
    make_native(counter)
    assert (counter.calls, counter.odd, counter.seen, seen.array().tolist()) == (1, False, seen, [7])
    assert np.shares_memory(counter.marks, marks)
    assert isinstance(counter, Counter)
