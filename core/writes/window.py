"""A sliding window: which weight is to be taken off which edge, and when."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from heapq import heapify, heappop, heappush
from operator import itemgetter

from ..model.settings import Clock
from .batch import Pair

Portion = tuple[int, int]
"""The time of an `add_edge`, and the units of its weight that are still there."""

UNDATED = -(1 << 62)
"""The clock before it has seen a time. Weight added until then takes the first time that it sees."""


class Window:
    """Checking a batch moves the window at once, so each change leaves a way back until the commit.

    `_due` is a heap with an entry for the first portion of every edge, and maybe outdated ones.
    """

    def __init__(self, length: int, clock: Clock | None) -> None:
        self.length = length
        self.clock = clock
        self.now = UNDATED
        self.portions: dict[Pair, list[Portion]] = {}  # oldest first
        self._due: list[tuple[int, Pair]] = []
        self._undo: list[Callable[[], None]] = []

    def mark(self) -> int:
        return len(self._undo)

    def roll_back(self, mark: int) -> None:
        while len(self._undo) > mark:
            self._undo.pop()()

    def commit(self) -> None:
        self._undo.clear()
        if not len(self.portions) <= len(self._due) <= 2 * len(self.portions) + 64:
            self._due = [(portions[0][0], pair) for pair, portions in self.portions.items()]
            heapify(self._due)

    def _set(self, name: str, value: object) -> None:
        self._undo.append(partial(setattr, self, name, getattr(self, name)))
        setattr(self, name, value)

    def _replace(self, pair: Pair, start: int, stop: int, new: list[Portion]) -> list[Portion]:
        portions = self.portions.setdefault(pair, [])
        old = portions[start:stop]
        portions[start:stop] = new
        if not portions:
            del self.portions[pair]
        elif start == 0:
            heappush(self._due, (portions[0][0], pair))
        return old

    def _splice(self, pair: Pair, start: int, stop: int, new: list[Portion]) -> list[Portion]:
        old = self._replace(pair, start, stop, new)
        self._undo.append(partial(self._put_back, pair, start, start + len(new), old))
        return old

    def _put_back(self, pair: Pair, start: int, stop: int, old: list[Portion]) -> None:
        self._replace(pair, start, stop, old)

    def choose_clock(self, clock: Clock) -> None:
        if self.clock is None:
            self._set("clock", clock)

    def next_expiry(self) -> int | None:
        while self._due and self.now != UNDATED:
            time, pair = self._due[0]
            if pair in self.portions and self.portions[pair][0][0] == time:
                return time + self.length
            heappop(self._due)
        return None

    def advance(self, time: int) -> Iterator[tuple[Pair, int]]:
        """Move the clock, if `time` is later, and yield each portion that expires: its edge and units."""
        if time <= self.now:
            return
        if self.now == UNDATED:
            for pair, portions in list(self.portions.items()):
                self._splice(pair, 0, len(portions), [(time, units) for _, units in portions])
        self._set("now", time)
        while (expiry := self.next_expiry()) is not None and expiry <= time:
            _, pair = heappop(self._due)
            count = bisect_right(self.portions[pair], time - self.length, key=itemgetter(0))
            for _, units in self._splice(pair, 0, count, []):
                yield pair, units

    def is_past(self, time: int) -> bool:
        """Whether weight of that time would have expired already."""
        return time + self.length <= self.now

    def add(self, pair: Pair, time: int, units: int) -> None:
        place = bisect_right(self.portions.get(pair, ()), time, key=itemgetter(0))
        self._splice(pair, place, place, [(time, units)])

    def take_off(self, pair: Pair, units: int, held: int) -> None:
        """Oldest first. What `set_edge` left of the `held` units does not expire, and is the oldest."""
        portions = self.portions.get(pair, [])
        units -= held - sum(map(itemgetter(1), portions))
        count = 0
        while count < len(portions) and portions[count][1] <= units:
            units -= portions[count][1]
            count += 1
        if units > 0:
            self._splice(pair, 0, count + 1, [(portions[count][0], portions[count][1] - units)])
        elif count:
            self._splice(pair, 0, count, [])

    def cancel(self, pair: Pair) -> None:
        if pair in self.portions:
            self._splice(pair, 0, len(self.portions[pair]), [])
