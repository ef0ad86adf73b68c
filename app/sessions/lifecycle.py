"""Creating and deleting a graph. Both run in the lane of its name."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from app.sessions.repeats import Effect, RepeatGuard, RequestIdentity
from app.sessions.rules import check_fixed, check_uid, check_version, unknown_graph
from app.sessions.session import Session


def create_graph(
    session: Session, settings: Mapping[str, Any], identity: RequestIdentity, memory_only: bool = False
) -> bool:
    """Create the graph unless it exists. Returns whether this request, or the one that it repeats, did.

    Raises `SettingsConflictError` if the graph exists with another fixed setting, and `GraphReplacedError`
    if the request was meant for a graph that has been deleted since.
    """
    new = session.new_graph(settings)
    while True:
        uid = session.require().uid if session.exists else None
        guard = session.guard(identity)
        if first := guard.first_request():
            session.begin_job()  # another server may have created the graph since it was looked for
            if not session.exists or first.uid != session.require().uid:
                raise guard.repeated_error()
            session.confirm()
            return first.effect is Effect.CREATE
        with _noting_refusal(guard):
            guard.check_delay(may_create=True)
            if uid is not None:
                check_fixed(session.name, session.read().graph, settings)
                guard.note_no_effect(uid)
                session.confirm()
                return False
            if session.adopt(new, (), guard.creation(new.uid, Effect.CREATE), memory_only):
                return True


def delete_graph(session: Session, if_version: int | None, identity: RequestIdentity) -> None:
    """Delete the graph, which is not loaded for that, so that a damaged one can go too.

    A repetition gets the first answer. Raises `UnknownGraphError` if there is no graph, and a conflict if it
    is not the one that the request is meant for.
    """
    target = None
    while True:
        found = session.locate()
        guard = RepeatGuard(session.server.names, session.name, session.stored_history(), identity)
        if first := guard.first_request():
            session.confirm()
            if first.effect is Effect.NOTHING:
                raise unknown_graph(session.name)
            return
        if target is not None and (found is None or found.uid != target):  # another server was quicker
            guard.note_no_effect(target)
            session.confirm()
            return
        if found is None:
            guard.note_no_effect("")
            session.confirm()
            raise unknown_graph(session.name)
        with _noting_refusal(guard):
            guard.check_delay(may_create=False)
            check_uid(found.uid, identity.if_uid)
            check_version(found.version, if_version)
        target = found.uid
        if session.remove(found, if_version, guard.deletion(target)):
            return


@contextmanager
def _noting_refusal(guard: RepeatGuard) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        guard.note_refusal(error)
        raise
