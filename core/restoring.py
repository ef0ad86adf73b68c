"""Taking a `Snapshot` of a graph, and making a graph of one."""

from dataclasses import replace
from fractions import Fraction
from typing import NoReturn, Self

import numpy as np

from .cut_clustering.level import Clustering
from .cut_clustering.state import UNMOVED
from .cut_clustering.steady import resume_holding
from .engine import Engine
from .errors import InvalidRequestError
from .jit import Int32s, Int64s
from .mincut.tracker import MinCutTracker
from .model.snapshot import LevelSnapshot, Snapshot, WindowSnapshot
from .model.table import EdgeTable
from .writes.limit import Limit
from .writes.overlay import pair_of
from .writes.window import Window


def _level_snapshot(level: Clustering, vertices: Int64s, index: Int32s) -> LevelSnapshot:
    anchored = index[level.partition.representative[level.level.anchored.members.array()]]
    return LevelSnapshot(
        level.name, level.ids_at(vertices), index[level.sources()[vertices]], level.exact, anchored
    )


def _restore_level(level: Clustering, saved: LevelSnapshot) -> None:
    """The graph's vertices are numbered as the snapshot's names."""
    count = level.named.graph.vertex_count
    sources = np.require(saved.representatives, np.int32, ["C", "W"])
    in_range = len(sources) == len(saved.ids) == count and ((sources >= 0) & (sources < count)).all()
    if not in_range or (sources[sources] != sources).any() or not np.isin(saved.anchored, sources).all():
        raise InvalidRequestError(f"the snapshot's clusters at alpha {saved.alpha} are damaged")
    level.regroup(sources)
    partition = level.partition
    partition.id[sources] = saved.ids
    partition.origin[:] = UNMOVED
    partition.moved.size = 0
    if saved.exact or not resume_holding(level.level):
        level.settle()
        return
    anchored = level.level.anchored
    level.exact = False
    anchored.members.items = saved.anchored.astype(np.int64)
    anchored.members.size = len(saved.anchored)
    anchored.index[saved.anchored] = np.arange(len(saved.anchored))


def _restore_window(window: Window, saved: WindowSnapshot, names: list[str]) -> None:
    window.now = saved.now
    columns = (column.tolist() for column in (saved.us, saved.vs, saved.times, saved.weights))
    for u, v, time, units in zip(*columns, strict=True):
        window.portions.setdefault(pair_of(names[u], names[v]), []).append((time, units))
    window.commit()


class Restorable(Engine):
    def snapshot(self) -> Snapshot:
        """A copy of the committed state, in time linear in the graph. No batch may be waiting."""
        if self._waiting:
            raise RuntimeError("commit or abandon the waiting batches first")
        named = self._named
        window = self._window
        graph = self._named.graph
        vertices = named.vertices()
        edges = named.edges()
        index = np.cumsum(graph.alive, dtype=np.int32) - np.int32(1)
        us, vs = index[graph.head[2 * edges + 1]], index[graph.head[2 * edges]]
        return Snapshot(
            version=self.version,
            options=replace(self._options, clock=window.clock) if window else self._options,
            table=EdgeTable(named.names_of(vertices), us, vs, graph.weight[edges], named.precision),
            levels=[_level_snapshot(level, vertices, index) for level in self._hierarchy.levels],
            window=self._window_snapshot(window, index) if window else None,
            next_id=self._hierarchy.registrar.next_id,
            held=self._held,
            events=self._events,
            flows=self._flows,
        )

    def _window_snapshot(self, window: Window, index: Int32s) -> WindowSnapshot:
        number = self._named.index
        values = (
            value
            for (u, v), portions in window.portions.items()
            for portion in portions
            for value in (number[u], number[v], *portion)
        )
        us, vs, times, weights = np.fromiter(values, np.int64).reshape(-1, 4).T
        return WindowSnapshot(window.now, index[us], index[vs], times.copy(), weights.copy())

    def __copy__(self) -> Self:
        return self.restore(self.snapshot())

    def __deepcopy__(self, _: object) -> Self:
        return self.__copy__()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a graph cannot be pickled: pass on its settings() and its edges instead")

    @classmethod
    def restore(cls, snapshot: Snapshot) -> Self:
        """A graph that answers every later write as the snapshot's graph would have."""
        options = snapshot.options
        graph = cls(min_cut=False, precision=options.precision)
        graph.commit(graph.check_table(snapshot.table))
        named = graph._named
        hierarchy = graph._hierarchy
        alphas = [Fraction(saved.alpha) for saved in snapshot.levels]
        graph._options = options
        graph._alphas = {alpha: alpha for alpha in alphas}
        graph._limit = Limit(alphas, named.unit)
        graph._limit.check(named.graph.total_weight, named.graph.vertex_count)
        if options.window is not None and snapshot.window is not None:
            graph._window = Window(options.window, options.clock)
            _restore_window(graph._window, snapshot.window, snapshot.table.names)

        hierarchy.levels = [Clustering(named, alpha, hierarchy.work) for alpha in alphas]
        hierarchy.registrar.next_id = snapshot.next_id
        for level, saved in zip(hierarchy.levels, snapshot.levels, strict=True):
            _restore_level(level, saved)
            hierarchy.registrar.renumber(level)
            level.attach(hierarchy.neighbour(level, -1))
        hierarchy.release_scratch()
        graph._cuts = MinCutTracker(named, options.min_cut)
        graph._held = snapshot.held
        graph._events = snapshot.events
        graph._flows = snapshot.flows
        graph.version = graph._edges_version = graph._vertices_version = snapshot.version
        return graph
