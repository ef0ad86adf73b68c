"""The cuts that bound one component's minimum cut from above, kept true under updates.

They are the cactus of the last static solution, as a tree of nested cuts, and one lighter cut that a
flow has found since: the witness. A lighter edge spoils neither. A heavier one spoils the cuts it crosses.
"""

from ..jit import Int32s, Int64s, Struct, kernel
from ..jit.lists import INFINITY, List, grown32, grown64


class KnownCuts(Struct):
    """Each edge of the tree is a cut that weighs at most `base`. A parent's number exceeds its child's."""

    base: int
    epoch: int
    covered: Int64s  # per vertex: `epoch` while it is in the component
    size: int  # vertices covered
    node: Int32s  # per vertex
    parent: Int32s  # per node
    merged_into: Int32s  # per node: a union-find forest over contracted tree edges
    population: Int32s  # per node that is its own root in that forest
    inhabited: int  # nodes that hold a vertex: with two of them, a cut is left

    witness_weight: int  # INFINITY without a witness
    witness_stamp: int
    witness_mark: Int64s  # per vertex: `witness_stamp` on one side
    witness_size: int


@kernel
def fit_known(known: KnownCuts, length: int) -> None:
    if len(known.node) < length:
        known.covered = grown64(known.covered, length, 0)
        known.node = grown32(known.node, length, 0)
        known.witness_mark = grown64(known.witness_mark, length, 0)


@kernel
def covers(known: KnownCuts, vertex: int) -> bool:
    return known.covered[vertex] == known.epoch


@kernel
def find_root(forest: Int32s, item: int) -> int:
    while forest[item] != item:
        forest[item] = forest[forest[item]]
        item = forest[item]
    return item


@kernel
def lightest_known(known: KnownCuts) -> int:
    """At least the weight of a known cut, or INFINITY if none is left."""
    if not 0 < known.witness_size < known.size:
        known.witness_weight = INFINITY
    return min(known.witness_weight, known.base if known.inhabited > 1 else INFINITY)


@kernel
def set_witness(known: KnownCuts, side: List, weight: int) -> None:
    known.witness_stamp += 1
    for i in range(side.size):
        known.witness_mark[side.items[i]] = known.witness_stamp
    known.witness_weight = weight
    known.witness_size = side.size


@kernel
def strengthen(known: KnownCuts, u: int, v: int) -> None:
    """Forget the cuts that separate u and v: contract the path between their nodes."""
    if (known.witness_mark[u] == known.witness_stamp) != (known.witness_mark[v] == known.witness_stamp):
        known.witness_weight = INFINITY
    first, second = find_root(known.merged_into, known.node[u]), find_root(known.merged_into, known.node[v])
    while first != second:
        lower = min(first, second)
        second = max(first, second)
        first = find_root(known.merged_into, known.parent[lower])
        known.merged_into[lower] = first
        if known.population[lower] and known.population[first]:
            known.inhabited -= 1
        known.population[first] += known.population[lower]


@kernel
def count_vertex(known: KnownCuts, vertex: int, change: int) -> None:
    """Cover a vertex whose node and mark are set (`change` 1), or uncover one (-1)."""
    node = find_root(known.merged_into, known.node[vertex])
    if known.population[node] == 0 or known.population[node] + change == 0:
        known.inhabited += change
    known.population[node] += change
    known.size += change
    known.covered[vertex] = known.epoch if change > 0 else 0
    if known.witness_mark[vertex] == known.witness_stamp:
        known.witness_size += change


@kernel
def cover_beside(known: KnownCuts, vertex: int, neighbour: int) -> None:
    """Put a newcomer on its neighbour's side of every cut."""
    known.node[vertex] = known.node[neighbour]
    known.witness_mark[vertex] = known.witness_mark[neighbour]
    count_vertex(known, vertex, 1)
