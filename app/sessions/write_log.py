"""Where one graph's writes go before they are applied: to the store, or nowhere."""

import time
from collections import OrderedDict
from collections.abc import Sequence
from concurrent.futures import Future
from typing import TYPE_CHECKING

from app.sessions.lanes import Steps
from app.sessions.server_context import ServerContext
from app.store.interface import Receipt, SpentKey
from app.store.records import encode_write

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch

_MOST_RECEIPTS = 100_000  # of a graph that is not stored


class StoredLog:
    """The log of the graph with the id `graph` in the server's store."""

    def __init__(self, server: ServerContext, graph: int, uid: str, snapshot_version: int) -> None:
        assert server.snapshot_writer
        self.id = graph
        self.snapshot_writer = server.snapshot_writer
        self.store = server.snapshot_writer.store
        self.snapshot_version = snapshot_version
        self._uid = uid
        self._commit_seconds = server.metrics.commit_seconds
        self._saving: Future[bool] | None = None

    def append(self, batches: Sequence["Batch"], receipts: Sequence[Receipt]) -> Steps[bool]:
        """Store the writes. Returns False if another server wrote first, or one of the keys is known."""
        records = [encode_write(self._uid, batch) for batch in batches]
        started = time.perf_counter()
        finish = self.store.start_append(self.id, batches[0].version - 1, records, receipts)
        yield  # so that other graphs' writes can join the same commit
        stored = finish()
        self._commit_seconds.observe(time.perf_counter() - started)
        return stored

    def receipt(self, key: str) -> Receipt | None:
        return self.store.receipt(self.id, key)

    def compact(self, graph: "LiveGraph") -> bool:
        """Copy the graph, to be stored in the background. Returns False while the last copy still is."""
        if self._saving and not self._saving.done():
            return False
        version = graph.version

        def note(saving: Future[bool]) -> None:
            if not saving.cancelled() and saving.result():
                self.snapshot_version = max(self.snapshot_version, version)

        self._saving = self.snapshot_writer.save_snapshot(
            self.id, self._uid, graph.snapshot(), self.snapshot_version
        )
        if self._saving:
            self._saving.add_done_callback(note)
        return True


class MemoryLog:
    """The log of a graph that is not stored. It keeps only the receipts."""

    def __init__(self, key_seconds: int) -> None:
        self._key_seconds = key_seconds
        self._receipts: OrderedDict[str, Receipt] = OrderedDict()

    def append(self, _: Sequence["Batch"], receipts: Sequence[Receipt]) -> Steps[bool]:
        yield from ()
        self.keep(receipts)
        return True

    def keep(self, receipts: Sequence[Receipt]) -> None:
        if receipts:
            kept = self._receipts
            since = int(time.time()) - self._key_seconds
            kept.update((receipt.key, receipt) for receipt in receipts)
            while kept and (len(kept) > _MOST_RECEIPTS or next(iter(kept.values())).time < since):
                kept.popitem(last=False)

    def receipt(self, key: str) -> Receipt | None:
        return self._receipts.get(key)

    def spent_keys(self, uid: str) -> list[SpentKey]:
        """Return the receipts as the graph's name keeps them once the graph is deleted."""
        return [SpentKey(each.key, uid, each.time, each.data) for each in self._receipts.values()]
