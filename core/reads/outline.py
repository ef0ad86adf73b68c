"""A level in a reply of bounded size, however large the graph: what a drawing of it needs."""

from collections.abc import Collection, Iterable
from typing import TypedDict

import numpy as np

from ..errors import UnknownClusterError
from ..graph.named import Integers, NamedGraph, WeightedEdge
from ..jit import Int32s, Int64s
from ..levels.hierarchy import Hierarchy
from ..levels.level import Level
from ..model.replies import ClusterRow, Member, TreeLevel
from ..model.values import Exact
from .clusters import cluster_rows, member_rows, tree_level

EDGES_PER_MEMBER = 5
LINKS_PER_CLUSTER = 5
MOST_ROWS = 100  # of a list about one vertex, cluster or cut


class LevelOutline(TreeLevel):
    cluster_count: int
    modularity: float


class ListedCluster(ClusterRow):
    members: list[str]


class LeftOut(TypedDict):
    clusters: int
    vertices: int  # of those clusters
    edges: int  # between listed members


class Picture(TypedDict):
    clusters: list[ListedCluster]
    edges: list[WeightedEdge]
    links: list[tuple[int, int, Exact]]
    left_out: LeftOut


class ClusterFocus(ClusterRow):
    alpha: str
    members: list[Member]
    cut_edges: list[WeightedEdge]
    cut_edge_count: int


class VertexFocus(TypedDict):
    vertex: str
    degree: Exact
    cluster: int | None
    edges: list[WeightedEdge]
    edge_count: int


def greatest(keys: Integers, ties: Integers, count: int) -> Int64s:
    """The places of the `count` greatest keys, greatest first, and equal ones by rising `ties`."""
    places = np.arange(len(keys))
    if 0 < count < len(keys):
        least = np.sort(keys)[-count]  # quicker than `partition` where most keys are equal
        above = np.flatnonzero(keys > least)
        equal = np.flatnonzero(keys == least)
        room = count - len(above)
        places = np.concatenate((above, equal[np.argpartition(ties[equal], room - 1)[:room]]))
    return places[np.lexsort((ties[places], -keys[places]))][:count]


def _largest(level: Level, count: int) -> Int64s:
    """By falling size, then by id. Vertices without edges come last."""
    clusters = level.clusters()
    partition = level.partition
    ranks = partition.size[clusters] * (partition.volume[clusters] > 0)
    return clusters[greatest(ranks, partition.id[clusters], count)]


def _heaviest(named: NamedGraph, arcs: Integers, count: int) -> list[WeightedEdge]:
    return named.weighted_edges(arcs[greatest(named.graph.weight[arcs >> 1], arcs, count)])


def _best_connected(level: Level, cluster: int, count: int) -> Int64s:
    members = level.members(cluster)
    return members[greatest(level.named.graph.degree[members], members, count)]


def _arcs_leaving(level: Level, cluster: int) -> Int32s:
    boundary = level.partition.boundary
    return boundary.pool[boundary.start[cluster] :][: boundary.count[cluster]]


def level_outlines(hierarchy: Hierarchy, limit: int) -> list[LevelOutline]:
    return [
        {
            **tree_level(hierarchy, level, _largest(level, limit)),
            "cluster_count": level.partition.count,
            "modularity": level.modularity(),
        }
        for level in hierarchy.levels
    ]


def _links(level: Level, clusters: Int64s) -> list[tuple[int, int, Exact]]:
    """The greatest total weights between two of these clusters."""
    if len(clusters) < 2:
        return []
    graph = level.named.graph
    partition = level.partition
    place = np.full(partition.slots, len(clusters))
    place[clusters] = np.arange(len(clusters))
    # Each link is counted from its later cluster, so the largest one's boundary is never read.
    arcs = np.concatenate([_arcs_leaving(level, cluster) for cluster in clusters[1:]])
    later = np.repeat(np.arange(1, len(clusters)), partition.boundary.count[clusters[1:]])
    earlier = place[partition.cluster[graph.head[arcs]]]
    counted = earlier < later
    pairs, which = np.unique((earlier * len(clusters) + later)[counted], return_inverse=True)
    totals = np.zeros(len(pairs), np.int64)
    np.add.at(totals, which, graph.weight[arcs[counted] >> 1])
    kept = greatest(totals, pairs, LINKS_PER_CLUSTER * len(clusters))
    firsts, seconds = (partition.id[clusters[ends]].tolist() for ends in divmod(pairs[kept], len(clusters)))
    return list(zip(firsts, seconds, level.named.weights_of(totals[kept]), strict=True))


