"""The minimum cut and its cactus under updates, beside VieCut and our own static solver. One thread."""

import random
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import fmean
from time import perf_counter

import networkx as nx

from benchmarks import inputs
from benchmarks import min_cut_peers as peers
from benchmarks import min_cut_streams as streams
from benchmarks.inputs import Edge, Update
from benchmarks.measure import Spread, duration, geometric_mean, print_table, print_target, require, timed
from benchmarks.min_cut_streams import load, play, verify_min_cut
from core import LiveGraph
from core.jit import compile_entries
from core.model.replies import MinCutMode
from core.model.values import Exact

_GRAPHS = ["power", "PGPgiantcompo", "add32", "data", "vibrobox", "3elt", "cs4"]
_BALANCED_GRAPHS = ["power", "PGPgiantcompo", "vibrobox", "3elt", "cs4", "astro-ph"]
_SEEDS = range(3)
_SAMPLES = 40  # states of a stream on which the static solver is timed
_SPREAD = "mean / p99 / worst"

# Each gives the edges to start from and a stream, for a graph's names and edges and a seed.
_CHURNS: dict[str, Callable[[list[str], list[Edge], int], tuple[list[Edge], list[Update]]]] = {
    "churn": lambda _, edges, seed: streams.gentle_churn(edges, seed),
    "churn with strangers": lambda names, edges, seed: (edges, streams.strangers(names, edges, seed)),
    "vertices that go and return": lambda names, edges, seed: (
        edges,
        streams.vertices_off_and_on(names, edges, seed),
    ),
}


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
    for title, make_case in _CHURNS.items():
        lines = []
        ratios = []
        for name in _GRAPHS:
            names, edges = inputs.read_unweighted(data / f"{name}.graph")
            cases = [make_case(names, edges, seed) for seed in _SEEDS]
            ratio, line = _churn_line(viecut, names, cases)
            ratios.append(ratio)
            lines.append([name, *line])
        columns = ["Graph", f"Update: {_SPREAD}", "First cactus", "Mean with it", peer, "Ratio"]
        print_table(f"Minimum cut under {title}", columns, lines)
        if viecut:
            print_target(f"VieCut / ours under {title}, geometric mean", geometric_mean(ratios), at_least=5)
            print_target(f"VieCut / ours under {title}, worst graph", min(ratios), at_least=1)


def _read_graph(data: Path, name: str) -> tuple[list[str], list[Edge]]:
    """A public graph. Of astro-ph, the largest component of its 4-core."""
    names, edges = inputs.read_unweighted(data / f"{name}.graph")
    if name != "astro-ph":
        return names, edges
    core = nx.k_core(nx.Graph(edges), 4)
    kept = max(nx.connected_components(core), key=len)
    return [name for name in names if name in kept], [(u, v) for u, v in edges if u in kept and v in kept]


