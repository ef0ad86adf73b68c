"""All sessions of a server, and the way into their lanes. For use on the event loop."""

import asyncio
import time
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from functools import partial
from typing import TypeVar

from app.errors import BusyError
from app.runtime.metrics import GraphFigures
from app.runtime.settings import Settings
from app.sessions.catalog import Catalog
from app.sessions.lanes import Lanes
from app.sessions.loaded_graph import Reply
from app.sessions.maintenance import Upkeep
from app.sessions.server_context import Shared
from app.sessions.session import Session
from app.sessions.write_context import Check, Key, Write
from app.sessions.writing import Outcome, write_all
from app.store import Store

Result = TypeVar("Result")


class Sessions:
    """A session is kept while it has a graph in memory or its lane has work."""

    def __init__(self, settings: Settings | None = None, store: Store | None = None) -> None:
        self._shared = shared = Shared(settings or Settings(), store)
        self.settings = shared.settings
        self.metrics = shared.metrics
        self.engine = shared.engine
        self.lanes = Lanes(self._on_idle)
        self._contested = bool(store and store.shared)
        self._sessions: dict[str, Session] = {}
        self._writes: Counter[str] = Counter()  # unanswered
        self._upkeep = Upkeep(shared, self._sessions, self.lanes)
        self._catalog = Catalog(store, self._sessions, self.run)
        self.describe = self._catalog.describe
        self.describe_all = self._catalog.describe_all
        self.metrics.watch_graphs(self._figures)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Starts the engine and the work in the background, and at the end stores what that has left."""
        keeper = self._shared.keeper
        self.engine.start()
        if keeper:
            keeper.start()
        try:
            async with self._upkeep.running():
                yield
        finally:
            self.lanes.close()
            self._catalog.close()
            if keeper:
                await asyncio.to_thread(keeper.close)

    async def check_ready(self) -> None:
        self.engine.check()
        await self._catalog.check()

    def run(self, name: str, job: Callable[[Session], Result]) -> Awaitable[Result]:
        """`job` sees every write that any server had acknowledged before this call."""
        session = self._session(name)

        def work() -> Result:
            session.current &= not self._contested
            return job(session)

        return self.lanes.run(name, work)

    async def write(self, name: str, check: Check, key: Key | None = None, alone: bool = False) -> Reply:
        """A write that may take long should go `alone`, so that it holds up no reply to an earlier one."""
        if self._writes[name] >= self.settings.max_waiting_writes:
            raise BusyError(self.settings.past("max_waiting_writes", f"too many writes wait for {name!r}"))
        self._session(name)
        self._writes[name] += 1
        try:
            work = partial(self._write_all, presume=False) if alone else self._write_all
            return await self.lanes.run_together(name, work, Write(check, key))
        finally:
            _count_down(self._writes, name)

    @contextmanager
    def following(self, name: str) -> Iterator[None]:
        """Keeps the graph in memory, and its feed up with other servers' writes."""
        self._upkeep.followed[name] += 1
        try:
            yield
        finally:
            _count_down(self._upkeep.followed, name)

    def end_streams(self) -> None:
        for name in self._upkeep.followed:
            if session := self._sessions.get(name):
                session.feed.history.close()

    def _session(self, name: str) -> Session:
        if name not in self._sessions:
            self._sessions[name] = Session(name, self._shared)
        self._upkeep.used[name] = time.monotonic()
        return self._sessions[name]

    def _write_all(self, name: str, writes: Sequence[Write], presume: bool = True) -> list[Outcome]:
        """Runs in the lane. Where this server has been the only writer, it saves asking the store."""
        session = self._sessions[name]
        held = session.held if presume and session.current else None
        presumed = bool(held and held.stored and not (held.contested or held.repeating))
        if self._contested:
            session.current = presumed
        return write_all(session, writes, presumed and (self._contested or any(each.key for each in writes)))

    def _on_idle(self, name: str) -> None:
        session = self._sessions[name]
        if session.held or session.failure:
            self._upkeep.rest(session)
        else:
            del self._sessions[name]
            self._upkeep.forget(name)

    def _figures(self) -> Iterator[GraphFigures]:
        for name, session in self._sessions.items():
            if held := session.held:
                graph = held.description
                lag = max(0, graph["version"] - held.stored.snapshot_version) if held.stored else 0
                yield GraphFigures(
                    graph["vertices"], graph["edges"], len(graph["alphas"]), lag, self._writes[name]
                )


def _count_down(counts: Counter[str], name: str) -> None:
    if counts[name] > 1:
        counts[name] -= 1
    else:
        counts.pop(name)
