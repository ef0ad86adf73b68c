"""Where a table's titles end, and whether it has a header."""

import re
from collections.abc import Sequence

from ...build.columns import find_named, find_pair, find_roles
from ...options import ReadOptions
from ...scan.decimals import is_number
from .dictionaries import is_dictionary
from .sample import (
    SampleRow,
    TableTop,
    are_distinct,
    column,
    count_up,
    each_is,
    is_rule,
    is_value,
    later_half,
    mostly,
    recurs,
    usual_width,
)

TITLE_ROWS = 30
"""How many rows may stand above a header."""

_DEFAULT_NAME = re.compile(r"^(?:V|X|_c|(?:col|column|field)[_ ]?)(?=[0-9]+$)", re.IGNORECASE)
_NUMBER_AS_NAME = re.compile(r"0|(?:19|20)[0-9]{2}")  # pandas names a column of counts 0, and people a year


def find_header(rows: Sequence[SampleRow], options: ReadOptions) -> TableTop:
    """The rows that stand above an edge list's edges."""
    searched = 1 if options.skip_lines is not None else TITLE_ROWS
    if options.header is not False:
        named = _find_chosen_header(rows[:searched], options)
        if named is not None or (named := find_named_header(rows, searched)) is not None:
            return TableTop(rows[named], named + 1, names_the_ends=True)
    start = 0
    while start < min(searched, len(rows)) - 1 and _is_title(rows[start], rows[start + 1 :]):
        start += 1
    if options.header or (options.header is None and _is_header(rows[start], rows[start + 1 :])):
        return TableTop(rows[start], start + 1)
    return TableTop(None, start)


def are_default_names(names: Sequence[str]) -> bool:
    """Whether names only number the columns, as `0,1,2` does in pandas and `V1,V2,V3` in R."""
    return count_up([_DEFAULT_NAME.sub("", name) for name in names])


def lacks_one_name(header: SampleRow, body: Sequence[SampleRow]) -> bool:
    """Whether each row has a cell more than the header, and starts with one of its own, as in R's tables."""
    return all(len(row.cells) == len(header.cells) + 1 for row in body) and are_distinct(column(body, 0))


def is_units(row: SampleRow, header: SampleRow) -> bool:
    """Whether a row under the header gives units: it has nothing under the ends, and no value anywhere."""
    roles = find_roles(header.cells)
    ends = [row.cell(roles[role]) for role in ("source", "target") if role in roles]
    return ends == ["", ""] and not any(map(is_value, row.cells))


def _find_chosen_header(rows: Sequence[SampleRow], options: ReadOptions) -> int | None:
    """The index of the row that holds the names in the user's options."""
    wanted = [name for name in (options.source, options.target) if name and not name.isdigit()]
    for index, row in enumerate(rows if wanted else []):
        if all(find_named(name, row.cells) is not None for name in wanted):
            return index
    return None


def find_named_header(rows: Sequence[SampleRow], searched: int = TITLE_ROWS) -> int | None:
    """The index of the row that names a source and a target, unless it or a row above it is an edge."""
    found: list[tuple[int, ...]] = []
    for index, row in enumerate(rows[:searched]):
        if found and min(found)[0] == 0 and index > min(found)[-1] + 1:
            break
        roles = find_roles(row.cells)
        if "source" not in roles or "target" not in roles:
            continue
        ends = [row.cells[roles["source"]], row.cells[roles["target"]]]
        if ends == ["_start", "_end"]:  # Neo4j lists the vertices first, so the sample may have no edge
            return index
        body = rows[index + 1 :]
        width = usual_width(body) or len(row.cells)
        if body and max(roles["source"], roles["target"]) >= max(len(each.cells) for each in body):
            continue
        if len(roles) == 2 and _is_edge(row, ends, body):
            continue
        are_letters = len("".join(ends)) == 2  # `u` and `v` are likelier than words to be vertices
        alike = [at for at, above in enumerate(rows[:index]) if are_letters or len(above.cells) == width]
        if any(recurs(rows[at].cells[:2], rows[at + 1 :]) for at in alike) or (alike and not body):
            break
        # A title such as "Calls from A to B" has fewer roles than the header, or stands apart.
        apart = bool(body) and body[0].line > row.line + 1
        found.append((abs(len(row.cells) - width), -len(roles), recurs(ends, body), apart, index))
    return min(found)[-1] if found else None


def _is_edge(row: SampleRow, ends: list[str], body: Sequence[SampleRow]) -> bool:
    """Whether names for the ends are vertices instead: `u v 3` is an edge, but `source,target,0` is not."""
    if len("".join(ends)) > 2:
        return len(row.cells) == 3 and is_number(row.cells[2]) and (not body or recurs(ends, body))
    return recurs(ends, body) if len(row.cells) == 2 else any(map(is_value, row.cells))


