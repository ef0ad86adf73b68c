"""Edges that come one at a time with named attributes, as in JSON, XML and GML."""

import contextlib
import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import LiveCutError
from ...model.values import parse_vertex, show
from ..errors import FormatError
from ..options import NONE
from ..scan.cells import Cells
from ..scan.decimals import is_number
from .builder import GraphBuilder
from .columns import find_named, find_pair, find_roles, unknown_column

BATCH = 1 << 12
MAX_KEYS = 1000  # attributes past these are ignored


class EdgeRecords:
    """Collects edges for the builder, and chooses which of their attributes are the weight and the time."""

    def __init__(self, builder: GraphBuilder) -> None:
        self._builder = builder
        self._options = builder.options
        self._roles = builder.report.columns
        self._keys: dict[str, None] = {}
        self._examples: dict[str, Any] = {}
        self._ends: list[str] = []
        self._weights: list[Any] = []
        self._times: list[Any] = []
        self._lines: list[int] = []
        self._find_ends = functools.lru_cache(maxsize=64)(self._choose_ends)

    def declare(self, keys: Sequence[str], line: int) -> None:
        """Take note of attributes, and choose the weight and the time among all so far.

        Raises `FormatError` if that would change an earlier choice.
        """
        self._keys.update(dict.fromkeys(keys[: MAX_KEYS - len(self._keys)]))
        names = [
            key for key in self._keys if key not in (self._roles.get("source"), self._roles.get("target"))
        ]
        guessed = find_roles(names, letters=False)
        for role in ("weight", "time"):
            wanted = getattr(self._options, role)
            if wanted == NONE:
                continue
            index = guessed.get(role) if wanted is None else find_named(wanted, names)
            if index is not None and self._roles.setdefault(role, names[index]) != names[index]:
                both = f"{show(self._roles[role])} or {show(names[index])}"
                raise FormatError(f"the {role} may be {both}: set `{role}=NAME`", line)

    def add(self, u: str, v: str, attributes: Mapping[str, Any], line: int) -> None:
        """Add one edge."""
        if not attributes.keys() <= self._keys.keys() and len(self._keys) < MAX_KEYS:
            self.declare([key for key in attributes if key not in self._keys], line)
        if not attributes.keys() <= self._examples.keys():
            keep_examples(self._examples, attributes)
        self._ends += u, v
        self._weights.append(attributes.get(self._roles.get("weight", "\0"), ""))
        self._times.append(attributes.get(self._roles.get("time", "\0"), ""))
        self._lines.append(line)
        if len(self._lines) == BATCH:
            self._flush()

    def ends_of(self, record: Mapping[str, Any], paired: bool = False) -> tuple[str, str] | None:
        """The keys that hold a record's source and target. `paired` admits such as `gene1` and `gene2`."""
        return self._find_ends(tuple(record), paired)

    def _choose_ends(self, keys: tuple[str, ...], paired: bool) -> tuple[str, str] | None:
        guessed = find_roles(keys)
        options = self._options
        if paired and guessed.keys().isdisjoint(("source", "target")) and (pair := find_pair(keys)):
            guessed = {"source": pair.first, "target": pair.second}
        source = find_named(options.source, keys) if options.source else guessed.get("source")
        target = find_named(options.target, keys) if options.target else guessed.get("target")
        if source is None or target is None:
            return None
        self._roles.setdefault("source", keys[source])
        self._roles.setdefault("target", keys[target])
        return keys[source], keys[target]

    def _flush(self) -> None:
        lines = np.array(self._lines, np.int64)
        ends = name_cells(self._ends, np.repeat(lines, 2).tolist())
        us = ends.take(np.arange(0, ends.size, 2))
        vs = ends.take(np.arange(1, ends.size, 2))
        self._builder.add_named(us, vs, lines, _cells(self._weights), _cells(self._times))
        self._ends = []
        self._weights = []
        self._times = []
        self._lines = []

    def finish(self) -> None:
        """Pass on the last edges, and report the attributes that were not used."""
        self._flush()
        for role in ("weight", "time"):
            wanted = getattr(self._options, role)
            if wanted not in (None, NONE) and role not in self._roles:
                raise unknown_column(role, wanted, list(self._keys))
        used = set(self._roles.values())
        self._roles.update({role: as_text(key) for role, key in self._roles.items()})
        for key in self._keys:
            if key not in used:
                self._builder.report.ignore(as_text(key), is_number(as_text(self._examples.get(key))))


def keep_examples(examples: dict[str, Any], attributes: Mapping[str, Any]) -> None:
    """Add the attributes that have a value and no example yet, up to `MAX_KEYS` of them."""
    for key, value in attributes.items():
        if value not in ("", None) and len(examples) < MAX_KEYS:
            examples.setdefault(key, value)


def _cells(values: list[Any]) -> Cells:
    with contextlib.suppress(TypeError):  # unless all are strings
        if "".join(values).isprintable():
            return Cells.of(values)
    return Cells.of(list(map(as_text, values)))


def as_text(value: Any) -> str:
    """A value as text without NUL or lone surrogates. Anything but a string will be refused as no number."""
    if not isinstance(value, str):
        return "" if value is None else show(value)
    return (
        value if value.isprintable() else value.strip().encode(errors="replace").decode().replace("\0", "?")
    )


def name_cells(names: Sequence[str], lines: Sequence[int]) -> Cells:
    """The names as cells. Raises `FormatError` for one that no vertex may have."""
    if not (all(names) and "".join(names).isprintable()):
        for name, line in zip(names, lines, strict=True):
            check_name(name, line)
    return Cells.of(names)


def check_name(name: str, line: int) -> None:
    """Raise `FormatError` if no vertex may have this name."""
    try:
        parse_vertex(name)
    except LiveCutError as error:
        raise FormatError(str(error), line) from None
