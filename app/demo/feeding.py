"""Makes the demo's graph, and writes the stream to it until the graph is deleted or the server stops."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from itertools import count

from app.demo.stream import ALPHAS, BATCH_SECONDS, Event, batches
from app.errors import BusyError, GraphReplacedError, NotReadyError, UnknownGraphError
from app.sessions import RequestIdentity, Session, Sessions, lifecycle
from core.errors import LiveCutError

log = logging.getLogger("livecut")


@asynccontextmanager
async def running(sessions: Sessions) -> AsyncIterator[None]:
    """Feed the demo's graph meanwhile, if the settings ask for the demo."""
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
        if events and not await _write(sessions, name, uid, events):
            log.info("The demo has stopped, as its graph was deleted.")
            return
        await asyncio.sleep(BATCH_SECONDS)


def _is_ready(sessions: Sessions) -> bool:
    with suppress(NotReadyError):
        sessions.kernels.check()
        return True
    return False


async def _create(sessions: Sessions) -> tuple[str, str]:
    """Create the graph `demo`, or if that is taken `demo-2` and so on. Returns its name and uid."""

    def create(session: Session) -> str | None:
        if session.exists or not lifecycle.create_graph(
            session, {"alphas": ALPHAS}, RequestIdentity(), memory_only=True
        ):
            return None
        return session.require().uid

    name = "demo"
    numbers = count(2)
    while (uid := await sessions.run(name, create)) is None:
        name = f"demo-{next(numbers)}"
    return name, uid


async def _write(sessions: Sessions, name: str, uid: str, events: list[Event]) -> bool:
    """Apply the events. Returns False if the demo's graph is gone."""
    while True:
        try:
            await sessions.write(name, lambda context: context.events(events), RequestIdentity(if_uid=uid))
        except BusyError:
            await asyncio.sleep(BATCH_SECONDS)
        except (UnknownGraphError, GraphReplacedError):
            return False
        else:
            return True
