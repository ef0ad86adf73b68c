"""A sliding window: which weight is to be taken off which edge, and when."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from heapq import heapify, heappop, heappush
from operator import itemgetter

from ..model.settings import Clock
from .batch import Pair

Addition = tuple[int, int]
"""The time of an `add_edge`, and the units of its weight that are still there."""

UNDATED = -(1 << 62)
"""The clock before it has seen a time. Weight added until then takes the first time that it sees."""


class Window:
    """The additions that have yet to expire, and the clock.

    Checking a batch changes the window at once. So each change is recorded in an undo list until the commit.
    `_expiries` is a heap with an entry for the first addition of every edge, and maybe outdated entries.
    """

    def __init__(self, length: int, clock: Clock | None) -> None:
        self.length = length
        self.clock = clock
        self.now = UNDATED
        self.additions: dict[Pair, list[Addition]] = {}  # oldest first
        self.count = 0  # of all additions
        self._expiries: list[tuple[int, Pair]] = []
        self._undo: list[Callable[[], None]] = []

    def mark(self) -> int:
        """A point in the undo list, for `roll_back`."""
        return len(self._undo)

    def roll_back(self, mark: int) -> None:
        while len(self._undo) > mark:
            self._undo.pop()()

    def commit(self) -> None:
        """Make all changes final, and rebuild the heap if many of its entries are outdated."""
        self._undo.clear()
        if not len(self.additions) <= len(self._expiries) <= 2 * len(self.additions) + 64:
            self._expiries = [(additions[0][0], pair) for pair, additions in self.additions.items()]
            heapify(self._expiries)

    def _set(self, name: str, value: object) -> None:
        self._undo.append(partial(setattr, self, name, getattr(self, name)))
        setattr(self, name, value)

    def _replace(self, pair: Pair, start: int, stop: int, new: list[Addition]) -> list[Addition]:
        additions = self.additions.setdefault(pair, [])
        old = additions[start:stop]
        additions[start:stop] = new
        self.count += len(new) - len(old)
        if not additions:
            del self.additions[pair]
        elif start == 0:
            heappush(self._expiries, (additions[0][0], pair))
        return old

    def _splice(self, pair: Pair, start: int, stop: int, new: list[Addition]) -> list[Addition]:
        """Replace some of an edge's additions, in a way that can be undone. Return the old ones."""
        old = self._replace(pair, start, stop, new)
        self._undo.append(partial(self._put_back, pair, start, start + len(new), old))
        return old

    def _put_back(self, pair: Pair, start: int, stop: int, old: list[Addition]) -> None:
        self._replace(pair, start, stop, old)

    def choose_clock(self, clock: Clock) -> None:
        if self.clock is None:
            self._set("clock", clock)

    def next_expiry(self) -> int | None:
        """The time at which the next addition expires, or None."""
        while self._expiries and self.now != UNDATED:
            time, pair = self._expiries[0]
            if pair in self.additions and self.additions[pair][0][0] == time:
                return time + self.length
            heappop(self._expiries)
        return None

    def advance(self, time: int) -> Iterator[tuple[Pair, int]]:
        """Move the clock, if `time` is later, and yield each addition that expires: its edge and units."""
        if time <= self.now:
            return
        if self.now == UNDATED:
            for pair, additions in list(self.additions.items()):
                self._splice(pair, 0, len(additions), [(time, units) for _, units in additions])
        self._set("now", time)
        while (expiry := self.next_expiry()) is not None and expiry <= time:
            _, pair = heappop(self._expiries)
            count = bisect_right(self.additions[pair], time - self.length, key=itemgetter(0))
            for _, units in self._splice(pair, 0, count, []):
                yield pair, units

    def set_back(self, time: int) -> None:
        """Move the clock back to `time`, and give that time to every addition that is dated later."""
        for pair, additions in list(self.additions.items()):
            start = bisect_right(additions, time, key=itemgetter(0))
            if start < len(additions):
                self._splice(pair, start, len(additions), [(time, units) for _, units in additions[start:]])
        self._set("now", time)

    def is_past(self, time: int) -> bool:
        """Whether weight of that time would have expired already."""
        return time + self.length <= self.now

    def add(self, pair: Pair, time: int, units: int) -> None:
        place = bisect_right(self.additions.get(pair, ()), time, key=itemgetter(0))
        self._splice(pair, place, place, [(time, units)])

    def take_off(self, pair: Pair, units: int, present: int) -> None:
        """Take `units` off an edge that weighs `present`, from its oldest additions first.

        Weight that `set_edge` gave the edge does not expire, and counts as the oldest.
        """
        additions = self.additions.get(pair, [])
        units -= present - sum(map(itemgetter(1), additions))
        count = 0
        while count < len(additions) and additions[count][1] <= units:
            units -= additions[count][1]
            count += 1
        if units > 0:
            self._splice(pair, 0, count + 1, [(additions[count][0], additions[count][1] - units)])
        elif count:
            self._splice(pair, 0, count, [])

    def cancel(self, pair: Pair) -> None:
        """Keep the edge's additions from expiring."""
        if pair in self.additions:
            self._splice(pair, 0, len(self.additions[pair]), [])
