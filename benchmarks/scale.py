"""A million vertices, a million updates, and two cores."""

import multiprocessing
import os
import random
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple, TypeVar

from benchmarks import inputs
from benchmarks.measure import (
    Spread,
    duration,
    print_table,
    print_target,
    require,
    resident_bytes,
    time_updates,
    timed,
    verify_levels,
)
from core import LiveGraph
from core.jit import compile_entries
from core.model.settings import MethodName

Result = TypeVar("Result")

_ALPHA = "1/4"
_MEGABYTE = 10**6


class _Figures(NamedTuple):
    edges: int
    clusters: int
    load: float
    level: float
    update: Spread
    peak: int


def _in_a_new_process(work: Callable[[], Result]) -> Result:
    """So that its memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), compile_entries) as pool:
        return pool.submit(work).result()


def _planted(vertices: int, method: MethodName, alpha: str) -> _Figures:
    table = inputs.planted_groups(vertices)
    table, updates = inputs.churn_of_table(table, len(table.us) // 100)
    graph = LiveGraph()
    graph.configure(method=method)
    load, _ = timed(partial(graph.add_table, table))
    del table
    levels = []
    for _ in range(3):
        graph.configure([])
        levels.append(timed(partial(graph.add_alpha, alpha))[0])
    times, _ = time_updates(graph, updates)
    peak = resident_bytes("VmHWM")
    verify_levels(graph)
    return _Figures(graph.edge_count, len(graph.clusters()), load, sorted(levels)[1], Spread.of(times), peak)


def _growth(method: MethodName, alpha: str) -> None:
    small, large = (
        _in_a_new_process(partial(_planted, vertices, method, alpha)) for vertices in (10**5, 10**6)
    )
    print_table(
        f"Planted groups under the {method} method at alpha {alpha}, with the minimum cut kept",
        ["Vertices", "Edges", "Clusters", "Load", "New level", "Update: mean / p99 / worst", "Peak memory"],
        [
            (
                n,
                f"{f.edges:,}",
                f"{f.clusters:,}",
                duration(f.load),
                duration(f.level),
                f.update,
                _size(f.peak),
            )
            for n, f in (("100,000", small), ("1,000,000", large))
        ],
    )
    if method == "cut":
        print_target("Level, large / small", large.level / small.level, at_most=12)
    print_target("Update, large / small", large.update.mean / small.update.mean, at_most=3)
    print_target("Peak memory in GB", large.peak / 1e9, at_most=1.5)


def _size(count: int) -> str:
    return f"{count / _MEGABYTE:,.0f} MB"


def _million_updates() -> list[tuple[int, Spread]]:
    """Per tenth, the memory in use and the times. Edges go out and come back; vertices change their names."""
    rng = random.Random(0)
    table = inputs.planted_groups(20_000)
    graph = LiveGraph([_ALPHA])
    graph.add_table(table)
    names = list(table.names)
    edges = list(zip(table.us.tolist(), table.vs.tolist(), strict=True))
    absent = edges[::100]
    present = [edge for i, edge in enumerate(edges) if i % 100]
    tenths = []
    time_updates(graph, [(False, names[u], names[v]) for u, v in absent])
    for tenth in range(10):
        updates: list[inputs.Update] = []
        for _ in range(50_000):
            i = rng.randrange(len(present))
            j = rng.randrange(len(absent))
            present[i], absent[j] = absent[j], present[i]
            updates += [
                (inserted, names[u], names[v])
                for inserted, (u, v) in ((True, present[i]), (False, absent[j]))
            ]
        spread = Spread.of(time_updates(graph, updates)[0])
        for vertex in rng.sample(range(len(names)), 500):
            old = names[vertex]
            names[vertex] = f"{vertex}.{tenth}"
            neighbours = [other for _, other, _ in graph.edge_page(old, limit=1000)["edges"]]
            graph.remove_vertex(old)
            graph.add_edges([(names[vertex], other) for other in [names[vertex], *neighbours]])
        del updates
        tenths.append((resident_bytes("VmRSS"), spread))
    require((graph.vertex_count, graph.edge_count) == (len(names), len(present)), "the graph's size")
    verify_levels(graph)
    return tenths


def _endurance() -> None:
    tenths = _in_a_new_process(_million_updates)
    print_table(
        "A million updates to 20,000 vertices in planted groups",
        ["After", "Memory", "Update: mean / p99 / worst"],
        [(f"{(i + 1) * 10**5:,}", _size(tenths[i][0]), tenths[i][1]) for i in (0, 4, 9)],
    )
    print_target(
        "Most memory / memory after a tenth", max(size for size, _ in tenths) / tenths[0][0], at_most=1.05
    )


def _two_cores() -> None:
    if not hasattr(os, "sched_setaffinity") or len(cores := os.sched_getaffinity(0)) < 2:
        print("\nThe gain from a second core is not measured: the cores cannot be chosen here.")
        return
    table = inputs.planted_groups(300_000)
    times = []
    results = []
    for count in (1, 2):
        graph = LiveGraph(min_cut=False)
        graph.add_table(table)
        os.sched_setaffinity(0, sorted(cores)[:count])
        try:
            times.append(timed(partial(graph.configure, ["1/2", "1/3", "1/4", "1/6"]))[0])
        finally:
            os.sched_setaffinity(0, cores)
        results.append(graph.hierarchy())
    require(results[0] == results[1], "the levels built on two cores")
    line = (*map(duration, times), f"{times[0] / times[1]:.2f}")
    print_table("Four levels of 300,000 vertices in one write", ["One core", "Two cores", "Gain"], [line])


def run() -> None:
    _growth("cut", _ALPHA)
    _growth("modularity", "1/100")
    _endurance()
    _two_cores()
