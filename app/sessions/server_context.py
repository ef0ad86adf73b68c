"""What all sessions of a server have in common."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.runtime.kernels import KernelLoader
from app.runtime.metrics import Metrics
from app.runtime.settings import Settings
from app.sessions.background_queries import BackgroundQueries
from app.sessions.snapshot_writer import SnapshotWriter
from app.store.interface import NameStore, Store
from app.store.memory_names import MemoryNames


class ServerContext:
    def __init__(self, settings: Settings, store: Store | None) -> None:
        self.settings = settings
        self.store = store
        self.is_replica = bool(store and store.shared)  # whether other servers may write to the store
        self.names: NameStore = store or MemoryNames()
        self.kernels = KernelLoader()
        self.metrics = Metrics()
        self.background = BackgroundQueries()
        self.snapshot_writer = SnapshotWriter(store, settings, self.metrics) if store else None
        self.unstored: set[str] = set()  # the names of graphs that are in memory only, or being created

    @contextmanager
    def room_for(self, name: str) -> Iterator[None]:
        """Reserve a place among `max_graphs` while a graph is created, or raise `LimitExceededError`."""
        self.unstored.add(name)
        try:
            count = len(self.unstored) + (self.store.count() if self.store else 0)
            self.settings.require("max_graphs", count, "graphs")
            yield
        finally:
            self.unstored.discard(name)
