"""What a store does. It orders and keeps bytes, and knows nothing of what they mean."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple, Protocol


class Head(NamedTuple):
    """A graph's row in the catalogue."""

    name: str
    id: int  # new whenever a graph enters a store, even as a copy, and when its log restarts
    uid: str
    version: int  # of the latest write
    snapshot_version: int
    summary: bytes  # the graph's description, which may be of an earlier version


class Receipt(NamedTuple):
    """What is kept of a write that came with an idempotency key."""

    key: str
    time: int  # epoch seconds
    data: bytes


class Tail(NamedTuple):
    """The records of the versions after `start`, without a gap, up to the latest."""

    start: int
    snapshot: bytes | None  # of version `start`, unless the reader has that version
    records: list[bytes]

    @property
    def version(self) -> int:
        return self.start + len(self.records)


class Summary(NamedTuple):
    graph: int
    version: int
    data: bytes


class NameHistory(NamedTuple):
    """When a graph of some name was last created and deleted, in epoch milliseconds. 0 if unknown."""

    created: int = 0
    deleted: int = 0


class SpentKey(NamedTuple):
    """An idempotency key that belongs to a name, and so outlasts the graph `uid` that it was used on."""

    key: str
    uid: str
    time: int  # epoch seconds
    data: bytes


class NameChange(NamedTuple):
    """Times that replace earlier ones in a name's history, and keys to add to its spent ones."""

    name: str
    history: NameHistory
    keys: Sequence[SpentKey] = ()


class NameStore(Protocol):
    """What is remembered of a name beyond the life of its graphs."""

    def name_history(self, name: str) -> NameHistory: ...

    def spent_key(self, name: str, key: str) -> SpentKey | None: ...

    def change_name(self, change: NameChange) -> None: ...

    def forget_names(self, before: int) -> None:
        """Drop the histories and the spent keys from before that time, in epoch seconds."""


class Store(NameStore, Protocol):
    """Any thread may call any method. Each is atomic, and raises `StoreError` for the store's own faults.

    A change is durable when its method returns. `graph` is the `id` of a head.
    """

    shared: bool  # whether other servers may write to it
    place: str  # for messages; holds no password

    def check(self) -> None:
        """Raise unless the store answers."""

    def confirm(self) -> None:
        """Raise unless all that has been read so far is durable. A standby may lack what others can see."""

    def head(self, name: str) -> Head | None: ...

    def heads(self, names: Collection[str] | None = None) -> list[Head]:
        """Return the heads of those graphs that exist, or of all graphs."""

    def heads_after(self, name: str, limit: int | None) -> list[Head]:
        """Return up to `limit` heads, of the names that follow `name` in the order of code points."""

    def count(self) -> int:
        """Return the number of graphs."""

    def create(
        self,
        name: str,
        uid: str,
        summary: bytes,
        tail: Tail,
        receipts: Sequence[Receipt],
        replacing: int | None = None,
        change: NameChange | None = None,
    ) -> int | None:
        """Store a graph, together with a change of its name, and return its id.

        Returns None, and changes nothing, if a graph other than the one to replace has the name, or one was
        deleted later than the `change` knows.
        """

    def delete(self, graph: int, version: int | None, change: NameChange | None = None) -> bool:
        """Remove a graph. With a `change` of its name, its receipts become spent keys.

        Returns False, and changes nothing, if the graph is gone or at another version than the one given.
        """

    def append(self, graph: int, version: int, records: Sequence[bytes], receipts: Sequence[Receipt]) -> bool:
        """Log the writes that follow `version`.

        Returns False, and changes nothing, if the graph is gone, at another version, or has one of the keys.
        """

    def start_append(
        self, graph: int, version: int, records: Sequence[bytes], receipts: Sequence[Receipt]
    ) -> Callable[[], bool]:
        """Return a function that completes `append`. Appends that start meanwhile may share its commit."""

    def restart_log(self, graph: int, version: int, snapshot: bytes) -> int | None:
        """Replace a graph's snapshot and log by a snapshot of `version + 1`, and return the graph's new id.

        Returns None, and changes nothing, if the graph is gone or not at `version`.
        """

    def read(self, graph: int, version: int | None = None) -> Tail | None:
        """Return what a reader at `version` lacks, or None if the graph is gone.

        It includes the snapshot if the log does not reach back so far.
        """

    def receipt(self, graph: int, key: str) -> Receipt | None: ...

    def receipts(self, graph: int) -> list[Receipt]: ...

    def save_snapshot(self, graph: int, version: int, snapshot: bytes) -> None:
        """Store a snapshot, unless the graph has one that is as new."""

    def trim(self, graph: int, version: int, time: int) -> None:
        """Drop the writes up to `version` that the snapshot holds, and the receipts from before `time`."""

    def save_summaries(self, summaries: Iterable[Summary]) -> None:
        """Store each summary, unless its graph has a newer one."""

    def begin_load(self, graph: int, now: int) -> None:
        """Count an attempt to load the graph, so that one which ends the process leaves a trace."""

    def end_load(self, graph: int) -> None:
        """Forget this server's attempts to load the graph."""

    def unfinished_loads(self, graph: int) -> tuple[int, int]:
        """Return how many loads have begun on this server since one last ended, and the latest's time."""

    def listen(self, on_change: Callable[[set[int]], None]) -> None:
        """Call `on_change`, in some thread, with the graphs that other servers change. Some may be missed."""

    def close(self) -> None: ...
