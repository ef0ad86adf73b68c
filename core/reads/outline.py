"""A level in a reply of bounded size, however large the graph: what a drawing of it needs."""

from collections.abc import Collection, Iterable
from itertools import islice
from typing import TypedDict

import numpy as np

from ..errors import UnknownClusterError
from ..graph.named import Integers, NamedGraph, WeightedEdge
from ..jit import Int32s, Int64s, entry
from ..jit.heap import heap_pop, heap_push
from ..jit.lists import List, push
from ..levels.hierarchy import Hierarchy
from ..levels.level import Level
from ..levels.partition import Partition
from ..model.replies import ClusterRow, Member, TreeLevel
from ..model.values import Exact
from .clusters import cluster_rows, member_rows, tree_level
from .links import find_hidden_links, total_links

EDGES_PER_MEMBER = 5
LINKS_PER_CLUSTER = 5
MOST_ROWS = 100  # of a list about one vertex, cluster or cut
SEARCHED_ARCS = 200_000  # for hidden links: a few milliseconds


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
    hidden_links: list[tuple[int, int]]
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


@entry
def _collect_large(partition: Partition, count: int, best: List, candidates: List) -> None:
    """In one pass, append to `candidates` some clusters among which are the `count` of `largest_clusters`.

    `best` is scratch space: a heap of the best keys so far, with the worst of them on top.
    """
    most_id = (1 << 32) - 1
    for cluster in range(partition.slots):
        size = int(partition.size[cluster])
        is_full = best.size == count
        if size == 0 or (is_full and -size > best.items[0] >> 32):
            continue
        rank = size if partition.volume[cluster] else 0
        key = min(partition.id[cluster], most_id) - (rank << 32)
        if is_full:
            if key > best.items[0]:
                continue
            heap_pop(best)
        heap_push(best, key)
        push(candidates, cluster)


def largest_clusters(level: Level, count: int) -> Int64s:
    """The numbers of up to `count` clusters, by falling size and then by id. Edgeless ones come last."""
    partition = level.partition
    candidates = List()
    if count > 0:
        _collect_large(partition, count, List(), candidates)
    clusters = candidates.array()
    ranks = partition.size[clusters] * (partition.volume[clusters] > 0)
    return clusters[greatest(ranks, partition.id[clusters], count)]


def _heaviest(named: NamedGraph, arcs: Integers, count: int) -> list[WeightedEdge]:
    """The `count` heaviest edges. Among equals, first those without which an end would look loose."""
    graph = named.graph
    least_degrees = np.minimum(graph.degree[graph.head[arcs]], graph.degree[graph.head[arcs ^ 1]])
    return named.weighted_edges(arcs[greatest(graph.weight[arcs >> 1], least_degrees, count)])


def _best_connected(level: Level, cluster: int, count: int) -> Int64s:
    members = level.members(cluster)
    return members[greatest(level.named.graph.degree[members], members, count)]


def _arcs_leaving(level: Level, cluster: int) -> Int32s:
    boundary = level.partition.boundary
    return boundary.pool[boundary.start[cluster] :][: boundary.count[cluster]]


def level_outline(hierarchy: Hierarchy, level: Level, clusters: Int64s) -> LevelOutline:
    """The level's figures, and the sizes and parents of `clusters`."""
    return {
        **tree_level(hierarchy, level, clusters),
        "cluster_count": level.partition.count,
        "modularity": level.modularity(),
    }


def _links(level: Level, clusters: Int64s) -> tuple[list[tuple[int, int, Exact]], list[tuple[int, int]]]:
    """The greatest total weights between two of these clusters, and the hidden links that they lack."""
    graph = level.named.graph
    partition = level.partition
    seen = level.inner.work.seen
    rows = List()
    total_links(graph, partition, clusters, seen, rows)
    links = rows.array().reshape(-1, 3)
    links = links[greatest(links[:, 2], np.arange(len(links)), LINKS_PER_CLUSTER * len(clusters))]
    hidden = List()
    find_hidden_links(graph, partition, clusters, links[:, :2].flatten(), SEARCHED_ARCS, seen, hidden)

    ids = partition.id[clusters]
    firsts, seconds = ids[links[:, :2]].T.tolist()
    return (
        list(zip(firsts, seconds, level.named.weights_of(links[:, 2]), strict=True)),
        [(first, second) for first, second in ids[hidden.array()].reshape(-1, 2).tolist()],
    )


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
    sizes = partition.size[clusters].tolist()
    if sum(sizes) <= most:
        return [level.members(cluster) for cluster in clusters]
    is_open = np.isin(partition.id[clusters], list(opened))
    share = most // max(int(is_open.sum()), 1)
    listed = []
    for cluster, size, wanted in zip(clusters, sizes, is_open, strict=True):
        if size == 1:
            listed.append(level.members(cluster))
        elif wanted:
            inside = pinned[partition.cluster[pinned] == cluster]
            listed.append(np.union1d(_best_connected(level, cluster, share), inside))
        else:
            listed.append(pinned[:0])
    return listed


def _with_ids(level: Level, ids: Iterable[int]) -> list[int]:
    """The numbers of those of these clusters that the level has. Each id costs a pass over all clusters."""
    partition = level.partition
    found = (cluster for wanted in ids for cluster in np.flatnonzero(partition.id == wanted).tolist())
    return [cluster for cluster in found if partition.size[cluster]]


def picture(
    hierarchy: Hierarchy,
    level: Level,
    largest: Int64s,
    members: int,
    opened: Collection[int],
    pinned: Iterable[str],
) -> Picture:
    """The clusters `largest`, then the opened ones and those of the `pinned` vertices.

    An opened cluster lists its pinned vertices, however few edges they have.
    """
    named = level.named
    partition = level.partition
    pins = np.array([named.index[name] for name in pinned], np.int64)
    clusters = np.concatenate((largest, np.setdiff1d(partition.cluster[pins], largest)))
    missing = set(opened).difference(partition.id[clusters].tolist())
    clusters = np.concatenate((clusters, np.array(_with_ids(level, sorted(missing)), np.int64)))
    listed = _listed_members(level, clusters, members, opened, pins)
    vertices = np.concatenate([pins[:0], *listed])
    arcs = _arcs_among(named, vertices)
    edges = _heaviest(named, arcs, EDGES_PER_MEMBER * max(members, len(vertices)))
    links, hidden_links = _links(level, clusters)
    names = iter(named.names_of(vertices))
    rows = zip(cluster_rows(hierarchy, level, clusters), listed, strict=True)
    return {
        "clusters": [{**row, "members": list(islice(names, len(inside)))} for row, inside in rows],
        "edges": edges,
        "links": links,
        "hidden_links": hidden_links,
        "left_out": {
            "clusters": partition.count - len(clusters),
            "vertices": named.graph.vertex_count - int(partition.size[clusters].sum()),
            "edges": len(arcs) - len(edges),
        },
    }


def no_picture(named: NamedGraph) -> Picture:
    """The picture of a graph that keeps no level."""
    left_out = LeftOut(clusters=0, vertices=named.graph.vertex_count, edges=0)
    return {"clusters": [], "edges": [], "links": [], "hidden_links": [], "left_out": left_out}


def cluster_focus(hierarchy: Hierarchy, cluster_id: int) -> ClusterFocus | None:
    """A cluster of any level with its main members and cut edges, or None if there is no such cluster."""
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
    """A vertex with its heaviest edges, or None if there is no such vertex."""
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
