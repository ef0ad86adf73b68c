"""The bound that keeps every flow within 64 bits."""

from collections.abc import Iterable
from fractions import Fraction

from ..errors import LimitExceededError
from ..graph.named import NamedGraph
from ..model.values import LIMIT, exact_text, whole_alpha

_MOST_WEIGHT = (LIMIT - 1) // 2


class Limit:
    """On every level, twice the total weight plus alpha per vertex, in whole numbers, stays below 2^62."""

    def __init__(self, alphas: Iterable[Fraction], unit: int) -> None:
        self._levels = [(alpha, *whole_alpha(alpha, unit)) for alpha in alphas]
        self._safe_vertices = self._safe_weight = -1  # the bound is known to hold up to these

    def _exceeded_at(self, total_weight: int, vertices: int) -> Fraction | None:
        for alpha, whole, scale in self._levels:
            if scale >= LIMIT or 2 * total_weight * scale + whole * max(vertices, 1) >= LIMIT:
                return alpha
        return None

    def safe_weight(self, vertices: int) -> int:
        """A total weight up to which the bound is known to hold, without any arithmetic. It may be -1."""
        return self._safe_weight if vertices <= self._safe_vertices else -1

    def allows(self, total_weight: int, vertices: int) -> bool:
        """Whether the bound holds for a graph of this weight, in units, and so many vertices."""
        if total_weight <= self._safe_weight and vertices <= self._safe_vertices:
            return True
        if 2 * total_weight <= _MOST_WEIGHT and self._exceeded_at(2 * total_weight, 2 * vertices) is None:
            self._safe_weight = 2 * total_weight
            self._safe_vertices = 2 * vertices
        return total_weight <= _MOST_WEIGHT and self._exceeded_at(total_weight, vertices) is None

    def check(self, total_weight: int, vertices: int) -> None:
        """Raise `LimitExceededError` unless `allows`."""
        if self.allows(total_weight, vertices):
            return
        alpha = self._exceeded_at(total_weight, vertices)
        if alpha is None or total_weight > _MOST_WEIGHT:
            raise LimitExceededError(
                "twice the graph's total weight, in whole units, would reach 2^62: "
                "use a lower `precision`, or smaller weights"
            )
        simpler = alpha.limit_denominator(1000)
        close = simpler != alpha and abs(simpler - alpha) * 1000 < alpha
        raise LimitExceededError(
            f"at alpha {exact_text(alpha)}, twice the total weight plus alpha per vertex, in whole "
            "numbers, would reach 2^62: use smaller weights, a lower `precision`, or an alpha of fewer digits"
            + (f', such as "{simpler.numerator}/{simpler.denominator}"' if close else "")
        )


def alpha_fits(named: NamedGraph, alpha: Fraction) -> bool:
    """Whether the graph, as it is now, could keep a level at `alpha`."""
    return Limit([alpha], named.unit).allows(named.graph.total_weight, named.graph.vertex_count)
