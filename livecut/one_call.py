"""One question about a graph, in one call."""

from collections.abc import Hashable
from typing import Any, Literal

from livecut import engine
from livecut.inputs.edges import DEFAULT_WEIGHT
from livecut.local import Graph
from livecut.quantities import Number
from livecut.results import ClusteringResult, CutResult


def cluster(
    graph: Any,
    *,
    method: Literal["cut", "modularity"] = "modularity",
    alpha: Number | None = None,
    resolution: float = 1.0,
    weight: Hashable = DEFAULT_WEIGHT,
    **options: Any,
) -> ClusteringResult:
    """Return the clusters of a graph. Raises `LiveCutError` for input that is wrong or ambiguous.

    `graph` is a networkx or igraph graph, a SciPy or NumPy adjacency matrix, a pandas table of edges or
    adjacency table, rows of (u, v) or (u, v, weight), or a file's path. `weight` names the attribute or
    column of weights, and None gives each edge 1. `options` are `precision`, `source` and `target` for a
    table, and for a file those of its reader.

    Under both methods, any split of a cluster cuts at least `alpha` per vertex of its smaller part. Without
    `alpha`, one is chosen. "modularity" finds clusters of high modularity, and more of them at a greater
    `resolution`. "cut" gives the exact cut clustering, which also bounds the weight that leaves a cluster.

        >>> import livecut
        >>> found = livecut.cluster([("a", "b", 3), ("b", "c", 0.25), ("c", "d", 3)])
        >>> found.labels["a"] == found.labels["b"] != found.labels["c"]
        True
        >>> found.verify()
        True
    """
    alphas = None if alpha is None else [alpha]
    settings: dict[str, Any] = {"method": method, "resolution": resolution, "min_cut": False, "auto": 1}
    return Graph(_given(graph), alphas=alphas, weight=weight, **settings, **options).clustering()


def min_cut(
    graph: Any,
    *,
    within: Hashable = None,
    largest: bool = False,
    weight: Hashable = DEFAULT_WEIGHT,
    **options: Any,
) -> CutResult:
    """Return the most balanced minimum cut of a graph, which is given as for `cluster`.

    The value is 0 if the graph is disconnected. Then `largest`, or a vertex as `within`, chooses a component.

        >>> import livecut
        >>> cut = livecut.min_cut([(1, 2), (2, 3), (3, 4), (4, 5)])
        >>> cut.value, len(cut.side)
        (1, 2)
    """
    live = Graph(_given(graph), min_cut=False, auto=0, weight=weight, **options)
    return live.min_cut(within=within, largest=largest)


def _given(graph: Any) -> Any:
    if graph is None:
        raise engine.InvalidRequestError("the graph is None")
    return graph
