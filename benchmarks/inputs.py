"""The graphs and update streams that benchmarks run on. All are seeded."""

import hashlib
import json
import random
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from core.model.table import EdgeTable

Edge = tuple[str, str]
Update = tuple[bool, str, str]
"""Whether the edge is inserted, and its ends."""


class Row(NamedTuple):
    """A clustering whose right answer is known."""

    file: str
    alpha: str
    digest: str

    def __str__(self) -> str:
        return f"{self.file.removesuffix('.graph')} {self.alpha}"


def expected(data: Path) -> dict[str, Any]:
    return json.loads((data / "expected.json").read_text())


def rows(data: Path) -> list[Row]:
    """The known clusterings of graphs above 1,000 vertices."""
    return [
        Row(file, alpha, answer["digest"])
        for file, graph in expected(data).items()
        if graph.get("vertices", 0) > 1000
        for alpha, answer in graph["clustering"].items()
    ]


def digest(clusters: Iterable[Iterable[str]]) -> str:
    lines = sorted(" ".join(sorted(members)) for members in clusters)
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]


def read_unweighted(path: Path) -> tuple[list[str], list[Edge]]:
    """The vertices and edges of an unweighted METIS file."""
    header, *lines = (line for line in path.read_text().splitlines() if not line.startswith("%"))
    names = [str(i + 1) for i in range(int(header.split()[0]))]
    edges = [(u, v) for u, line in zip(names, lines, strict=False) for v in line.split() if int(u) < int(v)]
    return names, edges


def table_of(names: list[str], edges: list[Edge]) -> EdgeTable:
    """Each edge weighs 1, at the default precision."""
    number = {name: i for i, name in enumerate(names)}
    ends = np.array([(number[u], number[v]) for u, v in edges], np.int32).reshape(-1, 2)
    return EdgeTable(names, ends[:, 0], ends[:, 1], np.full(len(edges), 10**6), 6)


def churn(edges: list[Edge], seed: int = 0, share: float = 0.01) -> tuple[list[Edge], list[Update]]:
    """The edges to start from, and a shuffled stream that inserts and deletes `share` of them each.

    As in Henzinger, Noe and Schulz, the inserted edges are the graph's own, held back at the start.
    """
    rng = random.Random(seed)
    count = round(share * len(edges))
    chosen = rng.sample(edges, 2 * count)
    held_back = set(chosen[:count])
    updates = [(edge in held_back, *edge) for edge in chosen]
    rng.shuffle(updates)
    return [edge for edge in edges if edge not in held_back], updates


def churn_of_table(table: EdgeTable, count: int) -> tuple[EdgeTable, list[Update]]:
    """As `churn`, for `count` insertions and as many deletions, without a Python object per edge."""
    rng = np.random.default_rng(0)
    chosen = rng.choice(len(table.us), 2 * count, replace=False)
    kept = np.ones(len(table.us), bool)
    kept[chosen[:count]] = False
    names = table.names
    updates = [(not kept[i], names[table.us[i]], names[table.vs[i]]) for i in rng.permutation(chosen)]
    return EdgeTable(names, table.us[kept], table.vs[kept], table.weights[kept], table.precision), updates


def churn_of_strangers(
    names: list[str], edges: list[Edge], seed: int = 0, share: float = 0.01
) -> list[Update]:
    """A stream for the whole graph, whose insertions join vertices drawn at random."""
    rng = random.Random(seed)
    count = round(share * len(edges))
    updates = [(False, *edge) for edge in rng.sample(edges, count)]
    updates += [(True, *rng.sample(names, 2)) for _ in range(count)]  # type: ignore[misc]
    rng.shuffle(updates)
    return updates


def planted_groups(vertices: int, seed: int = 0) -> EdgeTable:
    """Groups of 8 to 40 vertices, with about 4 edges a vertex, one in forty of them between groups."""
    rng = np.random.default_rng(seed)
    ends = np.minimum(np.cumsum(rng.integers(8, 41, vertices // 8)), vertices)
    group = np.searchsorted(ends, np.arange(vertices), side="right")
    starts = np.concatenate(([0], ends))[group]
    sizes = ends[group] - starts
    us = np.repeat(np.arange(vertices), 5)
    vs = starts[us] + (us - starts[us] + rng.integers(1, np.maximum(sizes[us], 2))) % sizes[us]
    vs = np.where(rng.random(len(us)) < 0.02, rng.integers(0, vertices, len(us)), vs)
    return _simple_graph(vertices, us, vs)


def groups_with_hubs(vertices: int, seed: int = 0) -> EdgeTable:
    """Like a social network: 50 groups, degrees with a heavy tail, and one edge in four between groups."""
    rng = np.random.default_rng(seed)
    size = vertices // 50
    us = np.repeat(np.arange(50 * size), 5)
    groups = np.where(rng.random(len(us)) < 0.25, rng.integers(0, 50, len(us)), us // size)
    return _simple_graph(50 * size, us, groups * size + (size * rng.random(len(us)) ** 4).astype(np.int64))


def _simple_graph(vertices: int, us: NDArray[np.int64], vs: NDArray[np.int64]) -> EdgeTable:
    """Without loops and repeated edges. Each edge weighs 1."""
    pairs = np.sort(np.minimum(us, vs)[us != vs] * vertices + np.maximum(us, vs)[us != vs])
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]  # many times faster than `np.unique`, which hashes
    tails, heads = (pairs // vertices).astype(np.int32), (pairs % vertices).astype(np.int32)
    return EdgeTable([str(i) for i in range(vertices)], tails, heads, np.full(len(pairs), 10**6), 6)


def nearest_neighbours(vertices: int, seed: int = 0) -> EdgeTable:
    """Points in a square, each tied to its four nearest with a whole weight up to 1,000: more when closer."""
    points = np.random.default_rng(seed).random((vertices, 2))
    distances, others = (found[:, 1:].ravel() for found in KDTree(points).query(points, 5))
    us = np.repeat(np.arange(vertices), 4)
    weights = np.ceil(1000 * np.exp(-distances * vertices**0.5))
    ends = us.astype(np.int32), others.astype(np.int32)
    return EdgeTable([str(i) for i in range(vertices)], *ends, weights.astype(np.int64), 0)


def messages(data: Path) -> Iterator[tuple[str, str, int]]:
    """CollegeMsg: sender, receiver and time."""
    for line in (data / "CollegeMsg.txt").read_text().splitlines()[1:]:
        u, v, time = line.split()
        yield u, v, int(time)


def contacts(data: Path) -> Iterator[tuple[str, str, int]]:
    """SFHH: two people and the time of their contact."""
    for line in (data / "SFHH_conference.csv").read_text().splitlines()[1:]:
        time, u, v = line.split()
        yield u, v, int(time)


def labelled_names(data: Path) -> list[str]:
    """The graphs with known groups."""
    return sorted(path.stem for path in (data / "labelled").glob("*.edges"))


def known_groups(data: Path, name: str) -> dict[str, str]:
    lines = (data / "labelled" / f"{name}.labels").read_text().splitlines()
    return dict(map(str.split, lines))


def labelled_graph(data: Path, name: str) -> tuple[list[str], list[Edge]]:
    lines = (data / "labelled" / f"{name}.edges").read_text().splitlines()
    return list(known_groups(data, name)), [(u, v) for u, v in map(str.split, lines)]
