"""One name and the graph that has it: loaded, kept current with the store, written to, and dropped."""

import logging
import time
import uuid
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

import core
from app.errors import DamageError, GraphFailedError, NotReadyError, StoreError
from app.sessions.lanes import Steps, run_steps
from app.sessions.loaded_graph import LoadedGraph, Reply
from app.sessions.loading import catch_up, explain_failure, load
from app.sessions.repeats import RepeatGuard, RequestIdentity
from app.sessions.rules import check_levels, check_uid, check_version, unknown_graph
from app.sessions.server_context import ServerContext
from app.sessions.write_log import MemoryLog, StoredLog
from app.store.interface import Head, NameChange, NameHistory, Receipt, Store, Tail
from app.store.records import encode_snapshot, encode_summary

if TYPE_CHECKING:
    from core.writes.batch import Batch

log = logging.getLogger("livecut")

EXPIRY_SECONDS = 0.1  # how late an idle graph's weight may expire
_RETRY_SECONDS = 1
_SET_ASIDE_SECONDS = 60


class Freshness(Enum):
    """What a session knows about whether the store holds something newer than its graph."""

    UNCHECKED = auto()
    """Nothing. The store is asked before the graph is used."""
    CURRENT = auto()
    """The store held nothing newer when the running job began."""
    CONTESTED = auto()
    """As `CURRENT`, but others' writes or a repeated key were found. So the next write presumes nothing."""
    PRESUMED = auto()
    """The store was not asked. Appending a write proves that it has nothing newer, nor the write's key."""
    REFUSED = auto()
    """The store has just refused an append, so it holds a newer write or the same key."""
    IN_DOUBT = auto()
    """An append ended in an error of the store, which may hold the write all the same."""


_USABLE = (Freshness.CURRENT, Freshness.CONTESTED, Freshness.PRESUMED)


class GraphLocation(NamedTuple):
    uid: str
    version: int
    store_id: int | None  # None for a graph in memory only


class _LoadFailure(NamedTuple):
    message: str
    store_id: int | None = None
    retry_at: float = 0.0  # on the monotonic clock


