"""Levels and updates on the public graphs, beside NetworKit's CutClustering. One thread."""

from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

import networkit

from benchmarks import inputs
from benchmarks.inputs import Edge, Row, Update
from benchmarks.measure import (
    Spread,
    duration,
    geometric_mean,
    print_table,
    print_target,
    require,
    time_updates,
    timed,
    verify_levels,
)
from core import LiveGraph

_SEEDS = range(3)
_EIGHT_LEVELS = [f"1/{2**power}" for power in range(1, 9)]


class _Figures(NamedTuple):
    row: Row
    peer: float
    level: float
    update: Spread
    flows: float
    strangers: Spread


def _load(names: list[str], edges: list[Edge], alphas: list[str]) -> LiveGraph:
    graph = LiveGraph(alphas, min_cut=False)
    graph.add_table(inputs.table_of(names, edges))
    return graph


def _networkit_time(row: Row, names: list[str], edges: list[Edge]) -> float:
    graph = networkit.Graph(len(names))
    for u, v in edges:
        graph.addEdge(int(u) - 1, int(v) - 1)
    graph.indexEdges()
    algorithm = networkit.community.CutClustering(graph, float(Fraction(row.alpha)))
    seconds, _ = timed(algorithm.run)
    clusters: dict[int, list[str]] = {}
    for name, cluster in zip(names, algorithm.getPartition().getVector(), strict=True):
        clusters.setdefault(cluster, []).append(name)
    require(inputs.digest(clusters.values()) == row.digest, f"NetworKit on {row}")
    return seconds


def _level_time(row: Row, names: list[str], edges: list[Edge]) -> float:
    """The median of five, each on a graph of its own."""
    times = []
    for _ in range(5):
        graph = _load(names, edges, [])
        times.append(timed(partial(graph.add_alpha, row.alpha))[0])
        require(inputs.digest(graph.clusters().values()) == row.digest, str(row))
    return sorted(times)[2]


def _churn_times(
    names: list[str], streams: list[tuple[list[Edge], list[Update]]], alphas: list[str]
) -> tuple[list[float], int]:
    times = []
    flows = 0
    for edges, updates in streams:
        graph = _load(names, edges, alphas)
        more_times, more_flows = time_updates(graph, updates)
        times = times + more_times
        flows = flows + more_flows
        verify_levels(graph)
    return times, flows


def _measure_row(data: Path, row: Row) -> _Figures:
    names, edges = inputs.read_unweighted(data / row.file)
    times, flows = _churn_times(names, [inputs.churn(edges, seed) for seed in _SEEDS], [row.alpha])
    streams = [(edges, inputs.churn_of_strangers(names, edges, seed)) for seed in _SEEDS]
    strangers, _ = _churn_times(names, streams, [row.alpha])
    peer = _networkit_time(row, names, edges)
    level = _level_time(row, names, edges)
    return _Figures(row, peer, level, Spread.of(times), flows / len(times), Spread.of(strangers))


def _levels_and_updates(data: Path) -> None:
    figures = [_measure_row(data, row) for row in inputs.rows(data)]
    print_table(
        "Levels and updates",
        ["Graph, alpha", "NetworKit", "New level", "Update: mean / p99 / worst", "Flows", "With strangers"],
        [
            (f.row, duration(f.peer), duration(f.level), f.update, f"{f.flows:.1f}", f.strangers)
            for f in figures
        ],
    )
    levels = [f.peer / f.level for f in figures]
    print_target("NetworKit / new level, geometric mean", geometric_mean(levels), at_least=70)
    print_target("NetworKit / new level, worst row", min(levels), at_least=15)
    for stream, means in [
        ("update", [(f, f.update.mean) for f in figures]),
        ("update with strangers", [(f, f.strangers.mean) for f in figures]),
    ]:
        against_peer = geometric_mean(f.peer / mean for f, mean in means)
        print_target(f"NetworKit / {stream}, geometric mean", against_peer, at_least=5000)
        print_target(
            f"New level / {stream}, worst row", min(f.level / mean for f, mean in means), at_least=50
        )
    print_target("Flows per update, worst row", max(f.flows for f in figures), at_most=10)


def _eight_levels(data: Path) -> None:
    lines = []
    ratios = []
    for file in dict.fromkeys(row.file for row in inputs.rows(data)):
        names, edges = inputs.read_unweighted(data / file)
        streams = [inputs.churn(edges, seed) for seed in _SEEDS]
        together = Spread.of(_churn_times(names, streams, _EIGHT_LEVELS)[0])
        alone = sum(Spread.of(_churn_times(names, streams, [alpha])[0]).mean for alpha in _EIGHT_LEVELS)
        ratios.append(together.mean / alone)
        lines.append((file.removesuffix(".graph"), together, duration(alone), f"{ratios[-1]:.2f}"))
    columns = ["Graph", "Together: mean / p99 / worst", "Sum of the means alone", "Ratio"]
    print_table("Eight levels, 1/2 to 1/256", columns, lines)
    print_target("Together / alone, geometric mean", geometric_mean(ratios), at_most=0.75)
    print_target("Together / alone, worst graph", max(ratios), at_most=0.75)


def run(data: Path) -> None:
    networkit.setNumberOfThreads(1)
    _levels_and_updates(data)
    _eight_levels(data)
