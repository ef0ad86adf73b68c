"""The spectrum, beside NetworKit's `getClusterHierarchy`."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import networkit

from benchmarks.measure import duration, print_table, print_target, require, timed
from core import LiveGraph
from core.formats import read_graph
from core.model.replies import Range

Timed = TypeVar("Timed", bound=tuple[Any, ...])

_CHECKED_RANGES = 20


def _check(graph: LiveGraph, ranges: list[Range]) -> None:
    """Kept levels, which another algorithm computes, must agree at the ranges' lower ends."""
    for stretch in ranges[1 :: max(len(ranges) // _CHECKED_RANGES, 1)]:
        graph.configure([Fraction(stretch["low"])])
        sizes = [len(members) for members in graph.clusters().values()]
        require(
            (len(sizes), max(sizes)) == (stretch["cluster_count"], stretch["largest"]),
            f"alpha {stretch['low']}",
        )


def _networkit(path: Path) -> tuple[float, int]:
    graph = networkit.graphio.METISGraphReader().read(str(path))
    graph.indexEdges()
    seconds, hierarchy = timed(partial(networkit.community.CutClustering.getClusterHierarchy, graph))
    return seconds, len({partition.numberOfSubsets() for partition in hierarchy.values()})


def _livecut(path: Path) -> tuple[float, LiveGraph, list[Range]]:
    graph = LiveGraph(min_cut=False)
    graph.add_table(read_graph(path, precision=6).table)
    seconds, spectrum = timed(graph.spectrum)
    return seconds, graph, spectrum["ranges"]


def _median(measure: Callable[[Path], Timed], path: Path) -> Timed:
    """Of five runs, or the only one if that takes seconds."""
    runs = [measure(path)]
    if runs[0][0] < 2:
        runs += [measure(path) for _ in range(4)]
    return sorted(runs, key=lambda run: run[0])[len(runs) // 2]


def run(data: Path) -> None:
    networkit.setNumberOfThreads(1)
    lines = []
    ours = {}
    ratios = []
    for name in ("lesmis", "add32", "power", "PGPgiantcompo"):
        path = data / f"{name}.graph"
        ours[name], graph, ranges = _median(_livecut, path)
        _check(graph, ranges)
        peer: tuple[object, ...] = ("not run", "")
        if name in ("lesmis", "add32"):
            seconds, levels = _median(_networkit, path)
            ratios.append(seconds / ours[name])
            peer = duration(seconds), levels
        lines.append((name, duration(ours[name]), len(ranges), *peer))
    print_table("The spectrum", ["Graph", "Time", "Ranges", "NetworKit", "Its levels"], lines)
    print_target("NetworKit / spectrum, worse graph", min(ratios), at_least=1)
    print_target("Seconds on PGPgiantcompo", ours["PGPgiantcompo"], at_most=60)
