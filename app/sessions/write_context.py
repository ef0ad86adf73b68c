"""A write request, and the context in which it is validated."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from app.sessions import rules
from app.sessions.loaded_graph import LoadedGraph
from app.sessions.repeats import RequestIdentity
from app.sessions.session import Session

if TYPE_CHECKING:
    from core.live_graph import LiveGraph
    from core.writes.batch import Batch


class WriteContext:
    """A write's view of its graph. The `waiting` writes before it are not applied yet, but count as done."""

    def __init__(self, session: Session, waiting: int) -> None:
        self.now = time.time()
        self.extra_fields: dict[str, Any] = {}  # for the reply, as plain JSON values
        self.with_sizes = False  # whether the reply counts the graph's vertices and edges
        self.created: LoadedGraph | None = None
        self._session = session
        self._settings = session.server.settings
        self._waiting = waiting

    @property
    def exists(self) -> bool:
        return self._session.exists

    def graph(self, if_version: int | None = None) -> "LiveGraph":
        """Return the graph. Raises `UnknownGraphError` if it is missing, or `VersionConflictError`."""
        graph = (self.created or self._session.require()).graph
        rules.check_version(graph.version + self._waiting, if_version)
        return graph

    def create(self, settings: Mapping[str, Any]) -> "LiveGraph":
        """Make the missing graph and return it. It is kept only if this write succeeds."""
        self.created = self._session.new_graph(settings)
        return self.created.graph

    def check_fixed(self, settings: Mapping[str, Any]) -> None:
        """Raise `SettingsConflictError` if the settings would change one that is fixed."""
        rules.check_fixed(self._session.name, self.graph(), settings)

    def check_levels(self, alphas: Sequence[Any] | None, events: Sequence[Any] | None = None) -> None:
        """Raise `LimitExceededError` for too many levels, before the engine looks at them."""
        kept = len(self.graph().settings()["alphas"])
        rules.check_levels(self._settings, alphas, kept)
        rules.check_alpha_events(self._settings, events or (), kept)

    def events(self, events: Sequence[Any], if_version: int | None = None) -> "Batch":
        """Check a write of events, and return its batch."""
        graph = self.graph(if_version)
        if len(events) > self._settings.max_levels:
            self.check_levels(None, events)
        return graph.check(events, self.now)

    def configure(self, settings: Mapping[str, Any], if_version: int | None = None) -> "Batch":
        """Check a change of settings, and return its batch. Fixed settings may be named with their values."""
        self.check_fixed(settings)
        self.check_levels(settings.get("alphas"))
        changed = {name: value for name, value in settings.items() if name not in rules.FIXED_SETTINGS}
        if changed.get("max_jump", 0) is None:  # the engine takes None to mean no change
            changed["max_jump"] = 0
        return self.graph(if_version).check_settings(**changed)


WriteCheck: TypeAlias = Callable[[WriteContext], "Batch"]
"""Validates a write and returns its batch, without applying it. It may be called more than once."""


class WriteRequest(NamedTuple):
    check: WriteCheck
    identity: RequestIdentity
    may_create: bool  # whether it creates the graph if that is missing
