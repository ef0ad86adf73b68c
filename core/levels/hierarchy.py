"""All levels of a graph: which of them a write repairs or starts anew, and what it did to their ids."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np

from ..cut_clustering.level import Clustering, Outcome
from ..cut_clustering.state import Workspace
from ..errors import UnknownAlphaError, UnknownClusterError
from ..flow.network import Network
from ..graph.named import NamedGraph
from ..model.replies import LevelChange
from ..model.values import Lineage, Number, exact_text, parse_alpha, show
from .changes import Registrar, dropped

Followed = tuple[int, list[LevelChange]]

# Repairing the flows for one edge costs about as much as this many edges and vertices of a new start.
_REPAIR_COST = 12
# From so many edges and vertices on, a write's levels get a thread and scratch space each.
_LARGE = 20_000
# Floats tell two modularities apart where they differ by more.
_ROUNDING = 1e-9


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Hierarchy:
    """The methods that follow a write return its number of flows, and its changes."""

    def __init__(self, named: NamedGraph) -> None:
        self.named = named
        self.levels: list[Clustering] = []  # coarsest first, which is by rising alpha
        self.registrar = Registrar()
        self.work = Workspace()

    def follow_small_write(self) -> Followed:
        """Repair every level in place, each after the coarser one whose moves it reads."""
        flows = 0
        touched = []
        for level in self.levels:
            count, moved = level.follow_write()
            flows += count
            if moved:
                touched.append(level)
        return flows, self._renumber(touched) if touched else []

    def _renumber(self, levels: Iterable[Clustering]) -> list[LevelChange]:
        return [change for change in map(self.registrar.renumber, levels) if change["moved"]]

    def hold(self) -> tuple[bool, Followed]:
        """Keep all clusters through a write, or else make all levels exact. Also say which it was."""
        outcomes = [level.hold() for level in self.levels]
        flows = sum(count for count, _ in outcomes)
        stands = all(stands for _, stands in outcomes)
        if not stands:
            flows += sum(level.settle()[0] for level in self.levels)
        return stands, (flows, self._renumber(level for level in self.levels if level.partition.moved.size))

    def follow_write(self, edits: int, lineage: Lineage | None, version: int) -> Followed:
        """Follow a write of `edits` edges and vertices, which may also have changed the alphas."""
        size = self.named.graph.edge_count + self.named.graph.vertex_count
        anew = edits > 64 and edits * _REPAIR_COST > size
        if lineage is None:
            if not anew and edits * _REPAIR_COST < _LARGE:
                return self.follow_small_write()
            lineage = {level.alpha: level.alpha for level in self.levels}

        old = {level.alpha: level for level in self.levels}
        places = self._places()
        kept = {old.pop(before): alpha for alpha, before in lineage.items() if before is not None}
        renamed = {level: level.name for level, alpha in kept.items() if alpha != level.alpha}
        added = [Clustering(self.named, alpha, self.work) for alpha in lineage if lineage[alpha] is None]
        for level in renamed:
            level.set_alpha(kept[level])
        self.levels = sorted([*kept, *added], key=lambda level: level.alpha)
        for level, *_ in self._places() - places:
            level.version = version

        def bring_up_to_date(level: Clustering) -> Outcome:
            level.detach()
            if anew or (level in renamed and edits):
                return level.start_from_vertices()
            if level in kept:
                return level.start_from(level) if level in renamed else level.follow_write()
            finer = [other for other in self.levels if other in kept and other.alpha > level.alpha]
            return level.start_from(finer[0]) if finer else level.start_from_vertices()

        rounds = [self.levels] if anew else [list(kept), added]
        flows = sum(self._run(bring_up_to_date, levels, size) for levels in rounds)
        for level in self.levels:
            level.attach(self.neighbour(level, -1))
            flows += level.settle()[0]

        changes = [dropped(level) for level in old.values()]
        for level in self.levels:
            change = self.registrar.renumber(level)
            if level in renamed:
                change["previous_alpha"] = renamed[level]
            if change["moved"] or level in renamed or level in added:
                changes.append(change)
        if size >= _LARGE:
            self.release_scratch()
        return flows, sorted(changes, key=lambda change: Fraction(change["alpha"]))

    def _run(self, step: Callable[[Clustering], Outcome], levels: list[Clustering], size: int) -> int:
        def run_apart(level: Clustering) -> int:
            level.level.work = Workspace()
            try:
                return step(level)[0]
            finally:
                level.level.work = self.work

        threads = min(len(levels), _cores()) if size >= _LARGE else 1
        if threads < 2:
            return sum(step(level)[0] for level in levels)
        with ThreadPoolExecutor(threads, "livecut-level") as pool:
            return sum(pool.map(run_apart, levels))

    def release_scratch(self) -> None:
        """What a new start needed is far more than updates do. Zeros cost no memory until written."""
        vertices = len(self.named.graph.degree)
        edges = len(self.named.graph.weight)
        self.work.network = Network(node_of=np.zeros(vertices, np.int32), link_of=np.zeros(edges, np.int32))
        self.work.seen.index, self.work.repaired.index = np.zeros((2, vertices), np.int32)
        self.registrar.release_scratch(vertices)

    def level_at(self, alpha: Number) -> Clustering:
        exact = parse_alpha(alpha)
        for level in self.levels:
            if level.alpha == exact:
                return level
        kept = ", ".join(level.name for level in self.levels) or "none"
        raise UnknownAlphaError(f"no level is kept at alpha {exact_text(exact)} (kept: {kept}); add it first")

    def best_level(self) -> Clustering:
        """The level of highest modularity; the coarsest on a tie."""
        if not self.levels:
            raise UnknownAlphaError("the graph keeps no level; add an alpha first")
        if len(self.levels) == 1:
            return self.levels[0]
        scores = [level.modularity() for level in self.levels]
        best = [
            level for level, score in zip(self.levels, scores, strict=True) if score > max(scores) - _ROUNDING
        ]
        return max(best, key=Clustering.exact_modularity) if len(best) > 1 else best[0]

    def find_cluster(self, cluster_id: int) -> tuple[Clustering, int]:
        """The level that has this id, and the cluster's number in it."""
        if type(cluster_id) is int and 0 < cluster_id < self.registrar.next_id:
            for level in self.levels:
                if len(found := np.flatnonzero(level.partition.id == cluster_id)):
                    return level, int(found[0])
        raise UnknownClusterError(f"there is no cluster {show(cluster_id)} at this version")

    def _places(self) -> set[tuple[Clustering, Fraction, Fraction | None]]:
        """Each level with its alpha and that of the next coarser level."""
        coarser = [None, *(level.alpha for level in self.levels)]
        return {(level, level.alpha, alpha) for level, alpha in zip(self.levels, coarser, strict=False)}

    def neighbour(self, level: Clustering, step: int) -> Clustering | None:
        """The next coarser level for a `step` of -1, the next finer one for 1."""
        index = self.levels.index(level) + step
        return self.levels[index] if 0 <= index < len(self.levels) else None
