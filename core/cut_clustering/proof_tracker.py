"""Which proofs a change puts in doubt, and in which order they are looked at."""

import numpy as np

from ..graph.adjacency import arcs_of
from ..jit import kernel
from ..jit.heap import heap_pop, heap_push
from ..jit.lists import NONE, empty_list, pop, push, scramble
from .state import SOUND, UNPROVEN, Level, fenced_off, source_at, value_of


@kernel
def outranks(level: Level, cluster: int, value: int, source: int) -> bool:
    """Whether `cluster` may be a helper of `source`, whose cluster has `value`.

    A hash breaks ties: in index order, a ring of equal clusters would find no helper ahead of it.
    """
    own = value_of(level, cluster)
    if own != value:
        return own > value
    return scramble(level.partition.representative[cluster]) > scramble(source)


@kernel
def rest_on(level: Level, source: int, value: int, helper: int) -> None:
    """Record that the proof of `source` needs `helper` to outrank it: share the gap between the two."""
    watch = level.watch
    step = int(scramble(level.partition.representative[helper]) < scramble(source))
    low, high = watch.least_value[helper] - step, watch.most_value[source]
    if low < high:
        border = min(max(value + (value_of(level, helper) - step - value) // 2, low), high)
        watch.most_value[source] = border
        watch.least_value[helper] = border + step


@kernel
def _enqueue(level: Level, source: int) -> None:
    """Greater values first, as they swallow the smaller. Any order is right, so a float will do."""
    magnitude = np.float32(value_of(level, level.partition.cluster[source])).view(np.int32)
    heap_push(level.watch.queue, (int(magnitude) << 32) | int(source))


@kernel
def next_in_doubt(level: Level) -> int:
    watch = level.watch
    while watch.queue.size:
        source = heap_pop(watch.queue) & 0xFFFFFFFF
        if watch.doubt[source] != SOUND:
            return source
    empty_list(watch.queue)
    empty_list(watch.suspects)
    return NONE


@kernel
def doubt_whole(level: Level, source: int) -> None:
    if level.watch.doubt[source] == SOUND:
        _enqueue(level, source)
    level.watch.doubt[source] = UNPROVEN


@kernel
def suspect(level: Level, source: int, vertex: int) -> None:
    """The proof of `source` may now overfill the cluster of `vertex`."""
    watch = level.watch
    if watch.doubt[source] == SOUND:
        _enqueue(level, source)
    if watch.doubt[source] != UNPROVEN:
        push(watch.suspects, vertex)
        push(watch.suspects, watch.doubt[source])
        watch.doubt[source] = watch.suspects.size - 2


@kernel
def _renew_bounds(level: Level, cluster: int) -> None:
    """Go through the proofs that touch `cluster`: each rests on it anew, or must be checked there."""
    partition = level.partition
    proofs = level.proofs
    level.watch.least_value[cluster] = level.watch.least_room[cluster] = 0
    for arc in arcs_of(partition.boundary, cluster):
        source = source_at(level, level.graph.head[arc])
        entry = proofs.first_on_edge[arc >> 1]
        while True:
            if level.watch.doubt[source] != UNPROVEN and not fenced_off(level, cluster, source):
                value = value_of(level, partition.cluster[source])
                if outranks(level, cluster, value, source):
                    rest_on(level, source, value, cluster)
                else:
                    suspect(level, source, partition.representative[cluster])
            if entry == NONE:
                break
            source = proofs.source[entry]
            entry = proofs.next_on_edge[entry]


@kernel
def check_bounds(level: Level) -> None:
    """Put in doubt whatever relied on a shifted cluster's old value or size."""
    partition = level.partition
    watch = level.watch
    while watch.shifted.size:
        cluster = pop(watch.shifted)
        if partition.size[cluster] > 0:
            value = value_of(level, cluster)
            source = partition.representative[cluster]
            if value > watch.most_value[source]:
                doubt_whole(level, source)
            room = partition.size[cluster] * level.alpha
            if value < watch.least_value[cluster] or room < watch.least_room[cluster]:
                _renew_bounds(level, cluster)
