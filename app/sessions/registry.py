"""All sessions of a server, and the way into their lanes. For use on the event loop."""

import asyncio
import time
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from functools import partial
from typing import TypeVar

from app.errors import BusyError, NotReadyError
from app.runtime.kernels import SMALL_GRAPH
from app.runtime.metrics import GraphFigures
from app.runtime.settings import Settings
from app.sessions.background_queries import Job
from app.sessions.catalog import Catalog
from app.sessions.lanes import Lanes, Steps
from app.sessions.loaded_graph import Reply
from app.sessions.maintenance import Maintenance
from app.sessions.repeats import RequestIdentity
from app.sessions.server_context import ServerContext
from app.sessions.session import Session
from app.sessions.write_context import WriteCheck, WriteRequest
from app.sessions.writing import Outcome, write_all
from app.store import Store

Result = TypeVar("Result")

_ANONYMOUS = RequestIdentity()
# For a thread that another graph is using. A replica shares none, as all its jobs wait for the database.
_PATIENCE_SECONDS = 0.005


class Sessions:
    """Keeps a session for each name whose graph is in memory, or whose lane has work."""

    def __init__(self, settings: Settings | None = None, store: Store | None = None) -> None:
        self._server = ServerContext(settings or Settings(), store)
        self.settings = self._server.settings
        self.metrics = self._server.metrics
        self.kernels = self._server.kernels
        self.lanes = Lanes(self._on_idle, 0 if self._server.is_replica else _PATIENCE_SECONDS)
        self._sessions: dict[str, Session] = {}
        self._unanswered_writes: Counter[str] = Counter()
        self._maintenance = Maintenance(self._server, self._sessions, self.lanes)
        self.catalog = Catalog(store, self._sessions, self.run)
        self.metrics.watch_graphs(self._figures)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Load the kernels and run the work in the background. At the end, store what that has left."""
        snapshot_writer = self._server.snapshot_writer
        self.kernels.start()
        if snapshot_writer:
            snapshot_writer.start()
        try:
            async with self._maintenance.running():
                yield
        finally:
            self.lanes.close()
            self.catalog.close()
            self._server.background.close()
            if snapshot_writer:
                await asyncio.to_thread(snapshot_writer.close)

    async def check_ready(self) -> None:
        """Raise `NotReadyError` or `StoreError` unless graphs can be served."""
        self.kernels.check()
        await self.catalog.check()
        compiling = self.kernels.compiling
        if compiling and await self.catalog.largest_stored_size() > SMALL_GRAPH:
            raise NotReadyError(
                "the engine is being compiled for this server's large graphs: "
                f"{compiling['done']} of {compiling['total']} kernels are done"
            )

    def run(self, name: str, job: Callable[[Session], Result]) -> Awaitable[Result]:
        """Run `job` in the name's lane. It sees every write that any server acknowledged before this call."""
        session = self._session(name)

        def work() -> Result:
            session.begin_job()
            return job(session)

        return self.lanes.run(name, work)

    async def run_in_background(self, name: str, prepare: Callable[[Session], Job[Result]]) -> Result:
        """Run `prepare` in the name's lane, and then the job that it returns outside of it.

        The job stops when the caller is cancelled, or with `UnknownGraphError` when the graph is deleted.
        """
        uid, size = await self.run(name, _uid_and_size)
        return await self._server.background.run(uid, size, partial(self.run, name, prepare))

    async def write(
        self,
        name: str,
        check: WriteCheck,
        identity: RequestIdentity = _ANONYMOUS,
        alone: bool = False,
        may_create: bool = False,
    ) -> Reply:
        """Check, log and apply a write, and return its reply. Raises `BusyError` if too many are waiting.

        A write that may take long should go `alone`, so that it holds up no reply to an earlier one.
        """
        if self._unanswered_writes[name] >= self.settings.max_waiting_writes:
            raise BusyError(self.settings.past("max_waiting_writes", f"too many writes wait for {name!r}"))
        self._session(name)
        self._unanswered_writes[name] += 1
        request = WriteRequest(check, identity, may_create)
        try:
            work = partial(self._write_all, alone=True) if alone else self._write_all
            return await self.lanes.run_together(name, work, request)
        finally:
            _count_down(self._unanswered_writes, name)

    @contextmanager
    def following(self, name: str) -> Iterator[None]:
        """Count an open event stream. Raises `BusyError` if there are too many.

        Its graph stays in memory meanwhile, and its feed keeps up with other servers' writes.
        """
        streams = self._maintenance.streams
        if streams.total() >= self.settings.max_streams:
            raise BusyError(self.settings.past("max_streams", "too many event streams are open"))
        streams[name] += 1
        try:
            with self.metrics.streams.track_inprogress():
                yield
        finally:
            _count_down(streams, name)

    def end_streams(self) -> None:
        for name in self._maintenance.streams:
            session = self._sessions.get(name)
            if session and (loaded := session.loaded):
                loaded.feed.close()

    def _session(self, name: str) -> Session:
        if name not in self._sessions:
            self._sessions[name] = Session(name, self._server)
        self._maintenance.last_used[name] = time.monotonic()
        return self._sessions[name]

    def _write_all(
        self, name: str, writes: Sequence[WriteRequest], alone: bool = False
    ) -> Steps[list[Outcome]]:
        """Runs in the lane. A wrong presumption costs a second check, which is too much for a large write."""
        session = self._sessions[name]
        needs_store = self._server.is_replica or any(write.identity.key for write in writes)
        session.begin_job(may_presume=needs_store and not alone)
        return (yield from write_all(session, writes))

    def _on_idle(self, name: str) -> None:
        session = self._sessions[name]
        if session.loaded or session.failure:
            self._maintenance.schedule_expiry(session)
        else:
            del self._sessions[name]
            self._maintenance.forget(name)

    def _figures(self) -> Iterator[GraphFigures]:
        for name, session in self._sessions.items():
            if loaded := session.loaded:
                description = loaded.description
                log_lag = description["version"] - loaded.stored.snapshot_version if loaded.stored else 0
                yield GraphFigures(
                    vertices=description["vertices"],
                    edges=description["edges"],
                    levels=len(description["alphas"]),
                    log_lag_writes=max(0, log_lag),
                    waiting_writes=self._unanswered_writes[name],
                )


def _uid_and_size(session: Session) -> tuple[str, int]:
    loaded = session.require()
    return loaded.uid, loaded.size


def _count_down(counts: Counter[str], name: str) -> None:
    if counts[name] > 1:
        counts[name] -= 1
    else:
        counts.pop(name)
