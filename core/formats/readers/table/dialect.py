"""Which delimiter, quotes and comment marks an edge list has."""

import contextlib
import re
from dataclasses import replace

import numpy as np

from ...build.dates import is_date
from ...errors import FormatError
from ...options import DELIMITERS, NONE, ReadOptions
from ...scan.source import HEAD
from ...scan.split import Dialect, Splitter
from ...scan.text import Text
from .header import find_named_header
from .sample import SAMPLE_ROWS, Row, is_number, later_half, mostly, usual_width

_QUOTES = {"double": '"', "single": "'", "none": "\0"}
_EXCEL_HINT = re.compile(r'"?sep=([\t !#-~])"?[\r\n]', re.IGNORECASE)
_SINGLE_QUOTED = re.compile(r"'[^'\r\n]+'[ ,;|\t]+'[^'\r\n]+'")
_NAME_WITH_MARK = re.compile(
    r'^[ \t]*(?:[^\s#%][^\s,;|]*[ \t]+|[^\s#%][^,;|\t\n]*[,;|\t] *)"?([#%])\w', re.MULTILINE
)
_TWO_HASHTAGS = re.compile(r"#\w+[ ,;|\t]+#\w")
_DICTIONARY = re.compile(r"\{(?:\}$|['\"])")
_ENDS_IN_DICTIONARY = re.compile(r" \{(?:'[^{}]*+)?\}$")


def take_sample(text: Text, dialect: Dialect, skip_lines: int) -> list[Row]:
    """The first rows that are neither blank nor comments."""
    sample: list[Row] = []
    slices = (
        chunk[at : at + HEAD] for chunk in text.chunks(track=False) for at in range(0, len(chunk), HEAD)
    )
    cells = 0
    with contextlib.suppress(FormatError):  # reading will find the fault again, if this is the dialect
        for rows in Splitter(dialect).rows(slices):
            chosen = np.flatnonzero((rows.widths > 0) & (rows.lines > skip_lines))
            for index in chosen[: SAMPLE_ROWS - len(sample)]:
                sample.append(Row(int(rows.lines[index]), rows.row(index)))
                cells += len(sample[-1].cells)
            if len(sample) == SAMPLE_ROWS or cells > HEAD:
                break
    return sample


def choose_dialect(text: Text, options: ReadOptions) -> tuple[Dialect, list[Row]]:
    lines = re.split(r"\r\n?|\n", text.head, maxsplit=SAMPLE_ROWS)[:SAMPLE_ROWS]
    base = _quotes_and_comments(lines, options)
    hint = _EXCEL_HINT.match(text.head)
    given = options.delimiter_character or (hint and hint[1])
    skip_lines = options.skip_lines or int(bool(hint))
    candidates = (
        [given] if given else [each for each in DELIMITERS.values() if each in text.head or each == " "]
    )
    samples = {each: take_sample(text, replace(base, delimiter=each), skip_lines) for each in candidates}
    delimiter = given or _choose_delimiter(samples)
    dialect = replace(base, delimiter=delimiter)
    sample = samples[delimiter]
    if sample and all(len(row.cells) > 2 and _DICTIONARY.match(row.cells[2]) for row in sample):
        dialect = replace(dialect, max_width=3)  # networkx writes each edge's attributes so
        sample = take_sample(text, dialect, skip_lines)
    elif not given and delimiter != "\t" and all(map(_ENDS_IN_DICTIONARY.search, filter(None, lines[:20]))):
        raise FormatError(
            'names hold spaces, which also part the columns: in networkx, write with delimiter="\\t"'
        )
    return dialect, sample


def _quotes_and_comments(lines: list[str], options: ReadOptions) -> Dialect:
    single = mostly(_SINGLE_QUOTED.match(line) is not None for line in lines if line)
    quote = _QUOTES[options.quote or ("single" if single else "double")]
    if options.comments is not None:
        return Dialect(quote=quote, comments="" if options.comments == NONE else options.comments)
    in_names = {match[1] for line in lines if (match := _NAME_WITH_MARK.match(line))}
    if any(map(_TWO_HASHTAGS.match, lines[1:])):
        in_names.add("#")
    return Dialect(quote=quote, comments="#%", spaced_comments="".join(in_names))


def _choose_delimiter(samples: dict[str, list[Row]]) -> str:
    """The first that splits most rows, preferring one that also gives a header, or splits them all."""
    splitting = [
        each for each, rows in samples.items() if mostly(len(row.cells) > 1 for row in later_half(rows))
    ]
    headed = {each: at for each in splitting if (at := find_named_header(samples[each])) is not None}
    fitting = [
        each for each, at in headed.items() if len(samples[each][at].cells) >= usual_width(samples[each])
    ]
    whole = [each for each in splitting if all(len(row.cells) > 1 for row in samples[each][1:])]
    if all(len({len(row.cells) for row in samples[each][1:]}) > 1 for each in whole):
        whole = []  # a row that is not split is then a fault, and no sign of another delimiter
    widest = max(samples, key=lambda each: usual_width(samples[each]))
    candidates = fitting or list(headed) or whole or splitting or [widest]
    for index, delimiter in enumerate(candidates):
        if not any(_is_better(other, delimiter, samples) for other in candidates[index + 1 :]):
            return delimiter
    raise AssertionError("the last candidate has no rival")


def _is_better(other: str, delimiter: str, samples: dict[str, list[Row]]) -> bool:
    rows = later_half(samples[other])
    own = samples[delimiter]
    if delimiter == "\t":
        # Tabs and spaces are mixed between numbers, or runs of tabs line the columns up.
        mixed = all(is_number(cell) for row in rows for cell in row.cells) and any(
            len(row.cells) < 2 or " " in "".join(row.cells[:2]) for row in later_half(own)
        )
        aligned = (
            any(row.cells[1:2] == [""] for row in own)
            and len({len(row.cells) for row in samples[other]}) == 1
        )
        return other == " " and (mixed or aligned)
    if all(is_date(row.cells[0]) for row in later_half(own)):  # which may hold spaces
        return False
    # `delimiter` occurs only inside later cells, as in `a b 1,5`.
    splits_quotes = any(cell.count('"') % 2 or '" ' in cell for row in own for cell in row.cells[:1])
    return all(
        len(row.cells) > 2
        and (splits_quotes or delimiter not in "".join(row.cells[:2]))
        and (other != " " or is_number(row.cells[2]) or _DICTIONARY.match(row.cells[2]))
        for row in rows
    )
