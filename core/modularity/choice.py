"""Choosing alphas for the user: the greatest round one that costs next to no modularity, then finer ones."""

import math
from fractions import Fraction

import numpy as np

from ..graph.named import NamedGraph
from ..levels.inner_flow import Workspace
from ..levels.partition import Partition
from ..model.progress import Progress
from ..model.settings import FIRST_MODULARITY_ALPHA
from ..writes.limit import alpha_fits
from .level import ModularityLevel
from .method import ModularityMethod

_ROUND_DIGITS = (1, 2, 3, 5, 7)
# The first level may lose this share of the best modularity.
_TOLERANCE = 0.005
# A finer level has at least twice the alpha of the one before, and this many times its clusters.
_MORE_CLUSTERS = 1.5


def _round_alphas(named: NamedGraph) -> list[Fraction]:
    """Rising alphas that fit the graph: from one that hardly constrains to one that leaves few clusters."""
    graph = named.graph
    if graph.edge_count == 0:
        return [FIRST_MODULARITY_ALPHA]
    weights = graph.weight[named.edges()]
    low = Fraction(int(np.quantile(weights, 0.1)), named.unit * graph.vertex_count)
    high = Fraction(int(weights.max()) * 2 + 2 * graph.total_weight // graph.vertex_count, named.unit)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    alphas = (digit * Fraction(10) ** power for power in powers for digit in _ROUND_DIGITS)
    return [alpha for alpha in alphas if low / 2 <= alpha <= high and alpha_fits(named, alpha)]


class _Trials:
    """Computes levels just as a write with these alphas would."""

    def __init__(self, named: NamedGraph, resolution: float, progress: Progress) -> None:
        self.count = 0
        self._method = ModularityMethod(named, Workspace(), resolution)
        self._progress = progress
        self._labels = self._method.new_level(Fraction(1), Partition()).leiden_labels()

    def level(self, alpha: Fraction, coarser: ModularityLevel | None = None) -> ModularityLevel:
        self._progress(self.count * self._method.named.graph.edge_count)
        self.count += 1
        level = self._method.new_level(alpha, Partition())
        level.attach(coarser)
        if coarser:
            level.start_from(coarser, False)
        else:
            level.start_from_labels(self._labels)
        return level


def _cluster_count(level: ModularityLevel) -> int:
    """Without the vertices that have no edges."""
    return int(np.count_nonzero(level.partition.volume[level.clusters()]))


def choose_modularity_alphas(
    named: NamedGraph, resolution: float, count: int, progress: Progress
) -> tuple[list[Fraction], int]:
    """Up to `count` rising alphas, or none if none fits in 64 bits; and the number of levels compared."""
    alphas = _round_alphas(named)
    if len(alphas) < 2:
        return alphas, 0
    trials = _Trials(named, resolution, progress)
    level = trials.level(alphas[0])
    best = level.modularity(resolution)

    # Bisect: the level at `good` keeps the modularity, and the one at `bad` does not.
    good, bad = 0, len(alphas)
    while bad - good > 1:
        middle = (good + bad) // 2
        candidate = trials.level(alphas[middle])
        modularity = candidate.modularity(resolution)
        best = max(best, modularity)
        if modularity >= best - _TOLERANCE * abs(best) - 1e-12:
            good = middle
            level = candidate
        else:
            bad = middle
        del candidate

    chosen = [level.alpha]
    least_alpha = 2 * level.alpha
    for alpha in alphas[bad:]:
        if len(chosen) == count:
            break
        if alpha < least_alpha:
            continue
        finer = trials.level(alpha, level)
        if finer.partition.size.max() == 1:
            break
        least_alpha = alpha * Fraction(3, 2)
        if _cluster_count(finer) >= _MORE_CLUSTERS * _cluster_count(level):
            chosen.append(alpha)
            level = finer
            least_alpha = 2 * alpha
    return chosen, trials.count
