"""Rows of edges, and the graphs of networkx and igraph."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from livecut import engine
from livecut.inputs.edges import DEFAULT_WEIGHT, EdgeArrays, object_array


def from_rows(rows: Iterable[Any], weight: Hashable, vertices: Iterable[Hashable] = ()) -> EdgeArrays:
    """Read (u, v), (u, v, weight), (u, v, weight, time) and (u, v, attributes), after the given vertices."""
    index = {vertex: number for number, vertex in enumerate(vertices)}
    ends = []
    weights = []
    times = []
    for position, row in enumerate(rows):
        is_ordered = isinstance(row, tuple | Sequence) or (isinstance(row, np.ndarray) and row.ndim == 1)
        if not is_ordered or isinstance(row, str | bytes) or not 2 <= len(row) <= 4:
            raise _refusal("an edge is (u, v), (u, v, weight) or (u, v, weight, time), not", row, position)
        try:
            ends.append(index.setdefault(row[0], len(index)))
            ends.append(index.setdefault(row[1], len(index)))
        except TypeError:
            raise _refusal("vertices must be hashable, unlike one of", row, position) from None
        value = row[2] if len(row) > 2 else None
        if isinstance(value, Mapping):
            weights.append(value.get(weight))
            times.append(value.get("time"))
        else:
            weights.append(value)
            times.append(row[3] if len(row) > 3 else None)
    if weight not in (None, DEFAULT_WEIGHT) and weights and all(value is None for value in weights):
        raise engine.InvalidRequestError(f"no edge has the attribute {engine.values.show(weight)}")
    pairs = np.array(ends, np.int32)
    return EdgeArrays(
        list(index),
        pairs[::2],
        pairs[1::2],
        object_array([1 if value is None else value for value in weights]),
        object_array(times) if any(time is not None for time in times) else None,
    )


def from_networkx(graph: Any, weight: Hashable) -> EdgeArrays:
    """Read an undirected graph. The parallel edges of a multigraph add up."""
    if graph.is_directed():
        raise engine.InvalidRequestError(
            "the graph is directed, and livecut's are not: pass `G.to_undirected()` to count opposite edges "
            "once, or `G.edges(data=True)` to add them up"
        )
    return from_rows(graph.edges(data=True), weight, graph)


def from_igraph(graph: Any, weight: Hashable) -> EdgeArrays:
    """Read an undirected graph. Its vertices are their attribute `name`, or else their indexes."""
    if graph.is_directed():
        raise engine.InvalidRequestError(
            'the graph is directed, and livecut\'s are not: pass `G.as_undirected(combine_edges="sum")`'
        )
    vertices = graph.vs["name"] if "name" in graph.vertex_attributes() else list(range(graph.vcount()))
    if len(set(vertices)) < len(vertices) or None in vertices:
        raise engine.InvalidRequestError(
            'some vertices share a `name` or lack one: correct that, or `del G.vs["name"]` to use indexes'
        )
    weights = None
    if weight in graph.edge_attributes():
        weights = object_array([1 if value is None else value for value in graph.es[weight]])
    elif weight not in (None, DEFAULT_WEIGHT):
        raise engine.InvalidRequestError(f"no edge has the attribute {engine.values.show(weight)}")
    pairs = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    return EdgeArrays(vertices, pairs[:, 0], pairs[:, 1], weights)


def _refusal(reason: str, row: Any, position: int) -> Exception:
    error = engine.InvalidRequestError(f"{reason} {engine.values.show(row)}")
    error.event = position
    return error
