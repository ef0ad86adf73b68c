"""The two sums of which a level's modularity is made, in one pass over its clusters."""

from ..jit import entry
from .partition import Partition

_FIXED_POINT = float(1 << 62)


@entry
def sum_clusters(partition: Partition, twice_total: int) -> tuple[int, float]:
    """Return the sum of the clusters' cut weights, and that of their squared shares of the whole volume.

    The squares are added as integers, so the result does not depend on how the clusters are numbered.
    """
    cuts = 0
    squares = 0
    for cluster in range(partition.slots):
        if partition.size[cluster]:
            share = float(partition.volume[cluster]) / float(twice_total)
            cuts += partition.cut[cluster]
            squares += int(share * share * _FIXED_POINT)
    return cuts, float(squares) / _FIXED_POINT
