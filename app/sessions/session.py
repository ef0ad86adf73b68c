"""One name, and the graph that goes by it: made, loaded, kept current with the store, and dropped."""

import logging
import time
import uuid
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import core
from app.errors import DamageError, GraphFailedError, NotReadyError, StoreError, UnknownGraphError
from app.feed import Feed
from app.sessions.loaded_graph import Held, Reply
from app.sessions.loading import catch_up, explain_failure, load
from app.sessions.rules import check_fixed, check_levels
from app.sessions.server_context import Shared
from app.sessions.write_log import MemoryLog, StoredLog
from app.store.interface import Head, Receipt, Store, Tail
from app.store.records import encode_snapshot, encode_summary
from core.errors import VersionConflictError

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch

log = logging.getLogger("livecut")

EXPIRY_SECONDS = 0.1  # how late an idle graph's weight may expire
_RETRY_SECONDS = 1
_SET_ASIDE_SECONDS = 60


class _Failure(NamedTuple):
    message: str
    graph: int | None = None  # in the store
    until: float = 0.0


def check_version(version: int, if_version: int | None) -> None:
    if if_version is not None and if_version != version:
        raise VersionConflictError(f"the graph is at version {version}, not {if_version}: read it afresh")


def unknown_graph(name: str) -> UnknownGraphError:
    return UnknownGraphError(f"there is no graph {name!r}: create it with PUT /v1/graphs/{name}")


def new_uid() -> str:
    return uuid.uuid4().hex


