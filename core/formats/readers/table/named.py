"""What the columns of an edge list with a header hold."""

import re
from collections.abc import Sequence

from ....model.values import show
from ...build.columns import find_pair, find_roles
from ...errors import FormatError
from ...scan.decimals import is_number
from .sample import SampleRow, column, count_up, each_is

_ENDS = ("source", "target")
_OF_VERTICES = re.compile(r"id,label$|vertex,cluster_|\w*:ID\b", re.IGNORECASE)  # Gephi's, ours and Neo4j's
_ROW_NUMBER = re.compile(r"(?:edge|link|row)?[ _]?(?:id|index|no\.?|nr\.?)|unnamed: 0|#", re.IGNORECASE)


def named_roles(
    names: list[str], body: Sequence[SampleRow], given: dict[str, int | None], notes: list[str]
) -> dict[str, int]:
    """The column of each role that is not `given`. Doubtful choices are added to `notes`."""
    first = names.index("_start") if "_start" in names else 0  # before it, Neo4j describes vertices
    known = find_roles(["" if at in given.values() or at < first else name for at, name in enumerate(names)])
    roles = {role: index for role, index in known.items() if role not in given}
    taken = {*known.values(), *given.values()}
    free = [index for index, name in enumerate(names) if name and index not in taken]
    if missing := [role for role in _ENDS if role not in roles and role not in given]:
        roles |= dict(zip(missing, _guess_ends(names, body, free, missing, notes), strict=False))
    rest = [index for index in free if index not in roles.values() and is_number(names[index])]
    if len(rest) == 1 and "weight" not in roles | given and each_is(is_number, column(body, rest[0])):
        roles["weight"] = rest[0]
        notes.append(f"the column {show(names[rest[0]])} was read as weights: if not, set `weight=none`")
    return roles


def find_joined_ends(names: list[str], body: Sequence[SampleRow]) -> tuple[int, int] | None:
    """In Cytoscape's table of edges, the column with names such as `a (pp) b` and that with the `pp`."""
    for prefix in ("", "shared "):
        if f"{prefix}name" in names and f"{prefix}interaction" in names:
            both = names.index(f"{prefix}name"), names.index(f"{prefix}interaction")
            pairs = [[row.cells[at] for at in both] for row in body if len(row.cells) > max(both)]
            if pairs and all(f" ({relation}) " in name for name, relation in pairs):
                return both
    return None


def _guess_ends(
    names: list[str], body: Sequence[SampleRow], free: list[int], missing: list[str], notes: list[str]
) -> Sequence[int]:
    """Columns, among the `free` ones, for the ends that the header does not name."""
    if len(missing) == 2 and (joined := find_joined_ends(names, body)):
        return joined
    if len(missing) == 2 and _OF_VERTICES.match(",".join(names[:2])):
        raise FormatError("this table lists vertices: give that of the edges, or set `source=1` if it is")
    leading_id = len(free) > 2 and len(set(column(body, free[0]))) == len(body)
    if leading_id and _ROW_NUMBER.fullmatch(names[free[0]]):
        free = free[1:]
    ends = free[: len(missing)]
    if len(missing) == 2 and len(free) > 2:
        ends = _likely_ends(names, body, free, leading_id)
    if len(free) > len(missing):
        chosen = " and ".join(show(names[index]) for index in ends)
        way_out = " and ".join(f"`{role}=NAME`" for role in missing)
        notes.append(f"{chosen} taken for the {' and '.join(missing)}: for other columns, set {way_out}")
    return ends


def _likely_ends(names: list[str], body: Sequence[SampleRow], free: list[int], leading_id: bool) -> list[int]:
    """The first two columns, unless they share no vertex and two others do, or are named as a pair."""
    if _share_a_vertex(body, free[0], free[1]):
        return free[:2]
    if pair := find_pair([name if index in free else "" for index, name in enumerate(names)]):
        ends = [pair.first, pair.second]
        if pair.directed or leading_id or free[0] in ends:
            return ends
    if leading_id and _share_a_vertex(body, free[1], free[2]):
        return free[1:3]
    is_triple = _share_a_vertex(body, free[0], free[2]) and not any(map(is_number, column(body, free[2])))
    return [free[0], free[2]] if is_triple else free[:2]  # as in `subject,predicate,object`


def _share_a_vertex(body: Sequence[SampleRow], first: int, second: int) -> bool:
    """Row numbers do not count, since they meet the numbers of vertices by chance."""
    cells = column(body, first)
    return not (len(cells) >= 10 and count_up(cells)) and not set(cells).isdisjoint(column(body, second))
