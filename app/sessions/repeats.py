"""Keeps a request that is repeated or delayed from acting on a later graph of the same name.

Two things outlast a graph. Its idempotency keys become *spent keys* of its name, which show a repetition.
The times at which the name was last created and deleted show a request that was sent to an earlier graph.
"""

import time
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from app.errors import GraphReplacedError, StoreError
from app.store.interface import NameChange, NameHistory, NameStore, SpentKey
from app.store.records import decode_receipt, encode_receipt
from core.errors import LiveCutError
from core.model.values import show

# Younger requests are not judged by time, so clocks that differ a little do no harm.
_DELAYED_MILLISECONDS = 1000


class IdempotencyKey(NamedTuple):
    text: str
    digest: str  # of the request that it came with


class RequestIdentity(NamedTuple):
    """What tells a request from its repetitions, and which graph it is meant for."""

    key: IdempotencyKey | None = None
    received: int | None = None  # when it first arrived, in epoch milliseconds
    if_uid: str | None = None
    proxied: bool = False  # whether a proxy may have sent copies of it to other servers

    def time(self) -> int:
        """Return when the request first arrived, or else the present, in epoch milliseconds."""
        return now_milliseconds() if self.received is None else self.received

    def is_delayed(self) -> bool:
        return self.received is not None and now_milliseconds() > self.received + _DELAYED_MILLISECONDS


class Effect(StrEnum):
    """What the request of a spent key did."""

    WRITE = "write"
    CREATE = "create"
    DELETE = "delete"
    NOTHING = "nothing"


class FirstRequest(NamedTuple):
    """The request that a later one repeats."""

    uid: str  # of the graph that it found or made; empty if there was none
    effect: Effect


class RepeatGuard:
    """Judges one request to one name. `history` must be read after the graph that the request finds."""

    def __init__(self, names: NameStore, name: str, history: NameHistory, identity: RequestIdentity) -> None:
        self._names = names
        self._name = name
        self._history = history
        self._identity = identity

    def first_request(self) -> FirstRequest | None:
        """Return the earlier request with the same spent key and the same digest, if there is one."""
        key = self._identity.key
        spent = self._names.spent_key(self._name, key.text) if key else None
        if key is None or spent is None:
            return None
        fields = decode_receipt(spent.uid, spent.key, spent.data)
        if fields["digest"] != key.digest:
            return None
        return FirstRequest(spent.uid, Effect(fields.get("effect", Effect.WRITE)))

    def check_write(self, may_create: bool) -> None:
        """Raise `GraphReplacedError` if a write was applied to an earlier graph, or was meant for one."""
        if self._history.deleted and self.first_request():
            raise self.repeated_error()
        self.check_delay(may_create)

    def check_delay(self, may_create: bool) -> None:
        """Raise `GraphReplacedError` if the request is older than the graph, or a copy of it was refused.

        A request that `may_create` the graph can be older than it, as long as none was deleted meanwhile.
        """
        identity = self._identity
        if not identity.is_delayed():
            return
        history = self._history
        if identity.time() < max(history.deleted, 0 if may_create else history.created):
            raise GraphReplacedError(
                f"graph {self._name!r} was deleted or created while this request was under way: "
                "send it again if it is meant for the graph as it is now"
            )
        if (mark := self._refusal_mark()) and self._names.spent_key(self._name, mark):
            raise GraphReplacedError("a proxy passed this request on, and another server has refused it")

    def repeated_error(self) -> GraphReplacedError:
        assert self._identity.key
        return GraphReplacedError(
            f"Idempotency-Key {show(self._identity.key.text)} came with the same request for an earlier "
            f"graph {self._name!r}, which has been deleted: use a new key to send it again"
        )

    def creation(self, uid: str, effect: Effect) -> NameChange:
        """Return what the name must remember if the request creates the graph."""
        keys = [] if effect is Effect.WRITE else self._spent_keys(uid, effect)  # a write has a receipt
        return NameChange(self._name, self._history._replace(created=self._identity.time()), keys)

    def deletion(self, uid: str) -> NameChange:
        """Return what the name must remember if the request deletes the graph."""
        deleted = max(self._identity.time(), self._history.deleted + 1)
        return NameChange(
            self._name, self._history._replace(deleted=deleted), self._spent_keys(uid, Effect.DELETE)
        )

    def note_no_effect(self, uid: str) -> None:
        """Spend the key of a creation or deletion that found nothing to do."""
        self._spend(self._spent_keys(uid, Effect.NOTHING))

    def note_refusal(self, error: Exception) -> None:
        """Keep a frozen server from applying its copy of a request that is refused here."""
        refused = isinstance(error, LiveCutError) and not isinstance(error, StoreError)
        if refused and self._identity.is_delayed() and (mark := self._refusal_mark()):
            self._spend([SpentKey(mark, "", int(time.time()) + 1, b"")])

    def _refusal_mark(self) -> str | None:
        """Names this one sending of the request. It is no valid key, and so uses none up."""
        identity = self._identity
        return f"{identity.key.text}\n{identity.received}" if identity.key and identity.proxied else None

    def _spent_keys(self, uid: str, effect: Effect) -> list[SpentKey]:
        key = self._identity.key
        if key is None:
            return []
        data = encode_receipt(uid, key.text, {"digest": key.digest, "effect": effect})
        return [SpentKey(key.text, uid, int(time.time()) + 1, data)]

    def _spend(self, keys: list[SpentKey]) -> None:
        if keys:
            with suppress(StoreError):  # a full disk must not change the answer
                self._names.change_name(NameChange(self._name, NameHistory(), keys))


def now_milliseconds() -> int:
    return round(time.time() * 1000)
