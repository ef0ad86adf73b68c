"""The vertices and edges as a batch would leave them, read through to the stored graph."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..graph.graph import degree_of, weight_between
from ..graph.named import NamedGraph
from .batch import Batch, Pair


def pair_of(u: str, v: str) -> Pair:
    return (u, v) if u < v else (v, u)


class Overlay:
    """The stored graph, then the batches that wait for their commit, then `batch`. Changes go to `batch`."""

    def __init__(self, named: NamedGraph, waiting: Sequence[Batch], batch: Batch) -> None:
        self._named = named
        self._batch = batch
        self._newest_first = [batch, *reversed(waiting)]
        self._pairs_at: defaultdict[str, set[Pair]] | None = None  # made when a vertex is first removed

    def has(self, name: str) -> bool:
        for batch in self._newest_first:
            if name in batch.present:
                return batch.present[name]
        return name in self._named.index

    def weight(self, pair: Pair) -> int:
        u, v = self._named.index.get(pair[0]), self._named.index.get(pair[1])
        weight = 0 if u is None or v is None else weight_between(self._named.graph, u, v)
        for batch in self._newest_first:
            weight += batch.changes.get(pair, 0)
        return weight

    def degree(self, name: str) -> int:
        """The vertex's degree. Batches keep count of it only where isolated vertices are dropped."""
        vertex = self._named.index.get(name)
        stored = 0 if vertex is None else degree_of(self._named.graph, vertex)
        return stored + sum(batch.degree_changes.get(name, 0) for batch in self._newest_first)

    def pairs_of(self, name: str) -> list[Pair]:
        """The edges of a vertex that is about to be removed."""
        named = self._named
        if self._pairs_at is None:
            self._pairs_at = defaultdict(set)
            for batch in self._newest_first:
                for pair in batch.changes:
                    self._pairs_at[pair[0]].add(pair)
                    self._pairs_at[pair[1]].add(pair)
        pairs = self._pairs_at.pop(name, set())
        if name in named.index:
            heads = named.graph.head[named.arcs_from(np.array([named.index[name]]))]
            pairs.update(pair_of(name, other) for other in named.names_of(heads))
        return [pair for pair in pairs if self.weight(pair)]

    def change(self, pair: Pair, units: int) -> None:
        batch = self._batch
        batch.changes[pair] = batch.changes.get(pair, 0) + units
        batch.total_weight += units
        if batch.options.drop_isolated:
            for name in pair:
                batch.degree_changes[name] = batch.degree_changes.get(name, 0) + units
        if self._pairs_at is not None:
            self._pairs_at[pair[0]].add(pair)
            self._pairs_at[pair[1]].add(pair)

    def add_vertex(self, name: str) -> None:
        if not self.has(name):
            self._batch.present[name] = True
            self._batch.vertex_count += 1

    def remove_vertex(self, name: str) -> None:
        """Remove a vertex that has no edges."""
        self._batch.present[name] = False
        self._batch.vertex_count -= 1
        self._batch.settles = True
