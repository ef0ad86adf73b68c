"""Checking writes. A checked batch waits here for its commit, and later checks see it."""

from collections import deque
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InvalidRequestError, LiveCutError
from ..graph.named import NamedGraph
from ..model.settings import Options, parse_option
from ..model.table import EdgeTable
from ..model.times import Time, parse_time
from ..model.values import Lineage, Number, parse_alpha, show
from .batch import Batch, Step
from .draft import Draft
from .events import Event, Resolver
from .limit import Limit
from .size import edges_after
from .tables import checked_total, steps_of_table
from .window import Window


def _alpha_texts(alphas: Any) -> list[str]:
    if isinstance(alphas, str | bytes) or not isinstance(alphas, Iterable):
        raise InvalidRequestError(f"alphas must be a list, not {show(alphas)}")
    return [str(parse_alpha(alpha)) for alpha in alphas]


class Intake:
    """`version`, `options`, `alphas` and `limit` are those of the last commit.

    `now` is the server's time, which a window on the server's clock follows. A batch with a table, or one
    that changes a setting, must be committed or abandoned before the next is checked.
    """

    def __init__(self, options: Options) -> None:
        self.version = -1
        self._named = NamedGraph(options.precision)
        self._options = options
        self._alphas: Lineage = {}
        self._limit = Limit((), self._named.unit)
        self._window = None if options.window is None else Window(options.window, options.clock)
        self._waiting: deque[Batch] = deque()

    def check(self, events: Iterable[Event], now: Time | None = None) -> Batch:
        """Check events as one write. Commit the waiting batches in order, or `abandon` them."""

        def take_events(draft: Draft) -> None:
            batch = draft.batch
            resolver = Resolver(self._options.precision)
            try:
                for event in events:
                    draft.take(resolver.resolve(event))
                    batch.applied += 1
            except LiveCutError as error:
                error.event = batch.applied
                raise
            batch.rounded = resolver.rounded

        return self._check(take_events, now)

    def check_table(
        self,
        table: EdgeTable,
        alphas: Iterable[Number] = (),
        times: NDArray[np.float64] | None = None,
        now: Time | None = None,
    ) -> Batch:
        """As `check`, for many edges and further levels. Only a window looks at the rows' `times`."""

        def take_table(draft: Draft) -> None:
            batch = draft.batch
            if self._window is None:
                draft.add_table(table)
                batch.limit.check(batch.total_weight, batch.vertex_count)
            else:
                checked_total(table, self._options.precision)
                for step in steps_of_table(table, times):
                    draft.take(step)
            for alpha in _alpha_texts(alphas):
                draft.take(("add_alpha", alpha))
            batch.applied = len(table.us)
            batch.rounded = table.rounded

        return self._check(take_table, now)

    def check_settings(
        self,
        alphas: Iterable[Number] | None = None,
        min_cut: Any = None,
        drop_isolated: bool | None = None,
        steady: int | None = None,
    ) -> Batch:
        """As `check`, for the settings that can change. None leaves one as it is."""

        def take_settings(draft: Draft) -> None:
            if alphas is not None:
                wanted = _alpha_texts(alphas)
                kept = [str(alpha) for alpha in draft.batch.alphas]
                for op, these, those in (("remove_alpha", kept, wanted), ("add_alpha", wanted, kept)):
                    for alpha in sorted(set(these) - set(those)):
                        draft.take((op, alpha))
            for name, value in (("min_cut", min_cut), ("drop_isolated", drop_isolated), ("steady", steady)):
                if value is not None:
                    draft.take(("set_option", name, parse_option(name, value)))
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
        return edges_after(self._named, self._waiting)

    def abandon(self) -> None:
        """Forget the batches that were checked but not committed."""
        if self._window and self._waiting:
            self._window.roll_back(self._waiting[0].window_mark)
        self._waiting.clear()

    def _check(self, fill: Callable[[Draft], None], now: Time | None) -> Batch:
        window = self._window
        batch = self._next_batch()
        before = batch.alphas
        draft = Draft(self._named, window, self._waiting, batch)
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
        self._waiting.append(batch)
        return batch

    def _next_batch(self) -> Batch:
        mark = self._window.mark() if self._window else 0
        graph = self._named.graph
        if not self._waiting:
            version = self.version + 1
            counts = (graph.vertex_count, graph.total_weight)
            return Batch(version, *counts, self._options, self._alphas, self._limit, mark)
        last = self._waiting[-1]
        if last.table is not None or last.options is not self._options:
            raise RuntimeError("a table or a change of settings is waiting: commit or abandon it first")
        alphas = {alpha: alpha for alpha in last.alphas} if last.alphas_changed else last.alphas
        return Batch(
            last.version + 1, last.vertex_count, last.total_weight, last.options, alphas, last.limit, mark
        )

    def _release(self, batch: Batch) -> None:
        """Make the oldest waiting batch the committed state."""
        if not self._waiting or self._waiting[0] is not batch:
            raise RuntimeError("batches must be committed in the order in which they were checked")
        self._waiting.popleft()
        self._options = batch.options
        self._limit = batch.limit
        if batch.alphas_changed:
            self._alphas = {alpha: alpha for alpha in batch.alphas}
        if self._window and not self._waiting:
            self._window.commit()
