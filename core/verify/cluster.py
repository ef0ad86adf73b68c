"""The certificate of one cluster: the two bounds of Flake, Tarjan and Tsioutsiouliklis."""

from collections.abc import Iterable, Set
from typing import Any

from .fields import (
    CertificateError,
    alpha_field,
    exact,
    field,
    id_field,
    known_vertex,
    list_field,
    method_field,
    show,
    triple,
    vertex_field,
    vertices_field,
)
from .graph import CheckedGraph, Units


def check_cluster(vertices: Iterable[str], edges: Iterable[Any], certificate: Any) -> None:
    """Raise `CertificateError` unless the certificate proves the bounds that its method promises.

    The inner bound: any split of the cluster cuts at least alpha per vertex of its smaller part. The outer
    bound, under the method "cut" only: the cut around it weighs at most alpha per vertex outside.
    """
    check_cluster_in(CheckedGraph(vertices, edges, alpha_field(certificate)), certificate)


def check_cluster_in(graph: CheckedGraph, certificate: Any) -> None:
    """As `check_cluster`, for many clusters of one graph."""
    id_field(certificate)
    alpha = alpha_field(certificate)
    members = vertices_field(certificate, "members", graph.neighbours)
    check_inner_bound(graph, graph.units(alpha), members, certificate)
    outside = len(graph.neighbours) - len(members)
    if exact(field(certificate, "outside")) != outside:
        raise CertificateError(f"`outside` must be {outside}")
    cut_weight = graph.check_cut(members, field(certificate, "cut_weight"))
    if method_field(certificate) == "cut" and cut_weight > graph.units(alpha) * outside:
        raise CertificateError("the cut weighs more than alpha per vertex outside")
    _check_cut_edges(graph, members, certificate)


def check_inner_bound(graph: CheckedGraph, alpha: Units, members: Set[str], certificate: Any) -> None:
    """The flow stays inside the cluster, and brings at least alpha to every member but the representative."""
    representative = vertex_field(certificate, "representative", graph.neighbours)
    if representative not in members:
        raise CertificateError("the representative is not a member")
    _, kept = graph.check_flow(list_field(certificate, "flow"))
    if strangers := kept.keys() - members:
        raise CertificateError(f"the flow leaves the cluster at {show(min(strangers))}")
    for member in members:
        if member != representative and kept.get(member, 0) < alpha:
            raise CertificateError(f"the flow brings less than alpha to {show(member)}")


def _check_cut_edges(graph: CheckedGraph, members: Set[str], certificate: Any) -> None:
    unlisted = {frozenset((u, v)): weight for u, v, weight in graph.cut_edges(members)}
    for row in list_field(certificate, "cut_edges"):
        *ends, weight = triple(row)
        edge = frozenset(known_vertex(end, graph.neighbours) for end in ends)
        if unlisted.pop(edge, None) != graph.units(weight):
            raise CertificateError(f"{show(row)} is listed twice, or is not a cut edge of that weight")
    if unlisted:
        raise CertificateError(f"`cut_edges` lacks {show(min(map(sorted, unlisted)))}")
