"""Tells the kinds of input apart. It imports none of their libraries: whoever holds such an object has."""

import os
import sys
from collections.abc import Hashable, Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from livecut import engine
from livecut.inputs import frames, matrices, rows, units
from livecut.inputs.edges import DEFAULT_WEIGHT, EdgeArrays
from livecut.vertices import VertexNames


def read_input(
    data: Any,
    names: VertexNames,
    precision: int | None,
    need_times: bool,
    weight: Hashable,
    options: Mapping[str, Any],
) -> "engine.ReadResult":
    """Return any kind of graph as the engine's table, and add its vertices to `names`.

    Without a `precision`, one is chosen that suits the weights. `options` are those of the file readers, or
    a table's `source`, `target` and `time`. Raises `LiveCutError` for input that is wrong or ambiguous.
    """
    if isinstance(data, str | os.PathLike):
        path = Path(data).expanduser()
        read = engine.read_graph(
            path, precision=precision, need_times=need_times, **file_options(weight, options)
        )
        names.add_names(read.table.names)
        return read
    edges = _edge_arrays(data, weight, options)
    weights = np.ones(len(edges.us), np.int64) if weight is None or edges.weights is None else edges.weights
    in_units, precision, rounded = units.weight_units(weights, precision, len(edges.vertices))
    times = units.epoch_seconds(edges.times) if need_times and edges.times is not None else None
    us = edges.us.astype(np.int32)
    vs = edges.vs.astype(np.int32)
    table = engine.EdgeTable(names.add_all(edges.vertices), us, vs, in_units, precision, rounded)
    return engine.ReadResult(table, {}, times)


def file_options(weight: Hashable, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options of a file's reader, with `weight` among them."""
    if weight == DEFAULT_WEIGHT:
        return dict(options)
    return {**options, "weight": "none" if weight is None else str(weight)}


def _edge_arrays(data: Any, weight: Hashable, options: Mapping[str, Any]) -> EdgeArrays:
    if _is_a(data, "pandas", "Series") and data.index.nlevels == 2:  # as from `groupby([u, v]).size()`
        data = data.rename_axis(["source", "target"]).reset_index(name=DEFAULT_WEIGHT)
    is_frame = _is_a(data, "pandas", "DataFrame")
    if unknown := options.keys() - ({"source", "target", "time"} if is_frame else set()):
        raise TypeError(f"there is no argument {min(unknown)!r} for a {type(data).__name__}")
    if is_frame:
        return frames.from_frame(data, weight, **options)
    if _is_a(data, "networkx", "Graph"):
        return rows.from_networkx(data, weight)
    if _is_a(data, "igraph", "Graph"):
        return rows.from_igraph(data, weight)
    if _is_a(data, "scipy.sparse", "sparray") or _is_a(data, "scipy.sparse", "spmatrix"):
        return matrices.from_sparse(data)
    if isinstance(data, np.ndarray) and data.dtype.kind in "biuf":
        return matrices.from_array(np.asarray(np.ma.filled(data, 0)))
    if hasattr(data, "to_pandas"):
        raise engine.InvalidRequestError(f"cannot read a {type(data).__name__}: pass its `to_pandas()`")
    if engine.tables.looks_like_adjacency(data) or _is_nested_matrix(data):
        raise engine.InvalidRequestError(
            "these lists may be rows of edges or an adjacency matrix: "
            "pass `map(tuple, rows)` for edges, or `numpy.array(rows)` for a matrix"
        )
    if isinstance(data, np.ndarray):
        return rows.from_rows(data.tolist(), weight)
    if _is_a(data, "networkx.classes.reportviews", "OutEdgeView"):  # `G.edges`, which has the attributes
        return rows.from_rows(data(data=True), weight)
    if isinstance(data, dict) and any(
        isinstance(value, Mapping | list | set | tuple) for value in data.values()
    ):
        raise engine.InvalidRequestError(
            "a dictionary maps (u, v) to a weight: for one of neighbours, pass `networkx.Graph(neighbours)`"
        )
    return rows.from_rows(engine.tables.edge_rows(data), weight)


def _is_nested_matrix(data: Any) -> bool:
    """Return whether three or four rows of as many numbers are symmetric, with zeros on the diagonal."""
    if not isinstance(data, list | tuple) or len(data) not in (3, 4):
        return False
    if not all(isinstance(row, list | tuple | np.ndarray) and len(row) == len(data) for row in data):
        return False
    if not all(isinstance(item, Real) for row in data for item in row):
        return False
    matrix = np.array(data)
    return bool((matrix == matrix.T).all()) and not matrix.diagonal().any()


def _is_a(data: Any, module: str, name: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(module), name, ()))
