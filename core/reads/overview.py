"""The reply of `LiveGraph.outline`: all that a drawing needs, put together from its parts."""

from collections.abc import Collection

from ..model.settings import MethodName
from ..model.values import Number
from ..writes.engine import Engine
from . import cut_outline, outline
from .clusters import chosen_level


class Outline(outline.Picture):
    alpha: str | None
    method: MethodName
    exact: bool
    vertex_count: int
    edge_count: int
    levels: list[outline.LevelOutline]
    cluster: outline.ClusterFocus | None
    vertex: outline.VertexFocus | None
    min_cut: cut_outline.CutOutline | None
    cactus: cut_outline.CactusOutline | None


def overview(
    engine: Engine,
    alpha: Number | None,
    limit: int,
    members: int,
    opened: Collection[int],
    cluster: int | None,
    vertex: str | None,
    include: Collection[str],
) -> Outline:
    hierarchy = engine.hierarchy
    named = engine.named
    method = engine.validator.options.method
    level = chosen_level(engine, alpha) if hierarchy.levels or alpha is not None else None
    cut = cactus = None
    if "min_cut" in include:
        cut = cut_outline.cut_outline(engine.cuts, level)
    if "cactus" in include:
        cactus = cut_outline.cactus_outline(engine.cuts)
    if level:
        picture = outline.picture(
            hierarchy, level, limit, members, opened, vertex, cut["clusters"] if cut else ()
        )
    else:
        picture = outline.no_picture(named)
    return {
        "alpha": level.name if level else None,
        "method": method,
        "exact": level.exact if level else method == "cut",
        "vertex_count": named.graph.vertex_count,
        "edge_count": named.graph.edge_count,
        "levels": outline.level_outlines(hierarchy, limit),
        **picture,
        "cluster": outline.cluster_focus(hierarchy, cluster) if cluster else None,
        "vertex": outline.vertex_focus(named, level, vertex) if vertex else None,
        "min_cut": cut,
        "cactus": cactus,
    }
