"""Writes, snapshots, receipts and summaries as bytes. docs/storage.md defines them.

Long lists go in many sections, so that no call on one holds the GIL for long. A decoder reads the frames
of every earlier format too, and raises `DamageError` for one that does not match its checksum.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import orjson
from numpy.typing import NDArray

from app.store.frames import Section, pack, unpack
from app.store.interface import Tail
from core.model.settings import Options
from core.model.snapshot import LevelSnapshot, Snapshot, WindowSnapshot
from core.model.table import EdgeTable

if TYPE_CHECKING:
    from core.writes.batch import Batch

_ITEMS_PER_SECTION = 8192
_INT32 = "<i4"
_INT64 = "<i8"
_EXACT_FIELDS = ("window", "max_jump", "clock_time")  # of a description; a summary has them as strings

# What a frame of format 1 lacks.
_FORMAT_1_OPTIONS = {"method": "cut", "resolution": 1.0, "max_jump": None, "rules": 1}
_FORMAT_1_DESCRIPTION = {
    "method": "cut",
    "resolution": 1.0,
    "max_jump": None,
    "clock_time": None,
    "pending_expiries": 0,
}


class LoggedWrite(NamedTuple):
    steps: list[Any]
    table: EdgeTable | None
    applied: int
    rounded: int


class _SectionWriter:
    """Each method adds sections, and returns what stands for them in the header."""

    def __init__(self) -> None:
        self.sections: list[Section] = []

    def _add(self, section: Section) -> int:
        self.sections.append(section)
        return len(self.sections) - 1

    def array(self, values: NDArray[Any], kind: str) -> int:
        return self._add(np.ascontiguousarray(values, kind).view(np.uint8).data)

    def items(self, items: Sequence[Any]) -> list[int]:
        starts = range(0, len(items), _ITEMS_PER_SECTION)
        return [self._add(orjson.dumps(items[start : start + _ITEMS_PER_SECTION])) for start in starts]

    def edges(self, rows: EdgeTable | WindowSnapshot) -> dict[str, Any]:
        return {
            "us": self.array(rows.us, _INT32),
            "vs": self.array(rows.vs, _INT32),
            "weights": self.array(rows.weights, _INT64),
        }

    def table(self, table: EdgeTable) -> dict[str, Any]:
        return {"precision": table.precision, "names": self.items(table.names), **self.edges(table)}

    def level(self, level: LevelSnapshot) -> dict[str, Any]:
        return {
            "alpha": level.alpha,
            "exact": bool(level.exact),
            "ids": self.array(level.ids, _INT64),
            "representatives": self.array(level.representatives, _INT32),
            "anchored": self.array(level.anchored, _INT32),
            "counters": {name: self.array(values, _INT64) for name, values in level.counters.items()},
        }

    def window(self, window: WindowSnapshot) -> dict[str, Any]:
        return {"now": window.now, "times": self.array(window.times, _INT64), **self.edges(window)}


class _SectionReader:
    """Each method takes what `_SectionWriter` put in the header, and returns the value."""

    def __init__(self, sections: list[memoryview]) -> None:
        self._sections = sections

    def array(self, section: int, kind: str) -> NDArray[Any]:
        """An aligned copy, in this machine's byte order."""
        return np.frombuffer(self._sections[section], kind).astype(kind[1:])

    def items(self, sections: list[int]) -> list[Any]:
        items: list[Any] = []
        for section in sections:
            items += orjson.loads(self._sections[section])
        return items

    def edges(self, fields: Mapping[str, Any]) -> dict[str, Any]:
        kinds = {"us": _INT32, "vs": _INT32, "weights": _INT64}
        return {name: self.array(fields[name], kind) for name, kind in kinds.items()}

    def table(self, fields: Mapping[str, Any]) -> EdgeTable:
        return EdgeTable(self.items(fields["names"]), precision=fields["precision"], **self.edges(fields))

    def level(self, fields: Mapping[str, Any]) -> LevelSnapshot:
        return LevelSnapshot(
            alpha=fields["alpha"],
            exact=fields["exact"],
            ids=self.array(fields["ids"], _INT64),
            representatives=self.array(fields["representatives"], _INT32),
            anchored=self.array(fields["anchored"], _INT32),
            counters={
                name: self.array(values, _INT64) for name, values in fields.get("counters", {}).items()
            },
        )

    def window(self, fields: Mapping[str, Any]) -> WindowSnapshot:
        return WindowSnapshot(fields["now"], times=self.array(fields["times"], _INT64), **self.edges(fields))


