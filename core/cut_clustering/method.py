"""The cut method: which of its levels a write repairs, which it starts anew, and on how many threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

from ..jit.cores import usable_cores
from ..levels.inner_flow import Workspace
from ..levels.level import LevelUpdate, LevelWork, Method
from ..levels.partition import Partition
from ..model.snapshot import LevelSnapshot
from .level import CutLevel

# Repairing the flows for one edge costs about as much as this many edges and vertices of a new start.
_REPAIR_COST = 12
# From so many edges and vertices on, a write's levels get a thread and scratch space each.
_LARGE = 20_000


class CutMethod(Method[CutLevel]):
    """Flake's cut clustering. Its levels nest by themselves, so they can be computed side by side."""

    name = "cut"
    plain_edits = 64

    def new_level(self, alpha: Fraction, partition: Partition) -> CutLevel:
        return CutLevel(self.named, alpha, partition, self.work)

    def follow_write(self, work: LevelWork[CutLevel]) -> int:
        self.steady_events += work.batch.edge_events
        if self.steady_events < work.batch.options.steady and not (work.batch.settles or work.rearranged):
            return self._keep_steady(work.levels)
        self.steady_events = 0

        graph = self.named.graph
        edits = work.edits
        size = graph.edge_count + graph.vertex_count
        anew = work.from_scratch or (edits > self.plain_edits and edits * _REPAIR_COST > size)
        if not anew and not work.rearranged and edits * _REPAIR_COST < _LARGE:
            return sum(level.follow_write()[0] for level in work.levels)
        kept = [level for level in work.levels if level not in work.added]

        def bring_up_to_date(level: CutLevel) -> LevelUpdate:
            level.detach()
            if anew or (level in work.with_new_alpha and edits):
                return level.start_from_vertices()
            if level in kept:
                return level.start_from(level) if level in work.with_new_alpha else level.follow_write()
            finer = [other for other in kept if other.alpha > level.alpha]
            return level.start_from(finer[0]) if finer else level.start_from_vertices()

        rounds = [work.levels] if anew else [kept, list(work.added)]
        flows = sum(self._run(bring_up_to_date, levels, size) for levels in rounds)
        coarser = None
        for level in work.levels:
            level.attach(coarser)
            flows += level.settle()[0]
            coarser = level
        return flows

    def _keep_steady(self, levels: Sequence[CutLevel]) -> int:
        """Keep all clusters through a write if their bounds can be proven, or else make all levels exact."""
        outcomes = [level.keep_steady() for level in levels]
        flows = sum(count for count, _ in outcomes)
        if not all(proven for _, proven in outcomes):
            flows += sum(level.settle()[0] for level in levels)
            self.steady_events = 0
        return flows

    def _run(self, step: Callable[[CutLevel], LevelUpdate], levels: list[CutLevel], size: int) -> int:
        """Run `step` on each level, on several threads if the graph is large. Return the number of flows."""

        def run_apart(level: CutLevel) -> int:
            level.use_workspace(Workspace())
            try:
                return step(level)[0]
            finally:
                level.use_workspace(self.work)

        threads = min(len(levels), usable_cores()) if size >= _LARGE else 1
        if threads < 2:
            return sum(step(level)[0] for level in levels)
        with ThreadPoolExecutor(threads, "livecut-level") as pool:
            return sum(pool.map(run_apart, levels))

    def restore(self, levels: Sequence[CutLevel], saved: Sequence[LevelSnapshot]) -> None:
        coarser = None
        for level, snapshot in zip(levels, saved, strict=True):
            level.restore(snapshot)
            level.attach(coarser)
            coarser = level
