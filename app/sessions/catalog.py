"""Describes graphs without waiting for their lanes and, where a stored summary will do, without loading."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Collection, Mapping
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from app.errors import DamageError, GraphFailedError, NotReadyError, UnknownGraphError
from app.sessions.lanes import Lanes
from app.sessions.loaded_graph import Reply
from app.sessions.session import EXPIRY_SECONDS, Session, unknown_graph
from app.sessions.snapshot_writer import SUMMARY_SECONDS
from app.store.interface import Head, Store
from app.store.records import decode_summary

_LOOKS = 8  # for another server's summary, before loading the graph instead


class _Entry(NamedTuple):
    head: Head
    description: Reply | None  # maybe of an earlier version
    due: float | None

    def shows(self, version: int) -> bool:
        return self.description is not None and self.description["version"] >= version


class Catalog:
    """For use on the event loop."""

    def __init__(
        self,
        store: Store | None,
        sessions: Mapping[str, Session],
        run: Callable[[str, Callable[[Session], Reply]], Awaitable[Reply]],
    ) -> None:
        self._store = store
        self._sessions = sessions
        self._run = run
        self._errands = Lanes()

    def close(self) -> None:
        self._errands.close()

    async def check(self) -> None:
        if store := self._store:
            await self._errands.run("check", store.check)

    async def describe(self, name: str) -> Reply:
        if description := self._certain(name):
            return description
        for entry in await self._entries([name]):
            overdue = entry.due is not None and entry.due + EXPIRY_SECONDS <= time.time()
            if entry.description and entry.shows(entry.head.version) and not overdue:
                return entry.description
            return await self._run(name, _describe)
        raise unknown_graph(name)

    async def describe_all(self) -> list[Reply]:
        """A graph that cannot be loaded is listed as it was last known, if it is."""
        found = {name: certain for name in self._sessions if (certain := self._certain(name))}
        for entry in await self._entries(None):
            name = entry.head.name
            description = entry.description
            if name in found:
                continue
            if not entry.shows(entry.head.version):
                with suppress(GraphFailedError, NotReadyError, UnknownGraphError):
                    description = await self._run(name, _describe)
            if description:
                found[name] = description
        return [found[name] for name in sorted(found)]

    def _certain(self, name: str) -> Reply | None:
        """Of a graph in memory that no other server can change."""
        held = session.held if (session := self._sessions.get(name)) and not session.in_doubt else None
        return held.description if held and not (held.stored and held.stored.store.shared) else None

    async def _entries(self, names: Collection[str] | None) -> list[_Entry]:
        """Each entry's head is the first one seen. Another server's summary reaches that in a moment."""
        if not (store := self._store):
            return []
        lane = "all" if names is None else f"/{min(names)}"
        entries = {
            each.head.name: each for each in await self._errands.run(lane, lambda: self._look(store, names))
        }
        for _ in range(_LOOKS if store.shared else 0):
            behind = [
                name
                for name, entry in entries.items()
                if not entry.shows(entry.head.version) and name not in self._sessions
            ]
            if not behind:
                break
            await asyncio.sleep(SUMMARY_SECONDS / 4)
            for later in await self._errands.run(lane, partial(self._look, store, behind)):
                first = entries[later.head.name].head
                entries[first.name] = later._replace(head=first) if later.head.id == first.id else later
        return list(entries.values())

    def _look(self, store: Store, names: Collection[str] | None) -> list[_Entry]:
        """Runs off the loop."""
        return [self._entry(head) for head in store.heads(names)]

    def _entry(self, head: Head) -> _Entry:
        held = session.held if (session := self._sessions.get(head.name)) else None
        if held and held.stored and held.stored.id == head.id:
            entry = _Entry(head, held.description, held.due)
            if entry.shows(head.version):
                return entry
        try:
            return _Entry(head, *decode_summary(head.uid, head.summary))
        except DamageError:
            return _Entry(head, None, None)


def _describe(session: Session) -> Reply:
    session.graph()
    return session.description
