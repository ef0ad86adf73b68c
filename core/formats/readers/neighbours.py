"""A line per vertex that names its neighbours: networkx's adjacency lists, and Cytoscape's SIF.

In SIF the kind of relation stands between the vertex and its neighbours.
"""

import numpy as np

from ..build.builder import Builder
from ..errors import FormatError
from ..scan.split import Dialect, Splitter
from ..scan.text import Text


def read_adjlist(text: Text, builder: Builder) -> None:
    _read(text, builder, " ", first_neighbour=1)


def read_sif(text: Text, builder: Builder) -> None:
    """Where a file has tabs, names may hold spaces."""
    builder.report.ignored_columns = ["relation"]
    _read(text, builder, "\t" if "\t" in text.head else " ", first_neighbour=2)


def _read(text: Text, builder: Builder, delimiter: str, first_neighbour: int) -> None:
    splitter = Splitter(Dialect(builder.options.delimiter_character or delimiter, comments="#"))
    for rows in splitter.rows(text.chunks()):
        rows = rows.take(rows.widths > 0)
        if (cut_short := (rows.widths > 1) & (rows.widths <= first_neighbour)).any():
            message = "the relation has no target: if this is an edge list, set `format=edges`"
            raise FormatError(message, rows.lines[np.argmax(cut_short)])
        cells, owners, columns = rows.flat()
        at = np.flatnonzero((columns >= first_neighbour) & ~cells.empty)
        vertices = rows.column(0)
        builder.add_named(vertices.take(owners[at]), cells.take(at), rows.lines[owners[at]], None, None)
        builder.number(vertices.take(rows.widths == 1))
    builder.report.skip("comment", splitter.comment_count)
