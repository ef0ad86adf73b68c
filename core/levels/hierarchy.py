"""All levels of a graph: which there are after a write, and what the write did to their ids."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from ..errors import UnknownAlphaError, UnknownClusterError
from ..flow.network import Network
from ..model.replies import LevelChange
from ..model.snapshot import LevelSnapshot
from ..model.values import Number, exact_text, parse_alpha, show
from ..writes.batch import Batch
from .changes import ClusterIdAllocator, dropped_level
from .level import Level, LevelWork, Method
from .partition import Partition

HierarchyUpdate: TypeAlias = tuple[int, list[LevelChange]]
"""The number of flows that a write took, and what it did to each level's ids."""

# After a write of so many edges and vertices, or a new level of that size, scratch space is given back.
_LARGE = 1_600
_LARGE_GRAPH = 20_000
# Floats tell two modularities apart where they differ by more.
_ROUNDING = 1e-9


class Hierarchy:
    """A graph's levels under one method, and their cluster ids."""

    def __init__(self, method: Method[Any]) -> None:
        self.method = method
        self.named = method.named
        self.work = method.work
        self.levels: list[Level] = []  # coarsest first, which is by rising alpha
        self.ids = ClusterIdAllocator()

    def follow_small_write(self) -> HierarchyUpdate:
        """`follow_write` at less cost, for up to `method.plain_edits` edits of a graph that is not steady."""
        flows = 0
        touched = []
        for level in self.levels:
            count, moved = level.follow_write()
            flows += count
            if moved:
                touched.append(level)
        return flows, self._renumber(touched) if touched else []

    def _renumber(self, levels: Iterable[Level]) -> list[LevelChange]:
        return [change for change in map(self.ids.renumber, levels) if change["moved"]]

    def follow_write(
        self, batch: Batch, edits: int, method: Method[Any], from_scratch: bool
    ) -> HierarchyUpdate:
        """Follow a batch that has changed `edits` edges and vertices. With another `method`, start anew."""
        if batch.alphas_changed or method is not self.method or from_scratch:
            update = self._rearrange(batch, edits, method, from_scratch)
        elif edits <= method.plain_edits and not (batch.options.steady or method.steady_events):
            return self.follow_small_write()
        else:
            flows = method.follow_write(LevelWork(batch, edits, self.levels))
            update = flows, self._renumber(level for level in self.levels if level.partition.moved.size)
            if edits < _LARGE:
                return update
        if self.named.graph.edge_count + self.named.graph.vertex_count >= _LARGE_GRAPH:
            self._release_scratch()
        return update

    def _rearrange(
        self, batch: Batch, edits: int, method: Method[Any], from_scratch: bool
    ) -> HierarchyUpdate:
        """Follow a write that adds, drops or moves levels, or starts all of them anew."""
        replaced = method is not self.method
        places = self._places()
        left_over = {level.alpha: level for level in self.levels}
        added: list[Level] = []
        old_names: dict[Level, str] = {}  # of the levels that get another alpha
        self.method = method
        self.levels = []
        for alpha, before in sorted(batch.alphas.items()):
            if before is None:
                level = method.new_level(alpha, Partition())
                added.append(level)
            else:
                level = left_over.pop(before)
                if replaced:
                    level = method.new_level(before, level.partition)
                if before != alpha:
                    old_names[level] = level.name
                    level.set_alpha(alpha)
            self.levels.append(level)
        for level, *_ in self._places() - places:
            level.version = batch.version

        work = LevelWork(batch, edits, self.levels, added, list(old_names), True, from_scratch or replaced)
        flows = method.follow_write(work)

        changes = [dropped_level(level) for level in left_over.values()]
        for level in self.levels:
            change = self.ids.renumber(level)
            if level in old_names:
                change["previous_alpha"] = old_names[level]
            if change["moved"] or level in old_names or level in added:
                level.version = batch.version
                changes.append(change)
        return flows, sorted(changes, key=lambda change: Fraction(change["alpha"]))

    def _places(self) -> set[tuple[Level, Fraction, Fraction | None]]:
        """Each level with its alpha and that of the next coarser level."""
        coarser = [None, *(level.alpha for level in self.levels)]
        return {(level, level.alpha, alpha) for level, alpha in zip(self.levels, coarser, strict=False)}

    def restore(self, saved: Sequence[LevelSnapshot], next_id: int) -> None:
        """Make the levels of a snapshot. The graph's vertices are numbered as the snapshot's names."""
        self.levels = [self.method.new_level(Fraction(level.alpha), Partition()) for level in saved]
        self.ids.next_id = next_id
        self.method.restore(self.levels, saved)
        self._renumber(self.levels)
        self._release_scratch()

    def _release_scratch(self) -> None:
        """A new start needs far more scratch space than updates do. Zeros cost no memory until written."""
        vertices = len(self.named.graph.degree)
        edges = len(self.named.graph.weight)
        self.work.network = Network(node_of=np.zeros(vertices, np.int32), link_of=np.zeros(edges, np.int32))
        self.work.seen.index = np.zeros(vertices, np.int32)
        self.work.repaired.index = np.zeros(vertices, np.int32)
        self.ids.release_scratch(vertices)

    def level_at(self, alpha: Number) -> Level:
        """Raises `UnknownAlphaError` if no level is kept at `alpha`."""
        exact = parse_alpha(alpha)
        for level in self.levels:
            if level.alpha == exact:
                return level
        kept = ", ".join(level.name for level in self.levels) or "none"
        raise UnknownAlphaError(f"no level is kept at alpha {exact_text(exact)} (kept: {kept}); add it first")

    def best_level(self) -> Level:
        """The level of highest modularity at the method's resolution; the coarsest on a tie."""
        if not self.levels:
            raise UnknownAlphaError("the graph keeps no level; add an alpha first")
        if len(self.levels) == 1:
            return self.levels[0]
        resolution = self.method.resolution
        scores = {level: level.modularity(resolution) for level in self.levels}
        least = max(scores.values()) - _ROUNDING * max(resolution, 1)
        best = [level for level, score in scores.items() if score > least]
        return max(best, key=lambda level: level.exact_modularity(resolution)) if len(best) > 1 else best[0]

    def find_cluster(self, cluster_id: int) -> tuple[Level, int]:
        """The level that has this id, and the cluster's number in it. Raises `UnknownClusterError`."""
        if type(cluster_id) is int and 0 < cluster_id < self.ids.next_id:
            for level in self.levels:
                if len(found := np.flatnonzero(level.partition.id == cluster_id)):
                    return level, int(found[0])
        raise UnknownClusterError(f"there is no cluster {show(cluster_id)} at this version")

    def neighbour(self, level: Level, step: int) -> Level | None:
        """The next coarser level for a `step` of -1, the next finer one for 1."""
        index = self.levels.index(level) + step
        return self.levels[index] if 0 <= index < len(self.levels) else None
