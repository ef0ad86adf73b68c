"""Runs blocking jobs off the event loop: one after another within a lane, lanes side by side.

A busy lane has a thread to itself and a waiting job has none, so no lane ever waits for another. A lane
moves on when its job ends, not when the caller stops waiting. All bookkeeping happens on the loop.
"""

import asyncio
import threading
from collections import deque
from collections.abc import Callable, Sequence
from queue import SimpleQueue
from typing import Any, NamedTuple, TypeAlias, TypeVar

Result = TypeVar("Result")
Item = TypeVar("Item")

_SPARE_THREADS = 16
MOST_TOGETHER = 64


class _Job(NamedTuple):
    work: Callable[[str, list[Any]], Sequence[Any]]
    item: Any
    future: asyncio.Future[Any]


_Inbox: TypeAlias = SimpleQueue[tuple[str, list[_Job]] | None]


def _call(_: str, works: list[Callable[[], Any]]) -> list[Any]:
    return [works[0]()]


class Lanes:
    def __init__(self, on_idle: Callable[[str], None] = lambda _: None) -> None:
        """`on_idle` is told each lane that has run out of jobs."""
        self._on_idle = on_idle
        self._waiting: dict[str, deque[_Job]] = {}  # an entry per busy lane
        self._spare: list[_Inbox] = []

    @property
    def busy(self) -> bool:
        return bool(self._waiting)

    def is_busy(self, lane: str) -> bool:
        return lane in self._waiting

    def run(self, lane: str, work: Callable[[], Result]) -> asyncio.Future[Result]:
        """Cancelling the future drops the job only if it has not begun."""
        return self.run_together(lane, _call, work)

    def run_together(
        self, lane: str, work: Callable[[str, list[Item]], Sequence[Result | Exception]], item: Item
    ) -> asyncio.Future[Result]:
        """Items that wait next to each other for the same `work` go to one call, with an outcome each."""
        job = _Job(work, item, asyncio.get_running_loop().create_future())
        if lane in self._waiting:
            self._waiting[lane].append(job)
        else:
            inbox = self._spare.pop() if self._spare else self._start_thread()
            self._waiting[lane] = deque()
            inbox.put((lane, [job]))
        return job.future

    def close(self) -> None:
        while self._spare:
            self._spare.pop().put(None)

    def _start_thread(self) -> _Inbox:
        inbox: _Inbox = SimpleQueue()
        threading.Thread(target=self._serve, args=(inbox,), name="livecut-lane", daemon=True).start()
        return inbox

    def _serve(self, inbox: _Inbox) -> None:
        while self._serve_one(inbox):
            pass

    def _serve_one(self, inbox: _Inbox) -> bool:
        """A call per job, so that an idle thread holds on to no request or reply."""
        message = inbox.get()
        if message is None:
            return False
        lane, jobs = message
        try:
            outcomes = jobs[0].work(lane, [job.item for job in jobs])
        except Exception as error:
            outcomes = [error] * len(jobs)
        try:
            jobs[0].future.get_loop().call_soon_threadsafe(self._finish, inbox, lane, jobs, outcomes)
        except RuntimeError:  # the loop has closed
            return False
        return True

    def _finish(self, inbox: _Inbox, lane: str, jobs: list[_Job], outcomes: Sequence[Any]) -> None:
        for job, outcome in zip(jobs, outcomes, strict=True):
            _settle(job.future, outcome)
        if following := _take_next(self._waiting[lane]):
            inbox.put((lane, following))
            return
        del self._waiting[lane]
        if len(self._spare) < _SPARE_THREADS:
            self._spare.append(inbox)
        else:
            inbox.put(None)
        self._on_idle(lane)


def _settle(future: asyncio.Future[Any], outcome: Any) -> None:
    if future.cancelled():
        return
    if not isinstance(outcome, Exception):
        future.set_result(outcome)
    elif isinstance(outcome, StopIteration):  # which a future refuses to carry
        future.set_exception(RuntimeError(outcome).with_traceback(outcome.__traceback__))
    else:
        future.set_exception(outcome)


def _take_next(waiting: deque[_Job]) -> list[_Job]:
    jobs: list[_Job] = []
    while waiting and len(jobs) < MOST_TOGETHER:
        if jobs and (jobs[0].work is _call or waiting[0].work != jobs[0].work):
            break
        if not (job := waiting.popleft()).future.cancelled():
            jobs.append(job)
    return jobs
