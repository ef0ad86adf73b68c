"""Vertices that a file declares apart from its edges, and the labels that may name them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...model.values import show
from ..errors import FormatError
from ..options import NONE
from ..result import listed
from ..scan.decimals import is_count, is_number
from .builder import GraphBuilder
from .records import BATCH, as_text, check_name, keep_examples, name_cells


class DeclaredVertices:
    """Collects a file's vertices, and chooses whether their ids or an attribute name them."""

    def __init__(self, builder: GraphBuilder) -> None:
        self._builder = builder
        self.ids: list[str] = []
        self._lines: list[int] = []
        chosen = builder.options.label
        self._labels: dict[str, list[str]] = {key: [] for key in ([chosen] if chosen else ["label", "name"])}
        self._exact: dict[int, str] = {}
        self._examples: dict[str, Any] = {}  # a value of each attribute

    def add(self, id: str, attributes: Mapping[str, Any], line: int, exact_name: str | None = None) -> None:
        """Add one vertex. `exact_name` is a name that the format could not hold as an id."""
        if exact_name is not None:
            check_name(exact_name, line)
            self._exact[len(self.ids)] = exact_name
        self.ids.append(id)
        self._lines.append(line)
        self._builder.check_vertex_count(len(self.ids), line)
        if not attributes.keys() <= self._examples.keys():
            keep_examples(self._examples, attributes)
        for key, labels in self._labels.items():
            label = _label(attributes.get(key))
            labels.append(label)
            if label and not label.isprintable():
                check_name(label, line)

    def finish(self, preferred: Sequence[str] = ()) -> None:
        """Give the builder the vertices and their names. Call it after the last edge.

        The first of the `preferred` attributes that vertices have names them. Without one, their ids do.
        """
        builder = self._builder
        numbers: list[int] = []
        for at in range(0, len(self.ids), BATCH):
            numbers += builder.number(
                name_cells(self.ids[at : at + BATCH], self._lines[at : at + BATCH])
            ).tolist()
        names = builder.seen.texts()
        builder.names = names
        declared = np.zeros(len(names), np.bool_)
        for at in range(0, len(numbers), BATCH):
            declared[numbers[at : at + BATCH]] = True
        if numbers and not declared.all():
            example = show(names[np.argmin(declared)])
            builder.report.note(f"edges name vertices that the file does not declare, such as {example}")

        key = self._label_key(preferred)
        if key or self._exact:
            labels = [""] * len(names) if key else names.copy()
            for index, number in enumerate(numbers):
                labels[number] = self._exact.get(index) or (self._labels[key] if key else self.ids)[index]
            use_labels(labels, key or "id", builder)
        numeric = [as_text(name) for name, value in self._examples.items() if is_number(as_text(value))]
        note_unused_vertex_attributes(
            [name for name in numeric if name not in ("id", *self._labels)], builder
        )

    def _label_key(self, preferred: Sequence[str]) -> str | None:
        if chosen := self._builder.options.label:
            return None if chosen == NONE else chosen
        present = [key for key, labels in self._labels.items() if any(labels)]
        if key := next((key for key in preferred if key in present), None):
            return key
        for key in present:
            pairs = enumerate(zip(self._labels[key], self.ids, strict=True))
            if any(label != id and index not in self._exact for index, (label, id) in pairs):
                self._builder.report.note(
                    f"vertices are named by their ids: for another name, set `label={key}`"
                )
        return None

    def finish_by_position(self) -> bool:
        """Finish and return True if the edges give places in the list of vertices, as older JSON does."""
        ends = self._builder.seen.texts()
        if not all(is_count(end) and end == str(int(end)) and int(end) < len(self.ids) for end in ends):
            return False
        declared = {id for id in self.ids if id.isdigit()}
        if all(end in declared for end in ends):
            return False
        self._builder.report.note("edges give their ends as places in the list of vertices")
        key = self._builder.options.label
        self._labels = {"id": self.ids} | self._labels
        for id, line in zip(self.ids, self._lines, strict=True):
            check_name(id, line)
        self.ids = [str(place) for place in range(len(self.ids))]
        self.finish([key or "id"])
        return True


def _label(value: Any) -> str:
    return str(value) if isinstance(value, str) else ""


def note_unused_vertex_attributes(names: list[str], builder: GraphBuilder) -> None:
    """Name the numbers that a file gives its vertices, since only edges have weights here."""
    if names:
        builder.report.note(f"numeric attributes of vertices that were not used: {listed(names)}")


def use_labels(labels: list[str], key: str, builder: GraphBuilder) -> None:
    """Name vertex `i` by `labels[i]`, if every vertex has a label of its own."""
    seen: set[str] = set()
    for label in labels:
        if not label or label in seen:
            fault = f"two vertices have the {key} {show(label)}" if label else f"not every vertex has a {key}"
            if builder.options.label:
                raise FormatError(f"{fault}: to use the ids, set `label=none`")
            builder.report.note(f"vertices are named by their ids, since {fault}")
            return
        seen.add(label)
    builder.names = labels
    builder.report.columns["label"] = key
