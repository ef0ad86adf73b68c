"""A table in one JSON object, as pandas writes it in its other orientations than "records"."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

from ..errors import FormatError


def rows_of(document: dict[str, Any], is_edge: Callable[[dict[str, Any]], bool]) -> Iterator[Any] | None:
    """The rows of the table, or None if the document is no such table.

    Raises `FormatError` for an adjacency matrix or list, whose vertices could pass for the names of columns.
    """
    if _is_adjacency(document):
        raise FormatError("the JSON is an adjacency matrix or list: save it as CSV, or in node-link form")
    names = document.get("columns")
    rows = document.get("data")
    if isinstance(rows, list) and not is_edge(document):
        if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
            return iter(rows)  # "table"
        if not is_edge(dict.fromkeys(names)):
            return iter(rows) if all(name.isdigit() for name in names) else None
        return (dict(zip(names, row, strict=False)) if isinstance(row, list) else row for row in rows)
    parts = list(document.values())
    if all(isinstance(part, list) and len(part) == len(parts[0]) for part in parts) and is_edge(document):
        return (dict(zip(document, row, strict=True)) for row in zip(*parts, strict=True))  # "list"
    if not parts or not all(isinstance(part, dict) for part in parts):
        return None
    if is_edge(document):  # "columns"
        if any(len(part) != len(parts[0]) for part in parts) or "id" in parts[0]:
            return None
        # Taken out one by one, since freeing a whole column would hold the GIL.
        return ({name: part.pop(at, None) for name, part in document.items()} for at in list(parts[0]))
    return iter(parts) if is_edge(parts[0]) else None  # "index"


def _is_adjacency(document: dict[str, Any]) -> bool:
    """Whether each key's value lists other keys, or the columns are named as the rows."""
    if "columns" in document:
        names = document["columns"]
        return names == document.get("index") and isinstance(names, list) and len(names) > 4
    if not all(isinstance(part, list | dict) for part in document.values()):
        return False
    listed = [name for part in document.values() for name in itertools.islice(part, 100)]
    return bool(listed) and all(isinstance(name, str) and name in document for name in listed)
