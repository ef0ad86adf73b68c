"""Certificates of a level and of a cluster.

A level's proofs live in the graph of contracted clusters. Its certificate holds flows in the graph
itself, which a shorter program can check, so they are found when it is asked for: one flow per cluster.
"""

import numpy as np

from ..cut_clustering.level import Clustering
from ..cut_clustering.state import Level, value_of
from ..errors import NotExactError
from ..flow.community import spread
from ..flow.network import Network, flow_along, graph_arc_of
from ..graph.named import NamedGraph, exact_texts
from ..jit import Int64s, Struct, entry
from ..jit.lists import List, push
from ..model.replies import CertifiedGraph, ClusterCertificate, ClusterProof, LevelCertificate
from ..model.values import exact_text
from .clusters import members_by_id


class _Flows(Struct):
    """The flows of all clusters, one after the other, with the index at which each one ends."""

    arcs: List
    amounts: List
    arc_ends: List
    helpers: List
    helper_ends: List


@entry
def _find_flows(level: Level, network: Network, clusters: Int64s, flows: _Flows) -> None:
    """`clusters` come by falling value, and single vertices last among equals."""
    partition = level.partition
    is_helper = np.zeros(len(partition.cluster), np.int32)
    helpers = 0
    for i, cluster in enumerate(clusters):
        value = value_of(level, cluster)
        while helpers < i and (partition.size[cluster] == 1 or value_of(level, clusters[helpers]) > value):
            is_helper[partition.representative[clusters[helpers]]] = 1
            helpers += 1
        source = partition.representative[cluster]
        spread(network, level.graph, level.alpha, level.scale, is_helper, False, source, value - level.alpha)
        for link in range(network.link_count):
            flow = flow_along(network, 2 * link)
            if flow != 0:
                push(flows.arcs, graph_arc_of(network, 2 * link + (flow < 0)))
                push(flows.amounts, abs(flow))
        for node in range(1, network.node_count):
            if network.excess[node] + network.room[node] > level.alpha:
                push(flows.helpers, network.key[node])
        push(flows.arc_ends, flows.arcs.size)
        push(flows.helper_ends, flows.helpers.size)


def level_certificate(level: Clustering) -> LevelCertificate:
    if not level.exact:
        raise NotExactError(
            f"the steady clusters at alpha {level.name} may differ from the exact ones: "
            "send the op `settle`, or ask for the certificate of a single cluster"
        )
    named = level.named
    partition = level.partition
    clusters = level.clusters()
    sizes = partition.size[clusters].astype(np.int64)
    values = partition.cut[clusters] * level.level.scale + sizes * level.level.alpha
    shuffled = np.empty_like(clusters)  # so that equals find a helper nearby
    shuffled[np.argsort(partition.id[clusters])] = np.random.default_rng(0).permutation(len(clusters))
    clusters = clusters[np.lexsort((shuffled, sizes == 1, -values))]
    flows = _Flows()
    _find_flows(level.level, Network(), clusters, flows)

    amounts = exact_texts(flows.amounts.array(), named.unit * level.level.scale)
    rows = named.arc_rows(flows.arcs.array(), amounts)
    helpers = named.names_of(flows.helpers.array())
    row_ends = [0, *flows.arc_ends.array().tolist()]
    helper_ends = [0, *flows.helper_ends.array().tolist()]
    members = members_by_id(level)
    columns = zip(
        partition.id[clusters].tolist(),
        named.names_of(partition.representative[clusters]),
        exact_texts(partition.cut[clusters], named.unit),
        strict=True,
    )
    proofs: list[ClusterProof] = [
        {
            "id": cluster_id,
            "representative": representative,
            "members": members[cluster_id],
            "cut_weight": cut_weight,
            "helpers": helpers[helper_ends[i] : helper_ends[i + 1]],
            "flow": rows[row_ends[i] : row_ends[i + 1]],
        }
        for i, (cluster_id, representative, cut_weight) in enumerate(columns)
    ]
    return {"alpha": level.name, "clusters": proofs}


def cluster_certificate(level: Clustering, cluster: int) -> ClusterCertificate:
    """Its flow is the inner flow as it stands."""
    named = level.named
    partition = level.partition
    members = named.by_name(level.members(cluster))
    arcs = named.arcs_from(members)
    inside = partition.cluster[named.graph.head[arcs]] == cluster
    flow = np.where(arcs & 1, -1, 1) * level.level.inner.flow[arcs >> 1]
    used = inside & (flow > 0)
    return {
        "id": int(partition.id[cluster]),
        "alpha": level.name,
        "representative": named.names[partition.representative[cluster]],
        "members": named.names_of(members),
        "cut_edges": named.certified_edges(arcs[~inside]),
        "cut_weight": exact_text(named.weight_of(int(partition.cut[cluster]))),
        "outside": named.graph.vertex_count - len(members),
        "flow": named.arc_rows(arcs[used], exact_texts(flow[used], named.unit * level.level.scale)),
    }


def certified_graph(named: NamedGraph) -> CertifiedGraph:
    return {"vertices": named.names_of(named.vertices()), "edges": named.certified_edges(2 * named.edges())}
