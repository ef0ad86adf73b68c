"""Graphs of a regular shape, which suit cut algorithms worst. Each edge weighs 1."""

import numpy as np
from numpy.typing import ArrayLike

from core.model.table import EdgeTable


def _table(vertices: int, us: ArrayLike, vs: ArrayLike) -> EdgeTable:
    tails = np.asarray(us, np.int32)
    heads = np.asarray(vs, np.int32)
    return EdgeTable(
        [str(vertex) for vertex in range(vertices)], tails, heads, np.ones(len(tails), np.int64), 0
    )


def path(vertices: int) -> EdgeTable:
    return _table(vertices, np.arange(vertices - 1), np.arange(1, vertices))


def ring(vertices: int) -> EdgeTable:
    us = np.arange(vertices)
    return _table(vertices, us, np.roll(us, -1))


def ring_of_cliques(vertices: int) -> EdgeTable:
    """Cliques of five vertices, each tied to the next by one edge."""
    firsts = np.arange(0, vertices, 5)
    us, vs = ((firsts[:, None] + ends).ravel() for ends in np.triu_indices(5, 1))
    return _table(vertices, np.append(us, firsts), np.append(vs, (firsts + 6) % vertices))


def grid(side: int) -> EdgeTable:
    cells = np.arange(side * side).reshape(side, side)
    return _table(cells.size, np.append(cells[:-1], cells[:, :-1]), np.append(cells[1:], cells[:, 1:]))


def uniformly_random(vertices: int, edges: int) -> EdgeTable:
    return _table(vertices, *np.random.default_rng(0).integers(vertices, size=(2, edges)))


def regular(vertices: int, rings: int) -> EdgeTable:
    """So many rings through all vertices, each in a random order."""
    orders = [np.random.default_rng(seed).permutation(vertices) for seed in range(rings)]
    return _table(vertices, np.concatenate(orders), np.concatenate([np.roll(order, 1) for order in orders]))
