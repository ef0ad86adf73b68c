"""How a new level reaches an alpha that lies far below the weights.

Started from single vertices, each tight group sends a flow through thousands of others before it merges.
It is cheaper to pass through a few greater alphas, where groups merge after short flows. Uniform graphs
gain nothing from that. So a level starts at its own alpha, and changes course once flows waste too much.
"""

from ..model.values import LIMIT
from .state import CutState

_STEP = 16
_LEAST_WASTE = 100_000


def falling_alphas(level: CutState) -> list[int]:
    """Whole alphas to pass through, from about a quarter of the mean degree down to the level's own."""
    graph = level.graph
    alphas = [level.inner.alpha]
    total = graph.total_weight * level.inner.scale
    top = min(total // 2, LIMIT - 1 - 2 * total) // max(graph.vertex_count, 1)
    while alphas[-1] * _STEP <= top:
        alphas.append(alphas[-1] * _STEP)
    return alphas[::-1]


def waste_limit(level: CutState) -> int:
    """The number of wasted nodes that costs about as much as passing through one more alpha."""
    return _LEAST_WASTE + level.graph.vertex_count + level.graph.edge_count
