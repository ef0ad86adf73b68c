"""Finds all minimum cuts from scratch: it contracts safe edges, then looks for nested cuts in the rest."""

from ...jit.lists import INFINITY
from ...model.progress import Progress, go_on
from ..heap import IndexedHeap
from .compact_graph import CompactGraph, link_arcs
from .contraction import contract_safe_edges
from .nested_cuts import NestedCuts, begin_nested_cuts, find_nested_cuts
from .sink_flow import SinkFlow, prepare_flow, random_order

_FEW_EDGES = 500  # with no more, flows find the cuts in less time than contraction takes to start


class StaticSolver:
    """Fill `compact` and call `solve`, which leaves its result in `cuts`. A solver may be used again."""

    def __init__(self) -> None:
        self.compact = CompactGraph()
        self.cuts = NestedCuts()
        self.flow = SinkFlow()
        self._heap = IndexedHeap()

    def solve(self, value: int = INFINITY, progress: Progress = go_on) -> int:
        """Return the minimum cut of `compact`, which must be connected and have two or more vertices.

        Each cut is named by its side without vertex 0. Give the `value` if it is known: it saves work.
        """
        compact = self.compact
        bound = value
        while True:
            if value == INFINITY or compact.edge_count > _FEW_EDGES:
                bound = contract_safe_edges(compact, self.flow, self._heap, bound, minimum_only=True)
            prepare_flow(compact, self.flow)
            order = random_order(compact)
            begin_nested_cuts(compact, self.flow, self.cuts)
            while self.cuts.sources_left:
                progress(self.flow.work)
                bound = find_nested_cuts(compact, self.flow, self.cuts, order, bound)
            if not self.cuts.must_restart:
                return bound
            compact.head = self.cuts.original_head
            link_arcs(compact)
