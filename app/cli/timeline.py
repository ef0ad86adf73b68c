"""A file's rows as events, in the order of their times."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from core.formats import ReadResult
from core.model.values import exact_text

Event: TypeAlias = dict[str, Any]

_CHUNK = 1 << 14


class Timeline:
    """A row without a time stays after the row before it. A file of several ops is not sorted."""

    def __init__(self, read: ReadResult) -> None:
        self._read = read
        table = read.table
        self._order = np.arange(len(table.us))
        self._isolated = np.setdiff1d(np.arange(len(table.names)), np.union1d(table.us, table.vs))
        self.was_sorted = False
        self.is_timed = read.times is not None or any("time" in event for event in read.events or ())
        if read.times is not None:
            dated = np.maximum.accumulate(np.where(np.isnan(read.times), 0, self._order))
            times = np.nan_to_num(read.times[dated], nan=-math.inf)
            if (times[1:] < times[:-1]).any():
                self._order = np.argsort(times, kind="stable")
                self.was_sorted = True

    def __len__(self) -> int:
        return len(self._order) + len(self._isolated) if self._read.events is None else len(self._read.events)

    def __iter__(self) -> Iterator[Event]:
        if self._read.events is not None:
            return iter(self._read.events)
        names = self._read.table.names
        return chain(({"op": "add_vertex", "vertex": names[each]} for each in self._isolated), self._edges())

    def place(self, index: int) -> str:
        """Return where the event of that index is in the file."""
        lines = self._read.event_lines
        return f"line {lines[index]}" if lines else f"event {index + 1:,}"

    def _edges(self) -> Iterator[Event]:
        table = self._read.table
        times = self._read.times
        weight_text = lru_cache(1 << 12)(lambda units: exact_text(Fraction(units, 10**table.precision)))
        for start in range(0, len(self._order), _CHUNK):
            rows = self._order[start : start + _CHUNK]
            moments = [math.nan] * len(rows) if times is None else times[rows].tolist()
            columns = (column[rows].tolist() for column in (table.us, table.vs, table.weights))
            for u, v, units, time in zip(*columns, moments, strict=True):
                event: Event = {"op": "add_edge", "u": table.names[u], "v": table.names[v]}
                if units != 10**table.precision:
                    event["weight"] = weight_text(units)
                if not math.isnan(time):
                    event["time"] = int(time) if time.is_integer() else time
                yield event
