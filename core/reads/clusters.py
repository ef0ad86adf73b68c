"""Clusters, their members and their nesting."""

from fractions import Fraction

import numpy as np

from ..flow.community import find_community
from ..graph.named import chunks
from ..jit import Int64s
from ..levels.hierarchy import Hierarchy
from ..levels.level import Level
from ..model.replies import Assignment, Cluster, ClusterRow, Community, Member, Tree, TreeLevel
from ..model.values import Number, exact_text, whole_alpha
from ..writes.engine import Engine
from ..writes.limit import Limit


def chosen_level(engine: Engine, alpha: Number | None) -> Level:
    """The level at `alpha`, or else the one of highest modularity. Raises `UnknownAlphaError`."""
    hierarchy = engine.hierarchy
    return engine.cached(hierarchy.best_level) if alpha is None else hierarchy.level_at(alpha)


def assignment(level: Level) -> Assignment:
    vertices, _ = level.named.in_name_order()
    ids: dict[str, int] = {}
    for chunk in chunks(len(vertices)):
        part = vertices[chunk]
        ids.update(zip(level.named.names_of(part), level.ids_at(part).tolist(), strict=True))
    return {
        "alpha": level.name,
        "method": level.method,
        "exact": level.exact,
        "cluster_count": level.partition.count,
        "modularity": level.modularity(),
        "assignment": ids,
    }


def members_by_id(level: Level) -> dict[int, list[str]]:
    """The members of each cluster, by rising id. Members are sorted by name."""
    named = level.named
    vertices, _ = named.in_name_order()
    ids = level.ids_at(vertices)
    order = np.argsort(ids, kind="stable")
    names = named.names_of(vertices[order])
    distinct, starts = np.unique(ids[order], return_index=True)
    bounds = [*starts.tolist(), len(names)]
    return {cluster: names[bounds[i] : bounds[i + 1]] for i, cluster in enumerate(distinct.tolist())}


def largest_first(level: Level) -> Int64s:
    """The clusters' numbers by falling size, then by id."""
    clusters = level.clusters()
    return clusters[np.lexsort((level.partition.id[clusters], -level.partition.size[clusters]))]


def _parents(hierarchy: Hierarchy, level: Level, clusters: Int64s) -> list[int | None]:
    coarser = hierarchy.neighbour(level, -1)
    if coarser is None:
        return [None] * len(clusters)
    return coarser.ids_at(level.partition.representative[clusters]).tolist()


def _conductances(level: Level, clusters: Int64s) -> list[float]:
    """Each cut's weight over the smaller of the volumes inside and outside. It is 0 where nothing is cut."""
    volumes = level.partition.volume[clusters]
    smaller = np.minimum(volumes, 2 * level.named.graph.total_weight - volumes)
    return (level.partition.cut[clusters] / np.maximum(smaller, 1)).tolist()


def cluster_rows(hierarchy: Hierarchy, level: Level, clusters: Int64s) -> list[ClusterRow]:
    named = level.named
    partition = level.partition
    columns = zip(
        partition.id[clusters].tolist(),
        partition.size[clusters].tolist(),
        named.names_of(partition.representative[clusters]),
        named.weights_of((partition.volume[clusters] - partition.cut[clusters]) // 2),
        named.weights_of(partition.cut[clusters]),
        _conductances(level, clusters),
        _parents(hierarchy, level, clusters),
        strict=True,
    )
    return [
        {
            "id": id_,
            "size": size,
            "representative": name,
            "inner_weight": inner,
            "cut_weight": cut,
            "conductance": conductance,
            "parent": up,
        }
        for id_, size, name, inner, cut, conductance, up in columns
    ]


def member_rows(level: Level, cluster: int, members: Int64s) -> list[Member]:
    """Each member with the weight of its edges inside and outside its cluster."""
    named = level.named
    graph = named.graph
    arcs = named.arcs_from(members)
    leaving = np.where(level.partition.cluster[graph.head[arcs]] == cluster, 0, graph.weight[arcs >> 1])
    ends = np.concatenate(([0], np.cumsum(graph.lists.count[members], dtype=np.int64)))
    outer = np.diff(np.concatenate(([0], np.cumsum(leaving)))[ends])
    inner = graph.degree[members] - outer
    columns = zip(named.names_of(members), named.weights_of(inner), named.weights_of(outer), strict=True)
    return [{"vertex": name, "inner_weight": within, "outer_weight": out} for name, within, out in columns]


def cluster_details(hierarchy: Hierarchy, level: Level, cluster: int) -> Cluster:
    members = level.named.by_name(level.members(cluster))
    finer = hierarchy.neighbour(level, 1)
    return {
        **cluster_rows(hierarchy, level, np.array([cluster]))[0],
        "alpha": level.name,
        "method": level.method,
        "exact": level.exact,
        "children": np.unique(finer.ids_at(members)).tolist() if finer else [],
        "members": member_rows(level, cluster, members),
    }


def tree_level(hierarchy: Hierarchy, level: Level, clusters: Int64s) -> TreeLevel:
    partition = level.partition
    ids = partition.id[clusters].tolist()
    sizes = partition.size[clusters].tolist()
    columns = zip(ids, sizes, _parents(hierarchy, level, clusters), strict=True)
    return {
        "alpha": level.name,
        "clusters": [{"id": i, "size": size, "parent": up} for i, size, up in columns],
    }


def tree(hierarchy: Hierarchy) -> Tree:
    levels = [tree_level(hierarchy, level, largest_first(level)) for level in hierarchy.levels]
    return {"method": hierarchy.method.name, "levels": levels}


def community(hierarchy: Hierarchy, vertex: int, alpha: Fraction) -> Community:
    """The vertex's community. It lies within its cut cluster at any smaller alpha, which bounds the flow."""
    named = hierarchy.named
    Limit([alpha], named.unit).check(named.graph.total_weight, named.graph.vertex_count)
    around = [level for level in hierarchy.levels if level.alpha <= alpha and level.exact]
    zone = around[-1].partition.cluster if around else np.empty(0, np.int32)
    members, cut = find_community(
        hierarchy.work.network, named.graph, *whole_alpha(alpha, named.unit), zone, vertex
    )
    return {
        "alpha": exact_text(alpha),
        "method": "cut",
        "vertex": named.names[vertex],
        "members": named.names_of(named.by_name(members)),
        "cut_weight": named.weight_of(cut),
    }
