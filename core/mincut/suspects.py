"""Pairs of vertices that a light cut may separate, each with a floor under the weight of such cuts."""

from ..graph.adjacency import Adjacency, attach_arc, detach_arc, fit_adjacency
from ..jit import Int32s, Struct, kernel
from ..jit.lists import List, grown32, pop, push, with_headroom
from .heap import Heap, discard, fit_heap, set_key


class Suspects(Struct):
    """Suspect `s` has the ends `2s` and `2s + 1`. No pair is listed twice."""

    vertex: Int32s  # per end
    ends: Adjacency  # per vertex
    floors: Heap
    free: List


@kernel
def add_suspect(suspects: Suspects, u: int, v: int, floor: int) -> None:
    """List the pair, or lower its floor."""
    ends = suspects.ends
    floors = suspects.floors
    if ends.count[u] > ends.count[v]:
        u, v = v, u
    for i in range(ends.start[u], ends.start[u] + ends.count[u]):
        if suspects.vertex[ends.pool[i] ^ 1] == v:
            set_key(floors, ends.pool[i] >> 1, min(floor, floors.key[ends.pool[i] >> 1]))
            return
    suspect = pop(suspects.free) if suspects.free.size else floors.size
    if suspect == len(floors.items):
        fit_heap(floors, with_headroom(suspect))
        suspects.vertex = grown32(suspects.vertex, 2 * len(floors.items), 0)
        ends.position = grown32(ends.position, 2 * len(floors.items), 0)
    for end in range(2 * suspect, 2 * suspect + 2):
        suspects.vertex[end] = v if end & 1 else u
        attach_arc(ends, suspects.vertex[end], end)
    set_key(floors, suspect, floor)


@kernel
def drop_suspect(suspects: Suspects, suspect: int) -> None:
    for end in range(2 * suspect, 2 * suspect + 2):
        detach_arc(suspects.ends, suspects.vertex[end], end)
    discard(suspects.floors, suspect)
    push(suspects.free, suspect)


@kernel
def fit_suspects(suspects: Suspects, vertices: int) -> None:
    fit_adjacency(suspects.ends, vertices, 0)


@kernel
def hand_over(suspects: Suspects, vertex: int, heir: int) -> None:
    """Let `heir` take the place of `vertex` in every pair."""
    ends = suspects.ends
    while ends.count[vertex]:
        end = ends.pool[ends.start[vertex]]
        other = suspects.vertex[end ^ 1]
        floor = suspects.floors.key[end >> 1]
        drop_suspect(suspects, end >> 1)
        if other != heir:
            add_suspect(suspects, heir, other, floor)
