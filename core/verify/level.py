"""The certificate of a level: these clusters are the cut clustering, or each keeps the inner bound."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

from .cluster import check_inner_bound
from .fields import (
    CertificateError,
    about,
    alpha_field,
    field,
    id_field,
    list_field,
    method_field,
    show,
    vertex_field,
    vertices_field,
)
from .graph import CheckedGraph, Units


def check_level(
    vertices: Iterable[str], edges: Iterable[Any], certificate: Any, method: str | None = None
) -> dict[int, set[str]]:
    """Return the proven clusters by id. Raises `CertificateError` unless they partition the vertices, and:

    - under the method "cut", they are the cut clustering;
    - under the method "modularity", any split of one cuts at least alpha per vertex of its smaller part.

    The certificate names its method. Give `method` to refuse a certificate of the other.
    """
    claimed = method_field(certificate)
    if method not in (None, claimed):
        raise CertificateError(f"the certificate is of the method {show(claimed)}, not {show(method)}")
    alpha = alpha_field(certificate)
    graph = CheckedGraph(vertices, edges, alpha)
    clusters: dict[int, set[str]] = {}
    values: dict[str, Units] = {}  # of the representatives proven so far
    unclaimed = set(graph.neighbours)
    alpha_units = graph.units(alpha)
    for cluster in list_field(certificate, "clusters"):
        cluster_id = id_field(cluster)
        with about(f"cluster {cluster_id}"):
            members = vertices_field(cluster, "members", graph.neighbours)
            if cluster_id in clusters:
                raise CertificateError("the id is used twice")
            if not members <= unclaimed:
                raise CertificateError(f"{show(min(members - unclaimed))} is in an earlier cluster too")
            if claimed == "cut":
                representative, value = _check_community(graph, alpha_units, cluster, members, values)
                values[representative] = value
            else:
                check_inner_bound(graph, alpha_units, members, cluster)
                graph.check_cut(members, field(cluster, "cut_weight"))
        clusters[cluster_id] = members
        unclaimed.difference_update(members)
    if unclaimed:
        raise CertificateError(f"{show(min(unclaimed))} is in no cluster")
    return clusters


def _check_community(
    graph: CheckedGraph, alpha: Units, cluster: Any, members: Set[str], values: Mapping[str, Units]
) -> tuple[str, Units]:
    """`members` is the community of the representative. Return that vertex and its value."""
    representative = vertex_field(cluster, "representative", graph.neighbours)
    value = graph.check_cut(members, field(cluster, "cut_weight")) + alpha * len(members)

    helpers = vertices_field(cluster, "helpers", graph.neighbours)
    for helper in helpers:
        if helper not in values:
            raise CertificateError(f"helper {show(helper)} represents no earlier cluster")
        if values[helper] < value or (values[helper] == value and len(members) > 1):
            raise CertificateError(f"the value of helper {show(helper)} is too low")

    flow, kept = graph.check_flow(list_field(cluster, "flow"))
    sent = -kept.pop(representative, 0)
    if sent != value - alpha:
        raise CertificateError(
            f"the representative sends {graph.text(sent)}, not {graph.text(value - alpha)}"
        )
    for vertex, amount in kept.items():
        if amount < 0 or (amount > alpha and vertex not in helpers):
            raise CertificateError(f"{show(vertex)} keeps {graph.text(amount)}, outside 0 to alpha")

    if graph.reach(representative, flow) != members:
        raise CertificateError("the members are not what the representative reaches over unsaturated edges")
    return representative, value


def check_nesting(coarser: Mapping[int, Set[str]], finer: Mapping[int, Set[str]]) -> None:
    """Of two results of `check_level`, each finer cluster lies inside one coarser cluster."""
    parents = {vertex: cluster_id for cluster_id, members in coarser.items() for vertex in members}
    if parents.keys() != {vertex for members in finer.values() for vertex in members}:
        raise CertificateError("the two levels have different vertices")
    for cluster_id, members in finer.items():
        if len({parents[vertex] for vertex in members}) != 1:
            raise CertificateError(f"cluster {cluster_id} is not inside one cluster of the coarser level")
