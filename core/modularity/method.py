"""The modularity method: which of its levels follow a write, and which start anew."""

from collections.abc import Sequence
from fractions import Fraction

from ..graph.named import NamedGraph
from ..levels.inner_flow import Workspace
from ..levels.level import LevelWork, Method
from ..levels.partition import Partition
from ..model.snapshot import LevelSnapshot
from .leiden import Leiden
from .level import ModularityLevel
from .state import Scratch


class ModularityMethod(Method[ModularityLevel]):
    """Its levels nest because each divides the clusters of the next coarser one. So they run in turn."""

    name = "modularity"
    plain_edits = 1

    def __init__(self, named: NamedGraph, work: Workspace, resolution: float) -> None:
        super().__init__(named, work)
        self.resolution = resolution
        self._scratch = Scratch()

    def new_level(self, alpha: Fraction, partition: Partition) -> ModularityLevel:
        return ModularityLevel(self.named, alpha, partition, self.work, self._scratch, self.resolution)

    def follow_write(self, work: LevelWork[ModularityLevel]) -> int:
        graph = self.named.graph
        # A write that brings or takes most of the edges leaves little worth keeping.
        is_mostly_new = graph.changed.size > max(graph.edge_count // 2, graph.vertex_count // 8, 1)
        anew = work.from_scratch or is_mostly_new
        if not anew and not work.rearranged:
            return sum(level.follow_write()[0] for level in work.levels)

        flows = 0
        coarser: ModularityLevel | None = None
        for level in work.levels:
            has_new_coarser = level.attach(coarser)
            finer = [other for other in work.levels if other.alpha > level.alpha and other not in work.added]
            starts_anew = anew or (level in work.added and not finer)
            if starts_anew and coarser:
                flows += level.start_from(coarser, False)
            elif starts_anew:
                flows += level.start_from_labels(level.leiden_labels())
            elif level in work.added:
                flows += level.start_from(finer[0], True)
            elif level in work.with_new_alpha:
                flows += level.start_from(level, True)
            else:
                flows += level.follow_write(has_new_coarser)[0]
            coarser = level
        self._scratch.leiden = Leiden()  # far larger now than updates need
        return flows

    def restore(self, levels: Sequence[ModularityLevel], saved: Sequence[LevelSnapshot]) -> None:
        coarser = None
        for level, snapshot in zip(levels, saved, strict=True):
            level.attach(coarser)
            level.restore(snapshot)
            coarser = level
