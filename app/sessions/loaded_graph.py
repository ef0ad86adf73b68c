"""A graph in memory, with its log, its feed and its description."""

import time
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from app.feed import MOST_MOVES, Feed
from app.sessions.snapshot_policy import Backlog
from app.sessions.write_log import MemoryLog, StoredLog

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch

Reply: TypeAlias = Mapping[str, Any]


class Held:
    """For use in the graph's lane. Anyone may read `description` and `due`, which are only ever replaced."""

    log: StoredLog | MemoryLog

    def __init__(self, name: str, uid: str, graph: "LiveGraph", feed: Feed) -> None:
        self.name = name
        self.uid = uid
        self.graph = graph
        self.feed = feed
        self.backlog = Backlog(graph.version)
        self.contested = False  # whether other servers have been writing to it
        self.repeating = False  # whether the last key that was looked up was known
        graph.record_moves(MOST_MOVES)
        settings = graph.settings()
        feed.reset(graph.version, graph.min_cut_value() if settings["min_cut"] else None, settings["alphas"])
        self.describe()

    @property
    def stored(self) -> StoredLog | None:
        return self.log if isinstance(self.log, StoredLog) else None

    def commit(self, batch: "Batch", afresh: bool = False) -> Reply:
        """Apply a logged write."""
        started = time.perf_counter()
        reply = self.graph.commit(batch, afresh=True) if afresh else self.graph.commit(batch)
        self.backlog.add(batch.edge_events + len(batch.steps) // 2, time.perf_counter() - started)
        self.backlog.urgent |= afresh
        self.feed.publish(reply, self.graph.take_moves())
        return reply

    def reply_to(self, version: int, applied: int, rounded: int) -> Reply:
        """To an earlier write. What it did to the clusters is known for as long as the feed has it."""
        records = self.feed.history.after(version - 1, 1)
        known = records[0].reply if records else {"flows": 0, "changes": []}
        return {"version": version, "applied": applied, "rounded": rounded, **known}

    def describe(self) -> None:
        """Renew `description`, and `due`: when the server's clock next takes weight off."""
        graph = self.graph
        settings = graph.settings()
        expiry = graph.next_expiry() if settings["clock"] == "server" else None
        self.due = None if expiry is None else float(expiry)
        self.description: Reply = {
            "name": self.name,
            "uid": self.uid,
            "version": graph.version,
            **settings,
            "vertices": graph.vertex_count,
            "edges": graph.edge_count,
            "stats": graph.stats(),
        }

    def tend(self, snapshot_events: int) -> None:
        """Have the store's summary renewed, and its snapshot if the log has grown long."""
        if log := self.stored:
            graph = self.graph
            log.keeper.note_summary(log.id, self.description, self.due)
            size = graph.vertex_count + graph.edge_count
            if self.backlog.is_due(size, snapshot_events) and log.compact(graph):
                self.backlog = Backlog(graph.version)
