"""Writing graphs, their clusters and the cactus. Each function returns UTF-8 in chunks."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from ..model.table import EdgeTable
from ..model.values import show
from .errors import FormatError
from .writers import cactus, csv_text, node_link, xml_text
from .writers.clustered_graph import ClusteredGraph, Levels, encoded

Writer = TypeVar("Writer")

_GRAPH = {"csv": csv_text.graph, "json": node_link.graph, "graphml": xml_text.graphml, "gexf": xml_text.gexf}
_CACTUS = {"graphml": cactus.graphml, "dot": cactus.dot}


def write_graph(format: str, table: EdgeTable, levels: Levels) -> Iterator[bytes]:
    """The graph with a cluster id per vertex and level, from which `read_graph` gives the same graph back.

    Repeated rows are written as they are, and only some other programs add them up. Raises `FormatError` at
    once for an unknown format.
    """
    return encoded(_writer(_GRAPH, format)(ClusteredGraph(table, levels)))


def write_vertices(names: list[str], levels: Levels) -> Iterator[bytes]:
    """CSV with the column `vertex`, then a column of cluster ids per level."""
    return encoded(csv_text.vertex_table(names, levels))


def write_cactus(format: str, reply: Mapping[str, Any]) -> Iterator[bytes]:
    """The cactus that `LiveGraph.cactus` returned. Raises `FormatError` at once for an unknown format."""
    return encoded(_writer(_CACTUS, format)(reply))


def _writer(writers: Mapping[str, Writer], format: str) -> Writer:
    if format not in writers:
        raise FormatError(f"`format` must be one of {', '.join(writers)}, not {show(format)}")
    return writers[format]
