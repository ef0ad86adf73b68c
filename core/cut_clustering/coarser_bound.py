"""What a level takes from the next coarser one: no proof looks beyond the coarser cluster around it.

A community lies within the community of the same vertex at any smaller alpha, so a union that leaves the
coarser cluster is never better than its part inside. A cluster on the other side of this *fence* may
therefore keep any amount, like a helper. This carries the saving of Doll, Hartmann and Wagner
("Fully-Dynamic Hierarchical Graph Clustering Using Cut Trees") over from clusters to proofs: a cluster
that fills its coarser one needs no flow at all. Where the coarser level merges, fences fall, and the
proofs at them are checked again.
"""

from ..jit import entry, kernel
from ..jit.lists import INFINITY, NONE, push
from .proof_tracker import doubt_whole
from .proofs import drop_proof
from .state import Level


@kernel
def move_fence(level: Level) -> None:
    """Take in the coarser level's moves. Two vertices come together only if one of them has moved."""
    coarser = level.coarser
    partition = level.partition
    for vertex in coarser.moved.items[: coarser.moved.size]:
        around = coarser.cluster[vertex]
        cluster = partition.cluster[vertex]
        if level.fence[vertex] != around:
            level.fence[vertex] = around
            if around != NONE and coarser.size[around] > 1 and partition.representative[cluster] == vertex:
                doubt_whole(level, vertex)
                level.watch.least_value[cluster] = INFINITY  # so that the proofs that touch it are checked
                push(level.watch.shifted, cluster)


@entry
def replace_fence(level: Level, had_one: bool) -> None:
    """Take the fence from a new coarser level, which may be an empty partition. Shed what it makes idle."""
    coarser = level.coarser
    partition = level.partition
    proofs = level.proofs
    for vertex in range(len(level.fence)):
        level.fence[vertex] = coarser.cluster[vertex] if vertex < len(coarser.cluster) else 0
    for cluster in range(partition.slots):
        size = partition.size[cluster]
        source = partition.representative[cluster]
        if size > 0 and coarser.count > 0 and coarser.size[level.fence[source]] == size:
            drop_proof(proofs, source)
            proofs.allowance[source] = partition.boundary.count[cluster] + 1
            level.watch.most_value[source] = INFINITY
        elif size > 0 and had_one:
            doubt_whole(level, source)
