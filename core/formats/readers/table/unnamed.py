"""What the columns of an edge list hold, where it has no header or one that only numbers them."""

from collections.abc import Sequence

from ...build.dates import is_compact_date, is_date
from ...errors import FormatError
from ...scan.decimals import is_count, is_number
from .sample import SampleRow, are_distinct, column, count_up, each_is, mostly

_EPOCH_DIGITS = range(9, 20)  # from seconds in 1973 to nanoseconds today
_TELLING = 30  # so many different values are not in order by chance
_ARROWS = {"-", "--", "->", "-->", "<->", "=>", "\u2192"}
_NOT_FINITE = {"nan", "inf", "-inf", "infinity", "na", "n/a", "null"}


def guess_roles(
    rows: Sequence[SampleRow],
    labels: list[str],
    given: dict[str, int | None],
    is_konect: bool,
    notes: list[str],
) -> dict[str, int]:
    """The column of each role that is not `given`. Doubtful choices are added to `notes`.

    `labels` has what an option calls each column, or "" for a column that is known to name the rows.
    KONECT has its weights in column 3 and its times in column 4.
    """
    roles: dict[str, int] = {}
    taken = {*given.values(), *(index for index, label in enumerate(labels) if not label)}
    if rows and len(labels) > 2 and not is_konect and 0 not in taken:
        first = column(rows, 0)
        if given.keys() & {"source", "target"}:
            if 1 in taken and len(first) > 1 and _may_be_ids(first) and _are_in_order(first):
                taken.add(0)  # row numbers
        elif "time" not in given and rows[0].cells[0] and all(map(is_date, first)):
            roles["time"] = 0
        elif not given.get("time"):
            taken |= _columns_before_the_target(rows, labels, given, notes)
    free = [index for index in range(max(len(labels), 3)) if index not in {*taken, *roles.values()}]
    roles |= {role: free.pop(0) for role in ("source", "target") if role not in given and free}
    for index in free[:2]:
        cells = column(rows, index)
        label = labels[index] if index < len(labels) else str(index + 1)
        wants_weight, wants_time = (role not in given and role not in roles for role in ("weight", "time"))
        stamped = _are_timestamps(cells)
        is_time = each_is(is_date, cells) or (is_konect and index == 3) or (stamped and not wants_weight)
        if wants_time and is_time:
            roles["time"] = index
        elif wants_weight and (index == free[0] or "time" in roles) and _are_weights(cells):
            if wants_time and not is_konect and (stamped or _rise(cells)):
                way_out = f"set `time={label}` or `weight={label}`"
                raise FormatError(f"column {label} has no name, and may be a time or a weight: {way_out}")
            roles["weight"] = index
            if cells and not is_konect:
                way_out = f"if not, set `time={label}` or `weight=none`"
                notes.append(f"column {label} has no name and was read as weights: {way_out}")
    return roles


def _columns_before_the_target(
    rows: Sequence[SampleRow], labels: list[str], given: dict[str, int | None], notes: list[str]
) -> set[int]:
    """Which of the first three columns is no end: row numbers in the first, or an arrow in the second."""
    first, second, third = (column(rows, index) for index in range(3))
    one, two, three = labels[:3]
    if 2 in given.values():
        return set()
    if _name_the_rows(first, second, third):
        notes.append(
            f"column {one} was taken for the names of the rows: if it has vertices, set `source={one}`"
        )
        return {0}
    if len(first) > 2 and _may_be_ids(first) and each_is(is_count, second + third):
        way_out = f"if it only numbers the rows, set `source={two}` and `target={three}`"
        fourth = column(rows, 3)
        has_spare_numbers = each_is(is_number, fourth) and not _are_epochs(fourth) and "time" not in given
        rises = _are_in_order(first)
        fits_better = (rises or has_spare_numbers) and _fit_better_without_first(first, second, third)
        if fits_better or (rises and has_spare_numbers and _may_be_ends(second, third)):
            message = f"column {one} may be a vertex, and then set `source={one}`; {way_out}"
            raise FormatError(message, rows[0].line)
        if count_up(first):
            notes.append(f"column {one} was read as the source: {way_out}")
    if not given and _starts_with_time(first, second, third):
        way_out = f"set `time={one}` or `source={one}`"
        raise FormatError(f"column {one} has no name, and may be a time or a vertex: {way_out}", rows[0].line)
    if second and set(second) <= _ARROWS:
        return {1}
    if set(first) & set(third) and not set(first) & set(second) and not any(map(is_number, third)):
        way_out = f"set `target={two}` or `target={three}`"
        raise FormatError(f"column {two} has no name, and may be a vertex or a relation: {way_out}")
    return set()


