"""Other programs' minimum cuts: VieCut's dynamic and static solvers, and igraph's cut tree."""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

import igraph

from benchmarks.inputs import Edge, Update
from benchmarks.measure import timed


class DynamicRun(NamedTuple):
    seconds: float  # by the program's own clock: from the first cactus on, without reading the files
    last_value: int
    value_changes: int


def _write_metis(path: Path, names: list[str], edges: list[Edge]) -> None:
    """The names are "1" to "n"."""
    neighbours: dict[str, list[str]] = {name: [] for name in names}
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    path.write_text(f"{len(names)} {len(edges)}\n" + "".join(f"{' '.join(n)}\n" for n in neighbours.values()))


def viecut_dynamic(binary: Path, names: list[str], edges: list[Edge], updates: list[Update]) -> DynamicRun:
    with tempfile.TemporaryDirectory() as folder:
        graph = Path(folder, "initial.graph")
        stream = Path(folder, "updates")
        _write_metis(graph, names, edges)
        lines = (f"{u} {v} {'+1' if inserted else '-1'} {i}\n" for i, (inserted, u, v) in enumerate(updates))
        stream.write_text("".join(lines))
        command = [binary.resolve(), "--initial_graph", graph, "--dynamic_edges", stream]
        output = subprocess.run(command, capture_output=True, text=True, check=True, timeout=600).stdout
    found = re.search(r" c (\d+)\s+RESULT.* time=(\S+).* cutchange=(\d+)", output)
    if not found:
        raise SystemExit(f"{binary} does not answer like VieCut's dynamic_mincut")
    return DynamicRun(float(found[2]), int(found[1]), int(found[3]))


def viecut_static(names: list[str], edges: list[Edge]) -> tuple[float, int]:
    """The time and value of one exact solution on one thread."""
    import chszlablib  # needed only without the binary

    graph = chszlablib.Graph.from_edge_list([(int(u) - 1, int(v) - 1) for u, v in edges], len(names))
    seconds, cut = timed(lambda: chszlablib.Decomposition.mincut(graph, algorithm="exact", threads=1))
    return seconds, cut.cut_value


def igraph_cut_tree(names: list[str], edges: list[Edge]) -> tuple[float, list[float]]:
    """The time, and the values in rising order, which all cut trees of a graph share."""
    graph = igraph.Graph(len(names), [(int(u) - 1, int(v) - 1) for u, v in edges])
    seconds, tree = timed(graph.gomory_hu_tree)
    return seconds, sorted(tree.es["flow"])
