"""The minimum cut under updates, beside VieCut and our own static solver, and the cut tree. One thread."""

import random
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import fmean
from time import perf_counter

from benchmarks import inputs
from benchmarks import min_cut_peers as peers
from benchmarks import min_cut_streams as streams
from benchmarks.inputs import Edge, Update
from benchmarks.measure import Spread, duration, geometric_mean, print_table, print_target, require, timed
from benchmarks.min_cut_streams import load, play, verify_min_cut
from core import LiveGraph
from core.jit import compile_entries
from core.model.values import Exact

_GRAPHS = ["power", "PGPgiantcompo", "add32", "data", "vibrobox", "3elt", "cs4"]
_SEEDS = range(3)
_SAMPLES = 40  # states of a stream on which the static solver is timed
_SPREAD = "mean / p99 / worst"


def _peer_seconds(
    viecut: Path | None,
    names: list[str],
    edges: list[Edge],
    updates: list[Update],
    values: list[Exact | None],
) -> float:
    """For the whole stream. `values` are ours, from before the first update on."""
    if viecut is None:
        seconds, value = peers.viecut_static(names, edges)
        require(value == values[0], "VieCut's static value differs")
        return seconds * len(updates)
    run = peers.viecut_dynamic(viecut, names, edges, updates)
    changes = sum(before != after for before, after in pairwise(values))
    require((run.last_value, run.value_changes) == (values[-1], changes), "VieCut's values differ")
    return run.seconds


def _churn_line(
    viecut: Path | None, names: list[str], cases: list[tuple[list[Edge], list[Update]]]
) -> tuple[float, list[object]]:
    firsts = []
    times = []
    peer = 0.0
    for edges, updates in cases:
        graph = load(names, edges, False)
        first, write = timed(partial(graph.configure, min_cut=True))
        more_times, values = play(graph, updates)
        firsts.append(first)
        times += more_times
        peer += _peer_seconds(viecut, names, edges, updates, [write["min_cut"], *values])
    verify_min_cut(graph)
    ours = sum(firsts) + sum(times)
    means = [duration(fmean(firsts)), duration(ours / len(times)), duration(peer / len(times))]
    return peer / ours, [Spread.of(times), *means, f"{peer / ours:.1f}"]


def _churn(data: Path, viecut: Path | None) -> None:
    peer = "VieCut" if viecut else "VieCut's static solver"
    if viecut is None:
        print("\nNo dynamic_mincut was given: comparing with VieCut's static solver, once per update.")
    for title, strangers in ("churn", False), ("churn with strangers", True):
        lines = []
        ratios = []
        for name in _GRAPHS:
            names, edges = inputs.read_unweighted(data / f"{name}.graph")
            cases = [
                (edges, streams.strangers(names, edges, seed))
                if strangers
                else streams.gentle_churn(edges, seed)
                for seed in _SEEDS
            ]
            ratio, line = _churn_line(viecut, names, cases)
            ratios.append(ratio)
            lines.append([name, *line])
        columns = ["Graph", f"Update: {_SPREAD}", "First cactus", "Mean with it", peer, "Ratio"]
        print_table(f"Minimum cut under {title}", columns, lines)
        if viecut:
            print_target(f"VieCut / ours under {title}, geometric mean", geometric_mean(ratios), at_least=1)
            print_target(f"Ours / VieCut under {title}, worst graph", 1 / min(ratios), at_most=3)


