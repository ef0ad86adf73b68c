"""CSV: an edge list with the clusters of both ends, and the table of vertices."""

import re
from collections.abc import Iterator

import numpy as np

from .clustered_graph import ClusteredGraph, Levels, level_names, with_clusters

_PLAIN = re.compile(r"\w(?:[\w ./:@-]*\w)?|-[0-9]+(?:\.[0-9]+)?")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def cell(name: str) -> str:
    """A name as a cell, in quotes if it needs them.

    An apostrophe keeps a spreadsheet from running a name as a formula. The reader takes it off again.
    """
    if _PLAIN.fullmatch(name):
        return name
    guard = "'" if _FORMULA.match(name) else ""
    return '"' + guard + name.replace('"', '""') + '"'


def _ids(ids: list[int]) -> str:
    return "".join(f",{cluster}" for cluster in ids)


def graph(clustered: ClusteredGraph) -> Iterator[str]:
    """The edge list. A vertex without edges is a loop of weight 0, which creates it and nothing else."""
    table = clustered.table
    columns = [f"{end}_{name}" for end in ("source", "target") for name in clustered.level_names]
    yield ",".join(["source", "target", "weight", *columns]) + "\n"
    names = [cell(name) for name in table.names]
    ids = [_ids(ids) for _, ids in clustered.vertices()]
    for u, v, weight in clustered.edges():
        yield f"{names[u]},{names[v]},{weight}{ids[u]}{ids[v]}\n"
    isolated = np.ones(len(names), np.bool_)
    is_edge = clustered.is_edge
    isolated[table.us[is_edge]] = False
    isolated[table.vs[is_edge]] = False
    for vertex in np.flatnonzero(isolated):
        yield f"{names[vertex]},{names[vertex]},0{ids[vertex] * 2}\n"


def vertex_table(names: list[str], levels: Levels) -> Iterator[str]:
    """A row for each vertex, with its cluster at each level."""
    yield ",".join(["vertex", *level_names(levels)]) + "\n"
    for name, ids in with_clusters(names, levels):
        yield f"{cell(name)}{_ids(ids)}\n"
