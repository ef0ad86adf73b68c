"""The state of one graph, and how a checked write is committed to it."""

import sys
from collections.abc import Callable, Hashable, Iterable
from datetime import timedelta
from typing import Any, TypeVar

from .graph.graph import begin_write, change_weight
from .levels.changes import Moves
from .levels.hierarchy import Followed, Hierarchy
from .mincut.tracker import MinCutTracker
from .model.replies import Settings, Write
from .model.settings import Clock, MinCutMode, Options, parse_option
from .model.times import seconds
from .model.values import Exact, Number
from .writes.batch import Batch, edit_graph
from .writes.validator import Intake

Result = TypeVar("Result")


class Engine(Intake):
    def __init__(
        self,
        alphas: Iterable[Number] = (),
        min_cut: MinCutMode = True,
        precision: int = 6,
        window: Number | timedelta | None = None,
        clock: Clock | None = None,
        drop_isolated: bool = False,
        steady: int = 0,
    ) -> None:
        given = {"precision": precision, "window": window, "clock": clock}
        given |= {"min_cut": min_cut, "drop_isolated": drop_isolated, "steady": steady}
        super().__init__(Options(**{name: parse_option(name, value) for name, value in given.items()}))
        self._hierarchy = Hierarchy(self._named)
        self._cuts = MinCutTracker(self._named, min_cut)
        self._held = 0  # edge events since the clusters were last made exact
        self._events = self._flows = 0
        self._edges_version = self._vertices_version = self._levels_version = 0  # of their last change
        self._memo: dict[Hashable, Any] = {}
        self._memo_version = 0
        self.commit(self.check_settings(alphas))
        self._events = 0

    @property
    def vertex_count(self) -> int:
        return self._named.graph.vertex_count

    @property
    def edge_count(self) -> int:
        return self._named.graph.edge_count

    def settings(self) -> Settings:
        """`clock` is None until the first edge has chosen it."""
        options = self._options
        window = self._window
        return {
            "alphas": [level.name for level in self._hierarchy.levels],
            "min_cut": options.min_cut,
            "precision": options.precision,
            "window": seconds(window.length) if window else None,
            "clock": window.clock if window else options.clock,
            "drop_isolated": options.drop_isolated,
            "steady": options.steady,
        }

    def stats(self) -> dict[str, int]:
        """Counts of the work done so far."""
        return {"events": self._events, "flows": self._flows, **self._cuts.stats()}

    def next_expiry(self) -> Exact | None:
        """The time at which the window next takes weight off, in epoch seconds."""
        expiry = self._window.next_expiry() if self._window else None
        return None if expiry is None else seconds(expiry)

    def record_moves(self, most: int) -> None:
        """From now on, keep each write's moves, for every level where no more than `most` vertices move."""
        self._hierarchy.registrar.most_moves = most

    def take_moves(self) -> dict[str, Moves]:
        """The moves that the latest write recorded, by alpha. Take them after every write."""
        registrar = self._hierarchy.registrar
        moves = registrar.moves
        registrar.moves = {}
        return moves

    def commit(self, batch: Batch, afresh: bool = False) -> Write:
        """Apply the oldest waiting batch. `afresh` repairs nothing, but computes all anew, and exactly."""
        before = self._options
        held_before = self._held
        graph = self._named.graph
        self._release(batch)
        edit_graph(self._named, batch)
        edges = graph.changed.size
        vertices = graph.born.size + graph.died.size
        batch.settles |= afresh
        followed = self._follow(batch, sys.maxsize if afresh else edges + vertices)
        if afresh or batch.options.min_cut != before.min_cut:
            self._cuts = MinCutTracker(self._named, batch.options.min_cut)
        else:
            self._cuts.update()
        if followed[1] and held_before:  # steady clusters may move in a write that changes no edge
            for level in self._hierarchy.levels:
                level.version = batch.version
        if edges:
            self._edges_version = batch.version
        if vertices:
            self._vertices_version = batch.version
        if batch.alphas_changed or followed[1]:
            self._levels_version = batch.version
        write = self._finish(batch.applied, batch.rounded, followed)
        if self._window:
            write["late"] = batch.late
            write["expired"] = batch.expired
        if batch.options.steady:
            write["exact"] = all(level.exact for level in self._hierarchy.levels)
        return write

    def _follow(self, batch: Batch, edits: int) -> Followed:
        self._held += batch.edge_events
        if self._held < batch.options.steady and not batch.settles:
            stands, followed = self._hierarchy.hold()
            self._held *= stands
            return followed
        self._held = 0
        return self._hierarchy.follow_write(
            edits, batch.alphas if batch.alphas_changed else None, batch.version
        )

    def _is_plain(self) -> bool:
        """Whether a change to one edge means no more than that."""
        options = self._options
        return not (self._waiting or options.window or options.steady or options.drop_isolated)

    def _change_edge(self, u: int, v: int, change: int) -> Write:
        """Commit a valid change to one edge of a plain graph, without the cost of a batch."""
        graph = self._named.graph
        begin_write(graph)
        change_weight(graph, u, v, change)
        followed = self._hierarchy.follow_small_write()
        self._cuts.update()
        self._edges_version = self.version + 1
        return self._finish(1, 0, followed)

    def _finish(self, applied: int, rounded: int, followed: Followed) -> Write:
        flows, changes = followed
        self.version += 1
        self._events += applied
        self._flows += flows
        write: Write = {
            "version": self.version,
            "applied": applied,
            "rounded": rounded,
            "flows": flows,
            "changes": changes,
        }
        if self._options.min_cut:
            write["min_cut"] = self._cuts.value()
        return write

    def _remember(self, compute: Callable[..., Result], *arguments: Hashable) -> Result:
        """`compute(*arguments)`, at most once per version."""
        if self._memo_version != self.version:
            self._memo = {}
            self._memo_version = self.version
        key = compute, arguments
        if key not in self._memo:
            self._memo[key] = compute(*arguments)
        return self._memo[key]
