"""The checker's own graph, with cuts, flows and reach."""

import functools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from typing import Any, TypeAlias

from .fields import CertificateError, about, exact, known_vertex, show, triple

Units: TypeAlias = int | Fraction
"""A quantity times `CheckedGraph.scale`. Weights and alpha are whole, and so is any flow made from them."""

Flow: TypeAlias = Mapping[tuple[str, str], Units]
"""What goes from u to v. The opposite direction holds the negative."""


class CheckedGraph:
    """`neighbours[u][v]` is positive and symmetric. Repeated edges add up, and loops count for nothing."""

    def __init__(self, vertices: Iterable[str], edges: Iterable[Any], alpha: Fraction = Fraction(1)) -> None:
        self.neighbours: dict[str, dict[str, Units]] = {}
        self._exact = functools.lru_cache(maxsize=1 << 16)(exact)
        self._units: dict[str, Units] = {}
        with about("the graph"):
            rows = [triple(row) for row in edges]
            self.scale = math.lcm(alpha.denominator, *{self._denominator(row[2]) for row in rows})
            for name in vertices:
                self._add_vertex(name)
            for u, v, weight in rows:
                self._add_edge(u, v, self.units(weight))

    def _denominator(self, weight: Any) -> int:
        if type(weight) is int:
            return 1
        return (self._exact(weight) if isinstance(weight, str) else exact(weight)).denominator

    def _add_vertex(self, name: Any) -> None:
        if not isinstance(name, str) or name in self.neighbours:
            raise CertificateError(f"vertices must be distinct strings, unlike {show(name)}")
        self.neighbours[name] = {}

    def _add_edge(self, u: Any, v: Any, weight: Units) -> None:
        at_u = self.neighbours[known_vertex(u, self.neighbours)]
        at_v = self.neighbours[known_vertex(v, self.neighbours)]
        if weight and u != v:
            at_u[v] = at_v[u] = at_u[v] + weight if v in at_u else weight

    def units(self, quantity: Any) -> Units:
        if isinstance(quantity, str) and quantity in self._units:
            return self._units[quantity]
        scaled = (quantity if type(quantity) is int and quantity >= 0 else exact(quantity)) * self.scale
        units = scaled.numerator if scaled.denominator == 1 else scaled
        if isinstance(quantity, str):
            self._units[quantity] = units
        return units

    def text(self, units: Units) -> str:
        quantity = Fraction(units, self.scale)
        short = quantity.numerator.bit_length() + quantity.denominator.bit_length() < 512
        return str(quantity) if short else "a quantity of many digits"

    def cut_edges(self, side: Set[str]) -> Iterator[tuple[str, str, Units]]:
        """The edges that leave `side`, inner end first."""
        return ((u, v, weight) for u in side for v, weight in self.neighbours[u].items() if v not in side)

    def check_cut(self, side: Set[str], claimed: Any) -> Units:
        """The weight of the cut around `side`, which must be as claimed."""
        weight = sum(weight for _, _, weight in self.cut_edges(side))
        if weight != self.units(claimed):
            raise CertificateError(f"the cut weighs {self.text(weight)}, not {show(claimed)}")
        return weight

    def check_flow(self, rows: Sequence[Any]) -> tuple[Flow, dict[str, Units]]:
        """A flow within the weights, and what each vertex on it keeps: its inflow less its outflow."""
        flow: dict[tuple[str, str], Units] = {}
        kept: dict[str, Units] = {}
        for row in rows:
            u, v, quantity = triple(row)
            weight = self.neighbours[known_vertex(u, self.neighbours)].get(known_vertex(v, self.neighbours))
            amount = self.units(quantity)
            if weight is None:
                raise CertificateError(f"the flow {show(row)} is not on an edge")
            if (u, v) in flow:
                raise CertificateError(f"the flow lists the edge of {show(row)} twice")
            if amount > weight:
                raise CertificateError(f"the flow {show(row)} exceeds the weight {self.text(weight)}")
            flow[u, v] = amount
            flow[v, u] = -amount
            kept[u] = kept.get(u, 0) - amount
            kept[v] = kept.get(v, 0) + amount
        return flow, kept

    def reach(self, start: str, flow: Flow) -> set[str]:
        """The vertices that `start` reaches over edges that `flow` leaves unsaturated."""
        reached = {start}
        queue = [start]
        for u in queue:
            for v, weight in self.neighbours[u].items():
                if v not in reached and flow.get((u, v), 0) < weight:
                    reached.add(v)
                    queue.append(v)
        return reached
