"""The spectrum: the ranges of alpha over which the clustering stays the same."""

from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...graph.named import NamedGraph
from ...jit.lists import NONE
from ...levels.level import modularity_of
from ...model.progress import Progress
from .breakpoints import complete_tree
from .cluster_tree import ClusterTree


class AlphaRange(NamedTuple):
    """One clustering, which holds for low <= alpha < high."""

    low: Fraction
    high: Fraction | None
    cluster_count: int
    largest: int
    modularity: Fraction


class _Split(NamedTuple):
    """A cluster that falls into its children at `alpha / scale`, and what that adds to the level's sums."""

    order: int  # rises with that alpha, and is equal only for equal ones
    alpha: int
    scale: int
    size: int
    clusters: int
    cut: int
    squares: int  # of the volumes


def _splits(tree: ClusterTree) -> list[_Split]:
    """By rising alpha. The root is first, and adds all of its children's sums."""
    children = np.flatnonzero(tree.parent != NONE)
    inner = slice(tree.root, tree.count)
    changes = []
    for amounts in (np.ones_like(tree.cut), tree.cut, tree.volume.astype(object) ** 2):
        change = -amounts
        change[tree.root] = 0
        np.add.at(change, tree.parent[children], amounts[children])
        changes.append(change[inner].tolist())
    alphas = tree.ends_alpha[inner].tolist()
    scales = tree.ends_scale[inner].tolist()
    orders = [(alpha << 128) // scale for alpha, scale in zip(alphas, scales, strict=True)]
    return sorted(map(_Split, orders, alphas, scales, tree.size[inner].tolist(), *changes))


def alpha_ranges(named: NamedGraph, progress: Progress) -> list[AlphaRange]:
    """Coarsest first."""
    if named.graph.vertex_count == 0:
        return [AlphaRange(Fraction(0), None, 0, 0, Fraction(0))]
    splits = _splits(complete_tree(named, progress))
    breakpoints = [list(equal) for _, equal in groupby(splits, lambda split: split.order)]
    lows = [Fraction(first.alpha, first.scale * named.unit) for first, *_ in breakpoints]
    largest = [1]
    for equal in breakpoints[:0:-1]:  # what falls apart later is, or lies in, a cluster now
        largest.append(max(largest[-1], *(split.size for split in equal)))
    found = []
    clusters = cut = squares = 0
    total_weight = named.graph.total_weight
    for low, high, size, equal in zip(lows, [*lows[1:], None], reversed(largest), breakpoints, strict=True):
        for split in equal:
            clusters += split.clusters
            cut += split.cut
            squares += split.squares
        found.append(AlphaRange(low, high, clusters, size, modularity_of(total_weight, cut, squares)))
    return found
