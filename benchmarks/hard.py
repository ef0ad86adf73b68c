"""The slowest inputs known: levels and minimum cuts on the graphs that suit them worst."""

import random
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import NamedTuple

import numpy as np

from benchmarks import shapes
from benchmarks.inputs import nearest_neighbours
from benchmarks.measure import Spread, duration, print_table, require, timed
from core import LiveGraph
from core.model.table import EdgeTable

_UPDATES = 200


class _Case(NamedTuple):
    name: str
    table: Callable[[], EdgeTable]
    alpha: str | None = None  # without one, the minimum cut is kept instead


_CASES = [
    _Case(
        "Random, 100,000 vertices, 400,000 edges",
        partial(shapes.uniformly_random, 10**5, 4 * 10**5),
        "1/1000",
    ),
    _Case("Nearest neighbours, 50,000 vertices", partial(nearest_neighbours, 50_000), "0.3"),
    _Case("Grid, 300 by 300", partial(shapes.grid, 300), "1/10000"),
    _Case("Path, 100,000 vertices", partial(shapes.path, 10**5), "1/1000"),
    _Case("Path, 100,000 vertices", partial(shapes.path, 10**5), "1/1000000"),
    _Case("Ring, 100,000 vertices", partial(shapes.ring, 10**5)),
    _Case("Random 6-regular, 100,000 vertices", partial(shapes.regular, 10**5, 3)),
]


def _state(graph: LiveGraph, case: _Case) -> object:
    return sorted(map(sorted, graph.clusters().values())) if case.alpha else graph.min_cut_value()


def _measure(case: _Case) -> tuple[object, ...]:
    """Random edges go out and come back, after which the answer must be the first one."""
    table = case.table()
    graph = LiveGraph(min_cut=False, precision=0)
    graph.add_table(table)
    start, _ = timed(partial(graph.configure, [case.alpha] if case.alpha else [], min_cut=not case.alpha))
    before = _state(graph, case)
    times = []
    for row in random.Random(0).sample(np.flatnonzero(table.us != table.vs).tolist(), _UPDATES // 2):
        edge = table.names[table.us[row]], table.names[table.vs[row]], int(table.weights[row])
        for write in (graph.remove_edge, graph.add_edge):
            began = perf_counter()
            write(*edge)
            times.append(perf_counter() - began)
    require(_state(graph, case) == before, case.name)
    return (
        case.name,
        f"alpha {case.alpha}" if case.alpha else "minimum cut",
        duration(start),
        Spread.of(times),
    )


def _whole_graph_reads(vertices: int) -> tuple[object, ...]:
    graph = LiveGraph(min_cut=False, precision=0)
    graph.add_table(shapes.ring_of_cliques(vertices))
    tree_seconds, tree = timed(graph.cut_tree)
    require(sum(value == 2 for *_, value in tree["edges"]) == vertices // 5 - 1, "the cut tree")
    spectrum_seconds, spectrum = timed(graph.spectrum)
    require(any(found["cluster_count"] == vertices // 5 for found in spectrum["ranges"]), "the spectrum")
    return f"{vertices:,}", duration(tree_seconds), duration(spectrum_seconds)


def run() -> None:
    print_table(
        "A ring of cliques", ["Vertices", "Cut tree", "Spectrum"], map(_whole_graph_reads, (2500, 10_000))
    )
    print_table(
        "Hard inputs", ["Graph", "Kept", "From scratch", "Update: mean / p99 / worst"], map(_measure, _CASES)
    )
