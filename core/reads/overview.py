"""The reply of `LiveGraph.outline`: all that a drawing needs, put together from its parts."""

from collections.abc import Collection
from typing import NamedTuple

from ..graph.named import NamedGraph
from ..model.advice import poor_cut_advice
from ..model.settings import MethodName
from ..model.values import Number
from ..writes.engine import Engine
from . import cut_outline, outline
from .clusters import chosen_level


class Outline(outline.Picture):
    alpha: str | None
    method: MethodName
    exact: bool
    advice: str | None
    vertex_count: int
    edge_count: int
    components: int | None
    levels: list[outline.LevelOutline]
    cluster: outline.ClusterFocus | None
    vertex: outline.VertexFocus | None
    min_cut: cut_outline.CutOutline | None
    cuts: list[cut_outline.RankedCutOutline]
    pair_cut: cut_outline.PairOutline | None
    cactus: cut_outline.CactusOutline | None


class WantedCuts(NamedTuple):
    """What an outline shall say of cuts. The fields are arguments of `LiveGraph.outline`."""

    include: Collection[str]
    ranked: int
    rank: int | None
    pair: tuple[str, str] | None
    cactus_nodes: int


def overview(
    engine: Engine,
    alpha: Number | None,
    limit: int,
    members: int,
    opened: Collection[int],
    cluster: int | None,
    vertex: str | None,
    wanted: WantedCuts,
) -> Outline:
    """Return the reply of `LiveGraph.outline`, which explains the arguments."""
    hierarchy = engine.hierarchy
    named = engine.named
    tracker = engine.cuts
    options = engine.validator.options
    level = chosen_level(engine, alpha) if hierarchy.levels or alpha is not None else None

    min_cut = cut_outline.cut_outline(tracker, level) if "min_cut" in wanted.include else None
    cactus = cut_outline.cactus_outline(tracker, wanted.cactus_nodes) if "cactus" in wanted.include else None
    cuts = cut_outline.ranked_outlines(tracker, level, wanted.ranked) if wanted.ranked else []
    pair_cut = None
    if wanted.pair and all(name in named.index for name in wanted.pair):
        pair_cut = cut_outline.pair_outline(tracker, level, *wanted.pair)

    # Vertices whose clusters are opened, and further ones that are listed if their cluster is open.
    focused = [vertex] if vertex is not None and vertex in named.index else []
    pinned = list(min_cut["clusters"]) if min_cut else []
    if wanted.rank is not None and 0 <= wanted.rank < len(cuts):
        chosen = cuts[wanted.rank]
        focused += chosen["cut_edges"][0][:2]
        pinned += [*chosen["clusters"], *chosen["vertices"]]
    if wanted.pair and pair_cut:
        focused += wanted.pair
        pinned += pair_cut["clusters"]

    largest = {each: outline.largest_clusters(each, limit) for each in hierarchy.levels}
    levels = [outline.level_outline(hierarchy, each, clusters) for each, clusters in largest.items()]
    if level:
        opened = [*opened, *cut_outline.cluster_ids(focused, level).values()]
        picture = outline.picture(hierarchy, level, largest[level], members, opened, focused + pinned)
    else:
        picture = outline.no_picture(named)
    return {
        "alpha": level.name if level else None,
        "method": options.method,
        "exact": level.exact if level else options.method == "cut",
        "advice": _advice(levels, named) if options.method == "cut" else None,
        "vertex_count": named.graph.vertex_count,
        "edge_count": named.graph.edge_count,
        "components": tracker.component_count() if options.min_cut else None,
        "levels": levels,
        **picture,
        "cluster": outline.cluster_focus(hierarchy, cluster) if cluster else None,
        "vertex": outline.vertex_focus(named, level, vertex) if vertex else None,
        "min_cut": min_cut,
        "cuts": cuts,
        "pair_cut": pair_cut,
        "cactus": cactus,
    }


def _advice(levels: list[outline.LevelOutline], named: NamedGraph) -> str | None:
    """The hint that even the best of these cut levels is poor, or None."""
    if not levels or not named.graph.edge_count:
        return None
    best = max(levels, key=lambda level: level["modularity"])
    return poor_cut_advice(
        best["modularity"], best["cluster_count"], named.graph.vertex_count, "the modularity method"
    )
