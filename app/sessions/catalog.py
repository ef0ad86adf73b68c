"""Describes graphs without waiting for their lanes and, where a stored summary will do, without loading."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from app.errors import DamageError, GraphFailedError, NotReadyError, UnknownGraphError
from app.sessions.lanes import Lanes
from app.sessions.loaded_graph import Reply
from app.sessions.rules import unknown_graph
from app.sessions.session import EXPIRY_SECONDS, Freshness, Session
from app.sessions.snapshot_writer import SUMMARY_SECONDS
from app.store.interface import Head, Store
from app.store.records import decode_summary

_POLLS = 8  # for another server's summary, before the graph is loaded instead


class GraphListing(NamedTuple):
    descriptions: list[Reply]
    last_name: str | None  # where the next page begins; None on the last page


class _CatalogEntry(NamedTuple):
    head: Head
    description: Reply | None  # maybe of an earlier version
    due: float | None

    @property
    def is_current(self) -> bool:
        return self.description is not None and self.description["version"] >= self.head.version


class Catalog:
    """For use on the event loop. `run` runs a job in a graph's lane."""

    def __init__(
        self,
        store: Store | None,
        sessions: Mapping[str, Session],
        run: Callable[[str, Callable[[Session], Reply]], Awaitable[Reply]],
    ) -> None:
        self._store = store
        self._sessions = sessions
        self._run = run
        self._store_calls = Lanes()
        self._largest_stored_size: int | None = None

    def close(self) -> None:
        self._store_calls.close()

    async def check(self) -> None:
        """Raise `StoreError` unless the store answers."""
        if store := self._store:
            await self._store_calls.run("check", store.check)

    async def describe(self, name: str) -> Reply:
        """Return a graph's description as of its last finished write, or raise `UnknownGraphError`."""
        if description := self._known_description(name):
            return description
        entries = await self._entries(f"/{name}", lambda store: store.heads([name]))
        if not entries:
            raise unknown_graph(name)
        entry = entries[0]
        overdue = entry.due is not None and entry.due + EXPIRY_SECONDS <= time.time()
        if entry.description and entry.is_current and not overdue:
            return entry.description
        return await self._run(name, _describe)

    async def describe_all(self, after: str = "", limit: int | None = None) -> GraphListing:
        """Describe the graphs whose names follow `after`, in order, and at most `limit` of them.

        A graph that cannot be loaded is listed as it was last known, if it is known.
        """
        known = {
            name: description
            for name in self._sessions
            if name > after and (description := self._known_description(name))
        }
        entries = await self._entries("all", lambda store: store.heads_after(after, limit and limit + 1))
        stored = {entry.head.name: entry for entry in entries}
        names = sorted(known.keys() | stored.keys())
        page = names[:limit]
        descriptions = [known.get(name) or await self._latest_description(stored[name]) for name in page]
        return GraphListing(list(filter(None, descriptions)), page[-1] if len(page) < len(names) else None)

    async def largest_stored_size(self) -> int:
        """Return the most vertices and edges of a stored graph, as of the first call. Loads no graph."""
        store = self._store
        if store and self._largest_stored_size is None:
            entries = await self._store_calls.run("all", lambda: list(map(self._entry, store.heads())))
            known = [entry.description for entry in entries if entry.description]
            self._largest_stored_size = max((each["vertices"] + each["edges"] for each in known), default=0)
        return self._largest_stored_size or 0

    async def _latest_description(self, entry: _CatalogEntry) -> Reply | None:
        if not entry.is_current:
            with suppress(GraphFailedError, NotReadyError, UnknownGraphError):
                return await self._run(entry.head.name, _describe)
        return entry.description

    def _known_description(self, name: str) -> Reply | None:
        """The description of a graph in memory that no other server can change."""
        session = self._sessions.get(name)
        if session is None or session.freshness is Freshness.IN_DOUBT:
            return None
        loaded = session.loaded
        if loaded is None or (loaded.stored and loaded.stored.store.shared):
            return None
        return loaded.description

    async def _entries(self, lane: str, read_heads: Callable[[Store], list[Head]]) -> list[_CatalogEntry]:
        """Read some heads, and wait a moment for other servers' summaries to reach those versions."""
        store = self._store
        if store is None:
            return []
        first_look = await self._store_calls.run(lane, lambda: list(map(self._entry, read_heads(store))))
        entries = {entry.head.name: entry for entry in first_look}
        for _ in range(_POLLS if store.shared else 0):
            behind = [
                name for name, entry in entries.items() if not (entry.is_current or name in self._sessions)
            ]
            if not behind:
                break
            await asyncio.sleep(SUMMARY_SECONDS / 4)
            for head in await self._store_calls.run(lane, partial(store.heads, behind)):
                first = entries[head.name].head
                later = self._entry(head)
                entries[head.name] = later._replace(head=first) if head.id == first.id else later
        return list(entries.values())

    def _entry(self, head: Head) -> _CatalogEntry:
        """Describe a graph from memory if it is current there, or else from its stored summary."""
        session = self._sessions.get(head.name)
        loaded = session.loaded if session else None
        if loaded and loaded.stored and loaded.stored.id == head.id:
            entry = _CatalogEntry(head, loaded.description, loaded.due)
            if entry.is_current:
                return entry
        try:
            return _CatalogEntry(head, *decode_summary(head.uid, head.summary))
        except DamageError:
            return _CatalogEntry(head, None, None)


def _describe(session: Session) -> Reply:
    return session.read().description
