"""What the change feed adds to a write: CollegeMsg under its window at alpha 3/20, one message a write."""

from collections.abc import Sequence
from pathlib import Path
from time import perf_counter
from typing import Any

from app.api.encoding import encode
from app.feed import MOST_MOVES, Feed, entry_of
from benchmarks import inputs
from benchmarks.measure import duration, print_table, require
from core import LiveGraph
from livecut.client import apply_change

_ALPHA = "0.15"
_TURN = 200  # messages; the two graphs take turns, so that a busy machine slows both alike


def _write(graph: LiveGraph, feed: Feed | None, events: Sequence[dict[str, Any]]) -> float:
    start = perf_counter()
    for event in events:
        reply = graph.apply([event])
        if feed:
            feed.add(reply, graph.take_moves())
    return perf_counter() - start


def run(data: Path) -> None:
    window = inputs.expected(data)["CollegeMsg.txt"]["window_seconds"]
    events = [{"op": "add_edge", "u": u, "v": v, "time": time} for u, v, time in inputs.messages(data)]
    plain, followed = (LiveGraph([_ALPHA], min_cut="largest", window=window) for _ in range(2))
    feed = Feed(0, None, [_ALPHA])
    copy = {_ALPHA: dict[str, int]()}
    followed.record_moves(MOST_MOVES)
    without = with_feed = reading = size = 0.0
    for done in range(0, len(events), _TURN):
        without += _write(plain, None, events[done : done + _TURN])
        with_feed += _write(followed, feed, events[done : done + _TURN])
        start = perf_counter()
        entries = list(map(entry_of, feed.after(done, _TURN)))
        size += sum(map(len, map(encode, entries)))
        reading += perf_counter() - start
        for entry in entries:
            apply_change(copy, entry)
    require(copy[_ALPHA] == plain.clustering()["assignment"], "the feed leads to the last clustering")
    times = [duration(seconds / len(events)) for seconds in (without, with_feed, reading)]
    print_table(
        "The change feed, per write of a CollegeMsg message",
        ["Without the feed", "With it", "Ratio", "Encoding, per reader", "Bytes", "Writes kept"],
        [
            (
                *times[:2],
                f"{with_feed / without:.2f}",
                times[2],
                f"{size / len(events):.0f}",
                f"{feed.version - feed.oldest:,}",
            )
        ],
    )
