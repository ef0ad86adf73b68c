"""CollegeMsg at alpha 3/20, one message a write: under a window of 72 hours and without, exact and steady."""

from pathlib import Path
from time import perf_counter
from typing import NamedTuple

from benchmarks import inputs
from benchmarks.measure import Spread, print_table, print_target, require, verify_levels
from core import LiveGraph

_ALPHA = "3/20"
_SAMPLE_EVERY = 100


class _Replay(NamedTuple):
    update: Spread
    flows: int
    moves: int  # of vertices that were there before
    flows_afresh: int


def _flows_afresh(graph: LiveGraph) -> int:
    """Only vertices with an edge count: the others need no flow."""
    fresh = LiveGraph([_ALPHA], min_cut=False)
    return fresh.add_edges(graph.edge_page(limit=graph.edge_count + 1)["edges"])["flows"]


def _replay(data: Path, steady: int, windowed: bool) -> _Replay:
    answers = inputs.expected(data)["CollegeMsg.txt"]
    window = answers["window_seconds"] if windowed else None
    graph = LiveGraph([_ALPHA], min_cut=False, window=window, steady=steady)
    times = []
    flows = 0
    moves = 0
    afresh = 0
    for row, (u, v, time) in enumerate(inputs.messages(data), 1):
        start = perf_counter()
        writes = [graph.add_edge(u, v, time=time)]
        times.append(perf_counter() - start)
        if answer := answers["after_rows"].get(str(row)):
            writes.append(graph.settle())
            known = answer["clustering"][_ALPHA]["digest"]
            require(not windowed or inputs.digest(graph.clusters().values()) == known, f"row {row}")
            verify_levels(graph)
        flows += sum(write["flows"] for write in writes)
        moves += sum(change["moved"] for write in writes for change in write["changes"])
        if windowed and not steady and row % _SAMPLE_EVERY == _SAMPLE_EVERY // 2:
            afresh += _SAMPLE_EVERY * _flows_afresh(graph)
    return _Replay(Spread.of(times), flows, moves - graph.vertex_count, afresh)


def run(data: Path) -> None:
    replays = {
        (windowed, steady): _replay(data, steady, windowed)
        for windowed in (True, False)
        for steady in (0, 10, 1000)
    }
    print_table(
        f"CollegeMsg at alpha {_ALPHA}",
        ["Window", "steady", "Message: mean / p99 / worst", "Flows", "Saved", "Vertex moves", "Saved"],
        [
            (
                "72 h" if windowed else "none",
                steady,
                replay.update,
                f"{replay.flows:,}",
                f"{1 - replay.flows / replays[windowed, 0].flows:.0%}",
                f"{replay.moves:,}",
                f"{1 - replay.moves / replays[windowed, 0].moves:.0%}",
            )
            for (windowed, steady), replay in replays.items()
        ],
    )
    exact = replays[True, 0]
    print(f"- Each state of the window afresh: about {exact.flows_afresh:,} flows (every 100th counted).")
    print_target("Per cent of those saved", 100 * (1 - exact.flows / exact.flows_afresh), at_least=95)