def encode_write(uid: str, batch: "Batch") -> bytes:
    writer = _SectionWriter()
    header = {"applied": batch.applied, "rounded": batch.rounded, "steps": writer.items(batch.steps)}
    if batch.table is not None:
        header["table"] = writer.table(batch.table)
    return pack(f"write {batch.version} of {uid}", header, writer.sections)


def decode_write(uid: str, version: int, frame: bytes) -> LoggedWrite:
    header, sections = unpack(f"write {version} of {uid}", frame)
    reader = _SectionReader(sections)
    table = reader.table(header["table"]) if "table" in header else None
    return LoggedWrite(reader.items(header["steps"]), table, header["applied"], header["rounded"])


def encode_snapshot(uid: str, snapshot: Snapshot) -> bytes:
    writer = _SectionWriter()
    header = {
        "settings": asdict(snapshot.options),
        "table": writer.table(snapshot.table),
        "levels": [writer.level(level) for level in snapshot.levels],
        "window": snapshot.window and writer.window(snapshot.window),
        "next_id": int(snapshot.next_id),
        "held": int(snapshot.held),
        "events": int(snapshot.events),
        "flows": int(snapshot.flows),
    }
    return pack(f"snapshot {snapshot.version} of {uid}", header, writer.sections)


def decode_snapshot(uid: str, version: int, frame: bytes) -> Snapshot:
    header, sections = unpack(f"snapshot {version} of {uid}", frame)
    reader = _SectionReader(sections)
    return Snapshot(
        version=version,
        options=Options(**(_FORMAT_1_OPTIONS | header["settings"])),
        table=reader.table(header["table"]),
        levels=[reader.level(level) for level in header["levels"]],
        window=header["window"] and reader.window(header["window"]),
        **{name: header[name] for name in ("next_id", "held", "events", "flows")},
    )


def check_tail(uid: str, tail: Tail) -> None:
    """Raise unless the snapshot and the writes match their checksums."""
    unpack(f"snapshot {tail.start} of {uid}", tail.snapshot or b"")
    for version, record in enumerate(tail.records, tail.start + 1):
        unpack(f"write {version} of {uid}", record)


def encode_receipt(uid: str, key: str, fields: Mapping[str, Any]) -> bytes:
    return pack(f"receipt {key} of {uid}", fields)


def decode_receipt(uid: str, key: str, frame: bytes) -> dict[str, Any]:
    return unpack(f"receipt {key} of {uid}", frame)[0]


def encode_summary(description: Mapping[str, Any], due: float | None) -> bytes:
    texts = {name: str(description[name]) for name in _EXACT_FIELDS if description[name] is not None}
    return pack(f"summary of {description['uid']}", {"description": {**description, **texts}, "due": due})


def decode_summary(uid: str, frame: bytes) -> tuple[dict[str, Any] | None, float | None]:
    """Return the description, and when the server's clock next takes weight off.

    The description is None for a window in format 1, which does not tell the state of its clock.
    """
    header, _ = unpack(f"summary of {uid}", frame)
    stored = header["description"]
    if stored["window"] and "clock_time" not in stored:
        return None, None
    description = _FORMAT_1_DESCRIPTION | stored if "method" not in stored else stored
    numbers = {name: Fraction(description[name]) for name in _EXACT_FIELDS if description[name] is not None}
    return description | numbers, header["due"]
