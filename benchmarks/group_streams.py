"""The modularity method on streams, one event a write, against a fresh Leiden at regular checkpoints."""

import random
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from benchmarks import inputs
from benchmarks.inputs import Edge
from benchmarks.leiden_peer import least_moves, peer_graph, run_leiden
from benchmarks.measure import print_table, print_target, verify_levels
from core import LiveGraph

Event = dict[str, Any]

_CHECKPOINT_ROWS = 50  # or a hundredth of a small graph's edges


class _Stream(NamedTuple):
    name: str
    events: Iterable[Event]
    window: str | None = None
    rows: int = _CHECKPOINT_ROWS  # between checkpoints


class _Figures(NamedTuple):
    shares: list[float]  # of Leiden's modularity, per checkpoint
    moves: int  # of vertices that have edges at two checkpoints in a row
    peer_moves: int


def _event(op: str, edge: Edge) -> Event:
    return {"op": op, "u": edge[0], "v": edge[1]}


def _grown_then_shrunk(edges: list[Edge]) -> Iterator[Event]:
    rng = random.Random(0)
    yield from (_event("add_edge", edge) for edge in rng.sample(edges, len(edges)))
    yield from (
        _event("remove_edge", edge) for edge in rng.sample(edges, len(edges))[: len(edges) * 19 // 20]
    )


def _timed(rows: Iterable[tuple[str, str, int]]) -> Iterator[Event]:
    return ({"op": "add_edge", "u": u, "v": v, "time": time} for u, v, time in rows)


def _merging_and_splitting(vertices: int, rows_per_change: int) -> Iterator[tuple[str, str, int]]:
    """Contacts, four in five within a group. Now and then two groups merge, or one splits."""
    rng = random.Random(0)
    groups = [list(range(start, start + 40)) for start in range(0, vertices, 40)]
    group_of = {vertex: group for group in groups for vertex in group}
    time = 0
    while True:
        for _ in range(rows_per_change):
            u = rng.randrange(vertices)
            v = rng.choice(group_of[u]) if rng.random() < 0.8 else rng.randrange(vertices)
            time += 1
            yield str(u), str(v), time
        groups.sort(key=len)
        if time // rows_per_change % 2:
            changed = [groups.pop(rng.randrange(len(groups))) + groups.pop(rng.randrange(len(groups)))]
        else:
            members = groups.pop(rng.randrange(len(groups) * 2 // 3, len(groups)))
            rng.shuffle(members)
            changed = [members[::2], members[1::2]]
        groups += changed
        group_of.update((vertex, group) for group in changed for vertex in group)


def _follow(stream: _Stream, alpha: str) -> _Figures:
    graph = LiveGraph([alpha], min_cut=False, window=stream.window, method="modularity")
    shares = []
    moves = peer_moves = 0
    ours: dict[str, int] = {}
    theirs: dict[str, int] = {}
    for row, event in enumerate(stream.events, 1):
        graph.apply([event])
        if row % stream.rows or graph.edge_count == 0:
            continue
        table, levels = graph.table()
        (ids,) = levels.values()
        peer = run_leiden(peer_graph(table), row)
        if peer.modularity > 0:
            shares.append(graph.outline(limit=1, members=1)["levels"][0]["modularity"] / peer.modularity)
        with_edges = np.union1d(table.us, table.vs).tolist()
        now = {table.names[i]: int(ids[i]) for i in with_edges}
        peer_now = {table.names[i]: peer.labels[i] for i in with_edges}
        moves += sum(ours[name] != now[name] for name in ours.keys() & now.keys())
        peer_moves += least_moves(theirs, peer_now)
        ours, theirs = now, peer_now
    verify_levels(graph)
    return _Figures(shares, moves, peer_moves)


def _streams(data: Path) -> Iterator[_Stream]:
    for name in inputs.labelled_names(data):
        edges = inputs.labelled_graph(data, name)[1]
        rows = min(max(len(edges) // 100, 1), _CHECKPOINT_ROWS)
        yield _Stream(f"{name}, grown and shrunk", _grown_then_shrunk(edges), None, rows)
    yield _Stream("CollegeMsg, 72 h", _timed(inputs.messages(data)), "72h")
    yield _Stream("SFHH, 1 h", _timed(inputs.contacts(data)), "1h")
    yield _Stream(
        "Planted groups that merge and split",
        _timed(islice(_merging_and_splitting(800, 2000), 40_000)),
        "5000s",
    )


def _print_streams(data: Path, alpha: str) -> None:
    results = {stream.name: _follow(stream, alpha) for stream in _streams(data)}
    print_table(
        f"Streams at alpha {alpha}, against a fresh Leiden",
        ["Stream", "Share of its modularity: mean", "First percentile", "Our moves / its moves"],
        [
            (
                name,
                f"{fmean(f.shares):.3f}",
                f"{np.percentile(f.shares, 1):.3f}",
                f"{f.moves / f.peer_moves:.2f}",
            )
            for name, f in results.items()
        ],
    )
    figures = results.values()
    print_target("Share, mean of the streams", fmean(fmean(f.shares) for f in figures), at_least=0.98)
    print_target("Share, worst stream", min(fmean(f.shares) for f in figures), at_least=0.98)
    print_target(
        "First percentile, worst stream", min(np.percentile(f.shares, 1) for f in figures), at_least=0.9
    )
    print_target(
        "Our moves / its moves, mean of the streams",
        fmean(f.moves / f.peer_moves for f in figures),
        at_most=0.25,
    )


def _print_endurance() -> None:
    events = _timed(islice(_merging_and_splitting(4000, 2000), 10**6))
    shares = _follow(_Stream("", events, "25000s", 5000), "1/100").shares[10:]
    first, last = fmean(shares[:20]), fmean(shares[-20:])
    print(
        f"\n- A million writes to 4,000 vertices: a share of {first:.3f} early on, and {last:.3f} at the end."
    )
    print_target("End / early on", last / first, at_least=0.995)


def run(data: Path) -> None:
    _print_streams(data, "1/100")
    _print_endurance()
