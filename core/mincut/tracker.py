"""A graph's minimum cut: kept current through writes, and read as a cut, a cactus or a certificate."""

from collections.abc import Callable, Hashable
from typing import Any, Literal, TypeVar

import numpy as np

from ..cuts.boundary import arcs_leaving
from ..cuts.pair_flow import fit_flow
from ..errors import InvalidRequestError
from ..graph.named import NamedGraph
from ..jit import Int32s
from ..jit.lists import NONE
from ..model.values import Exact, Vertex, exact_text
from .cactus import Cactus
from .certificate import prove
from .components import Components, find_components, largest_component, members_of
from .dynamic import (
    UNKNOWN,
    WORN_OUT,
    Dynamic,
    add_suspects,
    follow_write,
    settle,
    settled_side,
    watch,
)
from .even_split import most_even_split
from .heap import Heap
from .near_minimum_cuts import survey
from .replies import CactusReply, MinCut, MinCutCertificate, cactus_nodes, describe_cactus
from .static import NestedCuts, solve

Result = TypeVar("Result")

_SEVERAL = -2  # in place of a component's label: the whole of a disconnected graph
_CACHED_READS = 16
_FEW_NODES = 32  # a cactus this small wears out too soon to be worth solving for again


class MinCutTracker:
    """`mode` says what each write keeps current: the graph's cut, its largest component's, or nothing.

    A reply is shared by all equal reads until the next write, so callers must not change it.
    """

    def __init__(self, named: NamedGraph, mode: bool | Literal["largest"]) -> None:
        self._named = named
        self._mode = mode
        self._state = Dynamic(graph=named.graph)
        self._component_count = UNKNOWN
        self._units = UNKNOWN  # the largest component's value
        self._reads: dict[Hashable, Any] = {}
        self._solves = 0

    def update(self) -> None:
        """Catch up with the write that the graph has just taken."""
        self._reads.clear()
        self._units = UNKNOWN
        if not self._mode:
            self._component_count = UNKNOWN
            return
        if self._component_count != UNKNOWN:
            self._component_count = follow_write(self._state)
        if self._count_components() == 1 or self._mode == "largest":
            self._largest_units()

    def value(self) -> Exact | None:
        if self._count_components() > 1 and self._mode != "largest":
            return 0
        units = self._largest_units()
        return None if units == NONE else self._named.weight_of(units)

    def min_cut(self, balanced: bool = False, within: Vertex | None = None, largest: bool = False) -> MinCut:
        return self._cached(self._min_cut, self._choose(within, largest), balanced)

    def cactus(self, within: Vertex | None = None, largest: bool = False) -> CactusReply:
        return self._cached(self._cactus_reply, self._choose(within, largest))

    def certificate(self, within: Vertex | None = None, largest: bool = False) -> MinCutCertificate:
        return self._cached(self._certificate, self._choose(within, largest), largest or within is not None)

    def stats(self) -> dict[str, int]:
        return {"min_cut_flows": self._state.flows, "min_cut_solves": self._solves}

    def _count_components(self) -> int:
        if self._component_count == UNKNOWN:
            graph = self._named.graph
            parts = Components(ranking=Heap(by_name=True, names=graph.names), watched=NONE)
            find_components(graph, parts)
            if self._mode:
                fit_flow(graph, self._state.flow)  # here, so that no small write pays for it
            self._state.parts = parts
            self._component_count = parts.ranking.size
        return self._component_count

    def _largest_units(self) -> int:
        if self._units == UNKNOWN:
            units = settle(self._state)
            self._units = units if units >= NONE else self._start_afresh(units == WORN_OUT)
        return self._units

    def _start_afresh(self, worn_out: bool) -> int:
        state = self._state
        label = largest_component(self._state.parts)
        if worn_out and len(state.known.parent) <= _FEW_NODES:
            self._solves += 1
            members = self._members(label)
            found = survey(state.graph, members)
            watch(state, members, np.zeros_like(members), np.zeros(1, np.int32), found.base, found.work)
            add_suspects(state, found.us, found.vs, found.floors)
            return settle(state)
        cuts = self._cached(self._solve, label)
        watch(state, cuts.members, cuts.nodes, cuts.parent, cuts.value, cuts.work)
        return cuts.value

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
        count = self._count_components()
        if within is not None:
            return int(self._state.parts.label[self._named.find(within)])
        return largest_component(self._state.parts) if largest or count < 2 else _SEVERAL

    def _members(self, label: int) -> Int32s:
        if label == _SEVERAL or self._component_count < 2:
            return self._named.vertices().astype(np.int32)
        return np.sort(members_of(self._state.parts, label))

    def _solve(self, label: int) -> NestedCuts:
        self._solves += 1
        return solve(self._named.graph, self._members(label))

    def _cactus(self, label: int) -> Cactus:
        return Cactus(self._cached(self._solve, label))

    def _split_components(self, members: Int32s, balanced: bool) -> Int32s:
        parts = self._state.parts
        labels = parts.ranking.items[: parts.ranking.size]
        sizes = parts.size[labels].astype(np.int64)
        chosen = labels[most_even_split(sizes) if balanced else sizes.argmin()]
        return members[np.isin(parts.label[members], chosen)]

    def _cut(self, label: int, balanced: bool) -> tuple[int, Int32s]:
        """The value, or NONE, and the smaller side of a minimum cut."""
        members = self._members(label)
        if len(members) < 2:
            return NONE, members[:0]
        if label == _SEVERAL:
            return 0, self._split_components(members, balanced)
        if not balanced and label == largest_component(self._state.parts):
            units = self._largest_units()
            inside = settled_side(self._state.known, members) != 0
        else:
            cuts = self._cached(self._solve, label)
            units = cuts.value
            inside = self._cached(self._cactus, label).most_balanced() if balanced else cuts.nodes == 0
        return units, members[inside if 2 * inside.sum() <= len(members) else ~inside]

    def _min_cut(self, label: int, balanced: bool) -> MinCut:
        named = self._named
        units, side = self._cut(label, balanced)
        return MinCut(
            value=None if units == NONE else named.weight_of(units),
            side=named.names_of(side),
            cut_edges=named.weighted_edges(arcs_leaving(named.graph, side)),
            components=self._component_count,
        )

    def _cactus_reply(self, label: int) -> CactusReply:
        members = self._members(label)
        if label != _SEVERAL and len(members) > 1:
            cactus = self._cached(self._cactus, label)
            return describe_cactus(self._named, self._cached(self._solve, label), cactus)
        labels, ids = np.unique(self._state.parts.label[members], return_inverse=True)
        nodes = cactus_nodes(self._named, members, ids, len(labels))
        value, cut_count = (0, None) if label == _SEVERAL else (None, 0)
        return CactusReply(value=value, cut_count=cut_count, nodes=nodes, edges=[], cycles=[])

    def _certificate(self, label: int, name_component: bool) -> MinCutCertificate:
        named = self._named
        members = self._members(label)
        units, side = self._cut(label, False)
        root, steps = prove(named, members, units) if units > 0 else (None, [])
        value = None if units == NONE else exact_text(named.weight_of(units))
        certificate = MinCutCertificate(value=value, side=named.names_of(side), root=root, steps=steps)
        if name_component:
            certificate["component"] = named.names_of(members)
        return certificate
