"""What a level takes from the next coarser one: no proof looks beyond the coarser cluster around it.

A community lies within the community of the same vertex at any smaller alpha. So a union that leaves the
coarser cluster is never better than its part inside. A cluster beyond this *coarser bound* may therefore
keep any amount of a proof, like a helper, and a cluster that fills its coarser one needs no flow at all.
Where the coarser level merges two clusters, the proofs that ended between them are checked again.

This carries the saving of Doll, Hartmann and Wagner ("Fully-Dynamic Hierarchical Graph Clustering Using
Cut Trees") over from clusters to proofs.
"""

from ..jit import entry, kernel
from ..jit.lists import INFINITY, NONE, push
from .proof_tracker import mark_unchecked
from .proofs import drop_proof
from .state import CutState


@kernel
def follow_coarser_level(level: CutState) -> None:
    """Take in the coarser level's moves. Two vertices come together only if one of them has moved."""
    coarser = level.coarser
    partition = level.partition
    for vertex in coarser.moved.items[: coarser.moved.size]:
        around = coarser.cluster[vertex]
        cluster = partition.cluster[vertex]
        if level.coarser_cluster[vertex] != around:
            level.coarser_cluster[vertex] = around
            if around != NONE and coarser.size[around] > 1 and partition.representative[cluster] == vertex:
                mark_unchecked(level, vertex)
                level.tracker.least_value[cluster] = INFINITY  # so that the proofs that touch it are checked
                push(level.tracker.changed, cluster)


@entry
def replace_coarser_level(level: CutState, had_one: bool) -> None:
    """Take the bound from a new coarser level, which may be empty. Drop the proofs that it makes needless."""
    coarser = level.coarser
    partition = level.partition
    proofs = level.proofs
    for vertex in range(len(level.coarser_cluster)):
        level.coarser_cluster[vertex] = coarser.cluster[vertex] if vertex < len(coarser.cluster) else 0
    for cluster in range(partition.slots):
        size = partition.size[cluster]
        source = partition.representative[cluster]
        if size > 0 and coarser.count > 0 and coarser.size[level.coarser_cluster[source]] == size:
            drop_proof(proofs, source)
            proofs.repairs_left[source] = partition.boundary.count[cluster] + 1
            level.tracker.most_value[source] = INFINITY
        elif size > 0 and had_one:
            mark_unchecked(level, source)
