"""A graph in memory, with its log, its feed and its description."""

import asyncio
import time
from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from app.feed import MOST_MOVES, Feed
from app.sessions.snapshot_policy import LogGrowth
from app.sessions.write_log import MemoryLog, StoredLog
from app.store.interface import NameHistory

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch

Reply: TypeAlias = Mapping[str, Any]


@dataclass
class CachedReply:
    """The latest reply to one kind of long query. For use on the event loop."""

    version: int = -1
    body: bytes = b""
    computing: asyncio.Lock = field(default_factory=asyncio.Lock)


class LoadedGraph:
    """For use in the graph's lane.

    Other threads may read the feed, `description`, `due` and `size`. The last three are replaced whole.
    """

    log: StoredLog | MemoryLog
    feed: Feed
    description: Reply
    due: float | None  # when the server's clock next takes weight off, in epoch seconds
    size: int  # vertices, edges and pending expiries: the items of a snapshot

    def __init__(self, name: str, uid: str, graph: "LiveGraph") -> None:
        self.name = name
        self.uid = uid
        self.graph = graph
        self.name_history = NameHistory()
        self.proof_bytes = 0  # as of the last time that the memory budget found the graph idle
        self.log_growth = LogGrowth(graph.version)
        self.cached_replies: defaultdict[Hashable, CachedReply] = defaultdict(CachedReply)
        graph.record_moves(MOST_MOVES)
        self.restart_feed()
        self.describe()

    @property
    def stored(self) -> StoredLog | None:
        """The log, unless the graph is in memory only."""
        return self.log if isinstance(self.log, StoredLog) else None

    def restart_feed(self) -> None:
        """Begin a feed that knows no version before the present one."""
        graph = self.graph
        settings = graph.settings()
        min_cut = graph.min_cut_value() if settings["min_cut"] else None
        self.feed = Feed(graph.version, min_cut, settings["alphas"])

    def commit(self, batch: "Batch", afresh: bool = False) -> Reply:
        """Apply a logged write, publish it, and return its reply. `afresh` computes all from scratch."""
        started = time.perf_counter()
        reply = self.graph.commit(batch, afresh=True) if afresh else self.graph.commit(batch)
        self.log_growth.add(batch.edge_events + len(batch.steps) // 2, time.perf_counter() - started)
        self.log_growth.urgent |= afresh
        published = {"version": reply["version"], "uid": self.uid, **reply}
        self.feed.add(published, self.graph.take_moves())
        return published

    def reply_to(self, version: int, applied: int, rounded: int) -> Reply:
        """Return the reply to an earlier write. Its `changes` are empty once the feed has lost them."""
        records = self.feed.after(version - 1, 1)
        known = records[0].reply if records else {"flows": 0, "changes": []}
        return {"version": version, "uid": self.uid, "applied": applied, "rounded": rounded, **known}

    def describe(self) -> None:
        """Renew `description`, `due` and `size`."""
        graph = self.graph
        settings = graph.settings()
        expiry = graph.next_expiry() if settings["clock"] == "server" else None
        self.due = None if expiry is None else float(expiry)
        self.size = graph.vertex_count + graph.edge_count + graph.pending_expiries
        self.description = {
            "name": self.name,
            "uid": self.uid,
            "version": graph.version,
            **settings,
            "vertices": graph.vertex_count,
            "edges": graph.edge_count,
            "clock_time": graph.clock_time(),
            "pending_expiries": graph.pending_expiries,
            "stats": graph.stats(),
        }

    def update_store(self, snapshot_events: int) -> None:
        """Have the stored summary renewed, and the snapshot too if the log has grown long."""
        if log := self.stored:
            log.snapshot_writer.note_summary(log.id, self.description, self.due)
            if self.log_growth.is_snapshot_due(self.size, snapshot_events) and log.compact(self.graph):
                self.log_growth = LogGrowth(self.graph.version)
