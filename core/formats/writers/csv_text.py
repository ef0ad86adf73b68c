"""CSV: an edge list with the clusters of both ends, and the table of vertices."""

import re
from collections.abc import Iterator

import numpy as np

from .export import Export, Levels, level_names, with_clusters

_PLAIN = re.compile(r"\w(?:[\w ./:@-]*\w)?|-[0-9]+(?:\.[0-9]+)?")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def cell(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running a formula. The reader takes it off again."""
    if _PLAIN.fullmatch(name):
        return name
    guard = "'" if _FORMULA.match(name) else ""
    return '"' + guard + name.replace('"', '""') + '"'


def _ids(ids: list[int]) -> str:
    return "".join(f",{cluster}" for cluster in ids)


def graph(export: Export) -> Iterator[str]:
    """A vertex without edges is a loop of weight 0, which creates it and nothing else."""
    table = export.table
    columns = [f"{end}_{name}" for end in ("source", "target") for name in export.level_names]
    yield ",".join(["source", "target", "weight", *columns]) + "\n"
    names = [cell(name) for name in table.names]
    ids = [_ids(ids) for _, ids in export.vertices()]
    for u, v, weight in export.edges():
        yield f"{names[u]},{names[v]},{weight}{ids[u]}{ids[v]}\n"
    isolated = np.ones(len(names), np.bool_)
    is_edge = export.is_edge
    isolated[table.us[is_edge]] = isolated[table.vs[is_edge]] = False
    for vertex in np.flatnonzero(isolated):
        yield f"{names[vertex]},{names[vertex]},0{ids[vertex] * 2}\n"


def vertex_table(names: list[str], levels: Levels) -> Iterator[str]:
    yield ",".join(["vertex", *level_names(levels)]) + "\n"
    for name, ids in with_clusters(names, levels):
        yield f"{cell(name)}{_ids(ids)}\n"
