"""Which column of a table has which role."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ....model.values import show
from ...build.columns import find_named, unknown_column
from ...build.dates import is_clock, is_date
from ...errors import FormatError
from ...options import NONE, ReadOptions
from ...result import Report
from ...scan.decimals import is_count
from .header import find_header, is_rule, is_units
from .named import find_joined_ends, named_roles
from .sample import Row, column, counts_rows, is_number, usual_width
from .unnamed import guess_roles

ROLES = ("source", "target", "weight", "time")


@dataclass
class Layout:
    first_line: int  # of data
    width: int  # no row may be wider
    header: list[str]  # empty without one
    roles: dict[str, int]
    clock: int | None = None  # the column with the time of day, where "time" has only the date
    bipartite: bool = False  # sources and targets are numbered apart
    ruled: bool = False  # a rule is under the header, so a database's count of rows may be at the end
    joined: bool = False  # "source" has both ends, as in `a (pp) b`, and "target" what parts them


def choose_layout(
    sample: Sequence[Row],
    options: ReadOptions,
    report: Report,
    commented_header: Row | None = None,
    weighted: bool = False,
) -> Layout:
    """`weighted` means that the format puts weights in column 3 and times in column 4."""
    header, start = find_header(sample, options)
    ruled = bool(header) and any(map(is_rule, sample[start : start + 1]))
    start += ruled or any(header and is_units(row, header) for row in sample[start : start + 1])
    report.skip("title", start - bool(header))
    body = sample[start:]
    header = header or commented_header
    names = _aligned(header.cells, body) if header else []
    widest = max((len(row.cells) for row in body), default=0)
    width = len(names) or (widest if weighted or options.weight else usual_width(body))
    given = _given_roles(options, names, len(names) or widest)
    guessed = named_roles(names, body, given, report) if names else guess_roles(body, width, given, weighted)
    roles = guessed | {role: index for role, index in given.items() if index is not None}
    if width < 2 or "source" not in roles or "target" not in roles:
        way_out = "set `delimiter=CHARACTER`, or `source=COLUMN` and `target=COLUMN`"
        raise FormatError(f"an edge needs a source column and a target column: {way_out}", sample[0].line)
    if len(set(roles.values())) < len(roles):
        raise FormatError("`source`, `target`, `weight` and `time` must be different columns")
    layout = Layout(
        body[0].line if body else sample[-1].line + 1, max(width, max(roles.values()) + 1), names, roles
    )
    layout.ruled = ruled
    layout.joined = find_joined_ends(names, body) == (roles["source"], roles["target"])
    _find_clock(layout, body)
    _note_lookalikes([*column(body, roles["source"]), *column(body, roles["target"])], report)
    report.header_line = header.line if header else None
    _report(layout, body, report, guessed_weight=not names and not weighted and "weight" in guessed)
    return layout


def _aligned(names: list[str], body: Sequence[Row]) -> list[str]:
    """R, and pandas when it prints, leave the column of row numbers out of the header."""
    numbers = column(body, 0)
    if len(body) < 2 or not names[0] or any(len(row.cells) != len(names) + 1 for row in body):
        return names
    if not all(map(is_count, numbers)) or len(set(numbers)) < len(body):
        return names
    if all(map(is_number, column(body, 1))) and not (len(body) >= 10 and counts_rows(numbers)):
        return names
    return ["", *names]


def _given_roles(options: ReadOptions, names: list[str], width: int) -> dict[str, int | None]:
    given: dict[str, int | None] = {}
    for role in ROLES:
        if (wanted := getattr(options, role)) is None:
            continue
        if wanted == NONE and role in ("weight", "time"):
            given[role] = None
        elif (index := find_named(wanted, names)) is not None:
            given[role] = index
        elif is_count(wanted) and 1 <= int(wanted) <= width:
            given[role] = int(wanted) - 1
        else:
            raise unknown_column(role, wanted, names or [str(number + 1) for number in range(width)])
    return given


def _find_clock(layout: Layout, body: Sequence[Row]) -> None:
    """Pair a column of dates with one that has the time of day."""
    if (time := layout.roles.get("time")) is None:
        return
    others = [index for index in range(layout.width) if index not in layout.roles.values()]
    if _all(is_clock, column(body, time)):
        if dates := [index for index in others if _all(is_date, column(body, index))]:
            layout.roles["time"] = dates[0]
            layout.clock = time
    elif time + 1 in others and _all(is_clock, column(body, time + 1)):
        layout.clock = time + 1 if not any(":" in cell for cell in column(body, time)) else None


def _note_lookalikes(names: list[str], report: Report) -> None:
    """pandas writes 7.0 for 7 in a column that had a gap, and macOS keeps accents apart from letters."""
    spellings: dict[str, str] = {}
    for name in names:
        other = spellings.setdefault(unicodedata.normalize("NFC", name).removesuffix(".0"), name)
        if other != name:
            report.note(f"names stay as typed, so {show(other)} and {show(name)} are two vertices")
            return


def _all(test: Callable[[str], bool], cells: list[str]) -> bool:
    return bool(cells) and all(map(test, cells))


def _report(layout: Layout, body: Sequence[Row], report: Report, guessed_weight: bool) -> None:
    def name(index: int) -> str:
        return (layout.header[index] if layout.header else "") or str(index + 1)

    report.columns = {role: name(layout.roles[role]) for role in ROLES if role in layout.roles}
    if layout.joined:
        report.columns["target"] = report.columns["source"]
    if layout.clock is not None:
        report.columns["time"] += f" + {name(layout.clock)}"
    unused = [index for index in range(layout.width) if index not in {*layout.roles.values(), layout.clock}]
    report.ignored_columns = [name(index) for index in unused]
    numeric = [index for index in unused if index and _all(is_number, column(body, index))]
    dated = [index for index in unused if _all(is_date, column(body[:20], index))]
    if dated and "time" not in layout.roles:
        report.note(f"no times were read: for those of an ignored column, set `time={name(dated[0])}`")
    if numeric and "weight" not in layout.roles:
        report.note(f"each row weighs 1: for weights from an ignored column, set `weight={name(numeric[0])}`")
    if guessed_weight and column(body, layout.roles["weight"]):
        number = name(layout.roles["weight"])
        report.note(
            f"column {number} has no name and was read as weights: "
            f"if not, set `time={number}` or `weight=none`"
        )
