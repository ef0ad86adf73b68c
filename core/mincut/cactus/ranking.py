"""The cuts of a cactus by the size of their smaller side, largest first.

Ties go by names, so the order depends on the graph alone. A tree edge has the least name on its smaller side
as its key. A run of a cycle's neighbours has the least names beyond its two outermost ones.

A cycle of k nodes has about k * k / 2 cuts. They are counted by size, and only those of a page are listed.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from ...graph.named import NamedGraph
from ...jit import Int64s
from .sizes import collect_children, largest_nodes
from .tree import CactusTree


class Sides(NamedTuple):
    """Smaller sides. Each is `sizes[i]` vertices of the preorder of `tops[i]`, from `firsts[i]` on."""

    sizes: Int64s
    tops: Int64s  # the side's own node, or the cycle of which it is a run
    firsts: Int64s  # the side's own node, or the first child in the run


def _sizes_of(cactus: CactusTree, nodes: Int64s) -> Int64s:
    return -cactus.by_size.key[nodes]


def _name_ranks(named: NamedGraph, cactus: CactusTree, nodes: Int64s) -> Int64s:
    """For each node, a number that sorts as the least name in and below it does."""
    vertices, index = np.unique(cactus.by_size.least_vertex[nodes], return_inverse=True)
    return np.argsort(named.by_name(vertices))[index]


class _Runs:
    """The runs `children[start:stop]` of some cycles that are smaller sides of cuts, and no tree edge's."""

    def __init__(self, named: NamedGraph, cactus: CactusTree, cycles: Int64s) -> None:
        """If the root is among the cycles, it must be last."""
        has_root = cycles[-1] == cactus.root
        lengths = cactus.ends.size[cycles] - (cycles != cactus.root)
        cactus.found.size = 0
        for cycle in [*cycles.tolist(), *[cactus.root] * int(has_root)]:  # twice, for runs that wrap round
            collect_children(cactus, cycle, cactus.found)
        self.children = cactus.found.array().copy()
        self.totals = np.append(0, np.cumsum(_sizes_of(cactus, self.children)))  # before each child
        self.cycle = np.repeat(cycles, lengths)  # per start
        self.starts = np.arange(len(self.cycle))
        bounds = np.cumsum(lengths)
        self.last_stop = np.repeat(bounds, lengths)
        self.last_stop[bounds - lengths] -= 1
        if has_root:
            self._limit_to_half(named, cactus, int(lengths[-1]))

    def _limit_to_half(self, named: NamedGraph, cactus: CactusTree, length: int) -> None:
        """Let the root's runs hold up to half of the vertices. An exact half must have the least name."""
        starts = self.starts[-length:]
        before = self.totals[starts]
        stops = np.searchsorted(self.totals, before + cactus.vertex_count // 2, "right") - 1
        is_half = 2 * (self.totals[stops] - before) == cactus.vertex_count
        if is_half.any():
            least = starts[_name_ranks(named, cactus, self.children[starts]).argmin()]
            stops -= is_half & ((least - starts) % length >= stops - starts)
        self.last_stop[-length:] = np.minimum(stops, starts + length - 2)

    def first_stop(self, size: int) -> Int64s:
        """For each start, the stop of its shortest run that holds at least `size` vertices."""
        return np.maximum(self.starts + 2, np.searchsorted(self.totals, self.totals[self.starts] + size))

    def count(self, size: int) -> int:
        """How many runs hold at least `size` vertices."""
        return int(np.maximum(self.last_stop + 1 - self.first_stop(size), 0).sum())

    def longest_sizes(self) -> Int64s:
        """The size of each start's longest run, if it has any."""
        return (self.totals[self.last_stop] - self.totals[self.starts])[self.last_stop >= self.starts + 2]

    def between(self, low: int, high: int) -> tuple[Int64s, Int64s]:
        """The starts and stops of the runs that hold from `low` to `high` vertices."""
        first = self.first_stop(low)
        counts = np.maximum(np.minimum(self.last_stop + 1, self.first_stop(high + 1)) - first, 0)
        stops = np.repeat(first - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
        return np.repeat(self.starts, counts), stops


def _size_range(node_sizes: Int64s, runs: _Runs, start: int, stop: int) -> tuple[int, int, int]:
    """The least and greatest size of the cuts from rank `start` to `stop`, and how many cuts are larger."""

    def count(size: int) -> int:
        return int((node_sizes >= size).sum()) + runs.count(size)

    known = np.sort(np.append(node_sizes, runs.longest_sizes()))
    sizes = range(known[-1], known[-stop] - 1 if stop <= len(known) else 0, -1)
    high = sizes[bisect_left(sizes, start + 1, key=count)]
    return sizes[bisect_left(sizes, stop, key=count)], high, count(high + 1)


def rank_cuts(named: NamedGraph, cactus: CactusTree, start: int, stop: int) -> Sides:
    """The cuts from rank `start` up to `stop`. There must be so many, and sizes must be current."""
    nodes = largest_nodes(cactus, stop)
    node_sizes = _sizes_of(cactus, nodes)
    cycles = np.append(nodes, cactus.root)  # any other cycle has only smaller cuts
    cycles = cycles[(cactus.is_cycle[cycles] != 0) & (cactus.ends.size[cycles] > 3)]
    if len(cycles) == 0:
        return Sides(node_sizes[start:], nodes[start:], nodes[start:])
    runs = _Runs(named, cactus, cycles)
    low, high, larger = _size_range(node_sizes, runs, start, stop)
    nodes = nodes[(low <= node_sizes) & (node_sizes <= high)]
    starts, stops = runs.between(low, high)
    sizes = np.append(_sizes_of(cactus, nodes), runs.totals[stops] - runs.totals[starts])
    firsts = np.append(nodes, runs.children[starts])
    lasts = np.append(nodes, runs.children[stops - 1])
    keys = _name_ranks(named, cactus, np.append(firsts, lasts)).reshape(2, -1)
    page = np.lexsort((keys.max(axis=0), keys.min(axis=0), -sizes))[start - larger : stop - larger]
    return Sides(sizes[page], np.append(nodes, runs.cycle[starts])[page], firsts[page])
