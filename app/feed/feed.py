"""A graph's latest writes. The graph's lane adds to them, and readers take what they lack at their own pace.

A write only stores what the engine has made anyway, and wakes the readers that are waiting for it.
"""

import asyncio
import contextlib
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from core.errors import LiveCutError
from core.model.values import Exact

if TYPE_CHECKING:
    from core.levels.changes import Moves

MOST_MOVES = 50_000
"""For `LiveGraph.record_moves`. The feed restarts at a write that moves more vertices of one level."""

# In bytes, by the estimates below.
_BUDGET = 32 << 20
_PER_WRITE = 700
_PER_LEVEL = 1500
_PER_MOVE = 160


class ChangesGoneError(LiveCutError):
    code = "changes_gone"


class FeedRecord(NamedTuple):
    """What the feed keeps of one write. `size` estimates its bytes."""

    reply: Mapping[str, Any]
    moves: Mapping[str, "Moves"]
    previous_min_cut: Exact | None
    previous_alphas: frozenset[str]
    size: int


class Feed:
    """Has a record of every version after `oldest`, up to `version`. Any thread may read it."""

    def __init__(
        self, version: int, min_cut: Exact | None, alphas: Iterable[str], budget: int = _BUDGET
    ) -> None:
        self.oldest = version
        self.version = version
        self.closed = False
        self._min_cut = min_cut
        self._alphas = frozenset(alphas)
        self._room = budget
        self._records: dict[int, FeedRecord] = {}
        self._waiting: set[asyncio.Future[None]] = set()

    def add(self, reply: Mapping[str, Any], moves: Mapping[str, "Moves"]) -> None:
        """Record a write. Both arguments are kept, and must not change afterwards."""
        version = reply["version"]
        changes = reply["changes"]
        size = _PER_WRITE + _size(changes, moves) if changes else _PER_WRITE
        self._records[version] = FeedRecord(reply, moves, self._min_cut, self._alphas, size)
        self._room -= size
        self._min_cut = reply.get("min_cut")
        complete = version == self.version + 1
        if changes:
            self._alphas = alphas_left(self._alphas, changes).union(
                change["alpha"] for change in changes if "dropped" not in change
            )
            complete &= all(
                each["alpha"] in moves or not each["moved"] or "dropped" in each for each in changes
            )
        if not complete:
            self._forget_up_to(version)
        self.version = version
        while self._room < 0:
            self.oldest += 1
            self._room += self._records.pop(self.oldest).size
        if self._waiting:
            self._wake()

    def close(self) -> None:
        """Tell the readers that no further version will come."""
        self.closed = True
        self._wake()

    def after(self, version: int, most: int, budget: int = _BUDGET) -> list[FeedRecord] | None:
        """Return the records after `version`, or None if the feed does not have them.

        They end after `most` records or about `budget` bytes, but never before the first.
        """
        if not self.oldest <= version <= self.version:
            return None
        records = []
        for following in range(version + 1, min(version + most, self.version) + 1):
            if (record := self._records.get(following)) is None or following <= self.oldest:
                return None
            records.append(record)
            if (budget := budget - record.size) < 0:
                break
        return records

    async def wait_past(self, version: int) -> None:
        """Wait until there is a later version, or the feed is closed."""
        future = asyncio.get_running_loop().create_future()
        self._waiting.add(future)  # before looking, as the lane may add a version at any time
        try:
            if self.version == version and not self.closed:
                await future
        finally:
            self._waiting.discard(future)

    def _forget_up_to(self, version: int) -> None:
        self.oldest = version
        self._room += sum(record.size for record in self._records.values())
        self._records = {}

    def _wake(self) -> None:
        with contextlib.suppress(KeyError):
            while future := self._waiting.pop():
                with contextlib.suppress(RuntimeError):  # its loop has closed
                    future.get_loop().call_soon_threadsafe(_resolve, future)


def alphas_left(alphas: frozenset[str], changes: Iterable[Mapping[str, Any]]) -> frozenset[str]:
    """Return the alphas of the levels that a write neither dropped nor moved to another alpha."""
    return alphas.difference(
        change["alpha"] if "dropped" in change else change.get("previous_alpha") for change in changes
    )


def _size(changes: list[Mapping[str, Any]], moves: Mapping[str, "Moves"]) -> int:
    size = sum(_PER_LEVEL + 40 * len(change["removed"]) for change in changes)
    for level in moves.values():
        size += _PER_MOVE * len(level.vertices) + sum(map(len, level.vertices))
    return size


def _resolve(future: asyncio.Future[None]) -> None:
    if not future.done():
        future.set_result(None)
