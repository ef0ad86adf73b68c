"""Suspects: pairs of vertices that a light cut may separate, each with a floor under such a cut's weight."""

from ...graph.adjacency import Adjacency, attach_arc, detach_arc
from ...jit import Int32s, Int64s, Struct, kernel
from ...jit.lists import INFINITY, NONE, List, grown32, grown64, pop, push, with_headroom
from ..heap import IndexedHeap, discard, fit_heap, set_key


class Suspects(Struct):
    """Suspect `s` has the ends `2s` and `2s + 1`. No pair is listed twice."""

    vertex: Int32s  # per end
    ends: Adjacency  # per vertex
    floors: IndexedHeap
    lost: Int64s  # per suspect: the weight that its edge has lost, if that is its only cause; else 0
    free: List


@kernel
def find_suspect(suspects: Suspects, u: int, v: int) -> int:
    """The number of the pair, or NONE."""
    ends = suspects.ends
    if ends.count[u] > ends.count[v]:
        u, v = v, u
    for i in range(ends.start[u], ends.start[u] + ends.count[u]):
        if suspects.vertex[ends.pool[i] ^ 1] == v:
            return ends.pool[i] >> 1
    return NONE


@kernel
def lowest_suspect(suspects: Suspects) -> int:
    """The suspect with the lowest floor. There must be one."""
    return suspects.floors.items[0]


@kernel
def lowest_floor(suspects: Suspects) -> int:
    """The lowest floor, or INFINITY if there is no suspect."""
    return suspects.floors.key[lowest_suspect(suspects)] if suspects.floors.size else INFINITY


@kernel
def add_suspect(suspects: Suspects, u: int, v: int, floor: int, lost: int) -> None:
    """List the pair, or lower its floor."""
    floors = suspects.floors
    suspect = find_suspect(suspects, u, v)
    if suspect != NONE:
        floor = min(floor, floors.key[suspect])
        lost = lost + suspects.lost[suspect] if lost and suspects.lost[suspect] else 0
    else:
        suspect = pop(suspects.free) if suspects.free.size else floors.size
        if suspect == len(floors.items):
            length = with_headroom(suspect)
            fit_heap(floors, length)
            suspects.lost = grown64(suspects.lost, length, 0)
            suspects.vertex = grown32(suspects.vertex, 2 * length, 0)
            suspects.ends.position = grown32(suspects.ends.position, 2 * length, 0)
        for end in range(2 * suspect, 2 * suspect + 2):
            suspects.vertex[end] = v if end & 1 else u
            attach_arc(suspects.ends, suspects.vertex[end], end)
    suspects.lost[suspect] = lost
    set_key(floors, suspect, floor)


@kernel
def drop_suspect(suspects: Suspects, suspect: int) -> None:
    """Take the pair off the list."""
    for end in range(2 * suspect, 2 * suspect + 2):
        detach_arc(suspects.ends, suspects.vertex[end], end)
    discard(suspects.floors, suspect)
    push(suspects.free, suspect)


@kernel
def replace_in_suspects(suspects: Suspects, vertex: int, substitute: int) -> None:
    """Let `substitute` take the place of `vertex` in every pair."""
    ends = suspects.ends
    while ends.count[vertex]:
        end = ends.pool[ends.start[vertex]]
        other = suspects.vertex[end ^ 1]
        floor = suspects.floors.key[end >> 1]
        drop_suspect(suspects, end >> 1)
        if other != substitute:
            add_suspect(suspects, substitute, other, floor, 0)
