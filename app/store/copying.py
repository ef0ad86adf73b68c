"""Copies a graph from one store to another, checked but without the engine."""

from typing import Literal

from app.errors import StoreError
from app.store.interface import Head, Store
from app.store.records import check_tail, decode_receipt

Outcome = Literal["copied", "already there", "deleted meanwhile"]


class NameTakenError(StoreError):
    """The target has another graph, or another version, under the name."""


def copy_graph(source: Store, target: Store, head: Head, replace: bool) -> tuple[Outcome, int]:
    """Copy one version of a graph, even while a server writes to it. Returns the outcome and that version.

    Raises `NameTakenError` unless the name is free or `replace` is set, and `DamageError`.
    """
    taken = NameTakenError(f"{target.place} has another graph or version of that name: see --replace")
    if (there := target.head(head.name)) and not replace:
        if (there.uid, there.version) != (head.uid, head.version):
            raise taken
        return "already there", there.version
    if (tail := source.read(head.id)) is None:
        return "deleted meanwhile", head.version
    check_tail(head.uid, tail)
    receipts = [  # read after the log, so that none of its writes lacks one
        receipt
        for receipt in source.receipts(head.id)
        if decode_receipt(head.uid, receipt.key, receipt.data)["version"] <= tail.version
    ]
    if target.create(head.name, head.uid, head.summary, tail, receipts, there.id if there else None) is None:
        raise taken
    return "copied", tail.version
