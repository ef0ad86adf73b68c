"""Clusters, their members and their nesting."""

from fractions import Fraction

import numpy as np

from ..cut_clustering.level import Clustering
from ..flow.community import find_community
from ..graph.named import chunks
from ..jit import Int64s
from ..levels.hierarchy import Hierarchy
from ..model.replies import Assignment, Cluster, ClusterRow, Community, Member, Tree, TreeLevel
from ..model.values import exact_text, whole_alpha
from ..writes.limit import Limit


def assignment(level: Clustering) -> Assignment:
    vertices, _ = level.named.in_name_order()
    ids: dict[str, int] = {}
    for chunk in chunks(len(vertices)):
        part = vertices[chunk]
        ids.update(zip(level.named.names_of(part), level.ids_at(part).tolist(), strict=True))
    return {
        "alpha": level.name,
        "exact": level.exact,
        "cluster_count": level.partition.count,
        "modularity": level.modularity(),
        "assignment": ids,
    }


def members_by_id(level: Clustering) -> dict[int, list[str]]:
    """By rising id, and each cluster's members by name."""
    named = level.named
    vertices, _ = named.in_name_order()
    ids = level.ids_at(vertices)
    order = np.argsort(ids, kind="stable")
    names = named.names_of(vertices[order])
    distinct, starts = np.unique(ids[order], return_index=True)
    bounds = [*starts.tolist(), len(names)]
    return {cluster: names[bounds[i] : bounds[i + 1]] for i, cluster in enumerate(distinct.tolist())}


def largest_first(level: Clustering) -> Int64s:
    """The clusters' numbers by falling size, then by id."""
    clusters = level.clusters()
    return clusters[np.lexsort((level.partition.id[clusters], -level.partition.size[clusters]))]


def _parents(hierarchy: Hierarchy, level: Clustering, clusters: Int64s) -> list[int | None]:
    coarser = hierarchy.neighbour(level, -1)
    if coarser is None:
        return [None] * len(clusters)
    return coarser.ids_at(level.partition.representative[clusters]).tolist()


def cluster_rows(hierarchy: Hierarchy, level: Clustering, clusters: Int64s) -> list[ClusterRow]:
    named = level.named
    partition = level.partition
    columns = zip(
        partition.id[clusters].tolist(),
        partition.size[clusters].tolist(),
        named.names_of(partition.representative[clusters]),
        named.weights_of((partition.volume[clusters] - partition.cut[clusters]) // 2),
        named.weights_of(partition.cut[clusters]),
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
            "parent": up,
        }
        for id_, size, name, inner, cut, up in columns
    ]


def member_rows(level: Clustering, cluster: int, members: Int64s) -> list[Member]:
    named, graph = level.named, level.named.graph
    arcs = named.arcs_from(members)
    leaving = np.where(level.partition.cluster[graph.head[arcs]] == cluster, 0, graph.weight[arcs >> 1])
    ends = np.concatenate(([0], np.cumsum(graph.lists.count[members], dtype=np.int64)))
    outer = np.diff(np.concatenate(([0], np.cumsum(leaving)))[ends])
    inner = graph.degree[members] - outer
    columns = zip(named.names_of(members), named.weights_of(inner), named.weights_of(outer), strict=True)
    return [{"vertex": name, "inner_weight": within, "outer_weight": out} for name, within, out in columns]


def cluster_details(hierarchy: Hierarchy, level: Clustering, cluster: int) -> Cluster:
    members = level.named.by_name(level.members(cluster))
    finer = hierarchy.neighbour(level, 1)
    return {
        **cluster_rows(hierarchy, level, np.array([cluster]))[0],
        "alpha": level.name,
        "exact": level.exact,
        "children": np.unique(finer.ids_at(members)).tolist() if finer else [],
        "members": member_rows(level, cluster, members),
    }


def tree_level(hierarchy: Hierarchy, level: Clustering, clusters: Int64s) -> TreeLevel:
    partition = level.partition
    ids = partition.id[clusters].tolist()
    sizes = partition.size[clusters].tolist()
    columns = zip(ids, sizes, _parents(hierarchy, level, clusters), strict=True)
    return {
        "alpha": level.name,
        "clusters": [{"id": i, "size": size, "parent": up} for i, size, up in columns],
    }


def tree(hierarchy: Hierarchy) -> Tree:
    return {"levels": [tree_level(hierarchy, level, largest_first(level)) for level in hierarchy.levels]}


def community(hierarchy: Hierarchy, vertex: int, alpha: Fraction) -> Community:
    """It lies within the vertex's cluster at any smaller alpha, so the flow may end where that does."""
    named = hierarchy.named
    Limit([alpha], named.unit).check(named.graph.total_weight, named.graph.vertex_count)
    around = [level for level in hierarchy.levels if level.alpha <= alpha and level.exact]
    zone = around[-1].partition.cluster if around else np.empty(0, np.int32)
    members, cut = find_community(
        hierarchy.work.network, named.graph, *whole_alpha(alpha, named.unit), zone, vertex
    )
    return {
        "alpha": exact_text(alpha),
        "vertex": named.names[vertex],
        "members": named.names_of(named.by_name(members)),
        "cut_weight": named.weight_of(cut),
    }
