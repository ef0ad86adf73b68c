"""Makes the demo's graph, and writes the stream to it until the graph is deleted or the server stops."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

from app.demo.stream import ALPHAS, BATCH_SECONDS, Event, batches
from app.errors import BusyError, NotReadyError
from app.sessions import Check, Reply, Session, Sessions, Turn
from core.errors import LiveCutError

if TYPE_CHECKING:
    from core.writes.batch import Batch

log = logging.getLogger("livecut")


@asynccontextmanager
async def running(sessions: Sessions) -> AsyncIterator[None]:
    """Does nothing unless the settings ask for the demo."""
    task = asyncio.create_task(_run(sessions)) if sessions.settings.demo else None
    try:
        yield
    finally:
        if task:
            task.cancel()


async def _run(sessions: Sessions) -> None:
    try:
        await _feed(sessions)
    except LiveCutError as error:
        log.warning("The demo has stopped: %s.", error)
    except Exception:
        log.exception("The demo has failed.")


async def _feed(sessions: Sessions) -> None:
    while not _is_ready(sessions):  # a job that waited in a lane would hold up the server's shutdown
        await asyncio.sleep(BATCH_SECONDS)
    name, uid = await _create(sessions)
    log.info("The demo feeds the graph %r, which is not stored. The dashboard at / shows it.", name)
    for events in batches():
        if events and not await _write(sessions, name, partial(_check, uid, events)):
            log.info("The demo has stopped, as its graph was deleted.")
            return
        await asyncio.sleep(BATCH_SECONDS)


def _is_ready(sessions: Sessions) -> bool:
    with suppress(NotReadyError):
        sessions.engine.check()
        return True
    return False


async def _create(sessions: Sessions) -> tuple[str, str]:
    """The graph's name and uid. It is `demo`, or if a user's graph has that name, `demo-2` and so on."""

    def create(session: Session) -> str | None:
        is_new = not session.exists and session.create({"alphas": ALPHAS}, memory_only=True)
        return session.uid if is_new else None

    name = "demo"
    numbers = count(2)
    while (uid := await sessions.run(name, create)) is None:
        name = f"demo-{next(numbers)}"
    return name, uid


async def _write(sessions: Sessions, name: str, check: Check) -> Reply:
    while True:
        with suppress(BusyError):
            return await sessions.write(name, check)
        await asyncio.sleep(BATCH_SECONDS)


def _check(uid: str, events: list[Event], turn: Turn) -> "Batch | None":
    """A graph of another uid is a user's."""
    return turn.events(events) if turn.uid == uid else None
