"""Runs queries that may take long on copies of graphs, so that writes go on.

A query starts at once. Only the newest few run, and the others pause at their next report of progress. So a
short query never waits for long ones, and the long ones together leave processor time for requests.
"""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from dataclasses import dataclass
from itertools import count
from typing import TypeAlias, TypeVar
from weakref import WeakValueDictionary

from app.errors import UnknownGraphError
from app.sessions.lanes import Lanes
from core.model.progress import Progress

Result = TypeVar("Result")
Job: TypeAlias = Callable[[Progress], Result]
"""Work that needs no graph's lane. It calls its argument often, which raises if the work is to stop."""

MOST_RUNNING = 4
_COPIES_PER_GRAPH = 3
_LARGE_COPIES = 4
_LARGE_SIZE = 1_000_000  # vertices and edges


@dataclass(eq=False)
class _RunningQuery:
    uid: str  # of its graph
    stop_with: Exception | None = None


class BackgroundQueries:
    """`run` is for the event loop. Any thread may call `stop`."""

    def __init__(self) -> None:
        self._queries: list[_RunningQuery] = []  # the oldest first
        self._changed = threading.Condition()
        self._copies_of: WeakValueDictionary[str, asyncio.Semaphore] = WeakValueDictionary()
        self._large_copies = asyncio.Semaphore(_LARGE_COPIES)
        self._lanes = Lanes()
        self._lane_numbers = count()

    async def run(self, uid: str, size: int, prepare: Callable[[], Awaitable[Job[Result]]]) -> Result:
        """Wait until there is room for a copy of the graph, have `prepare` make it, and run the job.

        `size` counts the graph's vertices and edges. The job stops when the caller is cancelled. Raises
        `UnknownGraphError` if the graph is deleted meanwhile.
        """
        async with AsyncExitStack() as room:
            await room.enter_async_context(
                self._copies_of.setdefault(uid, asyncio.Semaphore(_COPIES_PER_GRAPH))
            )
            if size >= _LARGE_SIZE:
                await room.enter_async_context(self._large_copies)
            query = _RunningQuery(uid)
            with self._changed:
                self._queries.append(query)
            try:
                job = await prepare()
                lane = str(next(self._lane_numbers))
                return await self._lanes.run(lane, lambda: job(lambda _: self._wait_for_turn(query)))
            finally:
                with self._changed:
                    query.stop_with = UnknownGraphError("nobody waits for the query")
                    self._queries.remove(query)
                    self._changed.notify_all()

    def stop(self, uid: str) -> None:
        """Stop the queries of a graph that has been deleted."""
        with self._changed:
            for query in self._queries:
                if query.uid == uid:
                    query.stop_with = UnknownGraphError("the graph was deleted while it was being read")
            self._changed.notify_all()

    def close(self) -> None:
        self._lanes.close()

    def _wait_for_turn(self, query: _RunningQuery) -> None:
        with self._changed:
            self._changed.wait_for(lambda: query.stop_with or query in self._queries[-MOST_RUNNING:])
        if stop := query.stop_with:
            raise type(stop)(*stop.args)  # a new one, so that no cycle keeps the graph's copy alive
