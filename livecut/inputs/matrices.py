"""Adjacency matrices of NumPy and SciPy, and NumPy arrays of rows. No Python code runs per edge."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from livecut import engine
from livecut.inputs.edges import EdgeArrays

# Similarities that were computed in floats are often symmetric only up to rounding.
_ROUNDING_STEPS = 64


def from_sparse(matrix: Any) -> EdgeArrays:
    """Read a SciPy matrix. Its vertices are the indexes."""
    _check_square(matrix.shape)
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    mirrored = entries.T.tocsr().tocoo()
    entries = entries.tocoo()
    same_places = np.array_equal(entries.row, mirrored.row) and np.array_equal(entries.col, mirrored.col)
    mirror = mirrored.data if same_places else None
    return _undirected(list(range(matrix.shape[0])), entries.row, entries.col, entries.data, mirror)


def from_dense(matrix: NDArray[Any], vertices: list[Hashable]) -> EdgeArrays:
    """Read a square array whose rows and columns both stand for `vertices`."""
    rows, columns = np.nonzero(matrix)
    return _undirected(vertices, rows, columns, matrix[rows, columns], matrix[columns, rows])


def from_array(array: NDArray[Any]) -> EdgeArrays:
    """Read an array of numbers: an adjacency matrix if it is square, and otherwise rows of edges."""
    is_square = array.ndim == 2 and array.shape[0] == array.shape[1]
    if array.ndim == 2 and array.shape[1] in (2, 3) and _are_whole(array[:, :2]):
        if not is_square:
            vertices, ends = np.unique(array[:, :2].ravel(), return_inverse=True)
            weights = array[:, 2] if array.shape[1] == 3 else None
            return EdgeArrays(list(map(int, vertices.tolist())), ends[::2], ends[1::2], weights)
        if not (engine.tables.looks_like_adjacency(array) and (array == array.T).all()):
            raise engine.InvalidRequestError(
                f"this {len(array)} by {len(array)} array may be rows of edges or an adjacency matrix: "
                "pass `map(tuple, A.tolist())` for rows, or `scipy.sparse.csr_array(A)` for a matrix"
            )
    _check_square(array.shape)
    return from_dense(array, list(range(len(array))))


def _are_whole(numbers: NDArray[Any]) -> bool:
    if numbers.dtype.kind != "f":
        return numbers.dtype.kind != "b"
    return bool((np.isfinite(numbers) & (numbers == np.floor(numbers))).all())


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise engine.InvalidRequestError(
            f"the shape {shape} is neither that of an adjacency matrix, which is square, "
            "nor that of rows of (u, v) or (u, v, weight) with whole numbers for u and v"
        )


def _undirected(
    vertices: list[Hashable],
    rows: NDArray[Any],
    columns: NDArray[Any],
    values: NDArray[Any],
    mirror: NDArray[Any] | None,
) -> EdgeArrays:
    """Return each edge once. `mirror` has the entry opposite each of `values`, if all have one."""
    upper = rows < columns
    lower = rows > columns
    if not upper.any():
        kept = lower
    elif not lower.any() or (mirror is not None and _are_close(values, mirror)):
        kept = upper
    else:
        raise engine.InvalidRequestError(
            "the matrix is not symmetric, and livecut's graphs are undirected: "
            "pass `A + A.T` to add opposite entries up, or the maximum of `A` and `A.T`"
        )
    return EdgeArrays(vertices, rows[kept], columns[kept], values[kept])


def _are_close(values: NDArray[Any], mirror: NDArray[Any]) -> bool:
    if values.dtype.kind != "f":
        return np.array_equal(values, mirror)
    tolerance = _ROUNDING_STEPS * float(np.finfo(values.dtype).eps)
    return np.allclose(values, mirror, rtol=min(tolerance, 1e-3), atol=0, equal_nan=True)
