"""Checks writes without touching the graph. Later checks see the batches that wait for their commit."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import LiveCutError
from ..graph.named import NamedGraph
from ..model.settings import FIRST_MODULARITY_ALPHA, Options, check_resolution, parse_option
from ..model.table import EdgeTable
from ..model.times import Time, parse_time
from ..model.values import Lineage, Number, parse_alphas
from .batch import Batch, Step
from .draft import Draft
from .events import Event, Resolver
from .limit import Limit
from .size import edges_after
from .tables import checked_total, steps_of_table
from .window import Window


def _alpha_texts(alphas: Any) -> list[str]:
    return [str(alpha) for alpha in parse_alphas(alphas)]


def _take_settings(draft: Draft, settings: Mapping[str, Any]) -> None:
    """Add a step for each setting that is not None. These are the last steps of their batch."""
    before = draft.batch.options
    for name, value in settings.items():
        if value is not None:
            draft.take(("set_option", name, parse_option(name, value)))
    options = draft.batch.options
    if options is not before:
        options.check()
        check_resolution(options.method, options.resolution, before.resolution)


class WriteValidator:
    """Turns writes into checked batches, which wait here until they are committed in order.

    `version`, `options` and `limit` are those of the last commit. `now` is the server's time, which a window
    on the server's clock follows. A batch with a table, or one that changes a setting, must be committed or
    abandoned before the next is checked.
    """

    def __init__(self, named: NamedGraph, options: Options) -> None:
        self.version = -1
        self.options = options
        self.limit = Limit((), named.unit)
        self.window = None if options.window is None else Window(options.window, options.clock)
        self.waiting: deque[Batch] = deque()
        self._named = named
        self._alphas: Lineage = {}

    def restore(
        self, version: int, options: Options, alphas: Sequence[Fraction], window: Window | None
    ) -> None:
        """Take over a snapshot's state. Its edges are in the graph already."""
        self.version = version
        self.options = options
        self.window = window
        self._alphas = {alpha: alpha for alpha in alphas}
        self.limit = Limit(alphas, self._named.unit)
        self.limit.check(self._named.graph.total_weight, self._named.graph.vertex_count)

    def is_plain(self) -> bool:
        """Whether a change to one edge has no other effect, so that it needs no batch."""
        options = self.options
        return not (self.waiting or options.window or options.steady or options.drop_isolated)

    def check_first_levels(self, alphas: Iterable[Number]) -> Batch:
        """The batch that makes a new graph's version 0."""
        wanted = _alpha_texts(alphas)
        if not wanted and self.options.method == "modularity":
            wanted = [str(FIRST_MODULARITY_ALPHA)]
        return self.check_settings(wanted, {})

    def check(self, events: Iterable[Event], now: Time | None, settings: Mapping[str, Any]) -> Batch:
        """Check events as one write. Commit the waiting batches in order, or `abandon` them."""

        def take_events(draft: Draft) -> None:
            batch = draft.batch
            resolver = Resolver(self.options.precision)
            try:
                for event in events:
                    draft.take(resolver.resolve(event))
                    batch.applied += 1
            except LiveCutError as error:
                error.event = batch.applied
                raise
            batch.rounded = resolver.rounded
            _take_settings(draft, settings)

        return self._check(take_events, now)

    def check_table(
        self,
        table: EdgeTable,
        alphas: Iterable[Number] = (),
        times: NDArray[np.float64] | None = None,
        now: Time | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> Batch:
        """As `check`, for many edges and further levels. Only a window looks at the rows' `times`."""

        def take_table(draft: Draft) -> None:
            batch = draft.batch
            if self.window is None:
                draft.add_table(table)
                batch.limit.check(batch.total_weight, batch.vertex_count)
            else:
                checked_total(table, self.options.precision)
                for step in steps_of_table(table, times):
                    draft.take(step)
            for alpha in _alpha_texts(alphas):
                draft.take(("add_alpha", alpha))
            _take_settings(draft, settings or {})
            batch.applied = len(table.us)
            batch.rounded = table.rounded

        return self._check(take_table, now)

    def check_settings(self, alphas: Iterable[Number] | None, settings: Mapping[str, Any]) -> Batch:
        """As `check`, for the settings that can change. None leaves one as it is."""

        def take_settings(draft: Draft) -> None:
            if alphas is not None:
                wanted = _alpha_texts(alphas)
                kept = [str(alpha) for alpha in draft.batch.alphas]
                for alpha in sorted(set(kept) - set(wanted)):
                    draft.take(("remove_alpha", alpha))
                for alpha in sorted(set(wanted) - set(kept)):
                    draft.take(("add_alpha", alpha))
            _take_settings(draft, settings)
            draft.batch.applied = len(draft.batch.steps)

        return self._check(take_settings, None)

    def check_steps(self, steps: Iterable[Step], table: EdgeTable | None = None) -> Batch:
        """As `check`, for the `steps` and `table` of a batch that was logged at this version."""

        def take_steps(draft: Draft) -> None:
            if table is not None:
                draft.add_table(table)
                draft.batch.applied = len(table.us)
            for step in steps:
                draft.take(tuple(step))
                draft.batch.applied += step[0] != "server_time"

        return self._check(take_steps, None)

    def edges_to_come(self) -> int:
        """How many edges the graph will have once the waiting batches are committed."""
        return edges_after(self._named, self.waiting)

    def abandon(self) -> None:
        """Forget the batches that were checked but not committed."""
        if self.window and self.waiting:
            self.window.roll_back(self.waiting[0].window_mark)
        self.waiting.clear()

    def _check(self, fill: Callable[[Draft], None], now: Time | None) -> Batch:
        """Start a batch, let `fill` add its steps, and put it among the waiting ones."""
        window = self.window
        batch = self._next_batch()
        before = batch.alphas
        draft = Draft(self._named, window, self.waiting, batch)
        try:
            if window and window.clock != "event" and now is not None:
                draft.take(("server_time", parse_time(now)))
            fill(draft)
        except BaseException:
            if window:
                window.roll_back(batch.window_mark)
            raise
        if batch.alphas is not before:
            # A level that is removed and added again is the same level, with the same ids.
            orphans = set(before).difference(batch.alphas.values())
            batch.alphas = {
                new: old or (new if new in orphans else None) for new, old in batch.alphas.items()
            }
            batch.alphas_changed = batch.alphas != before
        self.waiting.append(batch)
        return batch

    def _next_batch(self) -> Batch:
        """An empty batch that starts where the last waiting one, or else the last commit, ends."""
        mark = self.window.mark() if self.window else 0
        graph = self._named.graph
        if not self.waiting:
            version = self.version + 1
            counts = (graph.vertex_count, graph.total_weight)
            return Batch(version, *counts, self.options, self._alphas, self.limit, mark)
        last = self.waiting[-1]
        if last.table is not None or last.options is not self.options:
            raise RuntimeError("a table or a change of settings is waiting: commit or abandon it first")
        alphas = {alpha: alpha for alpha in last.alphas} if last.alphas_changed else last.alphas
        return Batch(
            last.version + 1, last.vertex_count, last.total_weight, last.options, alphas, last.limit, mark
        )

    def release(self, batch: Batch) -> None:
        """Make the oldest waiting batch the committed state."""
        if not self.waiting or self.waiting[0] is not batch:
            raise RuntimeError("batches must be committed in the order in which they were checked")
        self.waiting.popleft()
        self.version = batch.version
        self.options = batch.options
        self.limit = batch.limit
        if batch.alphas_changed:
            self._alphas = {alpha: alpha for alpha in batch.alphas}
        if self.window and not self.waiting:
            self.window.commit()
