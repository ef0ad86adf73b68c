"""Rebuilds a graph from its snapshot and its log, also where the engine fails on the way."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

import core
from app.errors import DamageError, NotReadyError, StoreError
from app.sessions.lanes import MOST_TOGETHER
from app.sessions.loaded_graph import LoadedGraph
from app.sessions.server_context import ServerContext
from app.sessions.snapshot_policy import LogGrowth
from app.sessions.write_log import StoredLog
from app.store.interface import Head, Store, Tail
from app.store.records import decode_snapshot, decode_write, encode_snapshot
from core.model.settings import Options

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch

log = logging.getLogger("livecut")

_MOST_RESTARTS = 3  # of one replay; after those, all later writes are computed from scratch
_FREE_CRASHES = 3
_FIRST_PAUSE_SECONDS = 10
_LONGEST_PAUSE_SECONDS = 3600


def load(server: ServerContext, head: Head) -> LoadedGraph | None:
    """Return the stored graph, or None if it has been deleted or replaced since `head` was read.

    Raises `DamageError` for damaged rows, and the engine's own error if it cannot replay the log.
    """
    store = server.store
    assert store
    with _crash_guard(store, head) as crashes:
        tail = store.read(head.id)
        if tail is None:
            return None
        loaded, diverged = _replay(head, tail, _first_suspect(tail.version, crashes))
    if diverged:
        store_id = _store_as_new_start(store, head, loaded)
        if store_id is None:
            return None
        loaded.log = StoredLog(server, store_id, head.uid, loaded.graph.version)
    else:
        loaded.log = StoredLog(server, head.id, head.uid, tail.start)
    loaded.name_history = store.name_history(head.name)
    loaded.describe()
    loaded.update_store(server.settings.snapshot_events)
    server.metrics.loads.inc()
    return loaded


def catch_up(loaded: LoadedGraph, stored: StoredLog, head: Head) -> bool:
    """Apply the writes that other servers have logged. Returns False if the graph must be loaded again."""
    if head.version != loaded.graph.version:
        tail = stored.store.read(head.id, loaded.graph.version)
        if tail is None or tail.snapshot is not None:
            return False
        for batch in _batches(loaded.graph, head.uid, tail):
            loaded.commit(batch)
        loaded.describe()
        stored.snapshot_writer.note_summary(head.id, loaded.description, loaded.due)
    if head.snapshot_version > loaded.log_growth.start:  # another server has taken a snapshot
        loaded.log_growth = LogGrowth(head.snapshot_version)
        stored.snapshot_version = head.snapshot_version
    return True


def explain_failure(name: str, error: Exception) -> str:
    """Log why a graph cannot be loaded, and return what its users are told."""
    if isinstance(error, DamageError):
        log.error("Graph %s is set aside: %s.", name, error)
        return f"graph {name!r} is damaged in the store ({error}): restore a backup, or delete the graph"
    log.error("Graph %s is set aside: the engine cannot rebuild it.", name, exc_info=error)
    return f"the engine cannot rebuild graph {name!r} from its log: see the server's log, or delete the graph"


def _batches(graph: "LiveGraph", uid: str, tail: Tail) -> Iterator["Batch"]:
    """Yield the tail's writes, checked against the graph. Commit each before asking for the next."""
    for version, record in enumerate(tail.records, tail.start + 1):
        write = decode_write(uid, version, record)
        batch = graph.check_steps(write.steps, write.table)
        batch.applied = write.applied
        batch.rounded = write.rounded
        yield batch


def _first_suspect(latest: int, crashes: int) -> int:
    """Return the first version whose write may have ended the process. It is past `latest` if none may."""
    if crashes >= _FREE_CRASHES:
        return latest + 1 - MOST_TOGETHER  # any that was logged together with the last
    return latest if crashes == _FREE_CRASHES - 1 else latest + 1


def _depends_on_history(options: Options) -> bool:
    """Whether computing the clusters from scratch may give other ones than the log does."""
    return bool(options.steady) or options.method == "modularity"


def _replay(head: Head, tail: Tail, first_suspect: int) -> tuple[LoadedGraph, bool]:
    """Return the graph at the tail's last version, and whether its clusters may differ from the log's.

    Where the engine fails on a write, the replay starts over and computes that version from scratch. So it
    does for a write that is merely suspect, but only where that gives the same clusters.
    """
    assert tail.snapshot is not None
    snapshot = decode_snapshot(head.uid, tail.start, tail.snapshot)
    failed: set[int] = set()
    while True:
        loaded = LoadedGraph(head.name, head.uid, core.LiveGraph.restore(snapshot))
        options = snapshot.options
        diverged = False
        for batch in _batches(loaded.graph, head.uid, tail):
            has_history = _depends_on_history(options) or _depends_on_history(batch.options)
            afresh = batch.version in failed or (batch.version >= first_suspect and not has_history)
            try:
                loaded.commit(batch, afresh)
            except Exception:
                if afresh:
                    raise
                log.exception("The engine failed in replaying write %d of %s.", batch.version, head.name)
                end = batch.version if len(failed) < _MOST_RESTARTS else tail.version
                failed.update(range(batch.version, end + 1))
                break
            diverged |= afresh and has_history
            options = batch.options
        else:
            return loaded, diverged


def _store_as_new_start(store: Store, head: Head, loaded: LoadedGraph) -> int | None:
    """Make a graph whose clusters no longer follow from its log the one that all servers hold.

    It takes a version of its own, before which the feed does not reach, so clients read it afresh. It gets a
    new id in the store, so other servers load it again. Returns that id, or None if one of them wrote first.
    """
    graph = loaded.graph
    logged_version = graph.version
    loaded.commit(graph.check(()))
    loaded.restart_feed()
    loaded.log_growth = LogGrowth(graph.version)
    log.warning("Graph %s starts over at version %d, with clusters from scratch.", head.name, graph.version)
    return store.restart_log(head.id, logged_version, encode_snapshot(head.uid, graph.snapshot()))


@contextmanager
def _crash_guard(store: Store, head: Head) -> Iterator[int]:
    """Keep a graph whose loading ends the process from doing so again and again.

    Yields how often it has done so. Raises `NotReadyError` during the pause that follows repeated crashes.
    """
    now = int(time.time())
    crashes, latest = store.unfinished_loads(head.id)
    if crashes >= _FREE_CRASHES:
        pause = min(_FIRST_PAUSE_SECONDS * 4 ** min(crashes - _FREE_CRASHES, 10), _LONGEST_PAUSE_SECONDS)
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
