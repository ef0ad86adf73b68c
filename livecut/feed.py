"""The change feed as results, and a feed for a graph in this process."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import islice
from typing import Any

from livecut import engine
from livecut.quantities import optional_number
from livecut.results import ChangeResult, Move
from livecut.vertices import VertexNames

_MOST_MOVES = 50_000  # of one write on one level, as on a server
_CAPACITY = 200_000  # moves
_MOVES_PER_WRITE = 10  # what a write itself counts for


class FeedGapError(engine.LiveCutError):
    """The change feed does not reach back to that version."""

    code = "changes_gone"

    def __init__(self, message: str = "the changes are no longer known: read the clustering afresh") -> None:
        super().__init__(message)


def change_result(
    write: Mapping[str, Any], moves: Mapping[str, Iterable[Any]], names: VertexNames
) -> ChangeResult:
    """Return a write as a result. `moves` has (name, old id, new id) per alpha, with 0 or None for no id."""
    levels: dict[float, list[Move]] = {}
    for alpha, rows in moves.items():
        if moved := [(names.vertex(name), old or None, new or None) for name, old, new in sorted(rows)]:
            levels[float(Fraction(alpha))] = moved
    return ChangeResult(write["version"], levels, optional_number(write.get("min_cut")))


class LocalFeed:
    """Keeps the latest writes of a graph, in bounded memory."""

    def __init__(self, graph: "engine.LiveGraph") -> None:
        graph.record_moves(_MOST_MOVES)
        self._graph = graph
        self._kept: deque[ChangeResult] = deque()
        self._size = 0

    def record(self, write: Mapping[str, Any], names: VertexNames) -> None:
        """Add the graph's latest write. Call it after every write."""
        if not write["changes"]:  # as most writes have
            self._keep(ChangeResult(write["version"], {}, optional_number(write.get("min_cut"))))
            return
        moves = {
            alpha: zip(level.vertices, level.old_ids.tolist(), level.new_ids.tolist(), strict=True)
            for alpha, level in self._graph.take_moves().items()
        }
        if any(level["moved"] > _MOST_MOVES and "dropped" not in level for level in write["changes"]):
            self._kept.clear()
            self._size = 0
            return
        self._keep(change_result(write, moves, names))

    def _keep(self, change: ChangeResult) -> None:
        self._kept.append(change)
        self._size += _size_of(change)
        while self._size > _CAPACITY:
            self._size -= _size_of(self._kept.popleft())

    def changes(self, since: int) -> Iterator[ChangeResult]:
        """Yield the writes after a version, also those that come meanwhile. Raises `FeedGapError`."""
        while behind := self._graph.version - since:
            if not 0 < behind <= len(self._kept):
                raise FeedGapError
            since += behind
            yield from reversed(list(islice(reversed(self._kept), behind)))


def _size_of(change: ChangeResult) -> int:
    return _MOVES_PER_WRITE + sum(map(len, change.moves.values()))
