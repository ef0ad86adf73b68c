"""The slowest inputs known: levels and minimum cuts on the graphs that suit them worst."""

import random
from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.inputs import nearest_neighbours
from benchmarks.measure import Spread, duration, print_table, require, timed
from core import LiveGraph
from core.model.table import EdgeTable

_UPDATES = 200


class _Case(NamedTuple):
    name: str
    table: Callable[[], EdgeTable]
    alpha: str | None = None  # without one, the minimum cut is kept instead


def _table(vertices: int, us: ArrayLike, vs: ArrayLike, weights: ArrayLike = 1) -> EdgeTable:
    ends = np.asarray(us, np.int32), np.asarray(vs, np.int32)
    units = np.broadcast_to(weights, len(ends[0])).astype(np.int64)
    return EdgeTable([str(vertex) for vertex in range(vertices)], *ends, units, 0)


def _path(vertices: int, closed: bool = False) -> EdgeTable:
    us = np.arange(vertices - (not closed))
    return _table(vertices, us, (us + 1) % vertices)


def _grid(side: int) -> EdgeTable:
    cells = np.arange(side * side).reshape(side, side)
    us, vs = np.append(cells[:-1], cells[:, :-1]), np.append(cells[1:], cells[:, 1:])
    return _table(cells.size, us, vs)


def _random(vertices: int, edges: int) -> EdgeTable:
    return _table(vertices, *np.random.default_rng(0).integers(vertices, size=(2, edges)))


def _regular(vertices: int, rings: int) -> EdgeTable:
    orders = [np.random.default_rng(seed).permutation(vertices) for seed in range(rings)]
    return _table(vertices, np.concatenate(orders), np.concatenate([np.roll(order, 1) for order in orders]))


_CASES = [
    _Case("Random, 100,000 vertices, 400,000 edges", partial(_random, 10**5, 4 * 10**5), "1/1000"),
    _Case("Nearest neighbours, 50,000 vertices", partial(nearest_neighbours, 50_000), "0.3"),
    _Case("Grid, 300 by 300", partial(_grid, 300), "1/10000"),
    _Case("Path, 100,000 vertices", partial(_path, 10**5), "1/1000"),
    _Case("Path, 100,000 vertices", partial(_path, 10**5), "1/1000000"),
    _Case("Ring, 100,000 vertices", partial(_path, 10**5, closed=True)),
    _Case("Random 6-regular, 100,000 vertices", partial(_regular, 10**5, 3)),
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


def run() -> None:
    print_table(
        "Hard inputs", ["Graph", "Kept", "From scratch", "Update: mean / p99 / worst"], map(_measure, _CASES)
    )
