"""Chooses, for the largest component, between local repairs and a solution from scratch."""

from functools import cached_property

import numpy as np

from ...cuts.pair_flow import PairFlow, fit_flow
from ...graph.named import NamedGraph
from ...jit import Int64s
from ...jit.lists import INFINITY, NONE, List
from ...model.progress import Progress, go_on
from ..cactus.assembly import solve_component
from ..cactus.edits import remove_all_cuts
from ..cactus.sizes import small_side
from ..cactus.tree import CactusTree, add_single_node, clear_cactus, new_cactus
from ..circular_lists import items_of
from ..heap import IndexedHeap
from ..static.near_minimum_cuts import near_minimum_cuts
from .completion import CactusCompleter
from .components import UNKNOWN, Components, find_components, largest_component, update_components
from .kept_cactus import KeptCactus, collect_suspects, follow_write, reset_suspects
from .value import RISEN, CutBounds, find_value, start_tracking, update_bounds

_FEW_NODES = 32  # a cactus this small is used up too soon to be worth solving for again
_MOST_LOWER_CACTI = 2
_NO_NUMBERS = np.empty(0, np.int64)


class LargestComponentCuts:
    """A graph's components, and the minimum cuts of the largest one. Weights are in units.

    Writes keep the base cactus, which has the value of the last static solution. If the cuts are read while
    the value is lower, a *lower cactus* is made for that value, and is kept in the same way from then on.
    """

    def __init__(self, named: NamedGraph, follows_writes: bool) -> None:
        self._follows_writes = follows_writes
        self._named = named
        self._graph = named.graph
        self.flow = PairFlow()
        by_size = IndexedHeap(by_name=True, names=named.graph.names)
        self.components = Components(graph=named.graph, flow=self.flow, by_size=by_size, tracked=NONE)
        self.solves = 0
        self.progress: Progress = go_on  # of static solutions. If it raises, call `forget`.
        self._has_bounds = False
        self._lower: list[KeptCactus] = []  # the one read last comes last
        self._component_count = UNKNOWN
        self._value = UNKNOWN
        self._solved_nodes = 0  # in the base cactus when it was made

    # Made at first use, which never comes for many graphs.

    @cached_property
    def _bounds(self) -> CutBounds:
        self._has_bounds = True
        return CutBounds(graph=self._graph, components=self.components, base=self._base, flow=self.flow)

    @cached_property
    def _base(self) -> KeptCactus:
        return self._new_kept_cactus()

    @cached_property
    def _completer(self) -> CactusCompleter:
        return CactusCompleter(self._bounds)

    @property
    def flows(self) -> int:
        """How many local flows there have been."""
        return self._bounds.flows if self._has_bounds else 0

    def forget(self) -> None:
        """Take note of a write without following it. The next read starts from scratch."""
        self._component_count = UNKNOWN
        self._value = UNKNOWN

    def follow(self, needs_value: bool) -> int:
        """Follow the write that the graph has just taken.

        Return `value()` if the graph is connected or `needs_value` is set, and otherwise 0.
        """
        count = self._component_count
        value = UNKNOWN
        if count != UNKNOWN and self._has_bounds:
            count, value = update_bounds(self._bounds, needs_value)
        elif count != UNKNOWN:
            count = update_components(self.components, 0)
        if count == UNKNOWN:
            count = self._find_components()
        elif self._lower:
            self._lower = [kept for kept in self._lower if follow_write(kept)]
        self._component_count = count
        if count > 1 and not needs_value:
            self._value = UNKNOWN
            return 0
        self._value = value if value >= NONE else self._start_afresh(value == RISEN)
        return self._value

    def component_count(self) -> int:
        """The number of components. Call this before reading `components`."""
        if self._component_count == UNKNOWN:
            self._component_count = self._find_components()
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
        value = self._find_value(True)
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
        if kept.dropped_suspects or (kept.suspects.floors.size and not self._completer.complete(kept)):
            self._solve(kept, self.components.tracked)
        return kept.cactus

    def _find_components(self) -> int:
        self._lower = []
        if self._follows_writes:
            fit_flow(self._graph, self.flow)  # now, so that no small write has to
        return find_components(self.components)

    def _new_kept_cactus(self) -> KeptCactus:
        return KeptCactus(graph=self._graph, components=self.components, cactus=new_cactus(self._graph.names))

    def _find_value(self, with_side: bool) -> int:
        value = find_value(self._bounds, with_side)
        return value if value >= NONE else self._start_afresh(value == RISEN)

    def _start_afresh(self, has_risen: bool) -> int:
        """Make a new base cactus, and return the value. A cut of that weight is then known."""
        label = largest_component(self.components)
        if label == NONE or self.components.vertices.size[label] < 2:
            return NONE
        self._lower = []
        if has_risen and self._solved_nodes <= _FEW_NODES:
            self._cover_near_minimum_cuts(label)
            value = find_value(self._bounds, True)
            if value >= NONE:
                return value
        self._solve(self._base, label)
        return self._base.cactus.value

    def _solve(self, kept: KeptCactus, label: int) -> None:
        """Fill a cactus from scratch."""
        self.solves += 1
        work = solve_component(self._graph, self.members(label), kept.cactus, self.progress)
        reset_suspects(kept, _NO_NUMBERS, _NO_NUMBERS, _NO_NUMBERS)
        if kept is self._base:
            self._solved_nodes = kept.cactus.node_count
            start_tracking(self._bounds, label, work)

    def _cover_near_minimum_cuts(self, label: int) -> None:
        """Give the base cactus a value well above the minimum cut, with suspects in place of all cuts."""
        self.solves += 1
        members = self.members(label)
        found = near_minimum_cuts(self._graph, members)
        clear_cactus(self._base.cactus, len(self._graph.degree), found.limit)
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
            clear_cactus(kept.cactus, len(self._graph.degree), NONE)
            add_single_node(kept.cactus, self.members(label))
        else:
            self._lower.remove(kept)
        self._lower.append(kept)
        if kept.cactus.value != value or kept.dropped_suspects:
            remove_all_cuts(kept.cactus, self.components.vertices.first[label], value)
            rows = List()
            collect_suspects(self._base, value, rows)
            reset_suspects(kept, *rows.array().reshape(-1, 3).T.copy())
        return kept
