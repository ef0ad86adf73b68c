"""METIS graphs: a header `n m [fmt [ncon]]`, then a line per vertex that lists its neighbours.

The digits of `fmt` say whether a line starts with the vertex's size, then with `ncon` vertex weights, and
whether each neighbour is followed by the edge's weight.
"""

import itertools
import re

import numpy as np

from ..build.builder import GraphBuilder, numbered_names
from ..errors import FormatError
from ..scan.cells import Rows
from ..scan.decimals import parse_indices
from ..scan.split import Dialect, Splitter, first_row
from ..scan.text import DecodedText

DIALECT = Dialect(comments="%#")
HEADER = re.compile(r"([0-9]{1,18}) ([0-9]{1,18})(?: (0*[01]{1,3})(?: ([0-9]{1,6}))?)?")


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the file's graph, or raise `FormatError`."""
    splitter = Splitter(DIALECT)
    batches = splitter.rows(text.chunks())
    cells, header_line, rest = first_row(batches)
    if not (header := HEADER.fullmatch(" ".join(cells))):
        raise FormatError("a METIS file starts with `vertices edges [fmt [ncon]]`", header_line)
    count = int(header[1])
    edge_count = int(header[2])
    sizes, vertex_weights, weighted = (digit == "1" for digit in (header[3] or "").zfill(3)[-3:])
    leading = sizes + vertex_weights * max(int(header[4] or 1), 1)
    builder.check_vertex_count(count, header_line)

    done = 0
    for rows in itertools.chain([rest], batches):
        extra = rows.take(slice(count - done, None))
        if extra.widths.any():
            line = extra.lines[np.argmax(extra.widths > 0)]
            raise FormatError(f"the METIS header gives {count} vertices, but there are more lines", line)
        _add_vertices(rows.take(slice(count - done)), done, count, leading, weighted, builder)
        done = min(count, done + rows.size)

    report = builder.report
    # Editors drop the empty lines of isolated vertices at the end, so the edge count decides.
    if report.rows != 2 * edge_count:
        found = f"{done} lines list {report.rows} neighbours, which should be twice the edges"
        raise FormatError(
            f"the METIS header gives {count} vertices and {edge_count} edges, but {found}", header_line
        )
    report.skip("comment", splitter.comment_count)
    report.ignored_columns = ["vertex size"] * sizes + ["vertex weight"] * vertex_weights
    report.columns["weight"] = "edge weight"
    builder.names = numbered_names(count)
    builder.mirrored = "always"


def _add_vertices(
    rows: Rows, first: int, count: int, leading: int, weighted: bool, builder: GraphBuilder
) -> None:
    """Add the lines of the vertices from index `first` on. The first `leading` numbers are skipped."""
    step = 1 + weighted
    if (broken := (rows.widths < leading) | ((rows.widths - leading) % step != 0)).any():
        wanted = (
            f"{leading} numbers for the vertex, then " * bool(leading)
            + "neighbours"
            + " with weights" * weighted
        )
        raise FormatError(f"by the METIS header, a line holds {wanted}", rows.lines[np.argmax(broken)])
    cells, owners, columns = rows.flat()
    at = np.flatnonzero((columns >= leading) & ((columns - leading) % step == 0))
    lines = rows.lines[owners[at]]
    neighbours = parse_indices(cells.take(at), lines, count)
    builder.add(
        (first + owners[at]).astype(np.int32), neighbours, lines, cells.take(at + 1) if weighted else None
    )
