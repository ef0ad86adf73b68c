"""Which proofs must be checked again after a change, and in which order."""

from ..graph.adjacency import arcs_of
from ..jit import kernel
from ..jit.heap import heap_pop, heap_push, item_of, rough_key
from ..jit.lists import NONE, empty_list, pop, push, scramble
from ..levels.partition import (
    representative_of,
)
from .state import UNCHECKED, VALID, CutState, beyond_coarser_bound, value_of


@kernel
def outranks(level: CutState, cluster: int, value: int, source: int) -> bool:
    """Whether `cluster` may be a helper of `source`, whose cluster has `value`.

    A hash breaks ties: in index order, a ring of equal clusters would find no helper ahead of it.
    """
    own = value_of(level, cluster)
    if own != value:
        return own > value
    return scramble(level.partition.representative[cluster]) > scramble(source)


@kernel
def rely_on(level: CutState, source: int, value: int, helper: int) -> None:
    """Record that the proof of `source` needs `helper` to outrank it. Both get half the gap as leeway."""
    tracker = level.tracker
    step = int(scramble(level.partition.representative[helper]) < scramble(source))
    low, high = tracker.least_value[helper] - step, tracker.most_value[source]
    if low < high:
        border = min(max(value + (value_of(level, helper) - step - value) // 2, low), high)
        tracker.most_value[source] = border
        tracker.least_value[helper] = border + step


@kernel
def _enqueue(level: CutState, source: int) -> None:
    """Queue a source. Any order is right, but greater values come first, as they absorb smaller ones."""
    heap_push(level.tracker.queue, rough_key(value_of(level, level.partition.cluster[source]), source))


@kernel
def next_to_check(level: CutState) -> int:
    """Take the next source off the queue, or return NONE."""
    tracker = level.tracker
    while tracker.queue.size:
        source = item_of(heap_pop(tracker.queue))
        if tracker.status[source] != VALID:
            return source
    empty_list(tracker.queue)
    empty_list(tracker.suspects)
    return NONE


@kernel
def mark_unchecked(level: CutState, source: int) -> None:
    """Have all of the source's proof checked."""
    if level.tracker.status[source] == VALID:
        _enqueue(level, source)
    level.tracker.status[source] = UNCHECKED


@kernel
def add_suspect(level: CutState, source: int, vertex: int) -> None:
    """Have the proof of `source` checked at the cluster of `vertex`, which it may now overfill."""
    tracker = level.tracker
    if tracker.status[source] == VALID:
        _enqueue(level, source)
    if tracker.status[source] != UNCHECKED:
        push(tracker.suspects, vertex)
        push(tracker.suspects, tracker.status[source])
        tracker.status[source] = tracker.suspects.size - 2


@kernel
def _renew_bounds(level: CutState, cluster: int) -> None:
    """Go through the proofs that touch `cluster`. Each relies on it as a helper, or must be checked there."""
    partition = level.partition
    proofs = level.proofs
    level.tracker.least_value[cluster] = level.tracker.least_room[cluster] = 0
    for arc in arcs_of(partition.boundary, cluster):
        source = representative_of(partition, level.graph.head[arc])
        entry = proofs.first_on_edge[arc >> 1]
        while True:
            if level.tracker.status[source] != UNCHECKED and not beyond_coarser_bound(level, cluster, source):
                value = value_of(level, partition.cluster[source])
                if outranks(level, cluster, value, source):
                    rely_on(level, source, value, cluster)
                else:
                    add_suspect(level, source, partition.representative[cluster])
            if entry == NONE:
                break
            source = proofs.source[entry]
            entry = proofs.next_on_edge[entry]


@kernel
def check_bounds(level: CutState) -> None:
    """Mark the proofs that relied on the old value or size of a changed cluster."""
    partition = level.partition
    tracker = level.tracker
    while tracker.changed.size:
        cluster = pop(tracker.changed)
        if partition.size[cluster] > 0:
            value = value_of(level, cluster)
            source = partition.representative[cluster]
            if value > tracker.most_value[source]:
                mark_unchecked(level, source)
            room = partition.size[cluster] * level.inner.alpha
            if value < tracker.least_value[cluster] or room < tracker.least_room[cluster]:
                _renew_bounds(level, cluster)
