"""A write as routes hand it over, and what it sees of its graph while it is checked."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from app.feed import Feed
from app.sessions import rules
from app.sessions.loaded_graph import Held
from app.sessions.session import Session, check_version, new_uid

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch


class Turn:
    """A write's view of its graph, in which the writes before it count as done."""

    def __init__(self, session: Session, waiting: int) -> None:
        self.now = time.time()
        self.noted: dict[str, Any] = {}  # further fields of the reply, as plain JSON values
        self.with_sizes = False  # whether the reply counts the graph's vertices and edges
        self.made: Held | None = None
        self._session = session
        self._settings = session.shared.settings
        self._waiting = waiting

    @property
    def exists(self) -> bool:
        return self._session.exists

    @property
    def uid(self) -> str:
        return self._session.uid if self.exists else ""

    def graph(self, if_version: int | None = None) -> "LiveGraph":
        graph = (self.made or self._session.require()).graph
        check_version(graph.version + self._waiting, if_version)
        return graph

    def create(self, settings: Mapping[str, Any]) -> "LiveGraph":
        """The missing graph. It comes to be with this write, or not at all."""
        self.made = Held(self._session.name, new_uid(), self._session.new_graph(settings), Feed())
        return self.made.graph

    def check_fixed(self, settings: Mapping[str, Any]) -> None:
        rules.check_fixed(self._session.name, self.graph(), settings)

    def check_levels(self, alphas: Sequence[Any] | None, events: Sequence[Any] | None = None) -> None:
        """Refuse too many before the engine looks at them."""
        kept = len(self.graph().settings()["alphas"])
        rules.check_levels(self._settings, alphas, kept)
        rules.check_alpha_events(self._settings, events or (), kept)

    def events(self, events: Sequence[Any], if_version: int | None = None) -> "Batch":
        graph = self.graph(if_version)
        if len(events) > self._settings.max_levels:
            self.check_levels(None, events)
        return graph.check(events, self.now)

    def configure(self, settings: Mapping[str, Any], if_version: int | None = None) -> "Batch":
        self.check_fixed(settings)
        self.check_levels(settings.get("alphas"))
        changed = [settings.get(name) for name in ("alphas", "min_cut", "drop_isolated", "steady")]
        return self.graph(if_version).check_settings(*changed)


Check: TypeAlias = Callable[[Turn], "Batch | None"]
"""Checks a write without applying it, maybe more than once. None means that there is nothing to write."""


class Key(NamedTuple):
    """An idempotency key, with a digest of the request that it came with."""

    text: str
    digest: str


class Write(NamedTuple):
    check: Check
    key: Key | None = None
