"""What each step of a write means. It is checked against the steps before it, and changes only the batch."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ..errors import InvalidRequestError, UnknownAlphaError, UnknownEdgeError, UnknownVertexError
from ..graph.named import NamedGraph
from ..model.table import EdgeTable
from ..model.times import SECOND, seconds, time_text
from ..model.values import exact_text, show
from .batch import Batch, Pair, Step
from .limit import Limit
from .overlay import Overlay, pair_of
from .tables import checked_total
from .window import UNDATED, Window

# A sender's clock may be so far ahead of the server's; such a time counts as now.
_CLOCK_SKEW = SECOND


class Draft:
    """A batch that is being checked. It has a method for each op of a step."""

    def __init__(
        self, named: NamedGraph, window: Window | None, waiting: Sequence[Batch], batch: Batch
    ) -> None:
        self.batch = batch
        self._named = named
        self._window = window
        self._graph = Overlay(named, waiting, batch)
        self._server_time: int | None = None

    def take(self, step: Step) -> None:
        """Check one step against the graph and the steps before it, and add it to the batch."""
        batch = self.batch
        getattr(self, step[0])(*step[1:])
        batch.limit.check(batch.total_weight, batch.vertex_count)
        batch.steps.append(step)

    def _require(self, name: str) -> None:
        if not self._graph.has(name):
            raise UnknownVertexError(f"there is no vertex {show(name)}")

    def _change(self, pair: Pair, units: int) -> None:
        """Change an edge's weight, and drop an end that this leaves isolated if the graph asks for that."""
        self._graph.change(pair, units)
        self.batch.edge_events += 1
        if units < 0 and self.batch.options.drop_isolated:
            for name in pair:
                if self._graph.degree(name) == 0:
                    self._graph.remove_vertex(name)

    def _advance(self, window: Window, time: int) -> None:
        for pair, units in window.advance(time):
            self._change(pair, -units)
            self.batch.expired += 1

    def _check_jump(self, window: Window, time: int) -> None:
        """Refuse a time beyond `max_jump`, and warn of one that empties the window."""
        if window.now == UNDATED:
            return
        jump = time - window.now
        most = self.batch.options.max_jump
        if most is not None and jump > most:
            raise InvalidRequestError(
                f"time {time_text(time)} is more than `max_jump` ({exact_text(seconds(most))} s) ahead of "
                f"the clock, which shows {time_text(window.now)}: correct it, or send the op `set_clock`"
            )
        if jump >= window.length and window.count:
            self.batch.warning = (
                f"the clock jumped from {time_text(window.now)} to {time_text(time)}, which emptied the "
                "window. If that time is wrong, send the op `set_clock`, or later edges will count as late"
            )

    def _move_clock(self, window: Window, time: int | None) -> int:
        """Move the window's clock as an event of that time does; return the time that the event counts at."""
        window.choose_clock("server" if time is None else "event")
        if window.clock == "server" and self._server_time is not None:
            self._advance(window, self._server_time)
        elif window.clock == "event" and time is not None:
            self._check_jump(window, time)
            self._advance(window, time)
        if time is not None and time > window.now + _CLOCK_SKEW:
            raise InvalidRequestError(
                f"time {exact_text(seconds(time))} is in the future by the server's clock: "
                'leave it out, or create the graph with `clock` "event"'
            )
        return window.now if time is None else min(time, window.now)

    def server_time(self, time: int) -> None:
        """The first step of a write to a graph that is, or may come to be, on the server's clock."""
        self._server_time = time
        if self._window and self._window.clock == "server":
            self._advance(self._window, time)

    def advance_time(self, time: int) -> None:
        if self._window is None:
            raise InvalidRequestError("the graph has no `window`, so it has no clock to advance")
        if self._server_time is None:
            self._server_time = time  # there is no server, so the caller stands in for it
        self._move_clock(self._window, time)

    def set_clock(self, time: int) -> None:
        window = self._window
        if window is None:
            raise InvalidRequestError("the graph has no `window`, so it has no clock to set")
        window.choose_clock("event")
        if window.clock == "server":
            raise InvalidRequestError(
                'the window follows the server\'s clock; only the `clock` "event" can be set'
            )
        if time < window.now:
            window.set_back(time)
        else:
            self._advance(window, time)

    def add_edge(self, u: str, v: str, units: int, time: int | None) -> None:
        pair = pair_of(u, v)
        window = self._window
        if window:
            time = self._move_clock(window, time)
            if window.is_past(time):
                self.batch.late += 1
                if self.batch.options.drop_isolated:
                    return
                units = 0
            if units and u != v:
                window.add(pair, time, units)
        self._graph.add_vertex(u)
        self._graph.add_vertex(v)
        if units and u != v:
            self._change(pair, units)

    def set_edge(self, u: str, v: str, units: int) -> None:
        pair = pair_of(u, v)
        if units or u == v:
            self._graph.add_vertex(u)
            self._graph.add_vertex(v)
        if self._window:
            self._window.cancel(pair)
        if u != v:
            self._change(pair, units - self._graph.weight(pair))

    def remove_edge(self, u: str, v: str, units: int | None) -> None:
        pair = pair_of(u, v)
        present = self._graph.weight(pair)
        if present == 0:
            self._require(u)
            self._require(v)
            raise UnknownEdgeError(f"there is no edge between {show(u)} and {show(v)}")
        units = present if units is None else units
        if units > present:
            asked, there = (exact_text(self._named.weight_of(amount)) for amount in (units, present))
            raise InvalidRequestError(
                f"cannot take weight {asked} off the edge between {show(u)} and {show(v)}, "
                f"which weighs {there}"
            )
        if self._window:
            self._window.take_off(pair, units, present)
        self._change(pair, -units)

    def add_vertex(self, name: str) -> None:
        self._graph.add_vertex(name)

    def remove_vertex(self, name: str) -> None:
        self._require(name)
        for pair in self._graph.pairs_of(name):
            self.set_edge(*pair, 0)
        if self._graph.has(name):
            self._graph.remove_vertex(name)

    def add_table(self, table: EdgeTable) -> None:
        """Add a table to a graph without a window. Only changes of alphas and settings may follow."""
        batch = self.batch
        batch.total_weight += checked_total(table, self._named.precision)
        batch.vertex_count += sum(not self._graph.has(name) for name in table.names)
        batch.edge_events += len(table.us)
        batch.table = table

    def _alphas_with(self, alpha: Fraction) -> dict[Fraction, Fraction | None]:
        if alpha not in self.batch.alphas:
            raise UnknownAlphaError(f"no level is kept at alpha {exact_text(alpha)}")
        return dict(self.batch.alphas)

    def _keep(self, alphas: dict[Fraction, Fraction | None]) -> None:
        self.batch.alphas = alphas
        self.batch.limit = Limit(alphas, self._named.unit)
        self.settle()

    def add_alpha(self, alpha: str) -> None:
        self._keep({Fraction(alpha): None, **self.batch.alphas})

    def remove_alpha(self, alpha: str) -> None:
        alphas = self._alphas_with(Fraction(alpha))
        del alphas[Fraction(alpha)]
        self._keep(alphas)

    def change_alpha(self, alpha: str, to: str) -> None:
        alphas = self._alphas_with(Fraction(alpha))
        old = Fraction(alpha)
        new = Fraction(to)
        if new != old and new in alphas:
            raise InvalidRequestError(
                f"a level is kept at alpha {exact_text(new)} already; remove one of them"
            )
        alphas[new] = alphas.pop(old)
        self._keep(alphas)

    def settle(self) -> None:
        self.batch.settles = True

    def set_option(self, name: str, value: Any) -> None:
        self.batch.options = replace(self.batch.options, **{name: value})