def _is_title(row: SampleRow, body: Sequence[SampleRow]) -> bool:
    width = usual_width(body)
    if width >= 2 and len(row.cells) == 1:  # a number is a count, though a vertex has it too
        return row.cells[0].isdigit() or not recurs(row.cells, body)
    if width < 2 or recurs(row.cells[:2], body):
        return False
    if len(row.cells) == width:
        return _is_sentence_apart(row, body)
    if all(map(is_value, row.cells)) or (len(row.cells) == 3 and is_number(row.cells[2])):
        return False
    numbered = all(is_number(cell) for each in later_half(body) for cell in each.cells[:2])
    if (numbered and not is_number(row.cells[0])) or body[0].line > row.line + 1:
        return True
    return len(row.cells) > width and not recurs(row.cells, body)


def _is_sentence_apart(row: SampleRow, body: Sequence[SampleRow]) -> bool:
    """Whether a row as wide as the table is a title all the same: several words, with a blank line below."""
    if body[0].line == row.line + 1 or body[-1].line - body[0].line >= 2 * len(body) - 2:
        return False
    later_words = all(cell[:1].islower() or cell.isdigit() for cell in row.cells[1:])
    words = len(" ".join(row.cells).split())
    return row.cells[0][:1].isupper() and later_words and words > 2 and not find_roles(row.cells[1:])


def _is_header(row: SampleRow, body: Sequence[SampleRow]) -> bool:
    """Whether a first row has names other than the usual ones, such as `caller,callee,minutes`."""
    later_names = [name for name in row.cells[2:] if not _NUMBER_AS_NAME.fullmatch(name)]
    has_values = any(map(is_value, row.cells[:2] + later_names))
    if not row.cells[0] and len(row.cells) > 2:  # pandas and R leave the column of row names unnamed
        return all(each.cells[0] for each in body) and (are_default_names(row.cells[1:]) or not has_values)
    if not body or is_rule(body[0]):
        return bool(body)
    if row.cells in (["0", "1"], ["0", "1", "2"]) and _is_unlike_the_edges(row, body):
        return True
    if lacks_one_name(row, body) and count_up(column(body, 0)):
        return not has_values or are_default_names(row.cells)  # the same, without a cell for that column
    if recurs(row.cells[:2], body):
        return False
    if are_default_names(row.cells):
        return _is_unlike_the_vertices(row, body)
    if has_values:
        return False
    roles = find_roles(row.cells, letters=False)
    named_roles = len(roles) > 1 or any(index > 1 for index in roles.values())
    counted = row.cells[2:] == ["0"] and "0" not in column(body, 2) and each_is(is_number, column(body, 2))
    return named_roles or counted or _is_above_values(row, body) or _names_a_pair(row, body)


def _is_unlike_the_vertices(row: SampleRow, body: Sequence[SampleRow]) -> bool:
    """Whether the vertices below names such as `0,1` or `V1,V2` do not go on as those do."""
    stem = row.cells[0][:-1]
    vertices = {*column(body, 0), *column(body, 1)}
    if not any(name.rstrip("0123456789") == stem for name in vertices):
        return True
    return row.cells[0] == "0" and len(body) > 2 and all(len(name) > 2 for name in vertices)


def _is_unlike_the_edges(row: SampleRow, body: Sequence[SampleRow]) -> bool:
    """Whether `0,1` or `0,1,2` would be the only repeated edge, or the only weight without a decimal mark."""
    pairs = [tuple(each.cells[:2]) for each in body]
    if len(body) > 5 and ("0", "1") in pairs and len(set(pairs)) == len(pairs):
        return True
    weights = column(body, 2)
    has_marks = each_is(is_number, weights) and not any(map(str.isdigit, weights))
    return len(row.cells) == 3 and len(body) > 3 and has_marks


def _is_above_values(row: SampleRow, body: Sequence[SampleRow]) -> bool:
    """Whether the row has words where all rows below have numbers, dates or dictionaries."""
    unlike = [
        bool(cell) and not _is_data(cell) and each_is(_is_data, column(body[:40], index))
        for index, cell in enumerate(row.cells[:20])
    ]
    telling = len(row.cells) > 2 or len(body) >= 10  # else names and numbers may be mixed by chance
    return any(unlike) if telling else all(unlike)


def _is_data(cell: str) -> bool:
    return is_value(cell) or is_dictionary(cell)


def _names_a_pair(row: SampleRow, body: Sequence[SampleRow]) -> bool:
    """Whether the row is a header such as `gene1,gene2`, and the vertices are not named so too."""
    if not (pair := find_pair(row.cells)) or any(map(is_number, row.cells[:2])):
        return False
    names = {row.cells[pair.first], row.cells[pair.second]}
    below = column(body, pair.first)
    if not names.isdisjoint([*below, *column(body, pair.second)]):
        return False
    if pair.directed:
        return len("".join(names)) > 2
    telling = len(pair.stem) > 2 or pair.stem in ("id", "v")
    return telling and not mostly(pair.stem in name.casefold() for name in below)
