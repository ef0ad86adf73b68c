"""A union-find forest over vertices. Each entry is the vertex's parent, and a root is its tree's lowest."""

from ..jit import Int32s, entry, kernel


@kernel
def find_root(forest: Int32s, vertex: int) -> int:
    """The root of the vertex's tree."""
    while forest[vertex] != vertex:
        forest[vertex] = forest[forest[vertex]]
        vertex = forest[vertex]
    return vertex


@kernel
def unite(forest: Int32s, u: int, v: int) -> None:
    """Join the trees of two vertices."""
    if forest[u] != forest[v]:
        u = find_root(forest, u)
        v = find_root(forest, v)
        forest[max(u, v)] = min(u, v)


@entry
def number_trees(forest: Int32s) -> int:
    """Replace each vertex's entry by the number of its tree, and return how many trees there are."""
    trees = 0
    for vertex in range(len(forest)):
        if forest[vertex] == vertex:
            forest[vertex] = trees
            trees += 1
        else:
            forest[vertex] = forest[forest[vertex]]
    return trees
