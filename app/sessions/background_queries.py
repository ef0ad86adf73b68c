"""Runs queries that may take long on copies of graphs, so that writes go on.

A query starts at once. The few that have run least so far go on, and the others pause at their next report
of progress. So a short query never waits for the end of long ones, and those leave time for requests.
"""

import asyncio
import math
import threading
import time
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from dataclasses import dataclass
from functools import partial
from itertools import count
from operator import attrgetter
from typing import TypeAlias, TypeVar
from weakref import WeakValueDictionary

from app.errors import UnknownGraphError
from app.sessions.lanes import Lanes
from core.model.progress import Progress

Result = TypeVar("Result")
Job: TypeAlias = Callable[[Progress], Result]
"""Work that needs no graph's lane. It calls its argument often, which raises if the work is to stop."""

MOST_RUNNING = 4
_FIRST_TURN_SECONDS = 0.1
_COPIES_PER_GRAPH = 3
_LARGE_COPIES = 4
_LARGE_SIZE = 1_000_000  # vertices and edges


@dataclass(eq=False)
class _RunningQuery:
    """`turns` counts the turns that it has used up. Each is twice as long as the one before."""

    uid: str  # of its graph
    turns: float = math.inf  # until it has its copy
    turn_left: float = _FIRST_TURN_SECONDS
    resumed: float = 0.0  # on the monotonic clock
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
                return await self._lanes.run(lane, partial(self._work, query, job))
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

    def _work(self, query: _RunningQuery, job: Job[Result]) -> Result:
        query.turns = 0
        query.resumed = time.monotonic()
        return job(lambda _: self._wait_for_turn(query))

    def _may_run(self, query: _RunningQuery) -> bool:
        return query in sorted(self._queries, key=attrgetter("turns"))[:MOST_RUNNING]

    def _wait_for_turn(self, query: _RunningQuery) -> None:
        with self._changed:
            query.turn_left -= time.monotonic() - query.resumed
            if query.turn_left <= 0:
                query.turns += 1
                query.turn_left = _FIRST_TURN_SECONDS * 2**query.turns
                self._changed.notify_all()
            self._changed.wait_for(lambda: query.stop_with or self._may_run(query))
            query.resumed = time.monotonic()
        if stop := query.stop_with:
            raise type(stop)(*stop.args)  # a new one, so that no cycle keeps the graph's copy alive
