"""The one form that every input is first brought into."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

DEFAULT_WEIGHT = "weight"
"""As a column or attribute, this one may be missing. Then every edge weighs 1."""


class EdgeArrays(NamedTuple):
    """Row `i` is an edge between `vertices[us[i]]` and `vertices[vs[i]]`. The vertices are distinct."""

    vertices: list[Hashable]
    us: NDArray[np.integer[Any]]
    vs: NDArray[np.integer[Any]]
    weights: NDArray[Any] | None = None  # unchecked numbers or objects; None for 1 each
    times: NDArray[Any] | None = None  # unchecked, and None or NaN where a row has none


def object_array(values: list[Any]) -> NDArray[Any]:
    """Return the values as an array of numbers where that changes none, and otherwise of objects."""
    kinds = set(map(type, values))
    if kinds <= {int, float, np.float64, np.int64} and all(abs(value) < 10**15 for value in values):
        return np.array(values, np.float64)
    return np.fromiter(values, object, len(values))