def _static_mean(
    graph: LiveGraph, updates: list[Update], values: list[Exact | None], samples: int, largest: bool = False
) -> float:
    """Play the stream on a graph that keeps nothing, and solve it at evenly spaced states."""
    times = []
    for i, update in enumerate(updates):
        streams.apply(graph, update)
        if i % (len(updates) // samples) == 0:
            start = perf_counter()  # `timed` would empty the processor's caches first, and flatter updates
            cut = graph.min_cut(largest=largest)
            times.append(perf_counter() - start)
            require(cut["value"] == values[i], f"the kept value after update {i}")
    return fmean(times)


def _worst_case(data: Path) -> None:
    lines = []
    ratios = []
    for name in _GRAPHS:
        names, edges = inputs.read_unweighted(data / f"{name}.graph")
        for mixed in False, True:
            updates = streams.across_the_cut(names, edges, mixed)
            times, values = play(load(names, edges, True), updates)
            static = _static_mean(load(names, edges, False), updates, values, _SAMPLES)
            ratios.append(static / fmean(times))
            order = "mixed in" if mixed else "afterwards"
            lines.append((name, order, Spread.of(times), duration(static), f"{ratios[-1]:.0f}"))
    columns = ["Graph", "Deletions", f"Update: {_SPREAD}", "Static solver", "Ratio"]
    print_table("1,000 insertions across the minimum cut, and their deletion", columns, lines)
    print_target("Static solver / update, worst stream", min(ratios), at_least=10)


def _largest_component(data: Path) -> None:
    updates = list(streams.windowed_messages(data, 72 * 3600))
    graph = LiveGraph(min_cut="largest")
    times, values = play(graph, updates)
    verify_min_cut(graph, largest=True)
    static = _static_mean(LiveGraph(min_cut=False), updates, values, 5 * _SAMPLES, largest=True)
    line = (f"{len(updates):,}", Spread.of(times), duration(static))
    columns = ["Messages and expiries", f"Update: {_SPREAD}", "Static solver"]
    print_table("The largest component's cut on CollegeMsg, 72 h window", columns, [line])
    print_target("Update / static solver", fmean(times) / static, at_most=0.1)


def _planted() -> None:
    lines = []
    for count in 100_000, 1_000_000:
        table = inputs.planted_groups(count)
        graph = LiveGraph(min_cut=False)
        graph.add_table(table)
        first, write = timed(partial(graph.configure, min_cut="largest"))
        rows = random.Random(0).sample(range(len(table.us)), 5000)
        edges = [(str(table.us[row]), str(table.vs[row])) for row in rows]
        out_and_in, values = play(graph, [(inserted, *edge) for inserted in (False, True) for edge in edges])
        require(values[-1] == write["min_cut"], "the value after putting the edges back")
        leaf, _ = play(graph, streams.wandering_leaf(count))
        growth, values = play(graph, streams.growth(count))
        require(values[-1] == graph.min_cut(balanced=True, largest=True)["value"], "the value after growth")
        lines.append((f"{count:,}", duration(first), *map(Spread.of, (out_and_in, leaf, growth))))
    columns = ["Vertices", "First cactus", "Edges out and in", "A leaf off and on", "New vertices"]
    print_table(f"The largest component's cut in planted groups: {_SPREAD}", columns, lines)


def _pairs(data: Path) -> None:
    names, edges = inputs.read_unweighted(data / "power.graph")
    graph = LiveGraph(min_cut=False)
    graph.add_table(inputs.table_of(names, edges))
    ours, tree = timed(graph.cut_tree)
    peer, values = peers.igraph_cut_tree(names, edges)
    require(sorted(value for *_, value in tree["edges"]) == values, "the cut tree's values")
    times = []
    for u, v, value in random.Random(0).sample(tree["edges"], 100):
        seconds, cut = timed(partial(graph.cut, u, v))
        require(cut["value"] == value == sum(weight for *_, weight in cut["cut_edges"]), f"the cut {u}-{v}")
        times.append(seconds)
    line = (Spread.of(times), duration(ours), duration(peer))
    print_table("Cuts between pairs in power.graph", [f"One cut: {_SPREAD}", "Cut tree", "igraph"], [line])
    print_target("igraph / our cut tree", peer / ours, at_least=1)


def run(data: Path, viecut: Path | None) -> None:
    """`viecut` is the path of VieCut's `dynamic_mincut`."""
    compile_entries()
    _churn(data, viecut)
    _worst_case(data)
    _largest_component(data)
    _planted()
    _pairs(data)
