"""What happens to graphs between requests: windows expire, feeds follow other servers, memory is freed."""

import asyncio
import itertools
import logging
import time
from collections import Counter
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from functools import partial
from typing import NamedTuple

from app.errors import StoreError
from app.sessions.lanes import Lanes
from app.sessions.memory import budget_bytes, estimated_bytes
from app.sessions.server_context import ServerContext
from app.sessions.session import EXPIRY_SECONDS, Session
from app.store.interface import Head, Store
from core.errors import LiveCutError

log = logging.getLogger("livecut")

_ROUND_SECONDS = 1
_ROUNDS_PER_FULL_POLL = 30
_FORGET_NAMES_SECONDS = 600
_LONGEST_TIMER_SECONDS = 60  # so that a clock that is set forward is noticed
_IDLE_SECONDS = 1
_BYTES_PER_IDLE_SECOND = 10_000_000  # the graph used last stays about ten times as long as it takes to load


class _ExpiryTimer(NamedTuple):
    due: float  # epoch seconds
    handle: asyncio.TimerHandle


class Maintenance:
    """For use on the event loop."""

    def __init__(self, server: ServerContext, sessions: Mapping[str, Session], lanes: Lanes) -> None:
        self.streams: Counter[str] = Counter()  # the open event streams of each name
        self.last_used: dict[str, float] = {}  # when each session last had a request
        self._server = server
        self._sessions = sessions
        self._lanes = lanes
        self._timers: dict[str, _ExpiryTimer] = {}
        self._refresh_waiting: set[str] = set()
        self._store_calls = Lanes()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        store = self._server.store
        loop = asyncio.get_running_loop()

        def on_change(store_ids: set[int]) -> None:
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(self._refresh_changed, store_ids)

        tasks = [asyncio.create_task(self._forget_old_names())]
        if store:
            tasks.append(asyncio.create_task(self._keep_budget()))
        if store and store.shared:
            store.listen(on_change)
            tasks.append(asyncio.create_task(self._poll(store)))
        try:
            yield
        finally:
            for task in tasks:
                task.cancel()
            for name in list(self._timers):
                self.forget(name)
            self._store_calls.close()

    def schedule_expiry(self, session: Session) -> None:
        """Set the timer for the next weight that the server's clock takes off an idle graph."""
        due = session.loaded.due if session.loaded else None
        if due is None:
            return
        if timer := self._timers.get(session.name):
            if timer.due <= due:
                return
            timer.handle.cancel()
        delay = min(max(due - time.time(), EXPIRY_SECONDS), _LONGEST_TIMER_SECONDS)
        handle = asyncio.get_running_loop().call_later(delay, self._on_timer, session)
        self._timers[session.name] = _ExpiryTimer(due, handle)

    def forget(self, name: str) -> None:
        """Drop what is kept for a session that has ended."""
        self.last_used.pop(name, None)
        if timer := self._timers.pop(name, None):
            timer.handle.cancel()

    def _on_timer(self, session: Session) -> None:
        del self._timers[session.name]
        self._start(session, _expire)

    def _start(self, session: Session, job: Callable[[Session], None]) -> None:
        self._lanes.run(session.name, partial(_run_unattended, job, session))

    async def _forget_old_names(self) -> None:
        server = self._server
        while True:
            await asyncio.sleep(_FORGET_NAMES_SECONDS)
            before = int(time.time()) - server.settings.key_seconds
            with suppress(StoreError):
                await self._store_calls.run("names", partial(server.names.forget_names, before))

    async def _keep_budget(self) -> None:
        budget = budget_bytes(self._server.settings)
        while True:
            await asyncio.sleep(_ROUND_SECONDS)
            sizes = {}
            for name, session in self._sessions.items():
                if loaded := session.loaded:
                    if not (session.failure or self._lanes.is_busy(name)):  # so no thread is using the engine
                        loaded.proof_bytes = loaded.graph.proof_bytes
                    sizes[name] = estimated_bytes(loaded)
            excess = sum(sizes.values()) - budget
            if excess > 0:
                self._evict(sizes, excess)

    def _evict(self, sizes: Mapping[str, int], excess: int) -> None:
        """Unload idle graphs until `excess` bytes are free. Those used longest ago go first."""
        now = time.monotonic()
        names = sorted(sizes, key=self.last_used.__getitem__)
        for name in names:
            session = self._sessions[name]
            patience = _IDLE_SECONDS + (sizes[name] / _BYTES_PER_IDLE_SECOND if name == names[-1] else 0)
            if excess <= 0 or now < self.last_used[name] + patience:
                return
            in_use = name in self.streams or self._lanes.is_busy(name)
            if not in_use and session.loaded and session.loaded.stored:
                self._start(session, Session.unload)
                self._server.metrics.evictions.inc()
                excess -= sizes[name]

    def _refresh_changed(self, store_ids: set[int]) -> None:
        """Refresh those graphs with open streams that another server has changed."""
        for name in self.streams:
            session = self._sessions.get(name)
            loaded = session.loaded if session else None
            if session and loaded and loaded.stored and loaded.stored.id in store_ids:
                self._refresh(session)

    def _refresh(self, session: Session) -> None:
        def refresh(_: Session) -> None:
            self._refresh_waiting.discard(session.name)
            session.begin_job()
            session.refresh()

        if session.name not in self._refresh_waiting:
            self._refresh_waiting.add(session.name)
            self._start(session, refresh)

    async def _poll(self, store: Store) -> None:
        """Make up for lost notifications. Now and then, also unload graphs that are gone or far behind."""
        for number in itertools.count(1):
            await asyncio.sleep(_ROUND_SECONDS)
            if names := list(self.streams if number % _ROUNDS_PER_FULL_POLL else self._sessions):
                with suppress(StoreError):
                    heads = await self._store_calls.run("poll", partial(store.heads, names))
                    self._compare(names, {head.id: head for head in heads})

    def _compare(self, names: list[str], heads: Mapping[int, Head]) -> None:
        for name in names:
            session = self._sessions.get(name)
            loaded = session.loaded if session else None
            if not (session and loaded and loaded.stored) or self._lanes.is_busy(name):
                continue
            head = heads.get(loaded.stored.id)
            version = loaded.description["version"]
            if name in self.streams:
                if head is None or head.version > version:
                    self._refresh(session)
            elif head is None or head.snapshot_version > version:
                self._start(session, Session.unload)


def _expire(session: Session) -> None:
    if session.loaded:
        session.expire()


def _run_unattended(job: Callable[[Session], None], session: Session) -> None:
    """Run a job that nobody waits for. The next request meets whatever refused it."""
    try:
        job(session)
    except LiveCutError:
        pass
    except Exception:
        log.exception("The maintenance of graph %s failed.", session.name)
