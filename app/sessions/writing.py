"""The way of a write: check it, log it, apply it. Writes that wait together are logged together."""

import random
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from app.errors import BusyError, KeyReusedError
from app.sessions.loaded_graph import Held, Reply
from app.sessions.rules import check_growth
from app.sessions.session import Session
from app.sessions.snapshot_policy import Backlog
from app.sessions.write_context import Key, Turn, Write
from app.store.interface import Receipt
from app.store.records import decode_receipt, encode_receipt
from core.errors import LiveCutError
from core.model.values import show

if TYPE_CHECKING:
    from core.writes.batch import Batch

Outcome: TypeAlias = Reply | Exception

_CONFLICT_SECONDS = 10  # while other servers keep writing first
_LEAST_ATTEMPTS = 5
_LONGEST_PAUSE_SECONDS = 0.01


class _Checked(NamedTuple):
    key: Key | None
    turn: Turn
    batch: "Batch"


def write_all(session: Session, writes: Sequence[Write], presumed: bool) -> list[Outcome]:
    """If `presumed`, the store is not asked for newer writes or known keys: an append rules them out."""
    outcomes: list[Outcome] = []
    conflicts = 0
    since = 0.0
    while rest := writes[len(outcomes) :]:
        try:
            done = _write_group(session, rest, presumed)
        except Exception as error:  # of the store, or of the graph as a whole
            return outcomes + [_bare(error)] * len(rest)
        outcomes += done
        presumed = False
        conflicts = 0 if done else conflicts + 1
        if conflicts == 1:
            since = time.monotonic()
        elif conflicts > _LEAST_ATTEMPTS and time.monotonic() > since + _CONFLICT_SECONDS:
            busy = BusyError("other servers keep writing to this graph first: send its writes to one server")
            return outcomes + [busy] * len(rest)
        elif conflicts:
            time.sleep(random.uniform(0, min(_LONGEST_PAUSE_SECONDS, conflicts * 0.0005)))
    return outcomes


def _write_group(session: Session, writes: Sequence[Write], presumed: bool) -> Sequence[Outcome]:
    """The outcomes of the first few writes, or none if the session turns out to be behind the store.

    A write is refused only at the head of a group, so never on account of one that may yet fail.
    """
    held = session.require() if session.exists else None
    group: list[_Checked] = []
    for write in writes:
        if write.key and any(each.key and each.key.text == write.key.text for each in group):
            break
        found = _check(session, held, write, group, presumed)
        if not isinstance(found, _Checked):
            if held:
                held.graph.abandon()
            if group:
                return _write_group(session, writes[: len(group)], presumed)
            behind = presumed or _is_ahead(found, held)
            session.current &= not behind
            return [] if behind else [found]
        if found.turn.made:
            return _create(session, found.turn.made, found)
        group.append(found)
        if _must_be_last(found.batch):
            break
    assert held
    receipts = _receipts(held.uid, group)
    del held  # which a failure of the engine replaces
    replies = session.log_and_apply([each.batch for each in group], receipts)
    return [_completed(session, each.turn, reply) for each, reply in zip(group, replies, strict=False)]


def _check(
    session: Session, held: Held | None, write: Write, group: list[_Checked], presumed: bool
) -> _Checked | Outcome:
    """The checked write, or the outcome of one that needs no logging."""
    turn = Turn(session, len(group))
    try:
        if held and write.key and not presumed:
            receipt = held.log.receipt(write.key.text)
            held.repeating = receipt is not None
            if receipt:
                return _replayed(held, write.key, receipt)
        if (batch := write.check(turn)) is None:
            return {}
        check_growth(session.shared.settings, turn.graph(), [*(each.batch for each in group), batch])
    except Exception as error:
        return _bare(error)
    return _Checked(write.key, turn, batch)


def _is_ahead(outcome: Outcome, held: Held | None) -> bool:
    """Whether it repeats a write that another server has only just logged."""
    return bool(
        held and not isinstance(outcome, Exception) and outcome.get("version", 0) > held.graph.version
    )


def _must_be_last(batch: "Batch") -> bool:
    """The engine checks nothing behind a table or a change of settings."""
    return batch.table is not None or bool(batch.steps and batch.steps[-1][0] == "set_option")


def _create(session: Session, held: Held, write: _Checked) -> list[Outcome]:
    """The graph is stored as it is after its first write, so an import is never replayed."""
    reply = held.commit(write.batch)
    held.describe()
    held.backlog = Backlog(write.batch.version)
    if not session.adopt(held, _receipts(held.uid, [write])):
        return []
    session.shared.metrics.count_write(reply["applied"], reply["flows"])
    return [_completed(session, write.turn, reply)]


def _completed(session: Session, turn: Turn, reply: Reply) -> Reply:
    if turn.with_sizes:
        reply = {**reply, **_sizes(session.require())}
    return {**reply, **turn.noted} if turn.noted else reply


def _sizes(held: Held) -> Reply:
    return {"vertices": held.graph.vertex_count, "edges": held.graph.edge_count}


def _receipts(uid: str, group: Sequence[_Checked]) -> list[Receipt]:
    receipts = []
    for key, turn, batch in group:
        if key:
            fields = {"version": batch.version, "applied": batch.applied, "rounded": batch.rounded}
            fields |= {"sizes": turn.with_sizes}
            data = encode_receipt(uid, key.text, {"digest": key.digest, "noted": turn.noted, **fields})
            receipts.append(Receipt(key.text, int(turn.now) + 1, data))
    return receipts


def _replayed(held: Held, key: Key, receipt: Receipt) -> Reply:
    first = decode_receipt(held.uid, key.text, receipt.data)
    if first["digest"] != key.digest:
        raise KeyReusedError(
            f"Idempotency-Key {show(key.text)} came with another request, which made version "
            f"{first['version']}: use a new key for each write"
        )
    reply = held.reply_to(first["version"], first["applied"], first["rounded"])
    return {**reply, **(_sizes(held) if first["sizes"] else {}), **first["noted"], "replayed": True}


def _bare(error: Exception) -> Exception:
    """A refusal's traceback is of no use, and would keep the request and the graph in a cycle."""
    return error.with_traceback(None) if isinstance(error, LiveCutError) else error
