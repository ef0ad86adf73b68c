"""Which column of an edge list has which role."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...build.columns import find_named, unknown_column
from ...build.dates import is_clock, is_date
from ...errors import FormatError
from ...options import NONE, ReadOptions
from ...scan.decimals import is_count
from .dictionaries import is_dictionary
from .header import are_default_names, is_units, lacks_one_name
from .named import find_joined_ends, named_roles
from .sample import CellTable, SampleRow, TableTop, column, each_is, is_rule, usual_width
from .unnamed import are_row_names, guess_roles

ROLES = ("source", "target", "weight", "time")


@dataclass
class EdgeLayout:
    """Where an edge list keeps what. Columns count from 0."""

    header: SampleRow | None
    names: list[str]  # of the columns; empty without a header
    titles: list[SampleRow]  # the other rows above the edges
    body: list[SampleRow]  # the sampled edges
    width: int  # no row may be wider
    roles: dict[str, int] = field(default_factory=dict)
    clock: int | None = None  # the column with the time of day, where "time" has only the date
    dictionary: int | None = None  # the column of attributes such as {'weight': 2}
    joined: bool = False  # "source" has both ends, as in `a (pp) b`, and "target" has the `pp`
    notes: list[str] = field(default_factory=list)

    def label(self, index: int) -> str:
        """What a message or an option calls a column: its name, or else its number from 1."""
        return (self.names[index] if index < len(self.names) else "") or str(index + 1)

    @property
    def is_unnamed(self) -> bool:
        """Whether there is no header, or one that only numbers the columns."""
        return are_default_names([name for name in self.names if name])

    @property
    def used(self) -> set[int | None]:
        """The columns that have a role."""
        return {*self.roles.values(), self.clock, self.dictionary}


def choose_layout(table: CellTable, top: TableTop, options: ReadOptions) -> EdgeLayout:
    """The layout of the table as an edge list. Raises `FormatError` where the roles are not clear."""
    layout = _find_rows(table, top)
    body = layout.body
    widest = max((len(row.cells) for row in body), default=0)
    if not layout.names and (table.konect or options.weight):
        layout.width = widest
    dictionaries = [at for at in range(1, layout.width) if each_is(is_dictionary, column(body, at))]
    layout.dictionary = next(iter(dictionaries), None)
    given = _given_roles(options, layout, len(layout.names) or widest)
    if layout.is_unnamed:
        labels = layout.names or [layout.label(index) for index in range(layout.width)]
        guessed = guess_roles(body, labels, given, bool(table.konect), layout.notes)
    else:
        guessed = named_roles(layout.names, body, given, layout.notes)
    roles = guessed | {role: index for role, index in given.items() if index is not None}
    if layout.width < 2 or "source" not in roles or "target" not in roles:
        way_out = "set `delimiter=CHARACTER`, or `source=COLUMN` and `target=COLUMN`"
        raise FormatError(
            f"an edge needs a source column and a target column: {way_out}", table.sample[0].line
        )
    if len(set(roles.values())) < len(roles):
        raise FormatError("`source`, `target`, `weight` and `time` must be different columns")
    layout.roles = roles
    layout.dictionary = next((at for at in dictionaries if at not in roles.values()), None)
    layout.width = max(layout.width, max(roles.values()) + 1)
    layout.joined = find_joined_ends(layout.names, body) == (roles["source"], roles["target"])
    _find_clock(layout)
    return layout


def _find_rows(table: CellTable, top: TableTop) -> EdgeLayout:
    """A layout that has its titles, header and body, but no roles yet."""
    sample = table.sample
    header = top.header
    start = top.size
    if header and start < len(sample) and (is_rule(sample[start]) or is_units(sample[start], header)):
        start += 1
    titles = [row for row in sample[:start] if row is not header]
    body = sample[start:]
    header = header or table.commented_header
    names = _column_names(header, body) if header else []
    return EdgeLayout(header, names, titles, body, len(names) or usual_width(body))


def _column_names(header: SampleRow, body: Sequence[SampleRow]) -> list[str]:
    """R, and pandas when it prints, leave the column of row names out of the header."""
    names = header.cells
    if not body or any(len(row.cells) <= len(names) for row in body):
        return names
    may_have_row_names = lacks_one_name(header, body)
    if may_have_row_names and names[0] and len(column(body, 0)) == len(body) > 1 and are_row_names(body):
        return ["", *names]
    skip = f"`skip_lines={header.line}`"
    if may_have_row_names:
        way_out = f"if they start with their own names, set {skip} and `source=2` and `target=3`"
    else:
        way_out = "put quotes around cells that hold the delimiter"
    if len(names) == 2:
        way_out += f"; if their last columns lack a name, set {skip} and `source=1`"
    message = f"the header names {len(names)} columns, but the rows have {usual_width(body)}: {way_out}"
    raise FormatError(message, header.line)


def _given_roles(options: ReadOptions, layout: EdgeLayout, width: int) -> dict[str, int | None]:
    """The columns that the user chose. None means that no column has the role."""
    given: dict[str, int | None] = {}
    for role in ROLES:
        if (wanted := getattr(options, role)) is None:
            continue
        is_attribute = role in ("weight", "time")
        if wanted == NONE and is_attribute:
            given[role] = None
        elif (index := find_named(wanted, layout.names)) is not None:
            given[role] = index
        elif is_count(wanted) and 1 <= int(wanted) <= width:
            given[role] = int(wanted) - 1
        elif layout.dictionary is not None and is_attribute:
            given[role] = None  # it is a key in the dictionaries
        else:
            raise unknown_column(role, wanted, layout.names or [str(index + 1) for index in range(width)])
    return given


def _find_clock(layout: EdgeLayout) -> None:
    """Pair a column of dates with one that has the time of day."""
    if (time := layout.roles.get("time")) is None:
        return
    body = layout.body
    others = [index for index in range(layout.width) if index not in layout.used]
    if each_is(is_clock, column(body, time)):
        if dates := [index for index in others if each_is(is_date, column(body, index))]:
            layout.roles["time"] = dates[0]
            layout.clock = time
    elif time + 1 in others and each_is(is_clock, column(body, time + 1)):
        layout.clock = time + 1 if not any(":" in cell for cell in column(body, time)) else None