def _arcs_among(named: NamedGraph, vertices: Int64s) -> Int32s:
    head = named.graph.head
    among = np.zeros(named.graph.vertex_slots, np.bool_)
    among[vertices] = True
    arcs = named.arcs_from(vertices)
    arcs = arcs[arcs & 1 == 0]
    return arcs[among[head[arcs]]]


def _listed_members(
    level: Level, clusters: Int64s, most: int, opened: Collection[int], pinned: Int64s
) -> list[Int64s]:
    """Per cluster: all members, if there are at most `most` in all. Else the opened clusters share that."""
    partition = level.partition
    if partition.size[clusters].sum() <= most:
        return [level.members(cluster) for cluster in clusters]
    is_open = np.isin(partition.id[clusters], list(opened))
    share = most // max(int(is_open.sum()), 1)
    listed = []
    for cluster, wanted in zip(clusters, is_open, strict=True):
        if partition.size[cluster] == 1:
            listed.append(level.members(cluster))
        elif wanted:
            inside = pinned[partition.cluster[pinned] == cluster]
            listed.append(np.union1d(_best_connected(level, cluster, share), inside))
        else:
            listed.append(pinned[:0])
    return listed


def picture(
    hierarchy: Hierarchy,
    level: Level,
    limit: int,
    members: int,
    opened: Collection[int],
    vertex: str | None,
    cut_ends: Iterable[str],
) -> Picture:
    """The `limit` largest clusters, then the opened ones and those of `vertex` and `cut_ends`."""
    named = level.named
    partition = level.partition
    pins = np.array([named.index[name] for name in cut_ends], np.int64)
    if vertex in named.index:
        pins = np.append(pins, named.index[vertex])
        opened = [*opened, int(level.ids_at(pins[-1:])[0])]
    clusters = _largest(level, limit)
    asked = np.flatnonzero(np.isin(partition.id, list(opened)) & (partition.size > 0))
    extra = np.setdiff1d(np.union1d(asked, partition.cluster[pins]), clusters)
    clusters = np.concatenate((clusters, extra))
    listed = _listed_members(level, clusters, members, opened, pins)
    vertices = np.concatenate([pins[:0], *listed])
    arcs = _arcs_among(named, vertices)
    edges = _heaviest(named, arcs, EDGES_PER_MEMBER * max(members, len(vertices)))
    rows = zip(cluster_rows(hierarchy, level, clusters), listed, strict=True)
    return {
        "clusters": [{**row, "members": named.names_of(inside)} for row, inside in rows],
        "edges": edges,
        "links": _links(level, clusters),
        "left_out": {
            "clusters": partition.count - len(clusters),
            "vertices": named.graph.vertex_count - int(partition.size[clusters].sum()),
            "edges": len(arcs) - len(edges),
        },
    }


def no_picture(named: NamedGraph) -> Picture:
    """Of a graph that keeps no level."""
    left_out = LeftOut(clusters=0, vertices=named.graph.vertex_count, edges=0)
    return {"clusters": [], "edges": [], "links": [], "left_out": left_out}


def cluster_focus(hierarchy: Hierarchy, cluster_id: int) -> ClusterFocus | None:
    try:
        level, cluster = hierarchy.find_cluster(cluster_id)
    except UnknownClusterError:
        return None
    leaving = _arcs_leaving(level, cluster)
    return {
        **cluster_rows(hierarchy, level, np.array([cluster]))[0],
        "alpha": level.name,
        "members": member_rows(level, cluster, _best_connected(level, cluster, MOST_ROWS)),
        "cut_edges": _heaviest(level.named, leaving, MOST_ROWS),
        "cut_edge_count": len(leaving),
    }


def vertex_focus(named: NamedGraph, level: Level | None, name: str) -> VertexFocus | None:
    if name not in named.index:
        return None
    vertex = np.array([named.index[name]])
    arcs = named.arcs_from(vertex)
    return {
        "vertex": name,
        "degree": named.weights_of(named.graph.degree[vertex])[0],
        "cluster": int(level.ids_at(vertex)[0]) if level else None,
        "edges": _heaviest(named, arcs, MOST_ROWS),
        "edge_count": len(arcs),
    }