def are_row_names(rows: Sequence[SampleRow]) -> bool:
    """Whether a first column that the header does not name has no vertices. Those of a path count up too."""
    first, second, third = (column(rows, index) for index in range(3))
    if _name_the_rows(first, second, third) or (each_is(is_count, first) and not each_is(is_number, second)):
        return True
    starts_a_path = first[1:] == second[:-1] and second[1:] != third[:-1]
    is_telling = len(first) >= 10 or _fit_better_without_first(first, second, third)
    return count_up(first) and is_telling and not starts_a_path


def _name_the_rows(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the first of three columns has an id for each row, and so the other two have the vertices."""
    shared = set(second) & set(third)
    shares_a_word = not all(map(is_number, shared))
    stands_apart = _may_be_ids(first) and set(first).isdisjoint(second)
    if not count_up(first):
        return stands_apart and shares_a_word
    has_words = len(first) > 1 and bool(third) and not any(map(is_number, second))
    return shares_a_word or (stands_apart and (has_words or len(shared) > 1))


def _fit_better_without_first(first: list[str], second: list[str], third: list[str]) -> bool:
    """Of three columns of whole numbers: whether the first two are a worse graph than the last two.

    A path, a ring or a tree with weights also has another source in each row, and is a good graph.
    """
    if not (each_is(is_count, first + second + third) and len(first) == len(second) == len(third)):
        return False
    rows = list(zip(map(int, first), map(int, second), map(int, third), strict=True))
    if not _may_be_ends(second, third):
        return False
    if any(number == u for number, u, _ in rows):
        return True
    if len(rows) < 10 or mostly(abs(number - u) == 1 for number, u, _ in rows):
        return False
    return all(u < v for _, u, v in rows) or 2 * len(set(second) & set(third)) > len({*second, *third})


def _may_be_ends(us: list[str], vs: list[str]) -> bool:
    """Whether two columns have hardly any loop or repeated pair, and the second is varied, unlike weights."""
    pairs = {(u, v) for u, v in zip(us, vs, strict=False) if u != v}
    return len(pairs) >= 0.9 * len(us) and len(set(vs)) > max(1, len(set(us)) / 4)


def _may_be_ids(cells: list[str]) -> bool:
    return are_distinct(cells) and not _are_epochs(cells)


def _are_weights(cells: list[str]) -> bool:
    """One number is enough: the other cells are then faults to point to, not text to ignore."""
    return not cells or any(is_number(cell) or cell.lower() in _NOT_FINITE for cell in cells)


def _are_epochs(cells: list[str]) -> bool:
    wholes = [cell.partition(".")[0] for cell in cells]
    return each_is(lambda whole: whole.isdigit() and len(whole) in _EPOCH_DIGITS, wholes)


def _are_timestamps(cells: list[str]) -> bool:
    """Whether the cells are numbers that can be times: epoch times, or dates such as 20240131."""
    return _are_epochs(cells) or each_is(is_compact_date, cells)


def _are_in_order(cells: list[str]) -> bool:
    """Whether the cells are whole numbers that never fall."""
    keys = [(len(cell), cell) for cell in cells]
    return all(map(str.isdigit, cells)) and keys == sorted(keys)


def _rise(cells: list[str]) -> bool:
    """Whether the cells look like the times of a log."""
    return _are_in_order(cells) and len(set(cells)) >= _TELLING


def _starts_with_time(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the rows look like contacts, where columns 2 and 3 share their values and column 1 does not."""
    if _are_timestamps(first) and not _are_timestamps(second) and set(first).isdisjoint(second):
        return True
    shared = len(set(second) & set(third))
    return (
        _are_in_order(first)
        and shared >= 3
        and shared > 2 * len(set(first) & set(second))
        and 4 * shared >= len({*second, *third})
    )
