"""`LiveGraph`: the engine as a library."""

from collections.abc import Iterable, Sequence
from typing import Any

from .graph.graph import weight_between
from .model.replies import Write
from .model.settings import MinCutMode
from .model.table import EdgeTable
from .model.times import Time
from .model.values import Number, Vertex
from .reads.browsing import Browsing
from .restoring import Restorable
from .writes.events import Event
from .writes.tables import table_of_rows


class LiveGraph(Browsing, Restorable):
    """A changing graph whose cut clusterings and minimum cut are exact after every write.

    `alphas` are the levels to keep. `min_cut` says whether writes keep the minimum cut current, or with
    "largest" that of the largest component. Weights are held with `precision` decimals.

    With a `window` of seconds, the weight of each `add_edge` is taken off again that long after its time.
    The engine reads no clock: on the `clock` "server", `advance_time` tells it the time. `drop_isolated`
    removes a vertex with its last edge, and `steady` holds clusters for up to so many edge events.

    A write is all or nothing: bad input raises a `LiveCutError` and changes nothing. Only one thread at a
    time may use a graph, even to read it.
    """

    def apply(self, events: Iterable[Event]) -> Write:
        """One write of events such as `{"op": "add_edge", "u": "a", "v": "b"}`, applied in order."""
        return self.commit(self.check(events))

    def add_edge(self, u: Vertex, v: Vertex, weight: Number = 1, time: Time | None = None) -> Write:
        """Add weight to an edge, making it and its ends where they are missing."""
        if type(weight) is int and time is None and (ends := self._plain_ends(u, v)):
            units = weight * self._named.unit
            if units > 0 and self._limit.allows(
                self._named.graph.total_weight + units, len(self._named.index)
            ):
                return self._change_edge(*ends, units)
        return self.apply([{"op": "add_edge", "u": u, "v": v, "weight": weight, "time": time}])

    def set_edge(self, u: Vertex, v: Vertex, weight: Number) -> Write:
        """Set an edge's weight; 0 removes the edge."""
        return self.apply([{"op": "set_edge", "u": u, "v": v, "weight": weight}])

    def remove_edge(self, u: Vertex, v: Vertex, weight: Number | None = None) -> Write:
        """Take `weight` off an edge, or all of it."""
        if (weight is None or type(weight) is int) and (ends := self._plain_ends(u, v)):
            held = weight_between(self._named.graph, *ends)
            units = held if weight is None else weight * self._named.unit
            if 0 < units <= held:
                return self._change_edge(*ends, -units)
        return self.apply([{"op": "remove_edge", "u": u, "v": v, "weight": weight}])

    def _plain_ends(self, u: Vertex, v: Vertex) -> tuple[int, int] | None:
        """The numbers of two distinct, known vertices, if an edge between them may bypass the full check."""
        first, second = self._named.number_of(u), self._named.number_of(v)
        if first is None or second is None or first == second or not self._is_plain():
            return None
        return first, second

    def add_edges(self, edges: Iterable[Sequence[Any]]) -> Write:
        """One write of `add_edge` for each (u, v), (u, v, weight) or (u, v, {"weight": weight})."""
        return self.add_table(table_of_rows(edges, self._named.precision))

    def add_table(self, table: EdgeTable, alphas: Iterable[Number] = ()) -> Write:
        """One write of a table's vertices and edges, and of further levels."""
        return self.commit(self.check_table(table, alphas))

    def add_vertex(self, vertex: Vertex) -> Write:
        return self.apply([{"op": "add_vertex", "vertex": vertex}])

    def remove_vertex(self, vertex: Vertex) -> Write:
        """Remove a vertex with its edges."""
        return self.apply([{"op": "remove_vertex", "vertex": vertex}])

    def add_alpha(self, alpha: Number) -> Write:
        return self.apply([{"op": "add_alpha", "alpha": alpha}])

    def remove_alpha(self, alpha: Number) -> Write:
        return self.apply([{"op": "remove_alpha", "alpha": alpha}])

    def change_alpha(self, alpha: Number, to: Number) -> Write:
        """Move a level to another alpha, passing its ids on."""
        return self.apply([{"op": "change_alpha", "alpha": alpha, "to": to}])

    def advance_time(self, time: Time) -> Write:
        """Move the window's clock forward."""
        return self.apply([{"op": "advance_time", "time": time}])

    def settle(self) -> Write:
        """Return steady clusters to the exact ones."""
        return self.apply([{"op": "settle"}])

    def configure(
        self,
        alphas: Iterable[Number] | None = None,
        min_cut: MinCutMode | None = None,
        drop_isolated: bool | None = None,
        steady: int | None = None,
    ) -> Write:
        """Change settings, as one write. Levels that stay in `alphas` keep their ids."""
        return self.commit(self.check_settings(alphas, min_cut, drop_isolated, steady))
