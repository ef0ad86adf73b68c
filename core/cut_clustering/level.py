"""One level, as Python drives and reads it."""

from fractions import Fraction

import numpy as np

from ..graph.named import Integers, NamedGraph
from ..jit import Int32s, Int64s, entry
from ..model.values import exact_text, whole_alpha
from .alpha_schedule import patience, rungs
from .coarser_bound import replace_fence
from .settle import settle
from .start import group_vertices, start_from_vertices
from .state import Level, Partition, Workspace
from .steady import hold

Outcome = tuple[int, bool]
"""The number of flows that a step took, and whether it may have moved a vertex."""


@entry
def _list_members(partition: Partition, cluster: int) -> Int64s:
    members = np.empty(partition.size[cluster], np.int64)
    vertex = partition.representative[cluster]
    for i in range(len(members)):
        members[i] = vertex
        vertex = partition.next[vertex]
    return members


def modularity_of(total_weight: int, cuts: int, squares: int) -> Fraction:
    """From the sums of the clusters' cut weights and squared volumes. Without edges it is 0."""
    twice = 2 * total_weight
    return 1 - Fraction(cuts * twice + squares, twice**2) if twice else Fraction(0)


class Clustering:
    """A `Level` with its alpha. It is empty until one of the `start` methods has run."""

    def __init__(self, named: NamedGraph, alpha: Fraction, work: Workspace) -> None:
        self.named = named
        self.level = Level(graph=named.graph, work=work)
        self.partition = self.level.partition
        self._no_level = self.level.coarser
        self._fence_from: Partition | None = None
        self.exact = True  # false while steady clusters may differ from the exact ones
        self.version = 0  # of the last write that gave it its alpha or another coarser level
        self.set_alpha(alpha)

    def set_alpha(self, alpha: Fraction) -> None:
        self.alpha, self.name = alpha, exact_text(alpha)
        self.level.alpha, self.level.scale = whole_alpha(alpha, self.named.unit)

    def follow_write(self) -> Outcome:
        self.exact = True
        return settle(self.level, True)

    def settle(self) -> Outcome:
        """Do what holding or a new start has left to do."""
        self.exact = True
        return settle(self.level, False)

    def hold(self) -> tuple[int, bool]:
        """Follow a write without changing a cluster. Return the flows, and whether the bounds stand."""
        flows, stands, disturbed = hold(self.level)
        self.exact = self.exact and not disturbed
        return flows, stands

    def detach(self) -> None:
        """Keep the fence as it is, so that the coarser level may change at the same time as this one."""
        self.level.coarser = self._no_level

    def attach(self, coarser: "Clustering | None") -> None:
        """Follow `coarser`, which must be up to date and not yet renumbered. Then `settle` has work."""
        before = self._fence_from
        self._fence_from = coarser.partition if coarser else None
        self.level.coarser = self._fence_from or self._no_level
        if before is not self._fence_from:
            replace_fence(self.level, before is not None)

    def _reset(self) -> None:
        self.detach()
        self._fence_from = None
        start_from_vertices(self.level)

    def start_from_vertices(self) -> Outcome:
        self._reset()
        return self._settle_anew()

    def start_from(self, model: "Clustering") -> Outcome:
        """Split and merge the clusters of a nearby level, or its own after `set_alpha`.

        A smaller alpha only merges clusters, so those of a finer level are never taken apart.
        """
        self.regroup(model.sources())
        return self._settle_anew()

    def _settle_anew(self) -> Outcome:
        """Directly, or else down the ladder."""
        level, (top, *lower) = self.level, rungs(self.level)
        level.patience = patience(level) if lower else 0
        flows, moved = self.settle()
        gave_up = level.patience < 0
        level.patience = 0
        if gave_up:
            level.alpha = top
            self._reset()
            flows += self.settle()[0]
            for alpha in lower:
                level.alpha = alpha
                self.regroup(self.sources())
                flows += self.settle()[0]
        return flows, moved

    def regroup(self, sources: Int32s) -> None:
        self._reset()
        group_vertices(self.level, sources)

    def sources(self) -> Int32s:
        """Per vertex number, the representative of its cluster."""
        return self.partition.representative[self.partition.cluster]

    def clusters(self) -> Int64s:
        """The clusters' numbers, which index the partition's arrays."""
        return np.flatnonzero(self.partition.size)

    def members(self, cluster: int) -> Int64s:
        return _list_members(self.partition, cluster)

    def ids_at(self, vertices: Integers) -> Int64s:
        return self.partition.id[self.partition.cluster[vertices]]

    def modularity(self) -> float:
        twice_total = 2 * self.named.graph.total_weight
        clusters = self.clusters()
        if twice_total == 0:
            return 0.0
        shares = self.partition.volume[clusters] / twice_total
        return 1 - int(self.partition.cut[clusters].sum()) / twice_total - float(np.sort(shares**2).sum())

    def exact_modularity(self) -> Fraction:
        clusters = self.clusters()
        volumes, counts = np.unique(self.partition.volume[clusters], return_counts=True)
        squares = sum(v * v * count for v, count in zip(volumes.tolist(), counts.tolist(), strict=True))
        return modularity_of(self.named.graph.total_weight, int(self.partition.cut[clusters].sum()), squares)
