"""A graph's minimum cut: kept current through writes, and read as cuts, a cactus or a certificate."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, TypeVar

import numpy as np

from ..cuts.boundary import arcs_leaving
from ..cuts.st_cut import StCut, st_cut
from ..errors import InvalidRequestError
from ..graph.named import NamedGraph
from ..jit import Int64s
from ..jit.lists import NONE
from ..model.progress import Progress, go_on
from ..model.values import Exact, Vertex, exact_text
from .cactus.assembly import solve_component
from .cactus.drawing import describe_cactus
from .cactus.ranking import rank_cuts
from .cactus.sides import balanced_side, describe_sides
from .cactus.sizes import count_cuts_and_nodes, small_side, update_sizes
from .cactus.tree import CactusTree, new_cactus
from .certificate import prove
from .disconnected import component_nodes, rank_components, split_components
from .dynamic.components import UNKNOWN, largest_component
from .dynamic.largest_cut import LargestComponentCuts
from .replies import CactusNode, CactusReply, MinCut, MinCutCertificate, RankedCuts

Result = TypeVar("Result")

_SEVERAL = -2  # in place of a component's label: the whole of a disconnected graph
_CACHED_READS = 16


class MinCutTracker:
    """The minimum cuts of one graph, for one thread at a time.

    `mode` says what each write keeps current: the graph's value, its largest component's, or nothing.

    A read is about the whole graph, the component of the vertex `within`, or the `largest` component. It
    raises `UnknownVertexError` if there is no such vertex, and `InvalidRequestError` if it is given both.
    Equal reads share one reply until the next write, so callers must not change it.
    """

    def __init__(self, named: NamedGraph, mode: bool | Literal["largest"]) -> None:
        self.named = named
        self._mode = mode
        self._is_of_largest = mode == "largest"
        self._largest = LargestComponentCuts(named, bool(mode))
        self.flow = self._largest.flow  # scratch space for any read
        self._reads: dict[Hashable, Any] = {}
        self._other: CactusTree | None = None  # of the smaller component that was read last
        self._other_label = NONE  # that component, until the next write
        self._other_solves = 0
        self._units = UNKNOWN  # what `value` gives, in units
        self._weight: Exact | None = None

    def update(self) -> None:
        """Catch up with the write that the graph has just taken."""
        self._reads.clear()
        self._other_label = NONE
        if not self._mode:
            self._largest.forget()
            self._units = UNKNOWN
        elif (units := self._largest.follow(self._is_of_largest)) != self._units:
            self._units = units
            self._weight = self._weight_of(units)

    @contextmanager
    def reporting_to(self, progress: Progress) -> Iterator[None]:
        """Within this block, a read that solves from scratch calls `progress`, which may raise to stop it."""

        def report(steps: int) -> None:
            try:
                progress(steps)
            except BaseException:
                self._largest.forget()  # the read may have left a cactus half made
                self._reads.clear()
                self._other_label = NONE
                raise

        self._largest.progress = report
        try:
            yield
        finally:
            self._largest.progress = go_on

    def value(self) -> Exact | None:
        """The graph's minimum cut or, in the mode "largest", that component's. None below two vertices."""
        if self._units == UNKNOWN:
            is_apart = self.component_count() > 1 and not self._is_of_largest
            self._units = 0 if is_apart else self._largest.value()
            self._weight = self._weight_of(self._units)
        return self._weight

    def component_count(self) -> int:
        """How many connected components the graph has."""
        return self._largest.component_count()

    def min_cut(self, balanced: bool = False, within: Vertex | None = None, largest: bool = False) -> MinCut:
        """One minimum cut. If `balanced`, it is one whose smaller side is largest."""
        return self._cached(self._min_cut, self._choose(within, largest), balanced)

    def min_cuts(
        self, limit: int = 100, offset: int = 0, within: Vertex | None = None, largest: bool = False
    ) -> RankedCuts:
        """A page of the minimum cuts, by the size of their smaller side.

        The order depends on the graph alone. A disconnected graph lists each component but the largest.
        """
        return self._cached(self._min_cuts, self._choose(within, largest), limit, offset)

    def cactus(self, within: Vertex | None = None, largest: bool = False) -> CactusReply:
        """All minimum cuts."""
        return self._cached(self._cactus_reply, self._choose(within, largest))

    def largest_cactus(self) -> CactusTree | None:
        """The largest component's cactus, until the next write. None if it has fewer than two vertices."""
        label = self._choose(None, True)
        return self._cactus_of(label) if self._has_cactus(label) else None

    def certificate_job(
        self, within: Vertex | None = None, largest: bool = False
    ) -> Callable[[Progress], MinCutCertificate]:
        """Copy the graph, and return a job that proves the minimum cut's value. Any thread may run it."""
        label = self._choose(within, largest)
        units, side = self._cut(label, False)
        members = side[:0] if label < 0 else self._largest.members(label)
        named = self.named.frozen_copy()

        def job(progress: Progress) -> MinCutCertificate:
            root, steps = prove(named, members, units, progress) if units > 0 else (None, [])
            value = None if units == NONE else exact_text(named.weight_of(units))
            certificate = MinCutCertificate(value=value, side=named.names_of(side), root=root, steps=steps)
            if largest or within is not None:
                certificate["component"] = named.names_of(members)
            return certificate

        return job

    def cut(self, source: Vertex, target: Vertex) -> StCut:
        """The lightest cut between two vertices. See `st_cut`."""
        return st_cut(self.named, self.flow, source, target)

    def stats(self) -> dict[str, int]:
        """The local flows and the solutions from scratch so far."""
        solves = self._largest.solves + self._other_solves
        return {"min_cut_flows": self._largest.flows, "min_cut_solves": solves}

    def _cached(self, compute: Callable[..., Result], *arguments: Hashable) -> Result:
        key = (compute.__name__, *arguments)
        if key not in self._reads:
            result = compute(*arguments)
            if len(self._reads) >= _CACHED_READS:
                del self._reads[next(iter(self._reads))]
            self._reads[key] = result
        return self._reads[key]

    def _choose(self, within: Vertex | None, largest: bool) -> int:
        """The label of the component that a read is about, _SEVERAL, or NONE in an empty graph."""
        if within is not None and largest:
            raise InvalidRequestError("`within` and `largest` each choose a component: give one of them")
        count = self._largest.component_count()
        if within is not None:
            return int(self._largest.components.vertices.owner[self.named.find(within)])
        return largest_component(self._largest.components) if largest or count < 2 else _SEVERAL

    def _weight_of(self, units: int) -> Exact | None:
        return None if units == NONE else self.named.weight_of(units)

    def _has_cactus(self, label: int) -> bool:
        return label >= 0 and self._largest.components.vertices.size[label] > 1

    def _cactus_of(self, label: int) -> CactusTree:
        """The kept cactus of the largest component, or that of another one, from scratch."""
        if label == largest_component(self._largest.components):
            return self._largest.cactus()
        self._other = self._other or new_cactus(self.named.graph.names)
        if label != self._other_label:
            self._other_solves += 1
            solve_component(
                self.named.graph, self._largest.members(label), self._other, self._largest.progress
            )
            self._other_label = label
        return self._other

    def _cut(self, label: int, balanced: bool) -> tuple[int, Int64s]:
        """The value, or NONE, and the smaller side of a minimum cut, by number."""
        components = self._largest.components
        if label == _SEVERAL:
            return 0, np.sort(split_components(components, balanced))
        if not self._has_cactus(label):
            return NONE, np.empty(0, np.int64)
        if not balanced and label == largest_component(components):
            side = self._largest.any_side()
            return self._largest.value(), np.sort(side)
        cactus = self._cactus_of(label)
        side = (
            balanced_side(self.named, cactus)
            if balanced
            else small_side(cactus, components.vertices.first[label])
        )
        return cactus.value, np.sort(side)

    def _min_cut(self, label: int, balanced: bool) -> MinCut:
        named = self.named
        units, side = self._cut(label, balanced)
        return MinCut(
            value=self._weight_of(units),
            side=named.names_of(side),
            cut_edges=named.weighted_edges(arcs_leaving(named.graph, self.flow, side)) if units > 0 else [],
            components=self.component_count(),
        )

    def _min_cuts(self, label: int, limit: int, offset: int) -> RankedCuts:
        page = RankedCuts(value=None, cut_count=0, cuts=[], next=None)
        count = 0
        if label == _SEVERAL:
            count = self.component_count() - 1
            page.update({"value": 0, "cut_count": None})
            if offset < count:
                page["cuts"] = rank_components(
                    self.named, self._largest.components, offset, min(offset + limit, count)
                )
        elif self._has_cactus(label):
            cactus = self._cactus_of(label)
            update_sizes(cactus)
            count = count_cuts_and_nodes(cactus)[0]
            page.update({"value": self._weight_of(cactus.value), "cut_count": count})
            if offset < count:
                sides = rank_cuts(self.named, cactus, offset, min(offset + limit, count))
                page["cuts"] = describe_sides(self.named, self.flow, cactus, sides)
        if offset + limit < count:
            page["next"] = offset + limit
        return page

    def _cactus_reply(self, label: int) -> CactusReply:
        if self._has_cactus(label):
            return describe_cactus(self.named, self._cactus_of(label))
        if label == _SEVERAL:
            nodes = component_nodes(self.named, self._largest.components)
            return CactusReply(value=0, cut_count=None, nodes=nodes, edges=[], cycles=[])
        nodes = []
        if label != NONE:
            nodes = [CactusNode(id=0, vertices=self.named.names_of(self._largest.members(label)))]
        return CactusReply(value=None, cut_count=0, nodes=nodes, edges=[], cycles=[])
