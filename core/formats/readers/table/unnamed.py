"""What the columns of a table without a header hold."""

from collections.abc import Sequence

from ...build.dates import is_date
from ...errors import FormatError
from .sample import Row, column, counts_rows, is_number

_EPOCH_DIGITS = range(9, 20)  # from seconds in 1973 to nanoseconds today
_TELLING = 30  # so many different values are not in order by chance
_ARROWS = {"-", "--", "->", "-->", "<->", "=>", "\u2192"}
_NOT_FINITE = {"nan", "inf", "-inf", "infinity", "na", "n/a", "null"}


def guess_roles(
    rows: Sequence[Row], width: int, given: dict[str, int | None], weighted: bool
) -> dict[str, int]:
    """The roles that are not `given`. `weighted` means that the format puts weights in column 3."""
    roles: dict[str, int] = {}
    skipped = None
    if width > 2 and not weighted and not given.keys() & {"source", "target"} and not given.get("time"):
        if rows[0].cells[0] and all(map(is_date, column(rows, 0))) and "time" not in given:
            roles["time"] = 0
        elif _starts_with_row_number(rows):
            skipped = 0
        elif not given and _starts_with_time(rows):
            raise FormatError(
                "column 1 has no name, and may be a time or a vertex: set `time=1` or `source=1`",
                rows[0].line,
            )
    if width > 2 and not roles and not given.keys() & {"source", "target"} and skipped is None:
        skipped = 1 if _has_relation(rows) else None
    taken = {*given.values(), *roles.values(), skipped}
    free = [index for index in range(max(width, 3)) if index not in taken]
    roles |= {role: free.pop(0) for role in ("source", "target") if role not in given and free}
    for index in free[:2]:
        cells = column(rows, index)
        wants_weight, wants_time = (role not in given and role not in roles for role in ("weight", "time"))
        dated = bool(cells) and all(map(is_date, cells))
        if wants_time and (dated or (weighted and index == 3) or (not wants_weight and _are_epochs(cells))):
            roles["time"] = index
        elif wants_weight and (index == free[0] or "time" in roles) and _are_weights(cells):
            if wants_time and not weighted and (_are_epochs(cells) or _rise(cells)):
                way_out = f"set `time={index + 1}` or `weight={index + 1}`"
                raise FormatError(f"column {index + 1} has no name, and may be a time or a weight: {way_out}")
            roles["weight"] = index
    return roles


def _has_relation(rows: Sequence[Row]) -> bool:
    """Whether column 2 stands between the ends, as in `a -> b`."""
    first, second, third = (set(column(rows, index)) for index in range(3))
    if second and second <= _ARROWS:
        return True
    if first & third and not first & second and not any(map(is_number, third)):
        raise FormatError(
            "column 2 has no name, and may be a vertex or a relation: set `target=2` or `target=3`"
        )
    return False


def _are_weights(cells: list[str]) -> bool:
    """One number is enough: the other cells are then faults to point to, not text to ignore."""
    return not cells or any(is_number(cell) or cell.lower() in _NOT_FINITE for cell in cells)


def _are_epochs(cells: list[str]) -> bool:
    wholes = [cell.partition(".")[0] for cell in cells]
    return bool(cells) and all(whole.isdigit() and len(whole) in _EPOCH_DIGITS for whole in wholes)


def _rise(cells: list[str]) -> bool:
    """Whole numbers in order, as the times of a log are."""
    keys = [(len(cell), cell) for cell in cells]
    return all(map(str.isdigit, cells)) and len(set(cells)) >= _TELLING and keys == sorted(keys)


def _starts_with_row_number(rows: Sequence[Row]) -> bool:
    """As pandas writes it, before two columns of names."""
    first, second, third = (column(rows, index) for index in range(3))
    return counts_rows(first) and any(not is_number(name) for name in set(second) & set(third))


def _starts_with_time(rows: Sequence[Row]) -> bool:
    """As in lists of contacts, where columns 2 and 3 share their values and column 1 does not."""
    first, second, third = (column(rows, index) for index in range(3))
    if _are_epochs(first) and not _are_epochs(second) and not set(first) & set(second):
        return True
    shared = set(second) & set(third)
    keys = [(len(cell), cell) for cell in first]
    in_order = all(map(str.isdigit, first)) and keys == sorted(keys)
    return (
        in_order
        and len(shared) >= 3
        and len(shared) > 2 * len(set(first) & set(second))
        and (4 * len(shared) >= len({*second, *third}))
    )
