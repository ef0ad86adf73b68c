"""Vertices that a file declares apart from its edges, and the labels that may name them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...model.values import show
from ..errors import FormatError
from ..options import NONE
from ..scan.decimals import is_count
from .builder import Builder
from .records import BATCH, check_name, name_cells


class Vertices:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self.ids: list[str] = []
        self._lines: list[int] = []
        chosen = builder.options.label
        self._labels: dict[str, list[str]] = {key: [] for key in ([chosen] if chosen else ["label", "name"])}
        self._exact: dict[int, str] = {}

    def add(self, id: str, attributes: Mapping[str, Any], line: int, exact_name: str | None = None) -> None:
        """`exact_name` is a name that the format could not hold as an id."""
        if exact_name is not None:
            check_name(exact_name, line)
            self._exact[len(self.ids)] = exact_name
        self.ids.append(id)
        self._lines.append(line)
        self._builder.check_vertex_count(len(self.ids), line)
        for key, labels in self._labels.items():
            labels.append(label := _label(attributes.get(key)))
            if label and not label.isprintable():
                check_name(label, line)

    def finish(self, preferred: Sequence[str] = ()) -> None:
        """After the last edge. The first of the `preferred` attributes that vertices have names them."""
        builder = self._builder
        numbers: list[int] = []
        for at in range(0, len(self.ids), BATCH):
            numbers += builder.number(
                name_cells(self.ids[at : at + BATCH], self._lines[at : at + BATCH])
            ).tolist()
        builder.names = names = builder.seen.texts()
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

    def _label_key(self, preferred: Sequence[str]) -> str | None:
        if chosen := self._builder.options.label:
            return None if chosen == NONE else chosen
        present = [key for key, labels in self._labels.items() if any(labels)]
        if key := next((key for key in preferred if key in present), None):
            return key
        for key in present:
            if any(label != id for label, id in zip(self._labels[key], self.ids, strict=True)):
                self._builder.report.note(
                    f"vertices are named by their ids: for another name, set `label={key}`"
                )
        return None

    def finish_by_position(self) -> bool:
        """If the edges give places in the list of vertices and not ids, as older JSON does, finish so."""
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


def use_labels(labels: list[str], key: str, builder: Builder) -> None:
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
