"""Several vertices in one cell: `b, c`, `b c` or `['b', 'c']`."""

import re

from .sample import SampleRow, column

_OUTSIDE_A_TUPLE = r"(?![^()]{0,40}\))"
_SEPARATORS = [f"(?: ?{mark} *){_OUTSIDE_A_TUPLE}" for mark in (";", r"\|", "->", ",", r"\s")]
_ANY_SEPARATOR = re.compile("|".join(_SEPARATORS))
_BRACKETED = re.compile(r"\[(.*)\]|\{([^:]*)\}")
_QUOTED = re.compile(r"'([^']*)'|\"([^\"]*)\"")


def is_bracketed(cell: str) -> bool:
    """Whether a cell is a list or a set as Python prints it, and not a word such as `[deleted]`."""
    if not _BRACKETED.fullmatch(cell):
        return False
    return re.search("[,'\"]", cell) is not None or re.search("[a-zA-Z]", cell) is None


def is_packed_list(cell: str, vertices: set[str], known: int = 2) -> bool:
    """Whether a cell is none of the vertices itself, but is in brackets or lists `known` of them."""
    if cell in vertices:
        return False
    splits = (re.split(pattern, cell) for pattern in _SEPARATORS) if _ANY_SEPARATOR.search(cell) else ()
    return is_bracketed(cell) or any(len(vertices.intersection(parts)) >= known for parts in splits)


def find_separator(rows: list[SampleRow], is_marked: bool) -> str | None:
    """The pattern between the vertices in the second of two columns, or None if it has no lists.

    `is_marked` means that something other than those cells says that they are lists.
    """
    vertices = set(column(rows, 0))
    cells = [cell for cell in column(rows, 1) if cell not in vertices]
    if any(len(row.cells) > 2 for row in rows):
        return None
    if not is_marked and not any(is_packed_list(cell, vertices) for cell in cells):
        return None
    found = (pattern for pattern in _SEPARATORS if any(re.search(pattern, cell) for cell in cells))
    return next(found, _SEPARATORS[0])


def unpack(cells: list[str], separator: str, after_arrow: bool) -> list[str]:
    """A row of a head and a list, with a cell for each vertex in the list.

    `after_arrow` says that the row was split at the tip of `->`, so that the head ends in its dash.
    """
    vertices = []
    for packed in cells[1:]:
        if brackets := _BRACKETED.fullmatch(packed):
            packed = brackets[1] or brackets[2] or ""
        if _QUOTED.match(packed):
            vertices += [single or double for single, double in _QUOTED.findall(packed)]
        else:
            vertices += re.split(separator, packed.strip())
    head = cells[0].removesuffix("-").rstrip() if after_arrow else cells[0]
    return [head or cells[0], *filter(None, vertices)]