class Session:
    """For use in the name's lane. Other threads may only look at `loaded`, `failure` and `freshness`."""

    def __init__(self, name: str, server: ServerContext) -> None:
        self.name = name
        self.server = server
        self.loaded: LoadedGraph | None = None
        self.failure: _LoadFailure | None = None  # why the graph exists but cannot be served
        self.freshness = Freshness.UNCHECKED

    def begin_job(self, may_presume: bool = False) -> None:
        """Account for what other servers may have written since the last job.

        Writes `may_presume` that they have written nothing, which saves a query where that is so.
        """
        if self.freshness not in _USABLE:
            return
        if may_presume and self.freshness is Freshness.CURRENT and self.loaded and self.loaded.stored:
            self.freshness = Freshness.PRESUMED
        else:
            self.freshness = Freshness.UNCHECKED if self.server.is_replica else Freshness.CURRENT

    @property
    def exists(self) -> bool:
        self.refresh()
        return bool(self.loaded or self.failure)

    def require(self) -> LoadedGraph:
        """Return the current graph. Raises `UnknownGraphError` or `GraphFailedError` if there is none."""
        self.refresh()
        if self.failure:
            raise GraphFailedError(self.failure.message)
        if self.loaded is None:
            raise unknown_graph(self.name)
        return self.loaded

    def read(self, if_version: int | None = None, if_uid: str | None = None) -> LoadedGraph:
        """Return the graph as `require` does, without overdue weight, if it meets the conditions."""
        due = self.require().due
        if due is not None and due + EXPIRY_SECONDS <= time.time():
            self.expire()
        loaded = self.require()
        check_uid(loaded.uid, if_uid)
        check_version(loaded.graph.version, if_version)
        return loaded

    def guard(self, identity: RequestIdentity) -> RepeatGuard:
        """Return the guard for a request that has just found the graph, or found it missing."""
        history = self.loaded.name_history if self.loaded else self.stored_history()
        return RepeatGuard(self.server.names, self.name, history, identity)

    def stored_history(self) -> NameHistory:
        return self.server.names.name_history(self.name)

    def confirm(self) -> None:
        """Raise `StoreError` unless all that was found in the store is durable, and may be acknowledged."""
        if store := self._store():
            store.confirm()

    def new_graph(self, settings: Mapping[str, Any]) -> LoadedGraph:
        """Return an empty graph, which does not have the name until `adopt` gives it."""
        check_levels(self.server.settings, settings.get("alphas"))
        self.server.kernels.wait()
        return LoadedGraph(self.name, uuid.uuid4().hex, core.LiveGraph(**settings))

    def adopt(
        self, new: LoadedGraph, receipts: Sequence[Receipt], change: NameChange, memory_only: bool = False
    ) -> bool:
        """Give a new graph the name. Returns False if another server has just created or deleted one."""
        server = self.server
        version = new.graph.version
        self.freshness = Freshness.UNCHECKED
        with server.room_for(self.name):
            if server.store and not memory_only:
                tail = Tail(version, encode_snapshot(new.uid, new.graph.snapshot()), [])
                summary = encode_summary(new.description, new.due)
                store_id = server.store.create(self.name, new.uid, summary, tail, receipts, None, change)
                if store_id is None:
                    return False
                new.log = StoredLog(server, store_id, new.uid, version)
            else:
                new.log = MemoryLog(server.settings.key_seconds)
                new.log.keep(receipts)
                if not memory_only:
                    server.names.change_name(change)
        if not new.stored:
            server.unstored.add(self.name)
        new.name_history = change.history
        self.loaded = new
        self.freshness = Freshness.CURRENT
        return True

    def locate(self) -> GraphLocation | None:
        """Find the graph without loading it."""
        if store := self._store():
            head = store.head(self.name)
            return GraphLocation(head.uid, head.version, head.id) if head else None
        loaded = self.loaded
        return GraphLocation(loaded.uid, loaded.description["version"], None) if loaded else None

    def remove(self, found: GraphLocation, if_version: int | None, change: NameChange) -> bool:
        """Delete the graph that `locate` found. Returns False if another server has changed it since."""
        server = self.server
        if found.store_id is None:
            assert self.loaded and isinstance(self.loaded.log, MemoryLog)
            server.names.change_name(
                change._replace(keys=[*self.loaded.log.spent_keys(found.uid), *change.keys])
            )
            server.unstored.discard(self.name)
        else:
            assert server.store
            self.freshness = Freshness.IN_DOUBT
            if not server.store.delete(found.store_id, if_version, change):
                return False
        server.background.stop(found.uid)
        self.unload()
        return True

    def unload(self) -> None:
        """Drop the graph from memory, and end its event streams."""
        if self.loaded:
            self.loaded.feed.close()
        self.loaded = None
        self.failure = None
        self.freshness = Freshness.UNCHECKED

    def log_and_apply(self, batches: Sequence["Batch"], receipts: Sequence[Receipt]) -> Steps[list[Reply]]:
        """Log the checked batches and apply them. Returns their replies, or none if the log refuses them."""
        if not (yield from self._append(batches, receipts)):
            return []
        replies: list[Reply] = []
        try:
            self._apply(batches, replies)
        except Exception:
            self._drop_failed()
        if unanswered := batches[len(replies) :]:
            rebuilt = self.require()
            replies += (rebuilt.reply_to(each.version, each.applied, each.rounded) for each in unanswered)
        for reply in replies:
            self.server.metrics.count_write(reply["applied"], reply["flows"])
        return replies

    def expire(self) -> None:
        """Take off the weight that is due by the server's clock, unless another server just has."""
        while (loaded := self.require()).due is not None:
            now = time.time()
            batch = loaded.graph.check((), now)
            if not batch.expired:
                loaded.graph.abandon()
                return
            try:
                if run_steps(self.log_and_apply([batch], ())):
                    return
            except StoreError:  # reads go on
                loaded.due = now + _RETRY_SECONDS
                return

    def refresh(self) -> None:
        """Bring the graph up to date with the store, unless it is known to be. Loads it where needed."""
        store = self._store()
        if store is None or (self.freshness in _USABLE and not self.failure):
            return
        head = store.head(self.name)
        behind = self._catch_up(head) if self.loaded else False
        failure = self.failure
        if failure and not (head and head.id == failure.store_id and time.monotonic() < failure.retry_at):
            self.unload()
        while head and not (self.loaded or self.failure or self._load(head)):
            head = store.head(self.name)
        self.freshness = Freshness.CONTESTED if behind else Freshness.CURRENT

    def _store(self) -> Store | None:
        """The store that has the graph, or would have it."""
        return None if self.loaded and not self.loaded.stored else self.server.store

    def _append(self, batches: Sequence["Batch"], receipts: Sequence[Receipt]) -> Steps[bool]:
        assert self.loaded
        if self.freshness is Freshness.PRESUMED:
            self.freshness = Freshness.CURRENT  # unless the append says otherwise
        try:
            appended = yield from self.loaded.log.append(batches, receipts)
        except Exception:
            self.freshness = Freshness.IN_DOUBT
            self.loaded.graph.abandon()
            raise
        if not appended:
            self.freshness = Freshness.REFUSED
            self.loaded.graph.abandon()
        return appended

    def _apply(self, batches: Sequence["Batch"], replies: list[Reply]) -> None:
        """Add each batch's reply to `replies`, where the earlier ones stay if the engine fails."""
        loaded = self.loaded
        assert loaded
        for batch in batches:
            replies.append(loaded.commit(batch))
        loaded.describe()
        loaded.update_store(self.server.settings.snapshot_events)

    def _catch_up(self, head: Head | None) -> bool:
        """Apply other servers' writes, or else unload the graph. Returns whether there were any."""
        loaded = self.loaded
        assert loaded and loaded.stored
        if head is None or head.uid != loaded.uid:
            self.server.background.stop(loaded.uid)
        if head is None or head.id != loaded.stored.id:
            self.unload()
            return False
        behind = head.version != loaded.graph.version
        if behind and self.freshness is Freshness.REFUSED:
            self.server.metrics.conflicts.inc()
        try:
            if not catch_up(loaded, loaded.stored, head):
                self.unload()
        except Exception as error:
            if _is_temporary(error):
                raise
            self._drop_failed()
        return behind

    def _load(self, head: Head) -> bool:
        """Load the graph or set it aside. Returns False if `head` has turned out to be outdated."""
        self.server.kernels.wait()
        try:
            self.loaded = load(self.server, head)
        except Exception as error:
            if _is_temporary(error):
                raise
            retry_at = time.monotonic() + _SET_ASIDE_SECONDS
            self.failure = _LoadFailure(explain_failure(self.name, error), head.id, retry_at)
        return bool(self.loaded or self.failure)

    def _drop_failed(self) -> None:
        """Give up the graph in memory after the engine has failed in a write, which may be half applied."""
        log.exception("The engine failed in a write to graph %s.", self.name)
        self.server.metrics.engine_failures.inc()
        failed = self.loaded
        self.unload()
        if failed and not failed.stored:
            self.loaded = failed  # so that it is listed, and can be deleted
            failed.due = None
            self.failure = _LoadFailure(
                f"the engine failed in a write to graph {self.name!r}, which has no log to rebuild it from: "
                "delete the graph and load it again"
            )


def _is_temporary(error: Exception) -> bool:
    return isinstance(error, StoreError | NotReadyError) and not isinstance(error, DamageError)
