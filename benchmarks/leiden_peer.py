"""igraph's Leiden as the peer of the modularity method, and how two clusterings are compared."""

import random
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from time import perf_counter
from typing import NamedTuple

import igraph
import numpy as np

from core.model.table import EdgeTable


class PeerRun(NamedTuple):
    labels: list[int]  # per name of the table
    modularity: float
    seconds: float


def peer_graph(table: EdgeTable) -> igraph.Graph:
    """Its edges have weights only where these differ."""
    graph = igraph.Graph(n=len(table.names), edges=np.column_stack((table.us, table.vs)))
    if len(table.weights) and table.weights.min() != table.weights.max():
        graph.es["weight"] = (table.weights / 10**table.precision).tolist()
    return graph


def run_leiden(graph: igraph.Graph, seed: int = 0) -> PeerRun:
    """`community_leiden("modularity")` with its defaults."""
    random.seed(seed)  # igraph draws from Python's generator
    weights = "weight" if graph.is_weighted() else None
    start = perf_counter()
    labels = graph.community_leiden("modularity", weights=weights).membership
    seconds = perf_counter() - start
    return PeerRun(labels, graph.modularity(labels, weights=weights), seconds)


def least_moves(before: Mapping[str, Hashable], after: Mapping[str, Hashable]) -> int:
    """The vertices of both that change their cluster, once clusters are paired by greatest overlap."""
    overlaps = Counter((before[vertex], after[vertex]) for vertex in before.keys() & after.keys())
    paired_before = set()
    paired_after = set()
    moves = overlaps.total()
    for (old, new), size in overlaps.most_common():
        if old not in paired_before and new not in paired_after:
            paired_before.add(old)
            paired_after.add(new)
            moves -= size
    return moves


def weakest_alpha(graph: igraph.Graph, labels: Sequence[int]) -> float:
    """The greatest alpha at which each cluster's member of greatest inner degree can supply all others."""
    weakest = float("inf")
    for part in igraph.VertexClustering(graph, labels).subgraphs():
        count = part.vcount()
        if count < 2:
            continue
        weights = part.es["weight"] if part.is_weighted() else [1.0] * part.ecount()
        strengths = part.strength(weights=weights)
        source = int(np.argmax(strengths))
        part.add_vertex()  # the sink
        part.add_edges((vertex, count) for vertex in range(count) if vertex != source)
        low, high = 0.0, strengths[source] / (count - 1) * 1.001
        for _ in range(20):
            middle = (low + high) / 2
            demands = [middle] * (count - 1)
            flow = part.maxflow_value(source, count, [*weights, *demands])
            low, high = (middle, high) if flow >= sum(demands) * (1 - 1e-9) else (low, middle)
        weakest = min(weakest, low)
    return weakest
