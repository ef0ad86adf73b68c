"""A table in one JSON object, as pandas writes it in its other orientations than "records"."""

from collections.abc import Callable, Iterator
from typing import Any


def rows_of(document: dict[str, Any], is_edge: Callable[[dict[str, Any]], bool]) -> Iterator[Any] | None:
    """Its rows, unless it is no such table."""
    names = document.get("columns")
    rows = document.get("data")
    if isinstance(rows, list) and not is_edge(document):
        if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
            return iter(rows)  # "table"
        if not is_edge(dict.fromkeys(names)):
            return iter(rows) if all(name.isdigit() for name in names) else None
        return (dict(zip(names, row, strict=False)) if isinstance(row, list) else row for row in rows)
    parts = list(document.values())
    if not parts or not all(isinstance(part, dict) for part in parts):
        return None
    if is_edge(document):  # "columns"
        if any(len(part) != len(parts[0]) for part in parts) or "id" in parts[0]:
            return None
        # Taken out one by one, since freeing a whole column would hold the GIL.
        return ({name: part.pop(at, None) for name, part in document.items()} for at in list(parts[0]))
    return iter(parts) if is_edge(parts[0]) else None  # "index"
