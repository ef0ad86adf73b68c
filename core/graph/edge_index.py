"""Finds an edge by its ends in constant time: open addressing with linear probing."""

from ..jit import Int32s, Int64s, Struct, kernel
from ..jit.lists import NONE, grown32, scramble


class EdgeIndex(Struct):
    """`cells` has a power of two of cells, at most half of them holding an edge."""

    cells: Int32s


@kernel
def _home(index: EdgeIndex, u: int, v: int) -> int:
    """The cell at which the search for the edge u-v starts."""
    return scramble(scramble(min(u, v)) + int(max(u, v))) & (len(index.cells) - 1)


@kernel
def find_cell(index: EdgeIndex, head: Int32s, u: int, v: int) -> int:
    """The cell that holds the edge u-v, or the empty one where it belongs."""
    cell = _home(index, u, v)
    while index.cells[cell] != NONE:
        edge = index.cells[cell]
        a, b = head[2 * edge], head[2 * edge + 1]
        if (a == u and b == v) or (a == v and b == u):
            break
        cell = (cell + 1) & (len(index.cells) - 1)
    return cell


@kernel
def fit_index(index: EdgeIndex, head: Int32s, weight: Int64s, edges: int) -> None:
    """Make room for so many edges. If the cells must grow, each edge with a weight is placed anew."""
    size = max(len(index.cells), 16)
    while size < 2 * edges:
        size *= 2
    if size == len(index.cells):
        return
    index.cells = grown32(index.cells[:0], size, NONE)
    for edge in range(len(weight)):
        if weight[edge]:
            cell = _home(index, head[2 * edge], head[2 * edge + 1])
            while index.cells[cell] != NONE:
                cell = (cell + 1) & (size - 1)
            index.cells[cell] = edge


@kernel
def clear_cell(index: EdgeIndex, head: Int32s, cell: int) -> None:
    """Empty `cell`, and shift back the edges that probed past it."""
    mask = len(index.cells) - 1
    probe = (cell + 1) & mask
    while index.cells[probe] != NONE:
        edge = index.cells[probe]
        if (probe - _home(index, head[2 * edge], head[2 * edge + 1])) & mask >= (probe - cell) & mask:
            index.cells[cell] = edge
            cell = probe
        probe = (probe + 1) & mask
    index.cells[cell] = NONE
