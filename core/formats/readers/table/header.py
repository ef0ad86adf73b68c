"""Where a table's titles end, and whether it has a header."""

import re
from collections.abc import Sequence

from ...build.columns import find_named, find_pair, find_roles
from ...options import ReadOptions
from .sample import (
    Row,
    column,
    is_number,
    is_value,
    later_half,
    mostly,
    recurs,
    usual_width,
)

TITLE_ROWS = 30
_RULE = re.compile(r"[-=:+| ]*(?:--|==|:-|-:)[-=:+| ]*")


def find_header(rows: Sequence[Row], options: ReadOptions) -> tuple[Row | None, int]:
    """The header, if there is one, and the index of the first row of data."""
    if not rows:
        return None, 0
    searched = 1 if options.skip_lines is not None else TITLE_ROWS
    if options.header is not False:
        named = _find_chosen_header(rows[:searched], options)
        if named is not None or (named := find_named_header(rows, searched)) is not None:
            return rows[named], named + 1
    start = 0
    while start < min(searched, len(rows)) - 1 and _is_title(rows[start:]):
        start += 1
    if options.header or (options.header is None and _is_unnamed_header(rows[start:])):
        return rows[start], start + 1
    return None, start


def is_rule(row: Row) -> bool:
    """The dashes that Markdown and database shells put under a header."""
    return _RULE.fullmatch("".join(row.cells)) is not None


def is_units(row: Row, header: Row) -> bool:
    """A second row of the header, with nothing under the ends and no value anywhere."""
    roles = find_roles(header.cells)
    ends = [row.cells[roles[role] :][:1] for role in ("source", "target") if role in roles]
    return len(ends) == 2 and not any(map(any, ends)) and not any(map(is_value, row.cells))


def _find_chosen_header(rows: Sequence[Row], options: ReadOptions) -> int | None:
    """The row that holds the names in the user's options."""
    wanted = [name for name in (options.source, options.target) if name and not name.isdigit()]
    for index, row in enumerate(rows if wanted else []):
        if all(find_named(name, row.cells) is not None for name in wanted):
            return index
    return None


def find_named_header(rows: Sequence[Row], searched: int = TITLE_ROWS) -> int | None:
    """The row that names a source and a target, unless it or a row above it is an edge."""
    found: list[tuple[int, ...]] = []
    for index, row in enumerate(rows[:searched]):
        if found and min(found)[0] == 0 and index > min(found)[-1] + 1:
            break
        roles = find_roles(row.cells)
        body = rows[index + 1 :]
        if "source" not in roles or "target" not in roles:
            continue
        ends = [row.cells[roles["source"]], row.cells[roles["target"]]]
        width = usual_width(body) or len(row.cells)
        if body and max(roles["source"], roles["target"]) >= max(len(each.cells) for each in body):
            continue
        if len(roles) == 2 and _is_edge(row, ends, body):
            continue
        alike = [at for at, above in enumerate(rows[:index]) if len(above.cells) == width]
        if any(not body or recurs(rows[at].cells[:2], rows[at + 1 :]) for at in alike):
            break
        # A title such as "Calls from A to B" has fewer roles than the header, or stands apart.
        apart = bool(body) and body[0].line > row.line + 1
        found.append((abs(len(row.cells) - width), -len(roles), recurs(ends, body), apart, index))
    return min(found)[-1] if found else None


def _is_edge(row: Row, ends: list[str], body: Sequence[Row]) -> bool:
    """`u v 3` is an edge, and so is `u v` where those are vertices."""
    if len(row.cells) == 3 and is_number(row.cells[2]):
        return True
    if len("".join(ends)) > 2:
        return False
    return recurs(ends, body) if len(row.cells) == 2 else any(map(is_value, row.cells))


def _contradicts(row: Row, body: Sequence[Row]) -> bool:
    """Whether the row has words where all rows below have numbers or dates."""
    unlike = [
        bool(cell)
        and not is_value(cell)
        and bool(below := column(body[:40], index))
        and all(map(is_value, below))
        for index, cell in enumerate(row.cells[:20])
    ]
    telling = len(row.cells) > 2 or len(body) >= 10  # else names and numbers may be mixed by chance
    return not any(map(is_value, row.cells)) and (any(unlike) if telling else all(unlike))


def _is_title(rows: Sequence[Row]) -> bool:
    row = rows[0]
    body = rows[1:]
    width = usual_width(body)
    if width >= 2 and len(row.cells) == 1:  # a number is a count, though a vertex has it too
        return row.cells[0].isdigit() or not recurs(row.cells, body)
    if width < 2 or recurs(row.cells[:2], body) or (len(row.cells) > width and _names_a_pair(row, body)):
        return False
    if len(row.cells) == width and _is_sentence_apart(row, body):
        return True
    if len(row.cells) == width or all(map(is_value, row.cells)):
        return False
    if len(row.cells) == 3 and is_number(row.cells[2]):
        return False
    numbered = all(is_number(cell) for each in later_half(body) for cell in each.cells[:2])
    return len(row.cells) > width or (numbered and not is_number(row.cells[0])) or body[0].line > row.line + 1


def _is_sentence_apart(row: Row, body: Sequence[Row]) -> bool:
    """A title that happens to have as many cells as the table: several words, and a blank line below."""
    if body[0].line == row.line + 1 or body[-1].line - body[0].line >= 2 * len(body) - 2:
        return False
    later_words = all(cell[:1].islower() or cell.isdigit() for cell in row.cells[1:])
    words = len(" ".join(row.cells).split())
    return row.cells[0][:1].isupper() and later_words and words > 2 and not find_roles(row.cells[1:])


def _is_unnamed_header(rows: Sequence[Row]) -> bool:
    """A first row with other names than the usual ones, such as `caller,callee,minutes`."""
    row = rows[0]
    body = rows[1:]
    if not row.cells[0] and len(row.cells) > 2:  # pandas and R leave the index column unnamed
        names = row.cells[1:]
        numbered = names == [str(index) for index in range(len(names))]
        return all(each.cells[0] for each in body) and (numbered or not any(map(is_value, names)))
    if not body:
        return False
    if is_rule(body[0]):
        return True
    if recurs(row.cells[:2], body):
        return False
    roles = find_roles(row.cells, letters=False)
    if _contradicts(row, body) or len(roles) > 1 or any(index > 1 for index in roles.values()):
        return not any(map(is_value, row.cells))
    return _names_a_pair(row, body)


def _names_a_pair(row: Row, body: Sequence[Row]) -> bool:
    """`gene1,gene2` is a header, unless the vertices are named so too. R's own names are V1 and X1."""
    if not (pair := find_pair(row.cells)) or any(map(is_number, row.cells)):
        return False
    names = {row.cells[pair.first], row.cells[pair.second]}
    below = column(body, pair.first)
    if not names.isdisjoint([*below, *column(body, pair.second)]):
        return False
    if pair.directed:
        return len("".join(names)) > 2
    telling = len(pair.stem) > 2 or pair.stem in ("id", "v") or names == {"X1", "X2"}
    return telling and not mostly(pair.stem in name.casefold() for name in below)
