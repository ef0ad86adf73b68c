"""The spectrum: the ranges of alpha over which the clustering stays the same."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...graph.named import NamedGraph
from ...levels.level import modularity_of
from ...model.progress import Progress
from .breakpoints import cluster_spans


class AlphaRange(NamedTuple):
    """One clustering, which holds for low <= alpha < high."""

    low: Fraction
    high: Fraction | None
    cluster_count: int
    largest: int
    modularity: Fraction


@dataclass(slots=True)
class _Sums:
    clusters: int = 0
    cut: int = 0
    squares: int = 0  # of the volumes

    def add(self, clusters: int, cut: int, squares: int) -> None:
        self.clusters += clusters
        self.cut += cut
        self.squares += squares


def alpha_ranges(named: NamedGraph, progress: Progress) -> list[AlphaRange]:
    """Coarsest first."""
    changes: defaultdict[Fraction, _Sums] = defaultdict(_Sums, {Fraction(0): _Sums()})
    largest_ending: dict[Fraction | None, int] = {None: min(named.graph.vertex_count, 1)}
    for span in cluster_spans(named, progress):
        changes[span.starts].add(1, span.cut, span.volume**2)
        if span.ends is not None:
            changes[span.ends].add(-1, -span.cut, -(span.volume**2))
            largest_ending[span.ends] = max(largest_ending.get(span.ends, 0), span.size)

    lows = sorted(changes)
    highs = [*lows[1:], None]
    largest = [largest_ending[high] for high in highs]
    for i in reversed(range(len(lows) - 1)):  # what falls apart later is, or lies in, a cluster now
        largest[i] = max(largest[i], largest[i + 1])
    found = []
    sums = _Sums()
    for low, high, size in zip(lows, highs, largest, strict=True):
        sums.add(changes[low].clusters, changes[low].cut, changes[low].squares)
        modularity = modularity_of(named.graph.total_weight, sums.cut, sums.squares)
        found.append(
            AlphaRange(low / named.unit, high and high / named.unit, sums.clusters, size, modularity)
        )
    return found
