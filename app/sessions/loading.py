"""Making a graph of its snapshot and log, also where the engine fails on the way."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import core
from app.errors import DamageError, NotReadyError, StoreError
from app.feed import Feed
from app.sessions.lanes import MOST_TOGETHER
from app.sessions.loaded_graph import Held
from app.sessions.server_context import Shared
from app.sessions.snapshot_policy import Backlog
from app.sessions.write_log import StoredLog
from app.store.interface import Head, Store, Tail
from app.store.records import decode_snapshot, decode_write

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch

log = logging.getLogger("livecut")

_MOST_RESTARTS = 3  # of one replay; after those, all later writes are computed from scratch
_FREE_CRASHES = 3
_FIRST_PAUSE_SECONDS = 10
_LONGEST_PAUSE_SECONDS = 3600


def load(shared: Shared, head: Head, feed: Feed) -> Held | None:
    """None if the graph has just been deleted."""
    store = shared.store
    assert store
    with _crash_guard(store, head) as crashes:
        if (tail := store.read(head.id)) is None:
            return None
        held = _rebuild(head, tail, feed, _suspects(tail.version, crashes))
    held.log = StoredLog(shared, head.id, head.uid, tail.start)
    held.describe()
    held.tend(shared.settings.snapshot_events)
    shared.metrics.loads.inc()
    return held


def catch_up(held: Held, stored: StoredLog, head: Head) -> bool:
    """Apply the writes that others have logged. False if the graph must be loaded again instead."""
    held.contested = head.version != held.graph.version
    if held.contested:
        tail = stored.store.read(head.id, held.graph.version)
        if tail is None or tail.snapshot is not None:
            return False
        for batch in _batches(held.graph, head.uid, tail):
            held.commit(batch)
        held.describe()
        stored.keeper.note_summary(head.id, held.description, held.due)
    if head.snapshot_version > held.backlog.start:  # another server has taken one
        held.backlog = Backlog(head.snapshot_version)
        stored.snapshot_version = head.snapshot_version
    return True


def explain_failure(name: str, error: Exception) -> str:
    """Logs why a graph cannot be loaded, and returns what its users are told."""
    if isinstance(error, DamageError):
        log.error("Graph %s is set aside: %s.", name, error)
        return f"graph {name!r} is damaged in the store ({error}): restore a backup, or delete the graph"
    log.error("Graph %s is set aside: the engine cannot rebuild it.", name, exc_info=error)
    return f"the engine cannot rebuild graph {name!r} from its log: see the server's log, or delete the graph"


def _batches(graph: "LiveGraph", uid: str, tail: Tail) -> Iterator["Batch"]:
    """Commit each before asking for the next."""
    for version, record in enumerate(tail.records, tail.start + 1):
        write = decode_write(uid, version, record)
        batch = graph.check_steps(write.steps, write.table)
        batch.applied = write.applied
        batch.rounded = write.rounded
        yield batch


def _suspects(latest: int, crashes: int) -> set[int]:
    """The writes that may have ended the process: the last, or any that was logged together with it."""
    count = 0 if crashes < _FREE_CRASHES - 1 else 1 if crashes < _FREE_CRASHES else MOST_TOGETHER
    return set(range(latest - count + 1, latest + 1))


def _rebuild(head: Head, tail: Tail, feed: Feed, suspects: set[int]) -> Held:
    """Where the engine fails on a write, start over and compute that version from scratch."""
    assert tail.snapshot is not None
    snapshot = decode_snapshot(head.uid, tail.start, tail.snapshot)
    if snapshot.options.steady:  # held clusters would not survive that, so mere suspicion is not enough
        suspects = set()
    while True:
        held = Held(head.name, head.uid, core.LiveGraph.restore(snapshot), feed)
        for batch in _batches(held.graph, head.uid, tail):
            try:
                held.commit(batch, batch.version in suspects)
            except Exception:
                if batch.version in suspects:
                    raise
                log.exception("The engine failed in replaying write %d of %s.", batch.version, head.name)
                end = batch.version if len(suspects) < _MOST_RESTARTS else tail.version
                suspects.update(range(batch.version, end + 1))
                break
        else:
            return held


@contextmanager
def _crash_guard(store: Store, head: Head) -> Iterator[int]:
    """Keeps a graph whose loading ends the process from doing so again and again. Yields how often it has."""
    now, (crashes, latest) = int(time.time()), store.unfinished_loads(head.id)
    if crashes >= _FREE_CRASHES:
        pause = min(_FIRST_PAUSE_SECONDS << 2 * min(crashes - _FREE_CRASHES, 10), _LONGEST_PAUSE_SECONDS)
        if latest <= now < latest + pause:
            raise NotReadyError(
                f"graph {head.name!r} is set aside for {latest + pause - now} s, because the server ended "
                f"{crashes} times while loading it: see whether it has the memory, or delete the graph"
            )
    with suppress(StoreError):  # a full disk must not stop reads
        store.begin_load(head.id, now)
    try:
        yield crashes
    finally:
        with suppress(StoreError):
            store.end_load(head.id)
