"""Chooses, for the largest component, between local repairs and a solution from scratch."""

import numpy as np

from ...cuts.pair_flow import fit_flow
from ...graph.named import NamedGraph
from ...jit import Int64s
from ...jit.lists import INFINITY, NONE, List
from ..cactus.assembly import solve_component
from ..cactus.edits import remove_all_cuts
from ..cactus.sizes import small_side
from ..cactus.tree import CactusTree, add_single_node, clear_cactus, new_cactus
from ..circular_lists import items_of
from ..heap import IndexedHeap
from ..static.near_minimum_cuts import near_minimum_cuts
from .completion import CactusCompleter
from .components import Components, find_components, largest_component
from .kept_cactus import KeptCactus, collect_suspects, follow_write, reset_suspects
from .value import (
    RISEN,
    UNKNOWN,
    CutBounds,
    find_value,
    follow_components,
    follow_with_witness,
    start_tracking,
)

_FEW_NODES = 32  # a cactus this small is used up too soon to be worth solving for again
_MOST_LOWER_CACTI = 2
_NO_NUMBERS = np.empty(0, np.int64)


class LargestComponentCuts:
    """A graph's components, and the minimum cuts of the largest one. Weights are in units.

    Writes keep the base cactus, which has the value of the last static solution. If the cuts are read while
    the value is lower, a *lower cactus* is made for that value, and is kept in the same way from then on.
    """

    def __init__(self, named: NamedGraph) -> None:
        graph = named.graph
        self._named = named
        self.components = Components(by_size=IndexedHeap(by_name=True, names=graph.names), tracked=NONE)
        self._base = self._new_kept_cactus()
        self._bounds = CutBounds(graph=graph, components=self.components, base=self._base)
        self.flow = self._bounds.flow
        self.solves = 0
        self._lower: list[KeptCactus] = []  # the one read last comes last
        self._completer: CactusCompleter | None = None
        self._component_count = UNKNOWN
        self._value = UNKNOWN
        self._solved_nodes = 0  # in the base cactus when it was made

    @property
    def flows(self) -> int:
        """How many local flows there have been."""
        return self._bounds.flows

    def forget(self) -> None:
        """Take note of a write without following it. The next read starts from scratch."""
        self._component_count = UNKNOWN
        self._value = UNKNOWN

    def follow(self) -> int:
        """Follow the write that the graph has just taken, and return the number of components."""
        self._value = UNKNOWN
        if self._component_count != UNKNOWN:
            self._component_count = follow_components(self._bounds)
        if self._component_count == UNKNOWN:
            fit_flow(self._named.graph, self.flow)  # now, so that no small write has to
            return self.component_count()
        if not follow_write(self._base):
            self.components.tracked = NONE
        elif self._bounds.witness_weight != INFINITY:
            follow_with_witness(self._bounds)
        if self._lower:
            self._lower = [kept for kept in self._lower if follow_write(kept)]
        return self._component_count

    def component_count(self) -> int:
        """The number of components. Call this before reading `components`."""
        if self._component_count == UNKNOWN:
            self._component_count = find_components(self._named.graph, self.components)
        return self._component_count

    def members(self, label: int) -> Int64s:
        """A component's vertices, by number."""
        if self._component_count == 1:
            return self._named.vertices()
        return np.sort(items_of(self.components.vertices, np.array([label]), INFINITY))

    def value(self) -> int:
        """The minimum cut, or NONE below two vertices. The components must be current."""
        if self._value == UNKNOWN:
            self._value = self._find_value(False)
        return self._value

    def any_side(self) -> Int64s:
        """The smaller side of a minimum cut that is quick to find. There must be a cut."""
        value = self._value = self._find_value(True)
        label = self.components.tracked
        if self._bounds.witness_weight != value:
            return small_side(self._base.cactus, self.components.vertices.first[label])
        side = items_of(self._bounds.witness, np.zeros(1, np.int64), INFINITY)
        if 2 * len(side) <= self._base.cactus.vertex_count:
            return side
        members = self.members(label)
        return members[self._bounds.witness.owner[members] == NONE]

    def cactus(self) -> CactusTree:
        """All minimum cuts. There must be one. The tree is valid until the next write."""
        value = self.value()
        kept = self._base if value == self._base.cactus.value else self._lower_cactus(value)
        if kept.suspects.floors.size or kept.has_gaps:
            self._completer = self._completer or CactusCompleter(self._bounds)
            if not self._completer.complete(kept):
                self._solve(kept, self.components.tracked)
        return kept.cactus

    def _new_kept_cactus(self) -> KeptCactus:
        graph = self._named.graph
        return KeptCactus(graph=graph, components=self.components, cactus=new_cactus(graph.names))

    def _find_value(self, with_side: bool) -> int:
        value = find_value(self._bounds, with_side)
        if value >= NONE:
            return value
        label = largest_component(self.components)
        self._lower = []
        if value == RISEN and self._solved_nodes <= _FEW_NODES:
            self._cover_near_minimum_cuts(label)
            value = find_value(self._bounds, with_side)
            if value >= NONE:
                return value
        self._solve(self._base, label)
        return self._base.cactus.value

    def _solve(self, kept: KeptCactus, label: int) -> None:
        """Fill a cactus from scratch."""
        self.solves += 1
        work = solve_component(self._named.graph, self.members(label), kept.cactus)
        reset_suspects(kept, _NO_NUMBERS, _NO_NUMBERS, _NO_NUMBERS)
        if kept is self._base:
            self._solved_nodes = kept.cactus.node_count
            start_tracking(self._bounds, label, work)

    def _cover_near_minimum_cuts(self, label: int) -> None:
        """Give the base cactus a value well above the minimum cut, with suspects in place of all cuts."""
        self.solves += 1
        members = self.members(label)
        found = near_minimum_cuts(self._named.graph, members)
        clear_cactus(self._base.cactus, len(self._named.graph.degree), found.limit)
        add_single_node(self._base.cactus, members)
        reset_suspects(self._base, found.us, found.vs, found.floors)
        self._solved_nodes = 1
        start_tracking(self._bounds, label, found.work)

    def _lower_cactus(self, value: int) -> KeptCactus:
        """The kept cactus for a value below the base's. A new one starts from the base's suspects."""
        label = self.components.tracked
        kept = next((kept for kept in self._lower if kept.cactus.value == value), None)
        if kept is None and len(self._lower) == _MOST_LOWER_CACTI:
            kept = self._lower[0]
        if kept is None:
            kept = self._new_kept_cactus()
            clear_cactus(kept.cactus, len(self._named.graph.degree), NONE)
            add_single_node(kept.cactus, self.members(label))
        else:
            self._lower.remove(kept)
        self._lower.append(kept)
        if kept.cactus.value != value or kept.has_gaps:
            remove_all_cuts(kept.cactus, self.components.vertices.first[label], value)
            rows = List()
            collect_suspects(self._base, value, rows)
            reset_suspects(kept, *rows.array().reshape(-1, 3).T.copy())
        return kept
