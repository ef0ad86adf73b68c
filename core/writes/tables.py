"""Edge tables: made from rows, and checked before they are trusted."""

import math
import numbers
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InvalidRequestError, LiveCutError
from ..graph.named import chunks
from ..model.table import EdgeTable
from ..model.times import parse_time
from ..model.values import is_foreign_graph, parse_vertex, parse_weight, show
from .batch import Step


def _rows_of_mapping(edges: Mapping[Any, Any]) -> Iterator[Any]:
    """Yield the rows of weights by pair, or of an edge view of networkx, whose keys may have a third item."""
    for key, value in edges.items():
        if isinstance(key, tuple) and isinstance(value, Mapping):
            yield key[:2]
        elif isinstance(key, tuple) and len(key) == 2:
            yield *key, value
        else:
            raise InvalidRequestError(f"a mapping of edges has keys (u, v), not {show(key)}")


def looks_like_adjacency(rows: Any) -> bool:
    """Return whether an array or nested list of two or three rows is likelier a matrix than so many edges."""
    if not isinstance(rows, np.ndarray | list) or getattr(rows, "ndim", 2) != 2 or len(rows) not in (2, 3):
        return False
    if not all(isinstance(row, np.ndarray | list) and _is_row(row) and len(row) == len(rows) for row in rows):
        return False
    if not all(isinstance(item, numbers.Real) for row in rows for item in row):
        return False
    matrix = np.array(rows)
    diagonal = set(matrix.diagonal().tolist())
    symmetric = bool((matrix == matrix.T).all())
    if len(matrix) == 2:
        return symmetric and diagonal == {0}
    # As edges, these would have a weight of 0, or name one edge twice.
    return diagonal == {0} or (symmetric and (len(diagonal) == 1 or not matrix[:, 2].all()))


def edge_rows(edges: Any) -> Iterable[Any]:
    """Return the rows of a collection of edges. Raises `InvalidRequestError` if it would be misread."""
    if isinstance(edges, Mapping) and hasattr(edges, "tocoo"):  # SciPy's dictionary of keys
        rows = list(_rows_of_mapping(edges))
        entries = {(u, v): weight for u, v, weight in rows}
        symmetric = all(entries.get((v, u)) == weight for u, v, weight in rows)
        return [row for row in rows if row[0] <= row[1]] if symmetric else rows
    if is_foreign_graph(edges) or not isinstance(edges, Iterable):
        raise InvalidRequestError(
            f"edges are rows of (u, v) or (u, v, weight), not a {type(edges).__name__}: "
            "`livecut.Graph` takes graphs, matrices and tables"
        )
    if looks_like_adjacency(edges):
        raise InvalidRequestError(
            "this looks like an adjacency matrix, not like rows of (u, v) or (u, v, weight): give a matrix "
            "to `livecut.Graph` as a NumPy array, or give edges as a list of tuples"
        )
    return _rows_of_mapping(edges) if isinstance(edges, Mapping) else edges


def _weight_of(row: Sequence[Any]) -> Any:
    weight = row[2] if len(row) == 3 else None
    if type(weight) is not int and isinstance(weight, Mapping):
        weight = weight.get("weight")
    return 1 if weight is None else weight


def _is_row(row: Any) -> bool:
    ordered = isinstance(row, tuple | Sequence) or (isinstance(row, np.ndarray) and row.ndim == 1)
    return ordered and not isinstance(row, str | bytes) and len(row) in (2, 3)


def table_of_rows(rows: Iterable[Sequence[Any]], precision: int) -> EdgeTable:
    """Return a table of rows (u, v), (u, v, weight) or (u, v, attributes). An error's `event` is its row."""
    index: dict[str, int] = {}
    ends = array("i")
    weights = array("q")
    rounded = 0
    rows = edge_rows(rows)
    try:
        for row in rows:
            if not _is_row(row):
                raise InvalidRequestError(f"an edge is (u, v) or (u, v, weight), not {show(row)}")
            ends.append(index.setdefault(parse_vertex(row[0]), len(index)))
            ends.append(index.setdefault(parse_vertex(row[1]), len(index)))
            units, inexact = parse_weight(_weight_of(row), precision)
            weights.append(units)
            rounded += inexact
    except LiveCutError as error:
        error.event = len(weights)
        raise
    pairs = np.array(ends, np.int32)
    return EdgeTable(list(index), pairs[::2], pairs[1::2], np.array(weights, np.int64), precision, rounded)


def checked_total(table: EdgeTable, precision: int) -> int:
    """Return the weight that a table adds, in units. Kernels check no index, so this checks all of them."""
    if table.precision != precision:
        raise InvalidRequestError(f"the table has precision {table.precision}, but the graph has {precision}")
    columns = table.us, table.vs, table.weights
    if any(column.dtype.kind != "i" or column.shape != (len(table.us),) for column in columns):
        raise InvalidRequestError("a table's columns must be arrays of signed integers, all of one length")
    seen: set[str] = set()
    for name in table.names:
        if parse_vertex(name) != name or name in seen:
            raise InvalidRequestError(f"a table's names must be distinct strings, unlike {show(name)}")
        seen.add(name)
    if len(table.us) == 0:
        return 0
    if min(column.min() for column in columns) < 0 or max(table.us.max(), table.vs.max()) >= len(seen):
        raise InvalidRequestError("a table holds a negative weight, or an end that is not among its names")
    weights = table.weights[table.us != table.vs].astype(np.int64, copy=False)
    return (int((weights >> 32).sum()) << 32) + int((weights & 0xFFFFFFFF).sum())


def steps_of_table(table: EdgeTable, times: NDArray[np.float64] | None) -> Iterator[Step]:
    """Yield a step per row, for a graph with a window. A time of NaN stands for none."""
    names = table.names
    for vertex in np.setdiff1d(np.arange(len(names)), np.union1d(table.us, table.vs)).tolist():
        yield "add_vertex", names[vertex]
    for chunk in chunks(len(table.us)):
        us = table.us[chunk].tolist()
        vs = table.vs[chunk].tolist()
        weights = table.weights[chunk].tolist()
        moments = [math.nan] * len(us) if times is None else times[chunk].tolist()
        for u, v, units, moment in zip(us, vs, weights, moments, strict=True):
            time = None if math.isnan(moment) else parse_time(int(moment) if moment.is_integer() else moment)
            yield "add_edge", names[u], names[v], units, time
