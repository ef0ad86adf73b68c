"""Cytoscape's SIF: a line has a vertex, a kind of relation, and the neighbours in that relation."""

import numpy as np

from ..build.builder import GraphBuilder
from ..errors import FormatError
from ..scan.split import Dialect, Splitter
from ..scan.text import DecodedText
from .table.adjacency import add_neighbours


def read(text: DecodedText, builder: GraphBuilder) -> None:
    """Give the builder the file's edges. Where a file has tabs, names may hold spaces."""
    delimiter = builder.options.delimiter_character or ("\t" if "\t" in text.head else " ")
    splitter = Splitter(Dialect(delimiter, comments="#"))
    for rows in splitter.rows(text.chunks()):
        rows = rows.take(rows.widths > 0)
        if (cut_short := rows.widths == 2).any():
            message = "the relation has no target: if this is an edge list, set `format=edges`"
            raise FormatError(message, rows.lines[np.argmax(cut_short)])
        add_neighbours(rows, 2, builder)
    builder.report.ignored_columns = ["relation"]
    builder.report.skip("comment", splitter.comment_count)
