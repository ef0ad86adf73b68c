"""Runs blocking jobs off the event loop: one after another within a lane, lanes side by side.

A lane moves on when its job ends, not when the caller stops waiting. All bookkeeping happens on the loop.

Handing the GIL from thread to thread costs more than a small write does. So lanes may share a thread: it
runs their jobs in turn, and the loop collects the outcomes together. A job that takes longer than
`patience` keeps that thread to itself, and the other lanes go on in another.
"""

import asyncio
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from queue import SimpleQueue
from typing import Any, NamedTuple, TypeAlias, TypeVar

Result = TypeVar("Result")
Item = TypeVar("Item")

_SPARE_THREADS = 16
MOST_TOGETHER = 64


Steps: TypeAlias = Generator[None, None, Result]
"""Work that yields where it may let other lanes go first. Its own lane stays reserved meanwhile."""


def run_steps(steps: Steps[Result]) -> Result:
    """Run the work to its end without a pause, and return its result."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


class _Job(NamedTuple):
    work: Callable[[str, list[Any]], Steps[Sequence[Any]]]
    item: Any
    future: asyncio.Future[Any]


class _JobGroup(NamedTuple):
    """The jobs of one lane that one call of their `work` does."""

    lane: str
    jobs: list[_Job]
    steps: Steps[Sequence[Any]]


@dataclass(eq=False)
class _Worker:
    """A thread. While it is idle it waits for an order: True to run ready jobs, and False to end."""

    orders: SimpleQueue[bool] = field(default_factory=SimpleQueue)
    last_start: float = 0.0  # of a step, on the monotonic clock


def _call(_: str, works: list[Callable[[], Any]]) -> Steps[list[Any]]:
    """The `work` of a job that is one plain call."""
    yield from ()
    return [works[0]()]


class Lanes:
    def __init__(self, on_idle: Callable[[str], None] = lambda _: None, patience: float = 0.0) -> None:
        """`on_idle` is told each lane that has run out of jobs.

        `patience` is how many seconds a lane waits for another's thread. With 0, no thread is shared.
        """
        self._on_idle = on_idle
        self._patience = patience
        self._waiting: dict[str, deque[_Job]] = {}  # an entry per busy lane
        self._idle: list[_Worker] = []
        self._awake: set[_Worker] = set()
        self._next_advance: asyncio.Handle | None = None
        self._closed = False
        # Shared with the workers.
        self._ready: deque[_JobGroup] = deque()
        self._done: deque[tuple[_JobGroup, Sequence[Any]]] = deque()

    @property
    def busy(self) -> bool:
        return bool(self._waiting)

    def is_busy(self, lane: str) -> bool:
        return lane in self._waiting

    def run(self, lane: str, work: Callable[[], Result]) -> asyncio.Future[Result]:
        """Return the future result of `work`. Cancelling it drops the job only while it waits in its lane."""
        return self.run_together(lane, _call, work)

    def run_together(
        self, lane: str, work: Callable[[str, list[Item]], Steps[Sequence[Result | Exception]]], item: Item
    ) -> asyncio.Future[Result]:
        """Items that wait next to each other for the same `work` go to one call, with an outcome each."""
        loop = asyncio.get_running_loop()
        job = _Job(work, item, loop.create_future())
        if lane in self._waiting:
            self._waiting[lane].append(job)
        else:
            self._waiting[lane] = deque()
            self._make_ready(lane, [job])
            if self._patience and self._next_advance is None:  # after the other requests that have just come
                self._next_advance = loop.call_soon(self._advance)
        return job.future

    def close(self) -> None:
        """End the threads as they fall idle."""
        self._closed = True
        while self._idle:
            self._idle.pop().orders.put(False)

    def _make_ready(self, lane: str, jobs: list[_Job]) -> None:
        self._ready.append(_JobGroup(lane, jobs, jobs[0].work(lane, [job.item for job in jobs])))
        if not self._patience:
            self._wake_worker()

    def _advance(self) -> None:
        """Hand out the outcomes that there are, and see to it that the ready jobs have a worker."""
        if self._next_advance:
            self._next_advance.cancel()
            self._next_advance = None
        while self._done:
            self._finish(*self._done.popleft())
        loop = asyncio.get_running_loop()
        if self._ready and self._patience:
            long_ago = time.monotonic() - self._patience
            if all(worker.last_start < long_ago for worker in self._awake):
                self._wake_worker()
            self._next_advance = loop.call_later(self._patience, self._advance)
        elif self._done:  # a worker has left it just now, before it took the last ready group
            self._next_advance = loop.call_soon(self._advance)

    def _finish(self, group: _JobGroup, outcomes: Sequence[Any]) -> None:
        for job, outcome in zip(group.jobs, outcomes, strict=True):
            _settle(job.future, outcome)
        if following := _take_next(self._waiting[group.lane]):
            self._make_ready(group.lane, following)
        else:
            del self._waiting[group.lane]
            self._on_idle(group.lane)

    def _wake_worker(self) -> None:
        if self._idle:
            worker = self._idle.pop()
        else:
            worker = _Worker()
            arguments = worker, asyncio.get_running_loop()
            threading.Thread(target=self._serve, args=arguments, name="livecut-lane", daemon=True).start()
        self._awake.add(worker)
        worker.last_start = time.monotonic()
        worker.orders.put(True)

    def _on_worker_idle(self, worker: _Worker) -> None:
        self._awake.remove(worker)
        if len(self._idle) < _SPARE_THREADS and not self._closed:
            self._idle.append(worker)
        else:
            worker.orders.put(False)
        self._advance()

    def _serve(self, worker: _Worker, loop: asyncio.AbstractEventLoop) -> None:
        """The life of a worker's thread."""
        while worker.orders.get():
            while self._run_next(worker) and self._patience:
                pass
            try:
                loop.call_soon_threadsafe(self._on_worker_idle, worker)
            except RuntimeError:  # the loop has closed
                return

    def _run_next(self, worker: _Worker) -> bool:
        """Run the next ready group until it ends or lets others go first. Returns False if none is ready."""
        try:
            group = self._ready.popleft()
        except IndexError:
            return False
        worker.last_start = time.monotonic()
        try:
            next(group.steps)
            while not (self._ready and self._patience):
                next(group.steps)
        except StopIteration as end:
            self._done.append((group, end.value))
        except Exception as error:
            self._done.append((group, [error] * len(group.jobs)))
        else:
            self._ready.append(group)
        return True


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
    """Remove and return the next jobs that can run together, without those that have been cancelled."""
    jobs: list[_Job] = []
    while waiting and len(jobs) < MOST_TOGETHER:
        if jobs and (jobs[0].work is _call or waiting[0].work != jobs[0].work):
            break
        job = waiting.popleft()
        if not job.future.cancelled():
            jobs.append(job)
    return jobs
