"""The store of the proofs' entries, listed by source and by edge."""

import numpy as np

from ..jit import Int32s, kernel
from ..jit.lists import NONE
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
def _longer32(array: Int32s, length: int) -> Int32s:
    longer = np.empty(length, np.int32)
    for i in range(len(array)):
        longer[i] = array[i]
    return longer


@kernel
def _more_entries(proofs: Proofs) -> None:
    """Lengthen the arrays generously. The new part is not written, so it takes no memory until it is used."""
    length = 2 * proofs.used + len(proofs.first_on_edge)
    proofs.edge = _longer32(proofs.edge, length)
    proofs.source = _longer32(proofs.source, length)
    proofs.next_of_source = _longer32(proofs.next_of_source, length)
    proofs.next_on_edge = _longer32(proofs.next_on_edge, length)
    proofs.previous_on_edge = _longer32(proofs.previous_on_edge, length)
    flow = np.empty(length, np.int64)
    for entry in range(proofs.used):
        flow[entry] = proofs.flow[entry]
    proofs.flow = flow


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
