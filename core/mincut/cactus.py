"""The cactus of all minimum cuts (Dinitz, Karzanov and Lomonosov), from a maximal nested family of them.

An empty node with two children is a triangle: its children and its outside are tied to each other by half
the minimum cut each. A cycle of the cactus appears as a group of triangles, and one pass finds the groups.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..jit.lists import NONE
from .static import NestedCuts


class Cactus:
    """`nodes`, `edges` and `cycles` name nodes of the nested family. A cycle starts at its top."""

    def __init__(self, cuts: NestedCuts) -> None:
        self._cuts = cuts
        self._parent: list[int] = cuts.parent[:-1].tolist()
        count = len(cuts.parent)
        self._children: list[list[int]] = [[] for _ in range(count)]
        for node, parent in enumerate(self._parent):
            self._children[parent].append(node)
        population = np.bincount(cuts.nodes, minlength=count).tolist()
        self._is_triangle = [
            not own and len(below) == 2 for own, below in zip(population, self._children, strict=True)
        ]
        self._vertices_below = self._add_up(population)
        self._nodes_below = self._add_up([1] * count)
        self._rank = self._preorder()
        self._hinge = self._find_hinges()
        self.nodes = [count - 1]
        self.edges: list[tuple[int, int]] = []
        self.cycles: list[list[int]] = []
        self._assemble()

    def _add_up(self, own: list[int]) -> list[int]:
        totals = own.copy()
        for node, parent in enumerate(self._parent):
            totals[parent] += totals[node]
        return totals

    def _preorder(self) -> list[int]:
        rank = [0] * len(self._children)
        for node in reversed(range(len(rank))):
            free = rank[node] + 1
            for child in self._children[node]:
                rank[child] = free
                free += self._nodes_below[child]
        return rank

    def _neighbour_ranks(self) -> tuple[list[int], list[int]]:
        """Per node: the lowest and highest rank that an edge from in or below it leads to."""
        rank = np.array(self._rank)
        links = self._cuts.links
        lowest = rank.copy()
        highest = rank.copy()
        tails = links.ravel()
        head_ranks = rank[links[:, ::-1].ravel()]
        np.minimum.at(lowest, tails, head_ranks)
        np.maximum.at(highest, tails, head_ranks)
        low, high = lowest.tolist(), highest.tolist()
        for node, parent in enumerate(self._parent):
            low[parent], high[parent] = min(low[parent], low[node]), max(high[parent], high[node])
        return low, high

    def _find_hinges(self) -> list[int]:
        """Per triangle in the same cycle as its parent: the child next to the triangle's sibling.

        That child has no edge out of the parent, so with the sibling it forms a crossing minimum cut.
        """
        low, high = self._neighbour_ranks()
        hinge = [NONE] * len(low)
        for node, parent in enumerate(self._parent):
            if self._is_triangle[node] and self._is_triangle[parent]:
                start = self._rank[parent]
                for child in self._children[node]:
                    if start <= low[child] and high[child] < start + self._nodes_below[parent]:
                        hinge[node] = child
        return hinge

    def _unfold(self, triangle: int) -> Iterator[int]:
        """The nodes below the top of a cycle, in its order."""
        left, right = self._children[triangle]
        pending = [(right, False), (left, True)]
        while pending:
            node, sibling_follows = pending.pop()
            if self._hinge[node] == NONE:
                yield node
                continue
            left, right = self._children[node]
            if (right == self._hinge[node]) != sibling_follows:
                left, right = right, left
            pending += (right, False), (left, True)

    def _assemble(self) -> None:
        for node in self.nodes:  # which grows
            # Only where two cycles meet does a triangle become a node.
            for child in [node] if self._is_triangle[node] else self._children[node]:
                if self._is_triangle[child]:
                    self.cycles.append([node, *self._unfold(child)])
                    self.nodes += self.cycles[-1][1:]
                else:
                    self.edges.append((node, child))
                    self.nodes.append(child)

    def cut_count(self) -> int:
        """The nested cuts, and in each cycle the chords that its triangles leave out."""
        return len(self._parent) + sum((len(cycle) - 2) * (len(cycle) - 3) // 2 for cycle in self.cycles)

    def _runs(self) -> Iterator[tuple[int, list[int], int, int]]:
        """Candidates for the most balanced cut: its size, and the slice of a row of nodes that it holds."""
        total = len(self._cuts.members)
        for _, child in self.edges:
            yield self._vertices_below[child], [child], 0, 1
        for cycle in self.cycles:
            start = 1
            size = 0
            for stop, node in enumerate(cycle[1:], 2):
                size += self._vertices_below[node]
                yield size, cycle, start, stop
                while 2 * size > total:
                    size -= self._vertices_below[cycle[start]]
                    start += 1
                    yield size, cycle, start, stop

    def most_balanced(self) -> NDArray[np.bool_]:
        """Which members are on one side of the most balanced minimum cut."""
        total = len(self._cuts.members)
        _, row, start, stop = min(self._runs(), key=lambda run: abs(total - 2 * run[0]))
        chosen = np.zeros(len(self._rank), np.bool_)
        for node in row[start:stop]:
            chosen[self._rank[node] : self._rank[node] + self._nodes_below[node]] = True
        return chosen[np.array(self._rank)[self._cuts.nodes]]
