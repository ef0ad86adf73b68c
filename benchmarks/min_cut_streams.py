"""Streams that are hard on the minimum cut, and a way to time any stream."""

import gc
import random
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from time import perf_counter

from scipy.cluster.hierarchy import DisjointSet

from benchmarks import inputs
from benchmarks.inputs import Edge, Update
from benchmarks.measure import require
from core import LiveGraph
from core.model.replies import MinCutMode
from core.model.values import Exact
from core.verify import check_min_cut


def load(names: list[str], edges: list[Edge], min_cut: MinCutMode) -> LiveGraph:
    graph = LiveGraph(min_cut=min_cut)
    graph.add_table(inputs.table_of(names, edges))
    return graph


def apply(graph: LiveGraph, update: Update) -> Exact | None:
    """Add or take off a weight of 1; return the value in the write's reply."""
    inserted, u, v = update
    return (graph.add_edge(u, v) if inserted else graph.remove_edge(u, v, 1)).get("min_cut")


def play(graph: LiveGraph, updates: Iterable[Update]) -> tuple[list[float], list[Exact | None]]:
    """The time of each update, and the value after it."""
    times = []
    values = []
    gc.collect()
    for update in updates:
        start = perf_counter()
        value = apply(graph, update)
        times.append(perf_counter() - start)
        values.append(value)
    return times, values


def verify_min_cut(graph: LiveGraph, largest: bool = False) -> None:
    """Have the independent checker confirm the kept value."""
    certificate = graph.min_cut_certificate(largest=largest, include_graph=True)
    proven = check_min_cut(certificate["vertices"], certificate["edges"], certificate)
    require(proven == graph.min_cut_value(), "the minimum cut")


def gentle_churn(edges: list[Edge], seed: int) -> tuple[list[Edge], list[Update]]:
    """`inputs.churn`, but every vertex keeps an edge throughout, as in Henzinger, Noe and Schulz."""
    rng = random.Random(seed)
    count = round(len(edges) / 100)
    left = Counter(vertex for edge in edges for vertex in edge)
    chosen: list[Edge] = []
    for edge in rng.sample(edges, len(edges)):
        if len(chosen) < 2 * count and min(left[vertex] for vertex in edge) > 1:
            chosen.append(edge)
            left.subtract(edge)
    held_back = set(chosen[:count])
    rng.shuffle(chosen)
    return [edge for edge in edges if edge not in held_back], [(e in held_back, *e) for e in chosen]


def connected_churn(edges: list[Edge], seed: int) -> tuple[list[Edge], list[Update]]:
    """`inputs.churn`, but the edges of a random spanning tree stay, so the graph stays connected."""
    rng = random.Random(seed)
    count = round(len(edges) / 100)
    parts = DisjointSet(vertex for edge in edges for vertex in edge)
    spare = [edge for edge in rng.sample(edges, len(edges)) if not parts.merge(*edge)]
    chosen = rng.sample(spare, 2 * count)
    held_back = set(chosen[:count])
    rng.shuffle(chosen)
    return [edge for edge in edges if edge not in held_back], [(e in held_back, *e) for e in chosen]


def strangers(names: list[str], edges: list[Edge], seed: int) -> list[Update]:
    """The deletions of `gentle_churn`, and insertions of new edges between vertices drawn at random."""
    rng = random.Random(seed)
    taken = set(map(frozenset, edges))
    updates = gentle_churn(edges, seed)[1]
    for i in (i for i, (inserted, _, _) in enumerate(updates) if inserted):
        while frozenset(ends := rng.sample(names, 2)) in taken:
            pass
        taken.add(frozenset(ends))
        updates[i] = (True, ends[0], ends[1])
    return updates


def vertices_off_and_on(names: list[str], edges: list[Edge], seed: int) -> list[Update]:
    """Vertices lose all their edges and get them back, up to two at a time: as many updates as in churn."""
    rng = random.Random(seed)
    edges_at: dict[str, list[Edge]] = {name: [] for name in names}
    for edge in edges:
        for end in edge:
            edges_at[end].append(edge)
    updates: list[Update] = []
    while len(updates) < len(edges) / 50:
        lost = list(
            dict.fromkeys(edge for name in rng.sample(names, rng.choice([1, 2])) for edge in edges_at[name])
        )
        updates += [(False, *edge) for edge in lost]
        updates += [(True, *edge) for edge in rng.sample(lost, len(lost))]
    return updates


def across_the_cut(names: list[str], edges: list[Edge], mixed: bool, count: int = 1000) -> list[Update]:
    """Insertions that each cross the minimum cut of the moment. Their deletions follow, or are `mixed` in."""
    rng = random.Random(0)
    graph = load(names, edges, True)
    updates: list[Update] = []
    present: list[Edge] = []
    while count or present:
        if rng.random() < (count / (count + len(present)) if mixed else count):
            side = graph.min_cut()["side"]
            while (other := rng.choice(names)) in side:
                pass
            present.append((rng.choice(side), other))
            updates.append((True, *present[-1]))
            count -= 1
        else:
            updates.append((False, *present.pop(rng.randrange(len(present)))))
        apply(graph, updates[-1])
    return updates


def windowed_messages(data: Path, window: int) -> Iterator[Update]:
    """Each message adds a weight of 1, which is taken off again after `window` seconds."""
    live: deque[tuple[str, str, int]] = deque()
    for u, v, time in map(str.split, (data / "CollegeMsg.txt").read_text().splitlines()[1:]):
        while live and live[0][2] + window <= int(time):
            yield (False, *live.popleft()[:2])
        live.append((u, v, int(time)))
        yield True, u, v


def growth(vertices: int, count: int = 2000) -> list[Update]:
    """New vertices, each of which gets three edges to old ones."""
    rng = random.Random(0)
    return [(True, f"new {i}", str(old)) for i in range(count) for old in rng.sample(range(vertices), 3)]


def wandering_leaf(vertices: int, count: int = 2000) -> list[Update]:
    """One leaf is joined somewhere and cut off, again and again."""
    places = random.Random(0).sample(range(vertices), count)
    return [(inserted, "leaf", str(place)) for place in places for inserted in (True, False)]
