"""Which delimiter, quotes and comment marks a table in a text has."""

import contextlib
import re
from dataclasses import replace

from ...build.dates import is_date
from ...errors import FormatError
from ...options import DELIMITERS, NONE, ReadOptions
from ...scan.decimals import is_number
from ...scan.source import HEAD
from ...scan.split import Dialect, Splitter
from ...scan.text import DecodedText
from .dictionaries import is_dictionary
from .header import find_named_header
from .packed_lists import is_packed_list
from .sample import (
    FEW_ROWS,
    SAMPLE_ROWS,
    SampleRow,
    column,
    later_half,
    mostly,
    share,
    take_sample,
    usual_width,
)

_QUOTES = {"double": '"', "single": "'", "none": "\0"}
_EXCEL_HINT = re.compile(r'"?sep=([\t !#-~])"?[\r\n]', re.IGNORECASE)
_SINGLE_QUOTED = re.compile(r"'[^'\r\n]+'[ ,;|\t]+'[^'\r\n]+'")
_NAME_WITH_MARK = re.compile(
    r'^[ \t]*(?:[^\s#%][^\s,;|]*[ \t]+|[^\s#%][^,;|\t\n]*[,;|\t] *)"?([#%])\w', re.MULTILINE
)
_OPEN_TUPLE = re.compile(r"\([^)]*")
_LIST = re.compile(r"(?P<head>\([^():]*\)|[^:,;\t{>]{1,200}?) *+(?P<mark>:|->)(?P<rest>[^:]*|\s.*)")
_TWO_HASHTAGS = re.compile(r"#\w+[ ,;|\t]+#\w")


def choose_dialect(
    text: DecodedText, options: ReadOptions, has_lists: bool
) -> tuple[Dialect, list[SampleRow]]:
    """The dialect, and the sample that it gives. `has_lists` says that the table is an adjacency list."""
    lines = text.first_lines(SAMPLE_ROWS)
    base = _quotes_and_comments(lines, options)
    hint = _EXCEL_HINT.match(text.head)
    skip_lines = options.skip_lines or int(bool(hint))
    given = options.delimiter_character or (hint[1] if hint else _empty_corner(lines))
    may_be_lists = not (given or options.source or options.asks_for_edge_list)
    if may_be_lists and (mark := _list_mark(lines[skip_lines:])):
        dialect = replace(base, delimiter=mark, max_width=2)
        return dialect, sample_of(text, dialect, skip_lines)
    present = [each for each in DELIMITERS.values() if each in text.head or each == " "]
    candidates = [given] if given else present
    samples = {each: sample_of(text, replace(base, delimiter=each), skip_lines) for each in candidates}
    if has_lists:
        delimiter = max(samples, key=lambda each: _share_listed(samples[each]))
    else:
        delimiter = _choose_delimiter(samples)
    dialect = replace(base, delimiter=delimiter)
    if width := _width_with_dictionary(samples[delimiter]):
        dialect = replace(dialect, max_width=width)
        return dialect, sample_of(text, dialect, skip_lines)
    return dialect, samples[delimiter]


def sample_of(text: DecodedText, dialect: Dialect, skip_lines: int) -> list[SampleRow]:
    """The first rows, as far as they can be split in this dialect."""
    slices = (
        chunk[at : at + HEAD] for chunk in text.chunks(track=False) for at in range(0, len(chunk), HEAD)
    )
    sample: list[SampleRow] = []
    with contextlib.suppress(FormatError):  # reading will find the fault again, if this is the dialect
        for row in take_sample(Splitter(dialect).rows(slices), skip_lines):
            sample.append(row)
    return sample


def _quotes_and_comments(lines: list[str], options: ReadOptions) -> Dialect:
    single = mostly(_SINGLE_QUOTED.match(line) is not None for line in lines if line)
    quote = _QUOTES[options.quote or ("single" if single else "double")]
    if options.comments is not None:
        return Dialect(quote=quote, comments="" if options.comments == NONE else options.comments)
    in_names = {match[1] for line in lines if (match := _NAME_WITH_MARK.match(line))}
    if any(map(_TWO_HASHTAGS.match, lines[1:])):
        in_names.add("#")
    return Dialect(quote=quote, comments="#%", spaced_comments="".join(in_names))


def _empty_corner(lines: list[str]) -> str | None:
    """The delimiter that starts the first line, as in a matrix, if each line has it equally often."""
    first = lines[0][:1]
    is_corner = first in (",", ";", "\t") and not all(line.startswith(first) for line in lines if line)
    counts = {line.count(first) for line in lines[:-1] if line}
    return first if is_corner and len(counts) == 1 and min(counts) > 1 else None


