"""Choosing alphas for the user: from the whole spectrum where that is affordable, else from a few levels."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice

import numpy as np

from ...graph.named import NamedGraph
from ...levels.inner_flow import Workspace
from ...levels.partition import Partition
from ...model.progress import Progress
from ...writes.limit import alpha_fits
from ..level import CutLevel
from .ranges import AlphaRange

_MOST_SAMPLES = 12
# The search ends at a level whose proofs have so many entries per edge: the next would cost still more.
_MOST_ENTRIES_PER_EDGE = 4
# It also ends where modularity has fallen to this share of the best, or is high and has stopped growing.
_FALLEN = Fraction(3, 4)
_HIGH = Fraction(4, 5)
_LEAST_GROWTH = Fraction(201, 200)


def _simplest_decimal(low: Fraction, high: Fraction) -> Fraction:
    """Of the numbers from `low` to `high` with the fewest digits, the one nearest the middle."""
    step = Fraction(10) ** len(str(math.ceil(high)))
    while not low <= (nearest := round((low + high) / 2 / step) * step) <= high:
        step /= 10
    return nearest


def alpha_within(alpha_range: AlphaRange, fits: Callable[[Fraction], bool]) -> Fraction | None:
    """The simplest decimal in the middle half of the range, or else a fraction there that `fits`."""
    high = alpha_range.high or 3 * alpha_range.low or Fraction(2)
    margin = (high - alpha_range.low) / 4
    low, high = alpha_range.low + margin, high - margin
    if fits(decimal := _simplest_decimal(low, high)):
        return decimal
    fractions = (((low + high) / 2).limit_denominator(2**power) for power in range(62))
    return next((alpha for alpha in fractions if low <= alpha <= high and fits(alpha)), None)


def _distance(first: AlphaRange, second: AlphaRange) -> float:
    counts = first.cluster_count / second.cluster_count
    sizes = first.largest / second.largest
    return abs(math.log(counts)) + abs(math.log(sizes))


def choose(named: NamedGraph, ranges: list[AlphaRange], count: int) -> list[Fraction]:
    """The level of highest modularity, then in turn the one most unlike those chosen.

    Levels that say something come first: those with at least a quarter of the best modularity, then any
    that are neither the components nor the single vertices.
    """
    fits = partial(alpha_fits, named)
    alphas = {alpha_range: alpha for alpha_range in ranges if (alpha := alpha_within(alpha_range, fits))}
    if not alphas:
        return []
    best = max(alphas, key=lambda alpha_range: alpha_range.modularity)

    def worth(alpha_range: AlphaRange) -> int:
        if alpha_range.low == 0 or alpha_range.largest <= 1:
            return 0
        return 2 if 4 * alpha_range.modularity >= best.modularity > 0 else 1

    chosen = [best]
    gaps = {alpha_range: _distance(alpha_range, best) for alpha_range in alphas if alpha_range != best}
    while gaps and len(chosen) < count:
        chosen.append(max(gaps, key=lambda alpha_range: (worth(alpha_range), gaps[alpha_range])))
        del gaps[chosen[-1]]
        gaps = {
            alpha_range: min(gap, _distance(alpha_range, chosen[-1])) for alpha_range, gap in gaps.items()
        }
    return sorted(alphas[alpha_range] for alpha_range in chosen)


def _falling_alphas(start: float) -> Iterator[Fraction]:
    """..., 10, 3, 1, 0.3, 0.1, ... from `start` down."""
    power = Fraction(10) ** math.ceil(math.log10(start))
    while True:
        yield from (alpha for alpha in (3 * power, power) if alpha <= start)
        power /= 10


def _has_peaked(modularities: list[Fraction]) -> bool:
    """Whether the last level is much worse than the best, or so good that little more can be gained."""
    *earlier, last = modularities
    best = max(earlier, default=0)
    return (best > 0 and last < best * _FALLEN) or (best > _HIGH and last < best * _LEAST_GROWTH)


def sample(named: NamedGraph, progress: Progress) -> list[AlphaRange]:
    """A bounded number of levels, as ranges of one alpha each, coarsest first.

    It starts at the weight of a heavy edge, where few vertices cluster, and makes each level from the
    last. It stops when modularity has peaked, the graph is in one piece, or levels are getting slow.
    """
    graph = named.graph
    found = list[AlphaRange]()
    steps = 0
    weights = graph.weight[named.edges()] if graph.edge_count else np.array([named.unit])
    heaviest = Fraction(int(weights.max()), named.unit)
    level: CutLevel | None = None
    modularities: list[Fraction] = []
    for alpha in islice(_falling_alphas(float(np.quantile(weights, 0.9)) / named.unit), _MOST_SAMPLES):
        if not alpha_fits(named, alpha):
            break
        if level is None:
            level = CutLevel(named, alpha, Partition(), Workspace())
            level.reset()
        if alpha < heaviest:  # otherwise every vertex is alone
            level.lower_alpha(alpha)
        partition = level.partition
        modularities.append(level.exact_modularity())
        if not found or partition.count < found[-1].cluster_count:
            found.append(
                AlphaRange(alpha, alpha, partition.count, int(partition.size.max()), modularities[-1])
            )
        entries = level.state.proofs.used
        steps += graph.edge_count + entries
        progress(steps)
        is_in_one_piece = not partition.cut[level.clusters()].any()
        if (
            _has_peaked(modularities)
            or is_in_one_piece
            or entries > _MOST_ENTRIES_PER_EDGE * graph.edge_count
        ):
            break
    return found[::-1]
