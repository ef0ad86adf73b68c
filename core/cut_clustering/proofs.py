"""The store of the proofs' entries, listed by source and by edge."""

from ..jit import kernel
from ..jit.lists import NONE, grown32, grown64, with_headroom
from .state import Proofs


@kernel
def clear_proofs(proofs: Proofs) -> None:
    for vertex in range(len(proofs.length)):
        proofs.first_of_source[vertex] = NONE
        proofs.length[vertex] = 0
        proofs.repairs_left[vertex] = 0
    for edge in range(len(proofs.first_on_edge)):
        proofs.first_on_edge[edge] = NONE
    proofs.used = 0
    proofs.free = NONE


@kernel
def _more_entries(proofs: Proofs) -> None:
    length = with_headroom(proofs.used) + len(proofs.length) // 2
    proofs.edge = grown32(proofs.edge, length, NONE)
    proofs.source = grown32(proofs.source, length, NONE)
    proofs.flow = grown64(proofs.flow, length, 0)
    proofs.next_of_source = grown32(proofs.next_of_source, length, NONE)
    proofs.next_on_edge = grown32(proofs.next_on_edge, length, NONE)
    proofs.previous_on_edge = grown32(proofs.previous_on_edge, length, NONE)


@kernel
def add_entry(proofs: Proofs, source: int, edge: int, flow: int) -> None:
    """Record that the proof of `source` sends `flow` along the even arc of `edge`."""
    entry = proofs.free
    if entry != NONE:
        proofs.free = proofs.next_of_source[entry]
    else:
        entry = proofs.used
        if entry == len(proofs.edge):
            _more_entries(proofs)
        proofs.used += 1
    proofs.edge[entry] = edge
    proofs.source[entry] = source
    proofs.flow[entry] = flow
    proofs.next_of_source[entry] = proofs.first_of_source[source]
    proofs.first_of_source[source] = entry
    proofs.length[source] += 1
    proofs.repairs_left[source] -= 1
    following = proofs.first_on_edge[edge]
    proofs.next_on_edge[entry] = following
    proofs.previous_on_edge[entry] = NONE
    proofs.first_on_edge[edge] = entry
    if following != NONE:
        proofs.previous_on_edge[following] = entry


@kernel
def void_entry(proofs: Proofs, entry: int) -> None:
    """Take an entry off its edge. It stays in its source's list until the proof is dropped."""
    before = proofs.previous_on_edge[entry]
    after = proofs.next_on_edge[entry]
    if before == NONE:
        proofs.first_on_edge[proofs.edge[entry]] = after
    else:
        proofs.next_on_edge[before] = after
    if after != NONE:
        proofs.previous_on_edge[after] = before
    proofs.edge[entry] = NONE


@kernel
def void_edge(proofs: Proofs, edge: int) -> None:
    """Void all entries on an edge that no longer runs between two clusters."""
    entry = proofs.first_on_edge[edge]
    while entry != NONE:
        proofs.edge[entry] = NONE
        entry = proofs.next_on_edge[entry]
    proofs.first_on_edge[edge] = NONE


@kernel
def drop_proof(proofs: Proofs, source: int) -> None:
    """Free all entries of the source's proof."""
    entry = proofs.first_of_source[source]
    while entry != NONE:
        if proofs.edge[entry] != NONE:
            void_entry(proofs, entry)
        following = proofs.next_of_source[entry]
        proofs.next_of_source[entry] = proofs.free
        proofs.free = entry
        entry = following
    proofs.first_of_source[source] = NONE
    proofs.length[source] = 0
    proofs.repairs_left[source] = 0
