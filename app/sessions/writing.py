"""The steps of a write: check it, log it, apply it. Writes that wait together are logged together."""

import random
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from app.errors import BusyError, KeyReusedError
from app.sessions.lanes import Steps
from app.sessions.loaded_graph import LoadedGraph, Reply
from app.sessions.repeats import Effect, IdempotencyKey, RepeatGuard
from app.sessions.rules import check_growth, check_uid
from app.sessions.session import Freshness, Session
from app.sessions.snapshot_policy import LogGrowth
from app.sessions.write_context import WriteContext, WriteRequest
from app.store.interface import Receipt
from app.store.records import decode_receipt, encode_receipt
from core.errors import LiveCutError
from core.model.values import show

if TYPE_CHECKING:
    from core.writes.batch import Batch

Outcome: TypeAlias = Reply | Exception

_CONFLICT_SECONDS = 10  # for which a write is tried again while other servers keep writing first
_LEAST_ATTEMPTS = 5
_LONGEST_PAUSE_SECONDS = 0.01


class _CheckedWrite(NamedTuple):
    key: IdempotencyKey | None
    context: WriteContext
    batch: "Batch"


def write_all(session: Session, writes: Sequence[WriteRequest]) -> Steps[list[Outcome]]:
    """Apply the writes in order, and return each one's reply or error."""
    outcomes: list[Outcome] = []
    conflicts = 0
    first_conflict = 0.0
    while rest := writes[len(outcomes) :]:
        try:
            done = yield from _write_group(session, rest)
        except Exception as error:  # of the store, or of the graph as a whole
            return outcomes + [_without_traceback(error)] * len(rest)
        outcomes += done
        conflicts = 0 if done else conflicts + 1
        if conflicts == 1:
            first_conflict = time.monotonic()
        elif conflicts > _LEAST_ATTEMPTS and time.monotonic() > first_conflict + _CONFLICT_SECONDS:
            busy = BusyError("other servers keep writing to this graph first: send its writes to one server")
            return outcomes + [busy] * len(rest)
        elif conflicts:
            time.sleep(random.uniform(0, min(_LONGEST_PAUSE_SECONDS, conflicts * 0.0005)))
    return outcomes


def _write_group(session: Session, writes: Sequence[WriteRequest]) -> Steps[Sequence[Outcome]]:
    """Return the outcomes of the first few writes, or none if the session turns out to be behind the store.

    A write is refused only as the first of a group, so never on account of one that may yet fail.
    """
    if session.exists:
        session.require()
    group: list[_CheckedWrite] = []
    for write in writes:
        key = write.identity.key
        if key and any(each.key and each.key.text == key.text for each in group):
            break
        guard = session.guard(write.identity)
        checked = _check(session, write, guard, group)
        if not isinstance(checked, _CheckedWrite):
            if session.loaded:
                session.loaded.graph.abandon()
            if group:
                return (yield from _write_group(session, writes[: len(group)]))
            return _answer_unlogged(session, guard, checked)
        if checked.context.created:
            return _create(session, guard, checked.context.created, checked)
        group.append(checked)
        if _must_be_last(checked.batch):
            break
    receipts = _receipts(session.require().uid, group)
    replies = yield from session.log_and_apply([each.batch for each in group], receipts)
    return [_with_extras(session, each.context, reply) for each, reply in zip(group, replies, strict=False)]


def _check(
    session: Session, write: WriteRequest, guard: RepeatGuard, group: list[_CheckedWrite]
) -> _CheckedWrite | Outcome:
    """Return the checked write, or the outcome of one that is refused or repeated."""
    context = WriteContext(session, len(group))
    key = write.identity.key
    try:
        if key and (replayed := _replay(session, key)):
            return replayed
        if write.identity.if_uid is not None:
            check_uid(session.require().uid, write.identity.if_uid)
        if not write.may_create:
            session.require()
        guard.check_write(write.may_create)
        batch = write.check(context)
        check_growth(session.server.settings, context.graph(), [*(each.batch for each in group), batch])
    except Exception as error:
        return _without_traceback(error)
    return _CheckedWrite(key, context, batch)


def _replay(session: Session, key: IdempotencyKey) -> Reply | None:
    """Return the first reply if the graph knows the key. Raises `KeyReusedError` if it is another's."""
    loaded = session.loaded
    if loaded is None or session.freshness is Freshness.PRESUMED:
        return None
    receipt = loaded.log.receipt(key.text)
    if receipt is None:
        return None
    session.freshness = Freshness.CONTESTED
    first = decode_receipt(loaded.uid, key.text, receipt.data)
    if first["digest"] != key.digest:
        raise KeyReusedError(
            f"Idempotency-Key {show(key.text)} came with another request, which made version "
            f"{first['version']}: use a new key for each write"
        )
    session.confirm()
    reply = loaded.reply_to(first["version"], first["applied"], first["rounded"])
    return {**reply, **(_sizes(loaded) if first["sizes"] else {}), **first["noted"], "replayed": True}


def _answer_unlogged(session: Session, guard: RepeatGuard, outcome: Outcome) -> list[Outcome]:
    """Return a refusal or a replayed reply, or nothing if it may rest on an outdated graph."""
    if isinstance(outcome, Exception):
        outdated = session.freshness is Freshness.PRESUMED
    else:  # another server may have logged the first request only just now
        outdated = outcome["version"] > session.require().graph.version
    if outdated:
        session.freshness = Freshness.UNCHECKED
        return []
    if isinstance(outcome, Exception):
        guard.note_refusal(outcome)
    return [outcome]


def _must_be_last(batch: "Batch") -> bool:
    """Whether the batch has a table or changes settings. The engine checks no write behind such a one."""
    return batch.table is not None or any(step[0] == "set_option" for step in batch.steps)


def _create(session: Session, guard: RepeatGuard, new: LoadedGraph, write: _CheckedWrite) -> list[Outcome]:
    """Store a new graph as it is after its first write, so that an import is never replayed."""
    reply = new.commit(write.batch)
    new.describe()
    new.log_growth = LogGrowth(write.batch.version)
    if not session.adopt(new, _receipts(new.uid, [write]), guard.creation(new.uid, Effect.WRITE)):
        return []
    session.server.metrics.count_write(reply["applied"], reply["flows"])
    return [_with_extras(session, write.context, reply)]


def _with_extras(session: Session, context: WriteContext, reply: Reply) -> Reply:
    if context.with_sizes:
        reply = {**reply, **_sizes(session.require())}
    return {**reply, **context.extra_fields} if context.extra_fields else reply


def _sizes(loaded: LoadedGraph) -> Reply:
    return {"vertices": loaded.graph.vertex_count, "edges": loaded.graph.edge_count}


def _receipts(uid: str, group: Sequence[_CheckedWrite]) -> list[Receipt]:
    receipts = []
    for key, context, batch in group:
        if key:
            fields = {
                "digest": key.digest,
                "version": batch.version,
                "applied": batch.applied,
                "rounded": batch.rounded,
                "noted": context.extra_fields,
                "sizes": context.with_sizes,
            }
            receipts.append(Receipt(key.text, int(context.now) + 1, encode_receipt(uid, key.text, fields)))
    return receipts


def _without_traceback(error: Exception) -> Exception:
    """A refusal's traceback is of no use, and would keep the request and the graph in a reference cycle."""
    return error.with_traceback(None) if isinstance(error, LiveCutError) else error
