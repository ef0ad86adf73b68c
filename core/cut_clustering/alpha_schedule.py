"""The way down to an alpha that lies far below the weights.

From single vertices, each tight group then sends a flow through thousands of others before it merges.
It is cheaper to pass through a few greater alphas, where groups merge after short flows. Uniform graphs
gain nothing from that, so a level goes directly until its flows have wasted too much.
"""

from ..model.values import LIMIT
from .state import Level

_STEP = 16
_LEAST_PATIENCE = 100_000


def rungs(level: Level) -> list[int]:
    """Values for `level.alpha`, falling from about a quarter of the mean degree to its own."""
    graph = level.graph
    alphas = [level.alpha]
    total = graph.total_weight * level.scale
    top = min(total // 2, LIMIT - 1 - 2 * total) // max(graph.vertex_count, 1)
    while alphas[-1] * _STEP <= top:
        alphas.append(alphas[-1] * _STEP)
    return alphas[::-1]


def patience(level: Level) -> int:
    """So many wasted nodes cost about as much as one rung."""
    return _LEAST_PATIENCE + level.graph.vertex_count + level.graph.edge_count
