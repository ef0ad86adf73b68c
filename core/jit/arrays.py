"""The array types that kernels and structs may name. All are one-dimensional and contiguous."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Bytes: TypeAlias = NDArray[np.uint8]
Int32s: TypeAlias = NDArray[np.int32]
Int64s: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

DTYPES: dict[Any, np.dtype[Any]] = {
    Bytes: np.dtype(np.uint8),
    Int32s: np.dtype(np.int32),
    Int64s: np.dtype(np.int64),
    Floats: np.dtype(np.float64),
}
