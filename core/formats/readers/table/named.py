"""What the columns of a table with a header hold."""

import re
from collections.abc import Sequence

from ....model.values import show
from ...build.columns import find_pair, find_roles
from ...errors import FormatError
from ...result import Report
from .sample import Row, column, counts_rows

_ENDS = ("source", "target")
_OF_VERTICES = re.compile(r"id,label$|vertex,cluster_", re.IGNORECASE)  # Gephi's table, and our own
_ROW_NUMBER = re.compile(r"(?:edge|link|row)?[ _]?(?:id|index|no\.?|nr\.?)|unnamed: 0|#", re.IGNORECASE)


def named_roles(
    names: list[str], body: Sequence[Row], given: dict[str, int | None], report: Report
) -> dict[str, int]:
    """The roles that are not `given`."""
    known = find_roles(["" if index in given.values() else name for index, name in enumerate(names)])
    roles = {role: index for role, index in known.items() if role not in given}
    if not (missing := [role for role in _ENDS if role not in roles and role not in given]):
        return roles
    taken = {*known.values(), *given.values()}
    free = [index for index, name in enumerate(names) if name and index not in taken]
    if len(missing) == 2 and (joined := find_joined_ends(names, body)):
        return roles | dict(zip(_ENDS, joined, strict=True))
    if len(missing) == 2 and _OF_VERTICES.match(",".join(names[:2])):
        raise FormatError("this table lists vertices: give that of the edges, or set `source=1` if it is")
    leading_id = len(free) > 2 and _is_distinct(body, free[0])
    if leading_id and _ROW_NUMBER.fullmatch(names[free[0]]):
        del free[0]
    ends = free[: len(missing)]
    if len(missing) == 2 and len(free) > 2:
        ends = _likely_ends(names, body, free, leading_id)
    if len(free) > len(missing):
        chosen = " and ".join(show(names[index]) for index in ends)
        way_out = " and ".join(f"`{role}=NAME`" for role in missing)
        report.note(f"{chosen} taken for the {' and '.join(missing)}: for other columns, set {way_out}")
    return roles | dict(zip(missing, ends, strict=False))


def find_joined_ends(names: list[str], body: Sequence[Row]) -> tuple[int, int] | None:
    """In Cytoscape's table of edges, the column with names such as `a (pp) b` and that with the `pp`."""
    for prefix in ("", "shared "):
        if f"{prefix}name" in names and f"{prefix}interaction" in names:
            both = names.index(f"{prefix}name"), names.index(f"{prefix}interaction")
            pairs = [[row.cells[at] for at in both] for row in body if len(row.cells) > max(both)]
            if pairs and all(f" ({relation}) " in name for name, relation in pairs):
                return both
    return None


def _likely_ends(names: list[str], body: Sequence[Row], free: list[int], leading_id: bool) -> list[int]:
    """The first two columns, unless they share no vertex and two others look like a pair."""
    if _share(body, free[0], free[1]):
        return free[:2]
    if pair := find_pair([name if index in free else "" for index, name in enumerate(names)]):
        ends = [pair.first, pair.second]
        if pair.directed or leading_id or free[0] in ends:
            return ends
    return free[1:3] if leading_id and _share(body, free[1], free[2]) else free[:2]


def _share(body: Sequence[Row], first: int, second: int) -> bool:
    """Row numbers meet the vertices' numbers by chance."""
    cells = column(body, first)
    return not (len(cells) >= 10 and counts_rows(cells)) and not set(cells).isdisjoint(column(body, second))


def _is_distinct(body: Sequence[Row], index: int) -> bool:
    return len(set(column(body, index))) == len(body)
