"""What happens to graphs between requests: windows expire, feeds follow other servers, memory is freed."""

import asyncio
import itertools
import logging
import time
from collections import Counter
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, suppress
from functools import partial

from app.errors import StoreError
from app.sessions.lanes import Lanes
from app.sessions.memory import budget_bytes, estimated_bytes
from app.sessions.server_context import Shared
from app.sessions.session import EXPIRY_SECONDS, Session
from app.store.interface import Head, Store
from core.errors import LiveCutError

log = logging.getLogger("livecut")

_ROUND_SECONDS = 1
_ROUNDS_PER_SWEEP = 30
_LONGEST_TIMER_SECONDS = 60  # so that a clock that is set forward is noticed
_IDLE_SECONDS = 1
_BYTES_PER_IDLE_SECOND = 10_000_000  # the graph used last stays about ten times as long as it takes to load


class Upkeep:
    """For use on the event loop."""

    def __init__(self, shared: Shared, sessions: Mapping[str, Session], lanes: Lanes) -> None:
        self.followed: Counter[str] = Counter()  # open streams
        self.used: dict[str, float] = {}  # when each session last had a request
        self._shared = shared
        self._sessions = sessions
        self._lanes = lanes
        self._timers: dict[str, tuple[float, asyncio.TimerHandle]] = {}
        self._refreshing: set[str] = set()  # whose refresh has not begun yet
        self._errands = Lanes()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        store = self._shared.store
        loop = asyncio.get_running_loop()
        tasks = []

        def tell(graphs: set[int]) -> None:
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(self._on_change, graphs)

        if store:
            tasks.append(asyncio.create_task(self._keep_budget()))
        if store and store.shared:
            store.listen(tell)
            tasks.append(asyncio.create_task(self._poll(store)))
        try:
            yield
        finally:
            for task in tasks:
                task.cancel()
            for name in list(self._timers):
                self.forget(name)
            self._errands.close()

    def rest(self, session: Session) -> None:
        """The session's lane has run out of jobs."""
        if (due := session.held.due if session.held else None) is None:
            return
        if timer := self._timers.get(session.name):
            if timer[0] <= due:
                return
            timer[1].cancel()
        delay = min(max(due - time.time(), EXPIRY_SECONDS), _LONGEST_TIMER_SECONDS)
        self._timers[session.name] = due, asyncio.get_running_loop().call_later(delay, self._expire, session)

    def forget(self, name: str) -> None:
        self.used.pop(name, None)
        if timer := self._timers.pop(name, None):
            timer[1].cancel()

    def _expire(self, session: Session) -> None:
        del self._timers[session.name]
        self._start(session, _expire)

    def _start(self, session: Session, job: Callable[[Session], None]) -> None:
        self._lanes.run(session.name, partial(_quietly, job, session))

    async def _keep_budget(self) -> None:
        budget = budget_bytes(self._shared.settings)
        while True:
            await asyncio.sleep(_ROUND_SECONDS)
            sizes = {
                name: estimated_bytes(held) for name, each in self._sessions.items() if (held := each.held)
            }
            if (excess := sum(sizes.values()) - budget) > 0:
                self._evict(sizes, excess)

    def _evict(self, sizes: Mapping[str, int], excess: int) -> None:
        """Those used longest ago go first."""
        now = time.monotonic()
        names = sorted(sizes, key=self.used.__getitem__)
        for name in names:
            session = self._sessions[name]
            patience = _IDLE_SECONDS + (sizes[name] / _BYTES_PER_IDLE_SECOND if name == names[-1] else 0)
            if excess <= 0 or now < self.used[name] + patience:
                return
            if (
                session.held
                and session.held.stored
                and not (name in self.followed or self._lanes.is_busy(name))
            ):
                self._start(session, Session.unload)
                self._shared.metrics.evictions.inc()
                excess -= sizes[name]

    def _on_change(self, graphs: set[int]) -> None:
        for name in self.followed:
            held = session.held if (session := self._sessions.get(name)) else None
            if session and held and held.stored and held.stored.id in graphs:
                self._refresh(session)

    def _refresh(self, session: Session) -> None:
        def refresh(_: Session) -> None:
            self._refreshing.discard(session.name)
            session.current = False
            session.refresh()

        if session.name not in self._refreshing:
            self._refreshing.add(session.name)
            self._start(session, refresh)

    async def _poll(self, store: Store) -> None:
        """For lost notifications. Now and then it also drops graphs that are gone or have moved far on."""
        for number in itertools.count(1):
            await asyncio.sleep(_ROUND_SECONDS)
            if names := list(self.followed if number % _ROUNDS_PER_SWEEP else self._sessions):
                with suppress(StoreError):
                    heads = await self._errands.run("poll", partial(store.heads, names))
                    self._compare(names, {head.id: head for head in heads})

    def _compare(self, names: list[str], heads: Mapping[int, Head]) -> None:
        for name in names:
            held = session.held if (session := self._sessions.get(name)) else None
            if not (session and held and held.stored) or self._lanes.is_busy(name):
                continue
            head = heads.get(held.stored.id)
            version = held.description["version"]
            if name in self.followed:
                if head is None or head.version > version:
                    self._refresh(session)
            elif head is None or head.snapshot_version > version:
                self._start(session, Session.unload)


def _expire(session: Session) -> None:
    if session.held:
        session.expire()


def _quietly(job: Callable[[Session], None], session: Session) -> None:
    """Nobody waits for the job, and the next request meets whatever refused it."""
    try:
        job(session)
    except LiveCutError:
        pass
    except Exception:
        log.exception("The upkeep of graph %s failed.", session.name)
