"""Certificates of a level and of a cluster."""

from collections.abc import Callable

from ..graph.named import NamedGraph, chunks
from ..levels.level import Level
from ..levels.proof_rows import flow_rows
from ..model.progress import Progress
from ..model.replies import CertifiedEdge, CertifiedGraph, ClusterCertificate, LevelCertificate
from ..model.values import exact_text


def level_certificate_job(level: Level, include_graph: bool) -> Callable[[Progress], LevelCertificate]:
    """Copy what the certificate needs. Any thread may then call the job, while writes go on."""
    alpha = level.name
    method = level.method
    frozen = level.named.frozen_copy()
    proofs = level.proof_job(frozen)

    def job(progress: Progress) -> LevelCertificate:
        certificate: LevelCertificate = {"alpha": alpha, "method": method, "clusters": proofs(progress)}
        return {**certificate, **certified_graph(frozen, progress)} if include_graph else certificate

    return job


def certified_graph_job(named: NamedGraph, wanted: bool) -> Callable[[Progress], CertifiedGraph]:
    """A job that gives the graph's `vertices` and `edges` as they are now, or nothing if not `wanted`."""
    if not wanted:
        return lambda _: {}
    copy = named.frozen_copy()
    return lambda progress: certified_graph(copy, progress)


def certified_graph(named: NamedGraph, progress: Progress) -> CertifiedGraph:
    arcs = 2 * named.edges()
    edges: list[CertifiedEdge] = []
    for chunk in chunks(len(arcs)):
        edges += named.certified_edges(arcs[chunk])
        progress(len(edges))
    return {"vertices": named.names_of(named.vertices()), "edges": edges}


def cluster_certificate(level: Level, cluster: int) -> ClusterCertificate:
    """The certificate of one cluster. Its flow is the inner flow as it stands."""
    named = level.named
    partition = level.partition
    members = named.by_name(level.members(cluster))
    arcs = named.arcs_from(members)
    leaving = arcs[partition.cluster[named.graph.head[arcs]] != cluster]
    return {
        "id": int(partition.id[cluster]),
        "alpha": level.name,
        "method": level.method,
        "representative": named.names[partition.representative[cluster]],
        "members": named.names_of(members),
        "cut_edges": named.certified_edges(leaving),
        "cut_weight": exact_text(named.weight_of(int(partition.cut[cluster]))),
        "outside": named.graph.vertex_count - len(members),
        "flow": flow_rows(named, *level.flow_from(members), level.inner.scale),
    }