def _balanced_line(names: list[str], edges: list[Edge], mode: MinCutMode) -> tuple[float, list[object]]:
    """With the mode True the graph stays connected. With "largest" any edge may go."""
    largest = mode == "largest"
    start, updates = inputs.churn(edges) if largest else streams.connected_churn(edges, 0)
    kept = load(names, start, mode)
    afresh = load(names, start, False)
    kept.min_cut(True, largest=largest)
    times = []
    cuts = []
    for update in updates:
        began = perf_counter()
        streams.apply(kept, update)
        cuts.append(kept.min_cut(True, largest=largest))
        times.append(perf_counter() - began)
    solves = []
    for i, update in enumerate(updates):
        streams.apply(afresh, update)
        if i % (len(updates) // _SAMPLES) == 0:
            began = perf_counter()
            cut = afresh.min_cut(True, largest=largest)
            solves.append(perf_counter() - began)
            same = (cut["value"], len(cut["side"])) == (cuts[i]["value"], len(cuts[i]["side"]))
            require(same, f"the balanced cut after update {i}")
    ratio = fmean(solves) / fmean(times)
    return ratio, [Spread.of(times), duration(fmean(solves)), f"{ratio:.0f}"]


def _balanced(data: Path) -> None:
    graphs = {name: _read_graph(data, name) for name in _BALANCED_GRAPHS}
    modes: list[MinCutMode] = [True, "largest"]
    for mode in modes:
        found = {name: _balanced_line(*graph, mode) for name, graph in graphs.items()}
        title = f"A write and the balanced cut under churn, with min_cut {mode}"
        columns = ["Graph", f"Write and read: {_SPREAD}", "Solving afresh", "Ratio"]
        print_table(title, columns, ([name, *line] for name, (_, line) in found.items()))
        mean = geometric_mean(ratio for ratio, _ in found.values())
        print_target(
            f"Solving afresh / write and read, with min_cut {mode}, geometric mean", mean, at_least=30
        )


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


def _reads_after_writes(graph: LiveGraph, edges: list[Edge]) -> list[float]:
    """The mean time of each kind of read, after a write that takes one of the edges out or puts it back."""
    reads: list[Callable[[], object]] = [
        lambda: graph.min_cut(largest=True),
        lambda: graph.min_cut(True, largest=True),
        lambda: graph.min_cuts(10, largest=True),
        lambda: graph.outline(include=["min_cut", "cactus"]),
    ]
    means = []
    for read in reads:
        read()
        times = []
        for edge in edges:
            for inserted in False, True:
                streams.apply(graph, (inserted, *edge))
                began = perf_counter()
                read()
                times.append(perf_counter() - began)
        means.append(fmean(times))
    graph.add_edge("pendant", edges[0][0])
    began = perf_counter()
    for _ in edges:
        require(graph.cut("pendant", edges[0][0])["side"] == ["pendant"], "the cut around a leaf")
    return [*means, (perf_counter() - began) / len(edges)]


def _planted() -> None:
    lines = []
    reads = {}
    for count in 100_000, 1_000_000:
        table = inputs.planted_groups(count)
        graph = LiveGraph(min_cut=False)
        graph.add_table(table)
        first, write = timed(partial(graph.configure, min_cut="largest"))
        rows = random.Random(0).sample(range(len(table.us)), 5000)
        edges = [(str(table.us[row]), str(table.vs[row])) for row in rows]
        out_and_in, values = play(graph, [(inserted, *edge) for inserted in (False, True) for edge in edges])
        require(values[-1] == write["min_cut"], "the value after putting the edges back")
        reads[count] = _reads_after_writes(graph, edges[:100])
        leaf, _ = play(graph, streams.wandering_leaf(count))
        growth, values = play(graph, streams.growth(count))
        require(values[-1] == graph.min_cut(balanced=True, largest=True)["value"], "the value after growth")
        lines.append((f"{count:,}", duration(first), *map(Spread.of, (out_and_in, leaf, growth))))
    columns = ["Vertices", "First cactus", "Edges out and in", "A leaf off and on", "New vertices"]
    print_table(f"The largest component's cut in planted groups: {_SPREAD}", columns, lines)
    columns = [
        "Vertices",
        "A minimum cut",
        "The balanced cut",
        "Ten ranked cuts",
        "The outline",
        "A pair's cut",
    ]
    rows = ([f"{count:,}", *map(duration, means)] for count, means in reads.items())
    print_table("Reads after a write, on the same graphs", columns, rows)
    growth_of_reads = [large / small for small, large in zip(*reads.values(), strict=True)]
    print_target("A minimum cut at 1,000,000 / 100,000 vertices", growth_of_reads[0], at_most=3)
    print_target("A pair's cut at 1,000,000 / 100,000 vertices", growth_of_reads[-1], at_most=3)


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
    _balanced(data)
    _worst_case(data)
    _largest_component(data)
    _planted()
    _pairs(data)
