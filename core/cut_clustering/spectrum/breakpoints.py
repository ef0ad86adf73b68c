"""The alpha at which each cluster falls apart, and the clusters into which it does.

f(S) is a line in alpha. An open cluster cannot outlast the last alpha at which its line meets that of a
child, so the children's communities are found there. If one of them has the cluster's value, the cluster
ends at that alpha. In any case they are clusters too, and are treated alike, each on its own. This is
Newton's method, which is exact here (Hamann, Hartmann and Wagner, "Hierarchies of Predominantly Connected
Communities").

Newton's method may gain just one vertex a round, as on a path. So after a few rounds, every second one
bisects instead. Every edge belongs to one open cluster, which makes the work near linear.
"""

import math

from ...errors import SpectrumOverflowError
from ...graph.named import NamedGraph
from ...jit import entry, kernel
from ...jit.lists import NONE, pop, push
from ...model.progress import STEPS_PER_REPORT, Progress
from ...model.values import LIMIT
from .cluster_tree import ClusterTree, insert_communities, new_tree
from .communities import find_next_community, queue_children, value_at_alpha

_NEWTON_ROUNDS = 6


@kernel
def _exceeds(numerator: int, denominator: int, other_numerator: int, other_denominator: int) -> bool:
    """Compare two fractions without overflow. Their denominators have at most 31 bits."""
    whole = numerator // denominator
    other_whole = other_numerator // other_denominator
    if whole != other_whole:
        return whole > other_whole
    return numerator % denominator * other_denominator > other_numerator % other_denominator * denominator


@kernel
def _use_newton_alpha(tree: ClusterTree, cluster: int) -> None:
    """Take the greatest alpha at which a child has the cluster's value."""
    alpha = 0
    scale = 1
    child = tree.first_child[cluster]
    while child != NONE:
        saved = tree.cut[child] - tree.cut[cluster]
        added = tree.size[cluster] - tree.size[child]
        if saved > 0 and _exceeds(saved, added, alpha, scale):
            alpha = saved
            scale = added
        child = tree.next_sibling[child]
    divisor = math.gcd(alpha, scale)
    tree.alpha = alpha // divisor
    tree.scale = scale // divisor


@kernel
def _use_greater_alpha(tree: ClusterTree, cluster: int) -> None:
    """Go from Newton's alpha halfway to the ceiling, but at most to twice as much."""
    newton = tree.alpha / tree.scale
    target = min(2 * newton, (newton + tree.ceiling[cluster]) / 2)
    scale = int(LIMIT / 4 / (tree.volume[cluster] + target * tree.size[cluster]))
    alpha = int(target * scale)
    if alpha > 1.000001 * newton * scale:  # so that rounding cannot have put it below
        tree.alpha = alpha
        tree.scale = scale


@kernel
def _begin_round(tree: ClusterTree, cluster: int) -> bool:
    """Choose the cluster's next alpha. Return False if flows would overflow there."""
    _use_newton_alpha(tree, cluster)
    tree.rounds[cluster] += 1
    if tree.rounds[cluster] > _NEWTON_ROUNDS and tree.rounds[cluster] & 1:
        _use_greater_alpha(tree, cluster)
    volume = tree.volume[cluster]
    if tree.scale > (LIMIT - 1) // volume:
        return False
    if tree.alpha > (LIMIT - 1 - volume * tree.scale) // tree.size[cluster]:
        return False
    queue_children(tree, cluster)
    return True


@kernel
def _end_round(tree: ClusterTree, cluster: int) -> None:
    """Put the communities into the tree, and close the cluster if it ends at this alpha."""
    child = tree.first_child[cluster]
    while child != NONE and tree.value[child] < value_at_alpha(tree, cluster):
        child = tree.next_sibling[child]
    if child != NONE:
        tree.ends_alpha[cluster] = tree.alpha
        tree.ends_scale[cluster] = tree.scale
        pop(tree.open)
    insert_communities(tree, cluster)
    tree.ceiling[cluster] = tree.alpha / tree.scale


@entry
def _begin_search(tree: ClusterTree) -> None:
    """At alpha 0, the communities are the components."""
    tree.scale = 1
    push(tree.open, tree.root)
    queue_children(tree, tree.root)


@entry
def _continue_search(tree: ClusterTree) -> bool:
    """Work until it is time to report progress. Return False if flows would overflow."""
    last_step = tree.steps + STEPS_PER_REPORT
    while tree.open.size and tree.steps < last_step:
        cluster = tree.open.items[tree.open.size - 1]
        if tree.waiting.size == 0 and not _begin_round(tree, cluster):
            return False
        find_next_community(tree)
        if tree.waiting.size == 0:
            _end_round(tree, cluster)
    return True


def complete_tree(named: NamedGraph, progress: Progress) -> ClusterTree:
    """The tree of all clusters of a graph that has vertices."""
    tree = new_tree(named)
    _begin_search(tree)
    while tree.open.size:
        if not _continue_search(tree):
            raise SpectrumOverflowError(
                "the spectrum's alphas are fractions that do not fit beside this graph's weights in 2^62: "
                "use a graph of lower `precision`"
            )
        progress(tree.steps)
    return tree
