"""Edge tables: made from rows, and checked before they are trusted."""

import math
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InvalidRequestError, LiveCutError
from ..graph.named import chunks
from ..model.table import EdgeTable
from ..model.times import parse_time
from ..model.values import parse_vertex, parse_weight, show
from .batch import Step


def _rows_of_mapping(edges: Mapping[Any, Any]) -> Iterator[Any]:
    """Weights by pair, or an edge view of networkx: there, the third item of a key is no weight."""
    for key, value in edges.items():
        if isinstance(key, tuple) and isinstance(value, Mapping):
            yield key[:2]
        elif isinstance(key, tuple) and len(key) == 2:
            yield *key, value
        else:
            raise InvalidRequestError(f"a mapping of edges has keys (u, v), not {show(key)}")


def _weight_of(row: Sequence[Any]) -> Any:
    weight = row[2] if len(row) == 3 else None
    if type(weight) is not int and isinstance(weight, Mapping):
        weight = weight.get("weight")
    return 1 if weight is None else weight


def _is_row(row: Any) -> bool:
    ordered = isinstance(row, tuple | Sequence) or (isinstance(row, np.ndarray) and row.ndim == 1)
    return ordered and not isinstance(row, str | bytes) and len(row) in (2, 3)


def table_of_rows(rows: Iterable[Sequence[Any]], precision: int) -> EdgeTable:
    """From (u, v), (u, v, weight) and (u, v, attributes)."""
    numbers: dict[str, int] = {}
    ends = array("i")
    weights = array("q")
    rounded = 0
    try:
        for row in _rows_of_mapping(rows) if isinstance(rows, Mapping) else rows:
            if not _is_row(row):
                raise InvalidRequestError(f"an edge is (u, v) or (u, v, weight), not {show(row)}")
            ends.append(numbers.setdefault(parse_vertex(row[0]), len(numbers)))
            ends.append(numbers.setdefault(parse_vertex(row[1]), len(numbers)))
            units, inexact = parse_weight(_weight_of(row), precision)
            weights.append(units)
            rounded += inexact
    except LiveCutError as error:
        error.event = len(weights)
        raise
    pairs = np.array(ends, np.int32)
    return EdgeTable(list(numbers), pairs[::2], pairs[1::2], np.array(weights, np.int64), precision, rounded)


def checked_total(table: EdgeTable, precision: int) -> int:
    """The weight that a table adds, in units. Kernels check no index, so all of it is checked here."""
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
    """For a graph with a window, where each row has an expiry of its own. A time of NaN stands for none."""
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
