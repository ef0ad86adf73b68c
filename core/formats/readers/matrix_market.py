"""Matrix Market: a banner, a line of sizes, then entries with their places or a dense array by columns."""

import itertools
import re
from collections.abc import Iterable

import numpy as np

from ..build.builder import GraphBuilder, numbered_names
from ..errors import FormatError
from ..options import NONE
from ..scan.cells import Rows
from ..scan.decimals import is_count, nonzero, parse_indices
from ..scan.split import Dialect, Splitter, first_row
from ..scan.text import DecodedText

_BANNER = re.compile(
    r"\s*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|unsigned-integer|complex|pattern)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)\b",
    re.IGNORECASE,
)


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the file's graph, or raise `FormatError`."""
    if not (banner := _BANNER.match(text.head)):
        raise FormatError(
            "a Matrix Market file starts like `%%MatrixMarket matrix coordinate real general`: "
            "if this is a plain edge list, set `format=edges`",
            1,
        )
    storage, field, symmetry = (word.lower() for word in banner.groups())
    _check_kind(storage, field, symmetry, builder)
    splitter = Splitter(Dialect(comments="%#"))
    batches = splitter.rows(text.chunks())
    sizes, line, rest = first_row(batches)
    if len(sizes) != (2 if storage == "array" else 3) or not all(map(is_count, sizes)):
        raise FormatError("expected the numbers of rows, of columns and, unless dense, of entries", line)
    height = int(sizes[0])
    width = int(sizes[1])
    if height != width and symmetry != "general":
        raise FormatError(f"a {symmetry} matrix must be square", line)
    builder.check_vertex_count(height if height == width else height + width, line)

    entries = (rows.take(rows.widths > 0) for rows in itertools.chain([rest], batches))
    if storage == "array":
        found, expected = _add_array(entries, height, width, symmetry, builder)
    else:
        found = _add_coordinates(entries, height, width, field, builder)
        expected = int(sizes[2])
    if found != expected:
        raise FormatError(f"the sizes call for {expected} entries, but the file has {found}", line)

    builder.report.skip("comment", splitter.comment_count - 1)
    builder.report.columns["weight"] = "value"
    if height == width:
        builder.names = numbered_names(height)
        builder.mirrored = "maybe" if symmetry == "general" else "no"
    else:
        builder.report.note(
            "the matrix is not square: its rows are the vertices r1, r2, ... and its columns c1, c2, ..."
        )
        builder.names = numbered_names(height, "r") + numbered_names(width, "c")


def _check_kind(storage: str, field: str, symmetry: str, builder: GraphBuilder) -> None:
    """Raise `FormatError` for a kind of matrix whose entries are no weights."""
    options = builder.options
    if storage == "array" and field in ("pattern", "complex"):
        raise FormatError(f"a dense {field} matrix is not a graph", 1)
    if options.weight == NONE:
        builder.report.ignored_columns += ["value"] * (field != "pattern")
        return
    if field == "complex":
        raise FormatError("complex numbers are no weights: for the pattern alone, set `weight=none`", 1)
    if symmetry == "skew-symmetric":
        if options.negative not in ("drop", "abs"):
            raise FormatError("half of a skew-symmetric matrix is negative: set `negative=abs`", 1)
        # Of an entry and its mirror image, one is always positive.
        builder.use_absolute_weights()


def _add_coordinates(
    batches: Iterable[Rows], height: int, width: int, field: str, builder: GraphBuilder
) -> int:
    """Add entries that come with their row and column, and return how many there are."""
    numbers = {"pattern": 2, "complex": 4}.get(field, 3)
    for rows in batches:
        if (wrong := rows.widths != numbers).any():
            raise FormatError(
                f"an entry of a {field} matrix has {numbers} numbers", rows.lines[np.argmax(wrong)]
            )
        us = parse_indices(rows.column(0), rows.lines, height)
        vs = parse_indices(rows.column(1), rows.lines, width)
        builder.add(us, vs if height == width else vs + height, rows.lines, rows.column(2))
    return builder.report.rows


def _add_array(
    batches: Iterable[Rows], height: int, width: int, symmetry: str, builder: GraphBuilder
) -> tuple[int, int]:
    """Add the entries of a dense matrix, and return how many were found and how many expected.

    They come column by column. A symmetric matrix's column starts on the diagonal, and a skew one's below it.
    """
    tops = (
        np.zeros(width, np.int64)
        if symmetry == "general"
        else np.arange(width) + (symmetry == "skew-symmetric")
    )
    ends = np.cumsum(height - tops)
    found = 0
    expected = int(ends[-1]) if width else 0
    for rows in batches:
        cells, owners, _ = rows.flat()
        at = np.flatnonzero(nonzero(cells)[: max(expected - found, 0)])
        columns = np.searchsorted(ends, found + at, side="right")
        us = height - (ends[columns] - (found + at))
        vs = columns if height == width else columns + height
        builder.add(us.astype(np.int32), vs.astype(np.int32), rows.lines[owners[at]], cells.take(at))
        found += cells.size
    return found, expected
