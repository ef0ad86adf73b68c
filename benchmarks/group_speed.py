"""The speed of the modularity method from 10,000 vertices up, beside igraph's Leiden. One thread."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from benchmarks import inputs
from benchmarks.leiden_peer import peer_graph, run_leiden
from benchmarks.measure import (
    Spread,
    duration,
    geometric_mean,
    print_table,
    print_target,
    time_updates,
    timed,
    verify_levels,
)
from core import LiveGraph
from core.model.table import EdgeTable

_FIRST_ALPHA = "1/100"
# So much of the graph goes out and comes in that every cluster is regrouped on the way.
_CHURNED_SHARE = 0.1
_MOST_CHURNED = 30_000


class _Figures(NamedTuple):
    name: str
    alpha: str
    peer: float
    level: float
    share: float  # of Leiden's modularity
    update: Spread
    hub: Spread
    share_after: float


def _public(data: Path, name: str) -> EdgeTable:
    return inputs.table_of(*inputs.read_unweighted(data / f"{name}.graph"))


def _graphs(data: Path) -> Iterator[tuple[str, Callable[[], EdgeTable]]]:
    for name in ("PGPgiantcompo", "vibrobox", "astro-ph", "cs4"):
        yield name, partial(_public, data, name)
    yield "planted, 100,000", partial(inputs.planted_groups, 10**5)
    yield "hubs, 50,000", partial(inputs.groups_with_hubs, 50_000)


def _loaded(table: EdgeTable) -> LiveGraph:
    graph = LiveGraph(min_cut=False)
    graph.add_table(table)
    graph.configure(method="modularity")
    return graph


def _level_time(graph: LiveGraph, alpha: str) -> float:
    graph.configure([])
    return timed(partial(graph.add_alpha, alpha))[0]


def _hub_updates(graph: LiveGraph) -> list[inputs.Update]:
    """Edges of the vertex of greatest degree go out and come back, one at a time."""
    table, _ = graph.table()
    hub = table.names[np.bincount(np.concatenate((table.us, table.vs))).argmax()]
    neighbours = [other for _, other, _ in graph.edge_page(hub, limit=10**6)["edges"]]
    chosen = random.Random(0).choices(neighbours, k=1000)
    return [(inserted, hub, other) for other in chosen for inserted in (False, True)]


def _measure(name: str, table: EdgeTable) -> Iterator[_Figures]:
    table, updates = inputs.churn_of_table(table, min(int(_CHURNED_SHARE * len(table.us)), _MOST_CHURNED))
    peer = peer_graph(table)
    runs = [run_leiden(peer, seed) for seed in range(3)]
    seconds = median(run.seconds for run in runs)
    modularity = median(run.modularity for run in runs)
    for alpha in (_FIRST_ALPHA, *_loaded(table).choose_alphas(1)["alphas"]):
        graph = _loaded(table)
        level = median(_level_time(graph, alpha) for _ in range(3))
        share = graph.clustering()["modularity"] / modularity
        update = Spread.of(time_updates(graph, updates)[0])
        share_after = graph.clustering()["modularity"] / run_leiden(peer_graph(graph.table()[0])).modularity
        hub = Spread.of(time_updates(graph, _hub_updates(graph))[0])
        verify_levels(graph)
        yield _Figures(name, alpha, seconds, level, share, update, hub, share_after)


def run(data: Path) -> None:
    figures = [row for name, make in _graphs(data) for row in _measure(name, make())]
    print_table(
        f"The modularity method at alpha {_FIRST_ALPHA}, and at the alpha that it chooses",
        [
            "Graph",
            "Alpha",
            "Leiden",
            "New level",
            "Update: mean / p99 / worst",
            "A hub's edge",
            "Share of Leiden's modularity: new, after the updates",
        ],
        [
            (
                f.name,
                f.alpha,
                duration(f.peer),
                duration(f.level),
                f.update,
                f.hub,
                f"{f.share:.3f}, {f.share_after:.3f}",
            )
            for f in figures
        ],
    )
    for label, rows in ((f"at {_FIRST_ALPHA}", figures[::2]), ("at the chosen alpha", figures[1::2])):
        print_target(
            f"New level / Leiden {label}, geometric mean",
            geometric_mean(f.level / f.peer for f in rows),
            at_most=1.5,
        )
        print_target(
            f"Leiden / update {label}, geometric mean",
            geometric_mean(f.peer / f.update.mean for f in rows),
            at_least=1000,
        )