class Session:
    """For use in the name's lane, though anyone may look at `held`, `failure` and `in_doubt`."""

    def __init__(self, name: str, shared: Shared) -> None:
        self.name = name
        self.shared = shared
        self.feed = Feed()
        self.held: Held | None = None
        self.failure: _Failure | None = None
        self.current = False  # whether the store is known to hold nothing newer
        self.in_doubt = False  # whether it may hold a write that was answered with its error
        self._refused = False  # whether the log has just refused an append

    @property
    def exists(self) -> bool:
        self.refresh()
        return bool(self.held or self.failure)

    @property
    def uid(self) -> str:
        return self.require().uid

    @property
    def description(self) -> Reply:
        return self.require().description

    def require(self) -> Held:
        self.refresh()
        if self.failure:
            raise GraphFailedError(self.failure.message)
        if self.held is None:
            raise unknown_graph(self.name)
        return self.held

    def graph(self, if_version: int | None = None) -> "LiveGraph":
        """For reading."""
        if (due := self.require().due) is not None and due + EXPIRY_SECONDS <= time.time():
            self.expire()
        graph = self.require().graph
        check_version(graph.version, if_version)
        return graph

    def new_graph(self, settings: Mapping[str, Any]) -> "LiveGraph":
        check_levels(self.shared.settings, settings.get("alphas"))
        self.shared.engine.wait()
        return core.LiveGraph(**settings)

    def create(self, settings: Mapping[str, Any], memory_only: bool = False) -> bool:
        """Whether the graph is new. One that exists stays as it is."""
        graph = self.new_graph(settings)
        while not self.exists:
            if self.adopt(Held(self.name, new_uid(), graph, Feed()), (), memory_only):
                return True
        check_fixed(self.name, self.graph(), settings)
        return False

    def adopt(self, held: Held, receipts: Sequence[Receipt], memory_only: bool = False) -> bool:
        """Give a new graph the name. False if another server has just taken it."""
        shared = self.shared
        version = held.graph.version
        self.current = False
        with shared.room_for(self.name):
            if shared.store and not memory_only:
                tail = Tail(version, encode_snapshot(held.uid, held.graph.snapshot()), [])
                summary = encode_summary(held.description, held.due)
                if (graph := shared.store.create(self.name, held.uid, summary, tail, receipts)) is None:
                    return False
                held.log = StoredLog(shared, graph, held.uid, version)
            else:
                held.log = MemoryLog(shared.settings.key_seconds)
                held.log.append((), receipts)
        if not held.stored:
            shared.unstored.add(self.name)
        self.held, self.feed, self.current = held, held.feed, True
        return True

    def delete(self, if_version: int | None) -> None:
        """Needs no more than the graph's row, so a damaged graph can be deleted."""
        if store := self._store():
            self.current = False
            if (head := store.head(self.name)) is None:
                raise unknown_graph(self.name)
            check_version(head.version, if_version)
            if not store.delete(head.id, if_version):
                raise VersionConflictError(
                    f"the graph has moved on from version {if_version}: read it afresh"
                )
        elif self.held:
            check_version(self.held.description["version"], if_version)
            self.shared.unstored.discard(self.name)
        else:
            raise unknown_graph(self.name)
        self.unload()

    def unload(self) -> None:
        self.held = None
        self.failure = None
        self.current = False
        self.feed.close()

    def log_and_apply(self, batches: Sequence["Batch"], receipts: Sequence[Receipt]) -> list[Reply]:
        """The replies to the waiting batches, or none if the log refuses them."""
        held = self.held
        self.current = False
        assert held
        try:
            self.current = held.log.append(batches, receipts)
        except StoreError:
            self.in_doubt = True
            raise
        finally:
            if not self.current:
                held.graph.abandon()
        if not self.current:
            self._refused = True
            return []
        replies: list[Reply] = []
        try:
            for batch in batches:
                replies.append(held.commit(batch))
            held.describe()
            held.tend(self.shared.settings.snapshot_events)
        except Exception:
            self._drop_failed(held)
            del held
            rebuilt = self.require()
            replies += (
                rebuilt.reply_to(each.version, each.applied, each.rounded) for each in batches[len(replies) :]
            )
        for reply in replies:
            self.shared.metrics.count_write(reply["applied"], reply["flows"])
        return replies

    def expire(self) -> None:
        """Take off the weight that is due by the server's clock, unless another server just has."""
        while (held := self.require()).due is not None:
            batch = held.graph.check((), now := time.time())
            if not batch.expired:
                held.graph.abandon()
                return
            try:
                if self.log_and_apply([batch], ()):
                    return
            except StoreError:  # reads go on
                held.due = now + _RETRY_SECONDS
                return

    def refresh(self) -> None:
        if (self.current and not self.failure) or (store := self._store()) is None:
            return
        head = store.head(self.name)
        held = self.held
        failure = self.failure
        if self._refused and held and head and head.version != held.graph.version:
            self.shared.metrics.conflicts.inc()
        self._refused = False
        if failure and not (head and head.id == failure.graph and time.monotonic() < failure.until):
            self.unload()
        if held and (stored := held.stored):
            try:
                if not (head and head.id == stored.id and catch_up(held, stored, head)):
                    self.unload()
            except Exception as error:
                if _is_passing(error):
                    raise
                self._drop_failed(held)
        del held  # so that it is not in memory twice
        if head and not (self.held or self.failure):
            self._load(head)
        self.current = True
        self.in_doubt = False

    def _store(self) -> Store | None:
        return None if self.held and not self.held.stored else self.shared.store

    def _load(self, head: Head) -> None:
        self.shared.engine.wait()
        try:
            self.held = load(self.shared, head, self.feed)
        except Exception as error:
            self.unload()
            if _is_passing(error):
                raise
            until = time.monotonic() + _SET_ASIDE_SECONDS
            self.failure = _Failure(explain_failure(self.name, error), head.id, until)

    def _drop_failed(self, held: Held) -> None:
        """After the engine has failed in a write, which may be half applied."""
        log.exception("The engine failed in a write to graph %s.", self.name)
        self.shared.metrics.engine_failures.inc()
        self.unload()
        if not held.stored:
            self.held = held
            held.due = None
            self.failure = _Failure(
                f"the engine failed in a write to graph {self.name!r}, which has no log to rebuild it from: "
                "delete the graph and load it again"
            )


def _is_passing(error: Exception) -> bool:
    return isinstance(error, StoreError | NotReadyError) and not isinstance(error, DamageError)
