"""Stores what no write has to wait for: snapshots, and the summaries that describe graphs not in memory."""

import logging
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from app.errors import StoreError
from app.runtime.metrics import Metrics
from app.runtime.settings import Settings
from app.store.interface import Store, Summary
from app.store.records import encode_snapshot, encode_summary
from core.model.snapshot import Snapshot

log = logging.getLogger("livecut")

SUMMARY_SECONDS = 0.25
_SUMMARIES_TOGETHER = 100


class SnapshotWriter:
    """Any thread may use it. What it fails to store is made up for later, as the log has all of it."""

    def __init__(self, store: Store, settings: Settings, metrics: Metrics) -> None:
        self.store = store
        self._settings = settings
        self._metrics = metrics
        self._snapshots = ThreadPoolExecutor(2, "livecut-snapshot")
        self._summaries: dict[int, tuple[Mapping[str, Any], float | None]] = {}
        self._closing = threading.Event()
        self._thread = threading.Thread(
            target=self._save_summaries_in_rounds, name="livecut-summaries", daemon=True
        )

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._closing.set()
        self._thread.join()
        self._snapshots.shutdown(cancel_futures=True)

    def note_summary(self, graph: int, description: Mapping[str, Any], due: float | None) -> None:
        """Have a graph's summary stored within `SUMMARY_SECONDS`."""
        self._summaries[graph] = description, due

    def save_snapshot(self, graph: int, uid: str, snapshot: Snapshot, previous: int) -> Future[bool] | None:
        """Store a snapshot in the background, in place of that of version `previous`.

        The future says whether it was stored. There is none while the server stops.
        """
        try:
            return self._snapshots.submit(self._save_snapshot, graph, uid, snapshot, previous)
        except RuntimeError:  # the server is stopping
            return None

    def _save_snapshot(self, graph: int, uid: str, snapshot: Snapshot, previous: int) -> bool:
        store = self.store
        version = snapshot.version
        try:
            store.save_snapshot(graph, version, encode_snapshot(uid, snapshot))
            # Other servers may be a few writes behind, and should not have to load the graph again.
            unneeded = previous if store.shared else version
            store.trim(graph, unneeded, int(time.time()) - self._settings.key_seconds)
        except Exception as error:
            unexpected = not isinstance(error, StoreError)
            log.warning("Snapshot %d of %s failed: %s.", version, uid, error, exc_info=unexpected)
            return False
        self._metrics.snapshots.inc()
        return True

    def _save_summaries_in_rounds(self) -> None:
        while not self._closing.wait(SUMMARY_SECONDS):
            self._save_summaries()
        self._save_summaries()

    def _save_summaries(self) -> None:
        graphs = list(self._summaries)
        for start in range(0, len(graphs), _SUMMARIES_TOGETHER):
            noted = {
                graph: self._summaries.pop(graph) for graph in graphs[start : start + _SUMMARIES_TOGETHER]
            }
            try:
                self.store.save_summaries(
                    Summary(graph, description["version"], encode_summary(description, due))
                    for graph, (description, due) in noted.items()
                )
            except StoreError:
                for graph, summary in noted.items():
                    self._summaries.setdefault(graph, summary)
                return
