"""Work that takes long, done on frozen copies so that writes go on. For use on the event loop."""

import asyncio
import threading
from collections import defaultdict
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar
from weakref import WeakKeyDictionary

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.reads.frozen import FrozenGraph

Result = TypeVar("Result")
Progress: TypeAlias = Callable[[int], None]
Work: TypeAlias = Callable[["FrozenGraph", Progress], Result]
Freeze: TypeAlias = Callable[[], Awaitable["FrozenGraph"]]

_MOST_COPIES = 4


@dataclass
class Latest:
    """The last result of one kind of work on one graph."""

    version: int = -1
    result: Any = None
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)


class _AbandonedError(Exception):
    pass


class Studies:
    def __init__(self) -> None:
        self._latest: WeakKeyDictionary[LiveGraph, dict[Work[Any], Latest]] = WeakKeyDictionary()
        self._copies = asyncio.Semaphore(_MOST_COPIES)
        self._threads = ThreadPoolExecutor(_MOST_COPIES, "livecut-study")

    def latest(self, graph: "LiveGraph", work: Work[Any]) -> Latest:
        """Kept for as long as the graph is in memory."""
        return self._latest.setdefault(graph, defaultdict(Latest))[work]

    async def run(self, freeze: Freeze, work: Work[Result], deadline: Progress) -> tuple[int, Result]:
        """The version that was frozen, and the result. The work ends when its caller is cancelled."""
        abandoned = threading.Event()

        def progress(steps: int) -> None:
            if abandoned.is_set():
                raise _AbandonedError
            deadline(steps)

        async with self._copies:
            deadline(0)
            frozen = await freeze()
            try:
                return frozen.version, await asyncio.wrap_future(self._threads.submit(work, frozen, progress))
            finally:
                abandoned.set()