def _list_mark(lines: list[str]) -> str | None:
    """The delimiter, if the lines read `a: b c`, `a:b,c` or `a -> b, c`. An arrow's is `>`."""
    lines = [line for line in lines if line.strip() and line[0] not in "#%"]
    matches = [match for line in lines if (match := _LIST.fullmatch(line))]
    marks = {match["mark"] for match in matches}
    if len(marks) != 1 or len(matches) < len(lines):
        return None
    rests = [match["rest"].strip() for match in matches]
    if marks == {"->"}:  # `a -> b 2` is an edge
        return ">" if any(", " in rest or "->" in rest for rest in rests) else None
    heads = {match["head"] for match in matches}
    is_spaced = all(" " not in match["head"] and not match["rest"][:1].strip() for match in matches)
    return ":" if is_spaced or any(is_packed_list(rest, heads, known=1) for rest in rests) else None


def _share_listed(sample: list[SampleRow]) -> float:
    """The share of an adjacency list's neighbours that have a row of their own, or -1 if there are none."""
    vertices = set(column(sample, 0))
    listed = [name in vertices for row in sample for name in row.cells[1:] if name]
    return share(listed) if listed else -1


def _width_with_dictionary(sample: list[SampleRow]) -> int:
    """The number of columns if the last is a dictionary, which may hold the delimiter. Otherwise 0."""
    rows = later_half(sample)
    starts = {next((at for at, cell in enumerate(row.cells) if is_dictionary(cell)), 0) for row in rows}
    if len(starts) == 1 and min(starts) >= 2 and mostly(row.cells[-1].endswith("}") for row in rows):
        return min(starts) + 1
    return 0


def _choose_delimiter(samples: dict[str, list[SampleRow]]) -> str:
    """The first that splits most rows, preferring one that also gives a header, or splits them all."""
    intact = {each: rows for each, rows in samples.items() if not _cuts_names(rows)}
    samples = intact if any(len(row.cells) > 1 for rows in intact.values() for row in rows) else samples
    splitting = [
        each for each, rows in samples.items() if mostly(len(row.cells) > 1 for row in later_half(rows))
    ]
    headed = [each for each in splitting if find_named_header(samples[each]) is not None]
    first = int(max(map(len, samples.values())) > FEW_ROWS)  # a longer table may have a title
    whole = [each for each in splitting if all(len(row.cells) > 1 for row in samples[each][first:])]
    if all(len({len(row.cells) for row in samples[each][1:]}) > 1 for each in whole):
        whole = []  # a row that is not split is then a fault, and no sign of another delimiter
    listing = [each for each, rows in samples.items() if _share_listed(rows) == 1]
    widest = max(samples, key=lambda each: (usual_width(samples[each]), _share_listed(samples[each])))
    candidates = headed or whole or listing or splitting or [widest]
    while any(_is_better(other, candidates[0], samples) for other in candidates[1:]):
        candidates = candidates[1:]
    return candidates[0]


def cuts_tuples(sample: list[SampleRow]) -> bool:
    """Whether the delimiter is also inside names such as `(0, 1)`."""
    return mostly(_OPEN_TUPLE.fullmatch(row.cells[0]) is not None for row in later_half(sample))


def _cuts_names(sample: list[SampleRow]) -> bool:
    """Whether the delimiter cuts tuples or leaves quotes open, as the comma does in `"Doe, J" "Roe, K"`."""
    cuts_quotes = mostly(any(cell.count('"') % 2 for cell in row.cells) for row in later_half(sample))
    return (cuts_quotes or cuts_tuples(sample)) and find_named_header(sample) is None


def _is_better(other: str, delimiter: str, samples: dict[str, list[SampleRow]]) -> bool:
    """Whether `other` parts the columns, although `delimiter` is the more usual one."""
    rows = later_half(samples[other])
    own = samples[delimiter]
    if delimiter == "\t":
        # Tabs and spaces are mixed between numbers, or runs of tabs line the columns up.
        mixed = all(is_number(cell) for row in rows for cell in row.cells) and any(
            len(row.cells) < 2 or " " in "".join(row.cells[:2]) for row in later_half(own)
        )
        has_empty_diagonal = len(own) > 2 and not any(row.cell(at) for at, row in enumerate(own, 1))
        aligned = (
            any(row.cells[1:2] == [""] for row in own)
            and not has_empty_diagonal
            and len({len(row.cells) for row in samples[other]}) == 1
        )
        return other == " " and (mixed or aligned)
    if all(is_date(row.cells[0]) for row in later_half(own)):  # which may hold spaces
        return False
    # `delimiter` occurs only inside later cells, as in `a b 1,5`.
    splits_quotes = any('" ' in row.cells[0] for row in own)
    return all(
        len(row.cells) > 2
        and (splits_quotes or delimiter not in "".join(row.cells[:2]))
        and (other != " " or is_number(row.cells[2]) or is_dictionary(row.cells[2]))
        for row in rows
    )
