"""The most even split of a disconnected graph's components: subset sum over bit sets."""

from collections.abc import Iterator

import numpy as np

from ..jit import Int64s


def _bundles(sizes: Int64s) -> Iterator[Int64s]:
    """Components of one size in bundles of 1, 2, 4, ... and a rest, from which any number can be made."""
    order = np.argsort(sizes, kind="stable")
    for equals in np.split(order, np.flatnonzero(np.diff(sizes[order])) + 1):
        length = 1
        while length <= len(equals):
            yield equals[length - 1 : 2 * length - 1]
            length *= 2


def most_even_split(sizes: Int64s) -> Int64s:
    """Indexes of sizes whose sum is the greatest that does not pass half of the total."""
    half = int(sizes.sum()) // 2
    up_to_half = (2 << half) - 1
    sums = 1  # bit s is set if some choice adds up to s
    steps = []
    for bundle in _bundles(sizes):
        size = int(sizes[bundle].sum())
        steps.append((bundle, size, sums))
        sums |= (sums << size) & up_to_half
        if sums >> half:
            break
    missing = sums.bit_length() - 1
    chosen = []
    for bundle, size, earlier_sums in reversed(steps):
        if not (earlier_sums >> missing) & 1:
            chosen.append(bundle)
            missing -= size
    return np.concatenate(chosen)
