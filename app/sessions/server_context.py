"""What all sessions of a server have in common."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.runtime.kernels import Engine
from app.runtime.metrics import Metrics
from app.runtime.settings import Settings
from app.sessions.snapshot_writer import Keeper
from app.store import Store


class Shared:
    def __init__(self, settings: Settings, store: Store | None) -> None:
        self.settings = settings
        self.store = store
        self.engine = Engine()
        self.metrics = Metrics()
        self.keeper = Keeper(store, settings, self.metrics) if store else None
        self.unstored: set[str] = set()  # names of graphs in memory only, or being made

    @contextmanager
    def room_for(self, name: str) -> Iterator[None]:
        """Holds a place among `max_graphs` while a graph is made."""
        self.unstored.add(name)
        try:
            count = len(self.unstored) + (self.store.count() if self.store else 0)
            self.settings.require("max_graphs", count, "graphs")
            yield
        finally:
            self.unstored.discard(name)
